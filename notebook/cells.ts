// Apart from the schemas in table.ts, so that a kernel starts without loading zod.
import type { Cell } from './table'

/** How many rows of a result are sent with it and saved with the note. */
export const SAVED_ROWS = 1000

export function cellText(value: Cell): string | null {
  return value === null || typeof value === 'string' ? value : value.text
}

export type TypeFamily = 'number' | 'time' | 'boolean' | 'nested' | 'text'

export function familyOf(type: string): TypeFamily {
  if (/^(tinyint|smallint|int|bigint|float|double|decimal(\(.*\))?)$/.test(type)) return 'number'
  if (/^(date|timestamp(_ntz)?)$/.test(type)) return 'time'
  if (/^(array|map|struct)</.test(type)) return 'nested'
  return type === 'boolean' ? 'boolean' : 'text'
}

/** A cell as a number to compute with. A date or timestamp gives milliseconds, with its clock time read as UTC. */
export function numberOf(text: string | null, family: TypeFamily): number | undefined {
  if (text === null || text.trim() === '') return undefined
  const time = (): number => Date.parse(text.includes(':') ? `${text.replace(' ', 'T')}Z` : text)
  const value = family === 'time' ? time() : Number(text)
  return Number.isFinite(value) ? value : undefined
}

/** About how many characters the row takes in a message. */
export function rowSize(row: Cell[]): number {
  return row.reduce(
    (size, value) => size + 4 + (typeof value === 'string' ? value.length : 2 * (value?.text.length ?? 0)),
    0,
  )
}
