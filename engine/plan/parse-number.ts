import { trimAll } from './parse-datetime'

const SPECIAL = new Map([
  ['nan', NaN],
  ...['inf', '+inf', 'infinity', '+infinity'].map((text) => [text, Infinity] as const),
  ...['-inf', '-infinity'].map((text) => [text, -Infinity] as const),
])

/** The number that `CAST(text AS DOUBLE)` gives, or undefined. Like Java, it allows a last `d` or `f`. */
export function parseDouble(text: string): number | undefined {
  const trimmed = trimAll(text)
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i.exec(trimmed)
  return match ? Number(match[1]) : SPECIAL.get(trimmed.toLowerCase())
}
