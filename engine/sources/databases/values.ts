import { Buffer } from 'node:buffer'
import { csvValueReader } from '../../plan/csv-values'
import { fail } from '../../plan/errors'
import { formatValue } from '../../plan/format-value'
import { type Field, isIntegral, typeSql } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { DriverValue } from './connection'

const BOOLEANS = new Map([
  ...['t', 'true', '1', '\x01'].map((text) => [text, true] as const),
  ...['f', 'false', '0', '\0'].map((text) => [text, false] as const),
])
/** MySQL's way to say that there is no date. */
const ZERO_DATE = /^0000-00-00/

export function fromDriver({ name, type }: Field, zone: string): (value: DriverValue) => Value {
  const parse = csvValueReader(type, { zone, options: {} })
  return (value) => {
    if (value === null) return null
    if (value instanceof Uint8Array && type.kind === 'binary') return new Uint8Array(value)
    const text = value instanceof Uint8Array ? Buffer.from(value).toString() : String(value)
    const parsed =
      type.kind === 'boolean' ? (BOOLEANS.get(text.toLowerCase()) ?? (/^-?\d+$/.test(text) || undefined)) : parse(text)
    if (parsed !== undefined || ZERO_DATE.test(text)) return parsed ?? null
    const advice = `Give the column another type with the option \`customSchema\`${isIntegral(type) ? ', such as DOUBLE or STRING' : ''}.`
    return fail(
      'CAST_INVALID_INPUT',
      `The value '${text.slice(0, 60)}' in the column \`${name}\` is not ${typeSql(type)}. ${advice}`,
    )
  }
}

/** `withOffset` is for a column that holds instants. In any other, a timestamp is the session's wall-clock time. */
export function toDriver({ type }: Field, zone: string, withOffset: boolean): (value: Value) => DriverValue {
  return (value) => {
    if (value === null) return null
    if (type.kind === 'binary') return Buffer.from(value as Uint8Array)
    if (type.kind === 'timestamp' && withOffset) return `${formatValue(value, type, 'UTC')}+00`
    if (isIntegral(type)) return BigInt(value as number)
    return ['decimal', 'date', 'timestamp', 'timestamp_ntz'].includes(type.kind)
      ? formatValue(value, type, zone)
      : (value as DriverValue)
  }
}
