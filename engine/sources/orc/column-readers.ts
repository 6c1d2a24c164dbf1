import { MICROS_PER_SECOND } from '../../plan/calendar'
import { fitsPrecision, rescale } from '../../plan/decimal-math'
import { formatValue } from '../../plan/format-value'
import { timeZone, toInstant, toLocal } from '../../plan/time-zone'
import { bitsOf, type DataType, isFloating, isIntegral, isNested, isNumeric, typeSql } from '../../plan/types'
import type { Value } from '../../plan/value'
import { rebaseDays, rebaseInstant, systemZone } from '../julian'
import { type ByteSource, corrupt, unzigzag, type Whole } from './bytes'
import { epochIn, type OrcColumn, STREAM } from './orc-types'
import { bitReader, byteReader, integerReader } from './run-length'

/** Gives a column's next value. A child is asked only where its parent is not NULL. */
export type ValueReader = () => Value

export interface Stripe {
  readonly writerZone?: string
  readonly isJulian: boolean
  has(column: OrcColumn, stream: number): boolean
  open(column: OrcColumn, stream: number): ByteSource
  encodingOf(column: OrcColumn): { version: 1 | 2; dictionarySize?: number }
}

const LONGEST_LIST = 2 ** 24

function timestampReader(seconds: () => Whole, nanos: () => Whole, { kind }: OrcColumn, stripe: Stripe): ValueReader {
  const here = systemZone()
  const written = kind === 'instant' ? 'UTC' : (stripe.writerZone ?? here)
  const [epoch, from, to] = [epochIn(written), timeZone(written), timeZone(here)]
  return () => {
    let micros = BigInt(seconds()) * MICROS_PER_SECOND + epoch
    // The low three bits count the zeros that were dropped from the end.
    const packed = Number(BigInt.asIntN(64, BigInt(nanos())))
    const zeros = ((packed % 8) + 8) % 8
    const fraction = ((packed - zeros) / 8) * (zeros === 0 ? 1 : 10 ** (zeros + 1))
    if (!(Math.abs(fraction) < 1e9)) corrupt('a timestamp has too many nanoseconds')
    // Writers round the seconds of a time before 1970 toward zero.
    if (micros < 0n && fraction > 999_999) micros -= MICROS_PER_SECOND
    micros += BigInt(Math.floor(fraction / 1000))
    if (BigInt.asIntN(63, micros) !== micros) corrupt('a timestamp is out of range')
    if (stripe.isJulian) micros = rebaseInstant(micros, written)
    // As in Spark, the wall-clock time is kept when the reader's zone is not the writer's.
    return kind === 'instant' || written === here ? micros : toInstant(toLocal(micros, from), to)
  }
}

function plainReader(column: OrcColumn, stripe: Stripe): ValueReader {
  const { version, dictionarySize } = stripe.encodingOf(column)
  const integers = (stream: number, signed: boolean): (() => Whole) =>
    integerReader(stripe.open(column, stream), signed, version)
  const { type } = column
  switch (column.kind) {
    case 'boolean':
      return bitReader(stripe.open(column, STREAM.data))
    case 'tinyint': {
      const next = byteReader(stripe.open(column, STREAM.data))
      return () => (next() << 24) >> 24
    }
    case 'smallint':
    case 'int':
    case 'date': {
      const next = integers(STREAM.data, true)
      return column.kind === 'date' && stripe.isJulian ? () => rebaseDays(Number(next()) | 0) : () => Number(next()) | 0
    }
    case 'bigint': {
      const next = integers(STREAM.data, true)
      return () => BigInt(next())
    }
    case 'float':
    case 'double': {
      const data = stripe.open(column, STREAM.data)
      return column.kind === 'float' ? () => data.bytes(4).readFloatLE() : () => data.bytes(8).readDoubleLE()
    }
    case 'decimal': {
      const [data, scales] = [stripe.open(column, STREAM.data), integers(STREAM.secondary, true)]
      const { precision, scale } = type as DataType & { kind: 'decimal' }
      return () => {
        const [digits, from] = [BigInt(unzigzag(data.varint())), Number(scales())]
        const unscaled =
          Math.abs(from) <= 100 ? rescale(digits, from, scale) : corrupt('a decimal has too large a scale')
        return fitsPrecision(unscaled, precision) ? unscaled : null
      }
    }
    case 'timestamp':
    case 'instant':
      return timestampReader(integers(STREAM.data, true), integers(STREAM.secondary, false), column, stripe)
    default: {
      const lengths = integers(STREAM.length, false)
      const data = stripe.open(column, dictionarySize === undefined ? STREAM.data : STREAM.dictionary)
      const next = (): Value =>
        type.kind === 'binary'
          ? new Uint8Array(data.bytes(Number(lengths())))
          : data.bytes(Number(lengths())).toString()
      if (dictionarySize === undefined) return next
      const [dictionary, places] = [[] as Value[], integers(STREAM.data, false)]
      while (dictionary.length < Math.min(dictionarySize, LONGEST_LIST)) dictionary.push(next())
      return () => dictionary[Number(places())] ?? corrupt('a word is missing from its dictionary')
    }
  }
}

/** For a schema that asks for a wider type than the file's. */
function widener(from: DataType, to: DataType): ((value: Value) => Value) | undefined {
  if (isNested(from) || isNested(to)) return undefined
  if (from.kind === 'decimal' && to.kind === 'decimal') {
    return (value) => {
      const unscaled = rescale(value as bigint, from.scale, to.scale)
      return fitsPrecision(unscaled, to.precision) ? unscaled : null
    }
  }
  if (to.kind === 'string') return (value) => formatValue(value, from, systemZone())
  if (isIntegral(from) && bitsOf(to) >= bitsOf(from))
    return (value) => (to.kind === 'bigint' ? BigInt(value as number) : value)
  return isNumeric(from) && isFloating(to)
    ? (value) => (from.kind === 'decimal' ? Number(formatValue(value, from, 'UTC')) : Number(value))
    : undefined
}

function presentReader(column: OrcColumn, wanted: DataType, stripe: Stripe): ValueReader {
  const { type, children } = column
  if (type.kind === 'struct' && wanted.kind === 'struct') {
    const members = wanted.fields.map((field) => fieldReader(column, field.name, field.type, stripe))
    return () => members.map((next) => next())
  }
  if ((wanted.kind === 'array' || wanted.kind === 'map') && wanted.kind === type.kind) {
    const lengths = integerReader(stripe.open(column, STREAM.length), false, stripe.encodingOf(column).version)
    const [first, second] = (wanted.kind === 'array' ? [wanted.element] : [wanted.key, wanted.value]).map((inner, i) =>
      valueReader(children[i], inner, stripe),
    )
    const element = second ? () => [first() ?? corrupt('a map has a NULL key'), second()] : first
    return () => {
      const length = Number(lengths())
      return length >= 0 && length <= LONGEST_LIST
        ? Array.from({ length }, element)
        : corrupt(`a list of ${length} values`)
    }
  }
  if (!isNested(type) && type.kind === wanted.kind && typeSql(type) === typeSql(wanted))
    return plainReader(column, stripe)
  const widen = widener(type, wanted)
  if (!widen) throw new Error(`a column of the type ${typeSql(type)} cannot be read as ${typeSql(wanted)}`)
  const next = plainReader(column, stripe)
  return () => {
    const value = next()
    return value === null ? null : widen(value)
  }
}

export function valueReader(column: OrcColumn, wanted: DataType, stripe: Stripe): ValueReader {
  const next = presentReader(column, wanted, stripe)
  if (!stripe.has(column, STREAM.present)) return next
  const isPresent = bitReader(stripe.open(column, STREAM.present))
  return () => (isPresent() ? next() : null)
}

/** A field that the file lacks is NULL. */
export function fieldReader(
  { type, children }: OrcColumn,
  name: string,
  wanted: DataType,
  stripe: Stripe,
): ValueReader {
  const names = type.kind === 'struct' ? type.fields.map((field) => field.name) : []
  const place = names.includes(name)
    ? names.indexOf(name)
    : names.findIndex((one) => one.toLowerCase() === name.toLowerCase())
  return place < 0 ? () => null : valueReader(children[place], wanted, stripe)
}
