/** Rows as an Arrow IPC stream, laid out as Spark lays them out. */
import * as arrow from '@uwdata/flechette'
import { type Batch, type Column, numberArrayFor } from '../../plan/batch'
import { type DataType, type Field, field, VOID } from '../../plan/types'
import type { CalendarInterval, Value } from '../../plan/value'
import { STORED_VECTOR, storeVector } from './vectors'

/** The buffers of one column, which is all that the library's writer asks of a batch. */
interface Buffers {
  /** The writer looks here only to find dictionaries, and there are none. */
  readonly type: object
  readonly length: number
  readonly nullCount: number
  readonly validity: Uint8Array
  readonly offsets?: Int32Array
  readonly values?: ArrayBufferView
  readonly children?: readonly Buffers[]
}

/** Arrow's readers find a struct's fields by name, so Spark numbers the names that repeat. */
function distinctNames(fields: readonly Field[]): Field[] {
  return fields.map((one, i) => {
    const same = (other: Field): boolean => other.name === one.name
    return fields.filter(same).length > 1
      ? { ...one, name: `${one.name}_${fields.slice(0, i).filter(same).length}` }
      : one
  })
}

function arrowType(type: DataType, zone: string): arrow.DataType {
  const inner = (name: string, of: DataType, nullable: boolean): arrow.Field =>
    arrowField(field(name, of, nullable), zone)
  switch (type.kind) {
    case 'void':
      return arrow.nullType()
    case 'boolean':
      return arrow.bool()
    case 'tinyint':
      return arrow.int8()
    case 'smallint':
      return arrow.int16()
    case 'int':
      return arrow.int32()
    case 'bigint':
      return arrow.int64()
    case 'float':
      return arrow.float32()
    case 'double':
      return arrow.float64()
    case 'decimal':
      return arrow.decimal128(type.precision, type.scale)
    case 'string':
      return arrow.utf8()
    case 'binary':
      return arrow.binary()
    case 'date':
      return arrow.dateDay()
    case 'timestamp':
    case 'timestamp_ntz':
      return arrow.timestamp(arrow.TimeUnit.MICROSECOND, type.kind === 'timestamp' ? zone : null)
    case 'yearMonth':
      return arrow.interval(arrow.IntervalUnit.YEAR_MONTH)
    case 'dayTime':
      return arrow.duration(arrow.TimeUnit.MICROSECOND)
    case 'interval':
      return arrow.interval(arrow.IntervalUnit.MONTH_DAY_NANO)
    case 'array':
      return arrow.list(inner('element', type.element, type.containsNull))
    case 'map':
      return arrow.map(inner('key', type.key, false), inner('value', type.value, type.valueContainsNull))
    case 'struct': {
      const fields = distinctNames((type.vector ? STORED_VECTOR : type).fields)
      return { typeId: arrow.Type.Struct, children: fields.map((one) => arrowField(one, zone)) }
    }
  }
}

function arrowField({ name, type, nullable }: Field, zone: string): arrow.Field {
  return arrow.field(name, arrowType(type, zone), nullable || type.kind === 'void')
}

function bitmap(column: Column, isSet: (value: Value) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(column.length / 8))
  for (let i = 0; i < column.length; i++) if (isSet(column[i])) bits[i >> 3] |= 1 << (i & 7)
  return bits
}

function offsetsOf<T>(column: ArrayLike<T | null>, sizeOf: (value: T) => number): Int32Array {
  const offsets = new Int32Array(column.length + 1)
  for (let i = 0; i < column.length; i++) offsets[i + 1] = offsets[i] + (column[i] === null ? 0 : sizeOf(column[i]!))
  return offsets
}

function varyingBytes(column: readonly (string | Uint8Array | null)[]): Partial<Buffers> {
  const offsets = offsetsOf(column, (value) => Buffer.byteLength(value))
  const values = Buffer.allocUnsafe(offsets[column.length])
  column.forEach((value, i) => {
    if (typeof value === 'string') values.write(value, offsets[i])
    else if (value) values.set(value, offsets[i])
  })
  return { offsets, values }
}

function sixteenBytes(column: Column, write: (view: DataView, at: number, value: Value) => void): Partial<Buffers> {
  const values = new DataView(new ArrayBuffer(column.length * 16))
  for (let i = 0; i < column.length; i++) if (column[i] !== null) write(values, i * 16, column[i])
  return { values }
}

function contentsOf(type: DataType, column: Column): Partial<Buffers> {
  const nested = column as readonly (readonly Value[] | null)[]
  switch (type.kind) {
    case 'void':
      return {}
    case 'boolean':
      return { values: bitmap(column, Boolean) }
    case 'string':
    case 'binary':
      return varyingBytes(column as (string | null)[])
    case 'decimal':
      return sixteenBytes(column, (view, at, value) => {
        view.setBigInt64(at, value as bigint, true)
        view.setBigInt64(at + 8, (value as bigint) >> 64n, true)
      })
    case 'interval':
      return sixteenBytes(column, (view, at, value) => {
        const [months, days, micros] = value as CalendarInterval
        view.setInt32(at, months, true)
        view.setInt32(at + 4, days, true)
        view.setBigInt64(at + 8, micros * 1000n, true)
      })
    case 'array':
    case 'map': {
      const element: DataType =
        type.kind === 'array' ? type.element : { kind: 'struct', fields: [field('', type.key), field('', type.value)] }
      const elements = nested.flatMap((list) => list ?? [])
      return { offsets: offsetsOf(nested, (list) => list.length), children: [buffersOf(element, elements)] }
    }
    case 'struct': {
      if (type.vector)
        return contentsOf(
          STORED_VECTOR,
          nested.map((vector) => vector && storeVector(vector)),
        )
      return {
        children: type.fields.map((one, i) =>
          buffersOf(
            one.type,
            nested.map((row) => row && row[i]),
          ),
        ),
      }
    }
    default: {
      const NumberArray = numberArrayFor(type)!
      if (column instanceof NumberArray) return { values: column }
      const values = new NumberArray(column.length)
      for (let i = 0; i < column.length; i++) if (column[i] !== null) values[i] = column[i] as never
      return { values }
    }
  }
}

function buffersOf(type: DataType, column: Column): Buffers {
  const { length } = column
  let nullCount = type.kind === 'void' ? length : 0
  if (type.kind !== 'void' && Array.isArray(column)) for (const value of column) if (value === null) nullCount++
  const validity = nullCount > 0 ? bitmap(column, (value) => value !== null) : new Uint8Array()
  return { type: {}, length, nullCount, validity, ...contentsOf(type, column) }
}

/** One whole stream with one record batch. `zone` labels the timestamps, whose values are instants in any case. */
export function toArrow(
  fields: readonly Field[],
  data: Batch | readonly (readonly Value[])[],
  zone = 'UTC',
): Uint8Array {
  const columns = 'columns' in data ? data.columns : fields.map((_, i) => data.map((row) => row[i]))
  const buffers = fields.map(({ type }, i) => buffersOf(type, columns[i]))
  const schema = { fields: fields.map((one) => arrowField(one, zone)) }
  const columnOf = (batch: Buffers, type: arrow.DataType): arrow.Column<unknown> =>
    new arrow.Column([batch as unknown as arrow.Batch<unknown>], type)
  const children = buffers.map((batch, i) => columnOf(batch, schema.fields[i].type))
  // The library takes the number of rows from a column. One of NULLs has no buffers, and the schema does not name it.
  if (fields.length === 0) children.push(columnOf(buffersOf(VOID, { length: data.length }), arrow.nullType()))
  return arrow.tableToIPC(new arrow.Table(schema, children), { format: 'stream' })!
}
