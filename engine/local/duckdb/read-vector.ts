import type { DataChunk, Vector } from '@duckdb/node-bindings'
import { type Batch, type Column, nulls, numberArrayFor, rowAt } from '../../plan/batch'
import type { DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import { type PackedBatch, type PackedText, unpacked, unpackStrings } from '../serial/packed-text'
import { decimalWidth, duckdb } from './bindings'
import { readStrings } from './string-vectors'

type IsValid = (row: number) => boolean

export const readChunk = (chunk: DataChunk, types: readonly DataType[]): Batch =>
  unpackStrings(readPackedChunk(chunk, types))

export function readPackedChunk(chunk: DataChunk, types: readonly DataType[]): PackedBatch {
  const length = duckdb.data_chunk_get_size(chunk)
  return { length, columns: types.map((type, i) => readPacked(duckdb.data_chunk_get_vector(chunk, i), type, length)) }
}

const readVector = (...args: Parameters<typeof readPacked>): Column => unpacked(readPacked(...args))

/** `reached` tells which rows belong to a value: the others may hold anything, even stale pointers. */
function readPacked(vector: Vector, type: DataType, length: number, reached?: IsValid): Column | PackedText {
  if (length === 0) return []
  const mask = duckdb.vector_get_validity(vector, Math.ceil(length / 64) * 8) as Uint8Array | null
  const isValid: IsValid = (row) => (!mask || (mask[row >> 3] & (1 << (row & 7))) !== 0) && (!reached || reached(row))
  const build = (read: (row: number) => Value): Value[] => {
    const values = nulls(length)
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
