import { Buffer } from 'node:buffer'
import type { DataChunk, Vector } from '@duckdb/node-bindings'
import { type Batch, type Column, numberArrayFor, rowAt } from '../../plan/batch'
import type { DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import { decimalWidth, duckdb } from './bindings'

type IsValid = (row: number) => boolean

const INLINE_BYTES = 12
/** Memory between two strings that are less than a page apart is mapped, so both can be fetched in one call. */
const LARGEST_GAP = 256

export function readChunk(chunk: DataChunk, types: readonly DataType[]): Batch {
  const length = duckdb.data_chunk_get_size(chunk)
  return { length, columns: types.map((type, i) => readVector(duckdb.data_chunk_get_vector(chunk, i), type, length)) }
}

/** `reached` tells which rows belong to a value: the others may hold anything, even stale pointers. */
function readVector(vector: Vector, type: DataType, length: number, reached?: IsValid): Column {
  if (length === 0) return []
  const mask = duckdb.vector_get_validity(vector, Math.ceil(length / 64) * 8) as Uint8Array | null
  const isValid: IsValid = (row) => (!mask || (mask[row >> 3] & (1 << (row & 7))) !== 0) && (!reached || reached(row))
  const build = (read: (row: number) => Value): Value[] => {
    const values = new Array<Value>(length)
    for (let row = 0; row < length; row++) values[row] = isValid(row) ? read(row) : null
    return values
  }
  const dataOf = (width: number): DataView => {
    const bytes = duckdb.vector_get_data(vector, length * width)
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  switch (type.kind) {
    case 'boolean': {
      const data = dataOf(1)
      return build((row) => data.getUint8(row) !== 0)
    }
    case 'string':
    case 'binary':
      return readStrings(dataOf(16), length, isValid, type.kind === 'string')
    case 'decimal': {
      const width = decimalWidth(type.precision)
      const data = dataOf(width)
      if (width === 2) return build((row) => BigInt(data.getInt16(row * 2, true)))
      if (width === 4) return build((row) => BigInt(data.getInt32(row * 4, true)))
      if (width === 8) return build((row) => data.getBigInt64(row * 8, true))
      return build((row) => (data.getBigInt64(row * 16 + 8, true) << 64n) | data.getBigUint64(row * 16, true))
    }
    case 'interval': {
      const data = dataOf(16)
      return build((row) => [
        data.getInt32(row * 16, true),
        data.getInt32(row * 16 + 4, true),
        data.getBigInt64(row * 16 + 8, true),
      ])
    }
    case 'struct': {
      const columns = type.fields.map((field, i) =>
        readVector(duckdb.struct_vector_get_child(vector, i), field.type, length, isValid),
      )
      return build((row) => rowAt({ length, columns }, row))
    }
    case 'array':
    case 'map': {
      const data = dataOf(16)
      const startOf = (row: number): number => data.getUint32(row * 16, true)
      const endOf = (row: number): number => startOf(row) + data.getUint32(row * 16 + 8, true)
      const used = new Uint8Array(duckdb.list_vector_get_size(vector))
      for (let row = 0; row < length; row++) if (isValid(row)) used.fill(1, startOf(row), endOf(row))
      const child = duckdb.list_vector_get_child(vector)
      const elements = readVector(child, elementOf(type), used.length, (row) => used[row] === 1)
      return build((row) => Array.prototype.slice.call(elements, startOf(row), endOf(row)))
    }
    default: {
      const NumberArray = numberArrayFor(type)!
      const data = dataOf(NumberArray.BYTES_PER_ELEMENT)
      const numbers = new NumberArray(data.buffer, data.byteOffset, length)
      return mask || reached ? build((row) => numbers[row]) : numbers
    }
  }
}

/** DuckDB holds a map as a list of structs. */
export function elementOf(type: DataType & { kind: 'array' | 'map' }): DataType {
  if (type.kind === 'array') return type.element
  return { kind: 'struct', fields: [type.key, type.value].map((type) => ({ name: '', type, nullable: true })) }
}

/** Each string is a length, and then either its bytes or a pointer to them. */
function readStrings(data: DataView, length: number, isValid: IsValid, isText: boolean): Value[] {
  const values = new Array<Value>(length).fill(null)
  const inline = Buffer.from(data.buffer, data.byteOffset, data.byteLength)
  const sizeAt = (row: number): number => data.getUint32(row * 16, true)
  const addressAt = (row: number): number =>
    data.getUint32(row * 16 + 8, true) + data.getUint16(row * 16 + 12, true) * 2 ** 32
  const take = (bytes: Buffer, start: number, size: number): Value =>
    isText ? bytes.toString('utf8', start, start + size) : new Uint8Array(bytes.subarray(start, start + size))

  let run: number[] = []
  let [runStart, runEnd] = [0, 0]
  const fetchRun = (): void => {
    if (run.length === 0) return
    const fetched = duckdb.get_data_from_pointer(
      data.buffer as ArrayBuffer,
      data.byteOffset + run[0] * 16 + 8,
      runEnd - runStart,
    )
    const bytes = Buffer.from(fetched.buffer, fetched.byteOffset, fetched.length)
    for (const row of run) values[row] = take(bytes, addressAt(row) - runStart, sizeAt(row))
    run = []
  }

  for (let row = 0; row < length; row++) {
    if (!isValid(row)) continue
    const size = sizeAt(row)
    if (size <= INLINE_BYTES) {
      values[row] = take(inline, row * 16 + 4, size)
      continue
    }
    const address = addressAt(row)
    if (address < runStart || address > runEnd + LARGEST_GAP) fetchRun()
    if (run.length === 0) runStart = runEnd = address
    runEnd = Math.max(runEnd, address + size)
    run.push(row)
  }
  fetchRun()
  return values
}
