/**
 * A value inside the engine. It is plain data, so it crosses threads as it is, and only its type says what it means.
 *
 * | Type | Value |
 * |---|---|
 * | tinyint, smallint, int, float, double | `number` |
 * | bigint | `bigint` |
 * | decimal | `bigint`, unscaled |
 * | date | `number` of days since 1970 |
 * | timestamp, timestamp_ntz | `bigint` of microseconds since 1970 |
 * | year-month interval; day-time interval | `number` of months; `bigint` of microseconds |
 * | calendar interval | `[months, days, microseconds]` |
 * | binary | `Uint8Array` |
 * | array; struct; map | the elements; the fields in order; `[key, value]` pairs |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[]

export type Entry = readonly [key: Value, value: Value]
export type CalendarInterval = readonly [months: number, days: number, micros: bigint]

function compareText(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    // By code point, which is the order of UTF-8 bytes and not that of JavaScript's `<`.
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return a.codePointAt(i)! - b.codePointAt(i)!
  }
  return a.length - b.length
}

/** Spark's ascending order for two values of one type: NULL first, NaN last. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0
  if (a === null || b === null) return a === null ? -1 : 1
  if (typeof a === 'string') return compareText(a, b as string)
  if (typeof a === 'object') {
    const other = b as ArrayLike<Value>
    for (let i = 0; i < a.length && i < other.length; i++) {
      const order = compareValues(a[i], other[i])
      if (order !== 0) return order
    }
    return a.length - other.length
  }
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b))
  return a < (b as typeof a) ? -1 : 1
}

/** Text that is the same for two values of one type exactly when Spark takes them as equal. */
export function valueKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (value instanceof Uint8Array) return `[${value.join()}]`
  return Array.isArray(value) ? `[${value.map(valueKey).join()}]` : String(value)
}
