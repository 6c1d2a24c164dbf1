/** Every cast, in JavaScript. `cast-sql.ts` has faster ways for the usual ones. */
import { daysOfMicros, floorDiv, MICROS_PER_SECOND, microsOfDays } from '../../plan/calendar'
import { decimalToNumber, digitsOf, parseScaled, rescale, type Scaled } from '../../plan/decimal-math'
import { fail, orNull } from '../../plan/errors'
import { formatValue, UNIT_MICROS } from '../../plan/format-value'
import { parseDate, parseTimestamp, parseTimestampNtz, trimAll } from '../../plan/parse-datetime'
import { parseAnsiInterval, parseUnitAmounts } from '../../plan/parse-interval'
import { parseDouble } from '../../plan/parse-number'
import { timeZone } from '../../plan/time-zone'
import type { CastMode } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import type { Entry, Value } from '../../plan/value'
import { decimalResult, fitsBits, scaledOf, storedBits, wrapped } from '../core/numbers'
import { clockOf } from '../core/zones'

type Convert = (value: Value) => Value

interface Conversion {
  readonly from: DataType
  readonly to: DataType
  /** Whether a bad value fails. */
  readonly strict: boolean
  readonly zone: string
}

function refuse(errorClass: string, reason: string, value: Value, { from, to, zone }: Conversion): never {
  const text = formatValue(value, from, zone).slice(0, 200)
  const shown = from.kind === 'string' ? `'${text}'` : text
  fail(
    errorClass,
    `The value ${shown} cannot be cast to ${T.typeSql(to)}: ${reason}. Use try_cast to get NULL instead.`,
  )
}

const malformed = (value: Value, cast: Conversion): null =>
  cast.strict ? refuse('CAST_INVALID_INPUT', 'it is malformed', value, cast) : null
const tooLarge = (value: Value, cast: Conversion): never => refuse('CAST_OVERFLOW', 'it is out of range', value, cast)

const BOOLEANS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((text) => [text, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((text) => [text, false] as const),
])

function toDecimal({ unscaled, scale }: Scaled, to: T.Decimals, strict: boolean): bigint | null {
  if (unscaled !== 0n && digitsOf(unscaled) - scale > T.MAX_PRECISION) {
    return strict ? fail('NUMERIC_VALUE_OUT_OF_RANGE', `The number has too many digits for ${T.typeSql(to)}.`) : null
  }
  return decimalResult(unscaled === 0n ? 0n : rescale(unscaled, scale, to.scale), to, strict)
}

function parsed(text: string, { to, strict, zone }: Conversion): Value | undefined {
  switch (to.kind) {
    case 'boolean':
      return BOOLEANS.get(trimAll(text).toLowerCase())
    case 'binary':
      return new TextEncoder().encode(text)
    case 'double':
    case 'float': {
      const n = parseDouble(text)
      return n !== undefined && to.kind === 'float' ? Math.fround(n) : n
    }
    case 'decimal': {
      const number = parseScaled(trimAll(text))
      if (number && strict && digitsOf(number.unscaled) - number.scale > T.MAX_PRECISION) {
        fail('NUMERIC_OUT_OF_SUPPORTED_RANGE', `'${text.slice(0, 200)}' has more than 38 digits.`)
      }
      return number && toDecimal(number, to, strict)
    }
    case 'date':
      return parseDate(text)
    case 'timestamp':
      return parseTimestamp(text, timeZone(zone))
    case 'timestamp_ntz':
      return parseTimestampNtz(text)
    case 'interval': {
      const amounts = parseUnitAmounts(text)
      return amounts ? [Number(amounts.months), Number(amounts.days), amounts.micros] : null
    }
    case 'yearMonth':
    case 'dayTime':
      return (
        parseAnsiInterval(text, to) ??
        fail('INVALID_INTERVAL_FORMAT', `'${text}' does not have the form or the range of ${T.typeSql(to)}.`)
      )
    default: {
      const match = (strict ? /^([+-]?)(\d+)$/ : /^([+-]?)(?=.)(\d*)(?:\.\d*)?$/).exec(trimAll(text))
      const n = match && BigInt(`${match[1]}0${match[2]}`)
      return n !== null && fitsBits(n, T.bitsOf(to)) ? wrapped(n, to) : undefined
    }
  }
}

/** How many months or microseconds make the interval's last unit. */
const unitOf = (type: T.YearMonth | T.DayTime): bigint =>
  type.kind === 'dayTime' ? UNIT_MICROS[type.end] : type.end === 'year' ? 12n : 1n

/** A value that is not floating, as the number that it is cast to. */
function exactOf(value: Value, from: DataType): Scaled {
  const unscaled = BigInt(value as number | bigint | boolean)
  if (from.kind === 'decimal') return { unscaled, scale: from.scale }
  if (from.kind === 'timestamp' || (from.kind === 'dayTime' && from.end === 'second')) return { unscaled, scale: 6 }
  return {
    unscaled: from.kind === 'dayTime' || from.kind === 'yearMonth' ? unscaled / unitOf(from) : unscaled,
    scale: 0,
  }
}

function saturated(n: bigint, bits: number): bigint {
  const limit = 1n << BigInt(bits - 1)
  return n >= limit ? limit - 1n : n < -limit ? -limit : n
}

function fromFloating(n: number, cast: Conversion): Value {
  const { to, strict } = cast
  if (T.isFloating(to)) return to.kind === 'float' ? Math.fround(n) : n
  if (to.kind === 'boolean') return n !== 0
  if (to.kind === 'decimal') {
    return Number.isFinite(n) ? toDecimal(scaledOf(n), to, strict) : null
  }
  if (to.kind === 'timestamp' && !Number.isFinite(n)) return malformed(n, cast)
  const scaled = to.kind === 'timestamp' ? n * 1e6 : n
  const whole = BigInt(Math.trunc(Math.max(-1e30, Math.min(1e30, scaled))) || 0)
  const bits = storedBits(to)
  // The largest bigint rounds up to 2^63 as a double, and Spark lets that pass.
  if (strict && (Number.isNaN(n) || !(fitsBits(whole, bits) || (bits === 64 && scaled === 2 ** 63)))) tooLarge(n, cast)
  return wrapped(saturated(whole, Math.max(bits, 32)), to)
}

function fromExact(value: Value, cast: Conversion): Value {
  const { from, to, strict } = cast
  const { unscaled, scale } = exactOf(value, from)
  if (to.kind === 'boolean') return unscaled !== 0n
  if (T.isFloating(to)) return fromFloating(decimalToNumber(unscaled, scale), cast)
  if (to.kind === 'decimal') return toDecimal({ unscaled, scale }, to, strict || T.isAnsiInterval(from))
  if (to.kind === 'binary') {
    return new Uint8Array(
      Buffer.from(
        BigInt.asUintN(T.bitsOf(from), unscaled)
          .toString(16)
          .padStart(T.bitsOf(from) / 4, '0'),
        'hex',
      ),
    )
  }
  if (to.kind === 'timestamp')
    return from.kind === 'boolean' ? unscaled : saturated(rescale(unscaled, scale, 6, 'down'), 64)
  let n: bigint
  if (to.kind === 'yearMonth' || to.kind === 'dayTime') n = rescale(unscaled * unitOf(to), scale, 0)
  else n = from.kind === 'timestamp' ? floorDiv(unscaled, MICROS_PER_SECOND) : rescale(unscaled, scale, 0, 'down')
  if (fitsBits(n, storedBits(to))) return wrapped(n, to)
  if (strict || T.isAnsiInterval(from) || T.isAnsiInterval(to)) tooLarge(value, cast)
  return from.kind === 'timestamp' ? null : wrapped(n, to)
}

function betweenDatetimes({ from, to, zone }: Conversion): Convert {
  const [source, target] = [clockOf(from, zone), clockOf(to, zone)]
  return (value) => {
    const local = from.kind === 'date' ? microsOfDays(value as number) : source.local(value as bigint)
    if (to.kind === 'date') return daysOfMicros(local)
    const micros = target.instant(local)
    return fitsBits(micros, 64) ? micros : fail('DATETIME_OVERFLOW', 'The date is too far away to be a timestamp.')
  }
}

function converter(cast: Conversion, mode: CastMode): Convert {
  const { from, to, zone } = cast
  const inner = (a: DataType, b: DataType): Convert => caster(a, b, mode, zone)
  if (T.sameType(from, to)) return (value) => value
  if (to.kind === 'string') return (value) => formatValue(value, from, zone)
  if (from.kind === 'string') {
    return (value) => {
      const result = parsed(value as string, cast)
      return result === undefined ? malformed(value, cast) : result
    }
  }
  if (from.kind === 'array' && to.kind === 'array') {
    const element = inner(from.element, to.element)
    return (value) => (value as Value[]).map(element)
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, mapped] = [inner(from.key, to.key), inner(from.value, to.value)]
    return (value) =>
      (value as Entry[]).map(([k, v]) => [key(k) ?? malformed(value, { ...cast, strict: true }), mapped(v)])
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = from.fields.map(({ type }, i) => inner(type, to.fields[i].type))
    return (value) => fields.map((convert, i) => convert((value as Value[])[i]))
  }
  if (T.isDatetime(from) && T.isDatetime(to)) return betweenDatetimes(cast)
  if (from.kind === 'date') return () => null
  if (from.kind === to.kind && (to.kind === 'yearMonth' || to.kind === 'dayTime')) {
    return (value) => wrapped((BigInt(value as bigint) / unitOf(to)) * unitOf(to), to)
  }
  return T.isFloating(from) ? (value) => fromFloating(value as number, cast) : (value) => fromExact(value, cast)
}

export function caster(from: DataType, to: DataType, mode: CastMode, zone: string): Convert {
  const convert = converter({ from, to, strict: mode !== 'legacy', zone }, mode)
  if (mode === 'try') return (value) => (value === null ? null : orNull(() => convert(value)))
  return (value) => (value === null ? null : convert(value))
}
