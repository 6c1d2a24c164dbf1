import { Row } from '../../plan/row'

const SAMPLES = 16

/** The mean size of a few values spread over a list, with the slot that holds each. */
export function meanSize(values: ArrayLike<unknown>, depth = 0): number {
  const count = Math.min(values.length, SAMPLES)
  let total = 0
  for (let i = 0; i < count; i++) total += 8 + sizeOf(values[Math.floor((i * values.length) / count)], depth + 1)
  return count === 0 ? 0 : total / count
}

/** About how many bytes of V8's heap a value takes. */
export function sizeOf(value: unknown, depth = 0): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16
  if (typeof value === 'string') return 20 + value.length
  if (typeof value === 'bigint') return 24
  if (typeof value !== 'object' || value === null || depth > 12) return 0
  if (ArrayBuffer.isView(value)) return 200 + value.byteLength
  if (Array.isArray(value)) {
    const unboxed = typeof value[0] === 'number' && value.length > SAMPLES
    return 48 + value.length * (unboxed ? 8 : meanSize(value, depth))
  }
  if (value instanceof Map || value instanceof Set) {
    const sample: unknown[] = []
    for (const entry of value) if (sample.push(entry) === SAMPLES) break
    return 200 + value.size * meanSize(sample, depth)
  }
  if (value instanceof Row) return 48 + 8 * Row.valuesOf(value).length + sizeOf(Row.valuesOf(value), depth)
  if (value instanceof Date) return 96
  const members = Object.values(value)
  return 24 + members.length * meanSize(members, depth)
}
