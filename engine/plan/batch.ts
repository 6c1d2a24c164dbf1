import type { DataType } from './types'
import type { Value } from './value'

/** A column of numbers with no NULL may be a typed array, which crosses threads and DuckDB in one copy. */
export type Column = ArrayLike<Value>

/** Some rows, by column. It has a length even when it has no columns. */
export interface Batch {
  readonly length: number
  readonly columns: readonly Column[]
}

/** The most rows in a batch that is built row by row. It is the size of DuckDB's vectors. */
export const BATCH_ROWS = 2048

const NULLS: Value[] = []
while (NULLS.length < BATCH_ROWS) NULLS.push(null)

/**
 * An array to fill with values that will go to another thread. One from `new Array` is marked for good as having holes,
 * and is then copied index by index, at several times the cost.
 */
export function nulls(length: number): Value[] {
  const values = NULLS.slice(0, length)
  while (values.length < length) values.push(null)
  return values
}

export function rowAt({ columns }: Batch, index: number): Value[] {
  const row = nulls(columns.length)
  for (let i = 0; i < row.length; i++) row[i] = columns[i][index]
  return row
}

export function rowsOf(batch: Batch): Value[][] {
  return Array.from({ length: batch.length }, (_, index) => rowAt(batch, index))
}

export function* batchesOf(rows: Iterable<readonly Value[]>, width: number): Generator<Batch> {
  const empty = (): Value[][] => Array.from({ length: width }, () => [])
  let [columns, length] = [empty(), 0]
  for (const row of rows) {
    for (let i = 0; i < width; i++) columns[i].push(row[i])
    if (++length < BATCH_ROWS) continue
    yield { length, columns }
    ;[columns, length] = [empty(), 0]
  }
  if (length > 0) yield { length, columns }
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end >= batch.length) return batch
  const columns = batch.columns.map((column) => (column as Value[]).slice(start, end))
  return { length: Math.min(end, batch.length) - start, columns }
}

export function pickRows({ columns }: Batch, indexes: readonly number[]): Batch {
  return { length: indexes.length, columns: columns.map((column) => indexes.map((index) => column[index])) }
}

type NumberArray = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array | BigInt64Array

export interface NumberArrayConstructor {
  new (length: number): NumberArray
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): NumberArray
  readonly BYTES_PER_ELEMENT: number
}

const NUMBER_ARRAYS: Partial<Record<DataType['kind'], NumberArrayConstructor>> = {
  void: Int32Array,
  tinyint: Int8Array,
  smallint: Int16Array,
  int: Int32Array,
  date: Int32Array,
  yearMonth: Int32Array,
  float: Float32Array,
  double: Float64Array,
  bigint: BigInt64Array,
  timestamp: BigInt64Array,
  timestamp_ntz: BigInt64Array,
  dayTime: BigInt64Array,
}

/** The typed array whose elements are the engine's values of this type, if there is one. */
export function numberArrayFor(type: DataType): NumberArrayConstructor | undefined {
  return NUMBER_ARRAYS[type.kind]
}

/** The same batch, with typed arrays wherever it can have them. */
export function packBatch({ length, columns }: Batch, types: readonly DataType[]): Batch {
  const pack = (column: Column, i: number): Column => {
    const NumberArray = numberArrayFor(types[i])
    if (!NumberArray || !Array.isArray(column) || column.includes(null)) return column
    const packed = new NumberArray(length)
    for (let row = 0; row < length; row++) packed[row] = column[row]
    return packed
  }
  return { length, columns: columns.map(pack) }
}
