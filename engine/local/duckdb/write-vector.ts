import type { DataChunk, Vector } from '@duckdb/node-bindings'
import { type Column, numberArrayFor } from '../../plan/batch'
import type { DataType } from '../../plan/types'
import type { CalendarInterval, Value } from '../../plan/value'
import { isPacked, NULL_SIZE, type PackedBatch, type PackedText, packText } from '../serial/packed-text'
import { decimalWidth, duckdb } from './bindings'
import { elementOf } from './read-vector'
import { entriesFor } from './string-vectors'

/** The batch must not be longer than a vector. */
export function writeChunk(chunk: DataChunk, { length, columns }: PackedBatch, types: readonly DataType[]): void {
  types.forEach((type, i) => writeVector(duckdb.data_chunk_get_vector(chunk, i), type, columns[i]))
  duckdb.data_chunk_set_size(chunk, length)
}

function copyTo(vector: Vector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  duckdb.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset, byteLength)
}

function writeValidity(vector: Vector, values: Column, missing: Value): void {
  const mask = new Uint8Array(Math.ceil(values.length / 64) * 8).fill(255)
  for (let row = 0; row < values.length; row++) if (values[row] === missing) mask[row >> 3] &= ~(1 << (row & 7))
  duckdb.vector_ensure_validity_writable(vector)
  duckdb.copy_data_to_vector_validity(vector, 0, mask.buffer, 0, mask.length)
}

export function writeVector(vector: Vector, type: DataType, values: Column | PackedText): void {
  if (isPacked(values)) return writeText(vector, values)
  const { length } = values
  if (length === 0) return
  const text = type.kind === 'string' && packText(values)
  if (text) return writeText(vector, text)
  if (Array.isArray(values) && values.includes(null)) writeValidity(vector, values, null)
  const fill = <T extends Value>(width: number, write: (data: DataView, offset: number, value: T) => void): void => {
    const data = new DataView(new ArrayBuffer(length * width))
    for (let row = 0; row < length; row++) if (values[row] !== null) write(data, row * width, values[row] as T)
    copyTo(vector, data)
  }

  switch (type.kind) {
    case 'boolean':
      return fill<boolean>(1, (data, offset, value) => data.setUint8(offset, Number(value)))
    case 'string':
      for (let row = 0; row < length; row++) {
        if (values[row] !== null) duckdb.vector_assign_string_element(vector, row, values[row] as string)
      }
      return
    case 'binary':
      for (let row = 0; row < length; row++) {
        if (values[row] !== null) duckdb.vector_assign_string_element_len(vector, row, values[row] as Uint8Array)
      }
      return
    case 'decimal': {
      const width = decimalWidth(type.precision)
      return fill<bigint>(width, (data, offset, value) => {
        if (width === 2) data.setInt16(offset, Number(value), true)
        else if (width === 4) data.setInt32(offset, Number(value), true)
        else data.setBigInt64(offset, value, true)
        if (width === 16) data.setBigInt64(offset + 8, value >> 64n, true)
      })
    }
    case 'interval':
      return fill<CalendarInterval>(16, (data, offset, [months, days, micros]) => {
        data.setInt32(offset, months, true)
        data.setInt32(offset + 4, days, true)
        data.setBigInt64(offset + 8, micros, true)
      })
    case 'struct': {
      const members: DataType[] =
        type.fields.length > 0 ? type.fields.map((field) => field.type) : [{ kind: 'boolean' }]
      return members.forEach((member, i) => {
        const column = Array.from(values, (struct) => (struct as Value[] | null)?.[i] ?? null)
        writeVector(duckdb.struct_vector_get_child(vector, i), member, column)
      })
    }
    case 'array':
    case 'map': {
      const elements: Value[] = []
      fill<Value[]>(16, (data, offset, list) => {
        data.setUint32(offset, elements.length, true)
        data.setUint32(offset + 8, list.length, true)
        for (const element of list) elements.push(element)
      })
      duckdb.list_vector_reserve(vector, elements.length)
      duckdb.list_vector_set_size(vector, elements.length)
      return writeVector(duckdb.list_vector_get_child(vector), elementOf(type), elements)
    }
    default: {
      const NumberArray = numberArrayFor(type)!
      if (values instanceof NumberArray) return copyTo(vector, values)
      const numbers = new NumberArray(length)
      for (let row = 0; row < length; row++) if (values[row] !== null) numbers[row] = values[row] as number
      copyTo(vector, numbers)
    }
  }
}

function writeText(vector: Vector, text: PackedText): void {
  if (text.sizes.includes(NULL_SIZE)) writeValidity(vector, text.sizes, NULL_SIZE)
  copyTo(vector, entriesFor(vector, text))
}
