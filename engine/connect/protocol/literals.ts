/** The engine's values as Spark Connect's literals, and back. */
import { digitsOf, formatDecimal, parseScaled, rescale } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import type { CalendarInterval, Entry, Value } from '../../plan/value'
import { typeFromMessage, typeToMessage } from './data-types'
import type { Decoded, Message } from './messages'

export interface TypedValue {
  readonly type: DataType
  readonly value: Value
}

/** The literals whose field holds the engine's value as it is. */
const PLAIN = {
  boolean: T.BOOLEAN,
  byte: T.TINYINT,
  short: T.SMALLINT,
  integer: T.INT,
  long: T.BIGINT,
  float: T.FLOAT,
  double: T.DOUBLE,
  string: T.STRING,
  binary: T.BINARY,
  date: T.DATE,
  timestamp: T.TIMESTAMP,
  timestampNtz: T.TIMESTAMP_NTZ,
  yearMonthInterval: T.YEAR_MONTH,
  dayTimeInterval: T.DAY_TIME,
}
const PLAIN_NAMES = Object.keys(PLAIN) as (keyof typeof PLAIN)[]

/** A literal says neither an interval's units nor where NULL may be: cast it where those matter. */
export function literalToMessage(type: DataType, value: Value): Message<'Expression.Literal'> {
  if (value === null) return { null: typeToMessage(type) }
  switch (type.kind) {
    case 'decimal':
      return {
        decimal: { value: formatDecimal(value as bigint, type.scale), precision: type.precision, scale: type.scale },
      }
    case 'interval': {
      const [months, days, microseconds] = value as CalendarInterval
      return { calendarInterval: { months, days, microseconds } }
    }
    case 'array': {
      const elements = (value as Value[]).map((element) => literalToMessage(type.element, element))
      return { array: { elementType: typeToMessage(type.element), elements } }
    }
    case 'map': {
      const keys = (value as Entry[]).map(([key]) => literalToMessage(type.key, key))
      const values = (value as Entry[]).map(([, inner]) => literalToMessage(type.value, inner))
      return { map: { keyType: typeToMessage(type.key), valueType: typeToMessage(type.value), keys, values } }
    }
    case 'struct': {
      const elements = type.fields.map((inner, i) => literalToMessage(inner.type, (value as Value[])[i]))
      return { struct: { structType: typeToMessage(type), elements } }
    }
    default:
      return { [PLAIN_NAMES.find((name) => PLAIN[name].kind === type.kind)!]: value }
  }
}

/** As in Spark, the type grows to hold the digits that were written. */
function decimalFrom({ value, precision, scale = 0 }: Decoded<'Expression.Literal.Decimal'>): TypedValue {
  const parsed = parseScaled(value) ?? fail('CANNOT_PARSE_DECIMAL', `'${value}' is not a decimal number.`)
  const places = Math.max(parsed.scale, scale)
  const whole = parsed.unscaled === 0n ? 0 : digitsOf(parsed.unscaled) - parsed.scale
  const digits = Math.max(whole + places, places, precision ?? 1)
  if (digits > T.MAX_PRECISION)
    fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `${value} has more than ${T.MAX_PRECISION} digits.`)
  return { type: T.decimal(digits, places), value: rescale(parsed.unscaled, parsed.scale, places) }
}

function valueAs(type: DataType, literal: Decoded<'Expression.Literal'>): Value {
  const { type: own, value } = literalFromMessage(literal)
  if (value === null || own.kind !== 'decimal' || type.kind !== 'decimal') return value
  return rescale(value as bigint, own.scale, type.scale)
}

export function literalFromMessage(literal: Decoded<'Expression.Literal'>): TypedValue {
  const { decimal, calendarInterval, array, map, struct } = literal
  if (literal.null) return { type: typeFromMessage(literal.null), value: null }
  if (literal.binary) return { type: T.BINARY, value: new Uint8Array(literal.binary) }
  if (decimal) return decimalFrom(decimal)
  if (calendarInterval) {
    const { months, days, microseconds } = calendarInterval
    return { type: T.CALENDAR_INTERVAL, value: [months, days, microseconds] }
  }
  if (array) {
    const element = typeFromMessage(array.elementType)
    return { type: T.arrayOf(element), value: array.elements.map((one) => valueAs(element, one)) }
  }
  if (map) {
    const type = T.mapOf(typeFromMessage(map.keyType), typeFromMessage(map.valueType))
    return { type, value: map.keys.map((key, i) => [valueAs(type.key, key), valueAs(type.value, map.values[i])]) }
  }
  if (struct) {
    const type = typeFromMessage(struct.structType) as T.StructOf
    return { type, value: type.fields.map((inner, i) => valueAs(inner.type, struct.elements[i])) }
  }
  const name = PLAIN_NAMES.find((name) => literal[name] !== undefined)
  if (!name) fail('UNSUPPORTED_DATATYPE', 'Gondola does not support a literal of a type that Spark 4.0 does not have.')
  return { type: PLAIN[name], value: literal[name]! }
}
