// Strings on their way between DuckDB and a task. As bytes, a column of them passes the engine thread in one piece.
import { Buffer, isAscii } from 'node:buffer'
import { type Batch, BATCH_ROWS, type Column } from '../../plan/batch'
import type { Value } from '../../plan/value'

export interface PackedText {
  /** The UTF-8 of each value, one after another. */
  readonly bytes: Uint8Array
  /** The bytes in each value, or `NULL_SIZE`. */
  readonly sizes: Int32Array
}

export interface PackedBatch {
  readonly length: number
  readonly columns: readonly (Column | PackedText)[]
}

export const NULL_SIZE = -1
/** Longer text gains nothing from being packed, and a string has a largest size. */
export const MOST_PACKED = 16 * 2 ** 20

export const isPacked = (column: Column | PackedText): column is PackedText => 'sizes' in column

/** Undefined unless the values are strings and NULLs, of a size that is worth packing. */
export function packText(values: Column): PackedText | undefined {
  if (!Array.isArray(values)) return undefined
  const sizes = new Int32Array(values.length)
  let total = 0
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if (typeof value === 'string') total += sizes[row] = value.length
    else if (value === null) sizes[row] = NULL_SIZE
    else return undefined
  }
  if (total === 0 || total > MOST_PACKED) return undefined
  const ascii = Buffer.from(values.join(''))
  if (ascii.length === total) return { bytes: ascii, sizes }
  // Each value is encoded alone, since two halves of a surrogate pair must not meet.
  const bytes = Buffer.allocUnsafe(total * 3)
  let end = 0
  for (let row = 0; row < values.length; row++) if (sizes[row] > 0) end += sizes[row] = bytes.write(values[row], end)
  return { bytes: Buffer.from(bytes.subarray(0, end)), sizes }
}

export function unpackText({ bytes, sizes }: PackedText): Value[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const ascii = isAscii(buffer) ? buffer.toString('latin1') : undefined
  const values = new Array<Value>(sizes.length)
  for (let row = 0, start = 0; row < sizes.length; row++) {
    const end = start + sizes[row]
    if (sizes[row] === NULL_SIZE) values[row] = null
    else {
      values[row] = ascii === undefined ? buffer.toString('utf8', start, end) : ascii.slice(start, end)
      start = end
    }
  }
  return values
}

export const unpacked = (column: Column | PackedText): Column => (isPacked(column) ? unpackText(column) : column)

export const unpackStrings = ({ length, columns }: PackedBatch): Batch => ({ length, columns: columns.map(unpacked) })

/** A batch that is longer than DuckDB's vectors stays as it is, since it has yet to be cut. */
export function packStrings(batch: Batch): PackedBatch {
  if (batch.length > BATCH_ROWS) return batch
  return { length: batch.length, columns: batch.columns.map((column) => packText(column) ?? column) }
}
