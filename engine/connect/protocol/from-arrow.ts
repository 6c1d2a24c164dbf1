/** An Arrow IPC stream as the engine's values. It reads the buffers itself, since the library's values lose digits. */
import * as arrow from '@uwdata/flechette'
import { type Batch, type Column, numberArrayFor } from '../../plan/batch'
import { divideRounded, rescale } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import * as T from '../../plan/types'
import type { DataType, Field } from '../../plan/types'
import type { Value } from '../../plan/value'
import { restoreVector, STORED_VECTOR } from './vectors'

const { Type } = arrow
const MILLIS_PER_DAY = 86_400_000n

/** What the library's reader leaves in a batch. */
interface Buffers {
  readonly type: arrow.DataType
  readonly length: number
  readonly nullCount: number
  readonly values: Uint8Array
  readonly offsets: ArrayLike<number | bigint>
  readonly children: readonly Buffers[]
  readonly dictionary: { readonly data: readonly Buffers[] }
  isValid(index: number): boolean
  value(index: number): Value
}

function typeOf(type: arrow.DataType): DataType {
  switch (type.typeId) {
    case Type.Null:
      return T.VOID
    case Type.Bool:
      return T.BOOLEAN
    case Type.Int: {
      const integers = [T.TINYINT, T.SMALLINT, T.INT, T.BIGINT, T.decimal(20, 0)]
      return integers[Math.log2(type.bitWidth / 8) + (type.signed ? 0 : 1)]
    }
    case Type.Float:
      return type.precision === arrow.Precision.DOUBLE ? T.DOUBLE : T.FLOAT
    case Type.Decimal:
      return T.decimal(type.precision, type.scale)
    case Type.Utf8:
    case Type.LargeUtf8:
      return T.STRING
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
      return T.BINARY
    case Type.Date:
      return T.DATE
    case Type.Timestamp:
      return type.timezone ? T.TIMESTAMP : T.TIMESTAMP_NTZ
    case Type.Duration:
      return T.DAY_TIME
    case Type.Interval:
      return type.unit === arrow.IntervalUnit.YEAR_MONTH ? T.YEAR_MONTH : T.CALENDAR_INTERVAL
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
      return T.arrayOf(typeOf(type.children[0].type), type.children[0].nullable)
    case Type.Map: {
      const [key, value] = (type.children[0].type as arrow.StructType).children.map(fieldOf)
      return T.mapOf(key.type, value.type, value.nullable)
    }
    case Type.Struct:
      return T.structOf(type.children.map(fieldOf))
    case Type.Dictionary:
      return typeOf(type.dictionary)
    default: {
      const name = Object.entries(Type).find(([, id]) => id === type.typeId)?.[0]
      return fail('UNSUPPORTED_ARROWTYPE', `Spark has no type for Arrow's ${name}.`)
    }
  }
}

const fieldOf = ({ name, type, nullable }: arrow.Field): Field => T.field(name, typeOf(type), nullable)

function mismatch(found: DataType, wanted: DataType): never {
  fail('ARROW_TYPE_MISMATCH', `The data has the type ${T.typeSql(found)}, but its schema says ${T.typeSql(wanted)}.`)
}

function toMicros(value: bigint, unit: number): bigint {
  if (unit === arrow.TimeUnit.NANOSECOND) return divideRounded(value, 1000n, 'floor')
  return value * [1_000_000n, 1000n, 1n][unit]
}

function listReader(from: Buffers, elements: Column): (index: number) => Value {
  const all = Array.isArray(elements) ? elements : Array.from(elements)
  const { type, offsets } = from
  if (type.typeId === Type.FixedSizeList) return (i) => all.slice(i * type.stride, (i + 1) * type.stride)
  return (i) => all.slice(Number(offsets[i]), Number(offsets[i + 1]))
}

/** Reads the values that are not NULL. */
function readerOf(from: Buffers, wanted: DataType): (index: number) => Value {
  const { type, values, offsets } = from
  if (type.typeId === Type.Dictionary) {
    const entries = from.dictionary.data.flatMap((batch) => Array.from(columnOf(batch, wanted)))
    return (i) => entries[Number(values[i])]
  }
  const found = typeOf(type)
  if (found.kind !== wanted.kind && !(T.isTimestamp(found) && T.isTimestamp(wanted))) mismatch(found, wanted)
  switch (wanted.kind) {
    case 'string': {
      const bytes = Buffer.from(values.buffer, values.byteOffset, values.length)
      return (i) => bytes.toString('utf8', Number(offsets[i]), Number(offsets[i + 1]))
    }
    case 'binary':
      return (i) => new Uint8Array(from.value(i) as Uint8Array)
    case 'bigint':
      return (i) => BigInt(values[i])
    case 'decimal':
      return (i) => rescale(BigInt(from.value(i) as bigint), (found as T.Decimals).scale, wanted.scale)
    case 'date':
      return (i) => (typeof values[i] === 'number' ? values[i] : Number(BigInt(values[i]) / MILLIS_PER_DAY))
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTime':
      return (i) => toMicros(BigInt(values[i]), (type as arrow.DurationType).unit)
    case 'interval': {
      const view = new DataView(values.buffer, values.byteOffset, values.byteLength)
      return (i) => [
        view.getInt32(i * 16, true),
        view.getInt32(i * 16 + 4, true),
        view.getBigInt64(i * 16 + 8, true) / 1000n,
      ]
    }
    case 'array':
      return listReader(from, columnOf(from.children[0], wanted.element))
    case 'map':
      return listReader(
        from,
        columnOf(from.children[0], T.structOf([T.field('', wanted.key), T.field('', wanted.value)])),
      )
    case 'struct': {
      const { fields } = wanted.vector ? STORED_VECTOR : wanted
      if (fields.length !== from.children.length) mismatch(found, wanted)
      const columns = fields.map((one, i) => columnOf(from.children[i], one.type))
      const read = (i: number): Value[] => columns.map((column) => column[i])
      return wanted.vector ? (i) => restoreVector(read(i)) : read
    }
    default:
      return (i) => from.value(i)
  }
}

function columnOf(from: Buffers, wanted: DataType): Column {
  const { length, nullCount, values } = from
  if (nullCount === length) return new Array<Value>(length).fill(null)
  const read = readerOf(from, wanted)
  const NumberArray = numberArrayFor(wanted)
  const isPlain = from.type.typeId === Type.Int || from.type.typeId === Type.Float
  if (nullCount === 0 && isPlain && values.constructor === (NumberArray as unknown)) return values.slice(0, length)
  const column = new Array<Value>(length)
  for (let i = 0; i < length; i++) column[i] = nullCount === 0 || from.isValid(i) ? read(i) : null
  return column
}

/** The lengths of the record batches of a stream with no columns, which the library does not report. */
function lengthsWithoutColumns(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const follow = (at: number): number => at + view.getInt32(at, true)
  const slot = (table: number, index: number): number | undefined => {
    const vtable = table - view.getInt32(table, true)
    const offset = 4 + index * 2 < view.getUint16(vtable, true) ? view.getUint16(vtable + 4 + index * 2, true) : 0
    return offset ? table + offset : undefined
  }
  const lengths: number[] = []
  // Each message is a marker, a size and a flatbuffer, with no body. The first is the schema.
  for (let at = 0; at + 8 < bytes.length; at += 8 + view.getInt32(at + 4, true)) {
    if (at === 0) continue
    const length = slot(follow(slot(follow(at + 8), 2)!), 0)
    lengths.push(length ? Number(view.getBigInt64(length, true)) : 0)
  }
  return lengths
}

function tableOf(bytes: Uint8Array): arrow.Table {
  // Typed arrays need the stream to start at a multiple of eight.
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes)
  return arrow.tableFromIPC(aligned, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true })
}

/** The fields that a stream's own schema stands for. */
export function fieldsOfArrow(bytes: Uint8Array): Field[] {
  return tableOf(bytes).schema.fields.map(fieldOf)
}

/** A batch for each record batch of the stream. Columns go by position, and must be of the fields' types. */
export function fromArrow(bytes: Uint8Array, fields: readonly Field[]): Batch[] {
  const { children, schema } = tableOf(bytes)
  if (children.length !== fields.length) mismatch(T.structOf(schema.fields.map(fieldOf)), T.structOf(fields))
  if (fields.length === 0) return lengthsWithoutColumns(bytes).map((length) => ({ length, columns: [] }))
  return children[0].data.map(({ length }, batch) => ({
    length,
    columns: fields.map(({ type }, i) => columnOf(children[i].data[batch] as unknown as Buffers, type)),
  }))
}
