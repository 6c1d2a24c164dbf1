import type { Options } from '../plan/source'

export type OptionValue = string | number | boolean | bigint | null | undefined
export type OptionValues = Readonly<Record<string, OptionValue>>

/** The options with more of them. Names ignore case, and `null` takes an option away. */
export function withOptions(options: Options, more: OptionValues | ReadonlyMap<string, OptionValue> = {}): Options {
  const merged = new Map(Object.entries(options))
  for (const [name, value] of more instanceof Map ? more : Object.entries(more)) {
    if (value === null || value === undefined) merged.delete(name.toLowerCase())
    else merged.set(name.toLowerCase(), String(value))
  }
  return Object.fromEntries(merged)
}
