// In DuckDB's vectors, a string is 16 bytes: its size, and then either itself, or its first four bytes and its address.
import { Buffer } from 'node:buffer'
import type { Vector } from '@duckdb/node-bindings'
import type { Column } from '../../plan/batch'
import type { Value } from '../../plan/value'
import { MOST_PACKED, NULL_SIZE, type PackedText } from '../serial/packed-text'
import { duckdb } from './bindings'

const ENTRY_BYTES = 16
const INLINE_BYTES = 12
/** Memory between two strings that are less than a page apart is mapped, so both can be fetched in one call. */
const LARGEST_GAP = 256
/** Fewer bytes are copied sooner by a loop than by a call. */
const SHORT_COPY = 48

const addressAt = (data: DataView, row: number): number =>
  data.getUint32(row * ENTRY_BYTES + 8, true) + data.getUint16(row * ENTRY_BYTES + 12, true) * 2 ** 32

function copy(from: Uint8Array, start: number, size: number, to: Uint8Array, at: number): void {
  if (size > SHORT_COPY) to.set(from.subarray(start, start + size), at)
  else for (let i = 0; i < size; i++) to[at + i] = from[start + i]
}

/** Puts the bytes of all the strings one after another. Those that already lie so are fetched in one call. */
function gather(data: DataView, sizes: Int32Array, total: number): Buffer {
  const inline = new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  const bytes = Buffer.allocUnsafeSlow(total)
  for (let row = 0, at = 0; row < sizes.length;) {
    if (sizes[row] <= INLINE_BYTES) {
      copy(inline, row * ENTRY_BYTES + 4, sizes[row], bytes, at)
      at += Math.max(0, sizes[row++])
      continue
    }
    const [first, start] = [row, addressAt(data, row)]
    let [end, wanted, isOnePiece] = [start, 0, true]
    for (; row < sizes.length; row++) {
      if (sizes[row] <= 0) continue
      if (sizes[row] > INLINE_BYTES) {
        const address = addressAt(data, row)
        if (address < start || address > end + LARGEST_GAP) break
        isOnePiece &&= address === end
        end = Math.max(end, address + sizes[row])
      } else isOnePiece = false
      wanted += sizes[row]
    }
    const fetched = duckdb.get_data_from_pointer(
      data.buffer as ArrayBuffer,
      data.byteOffset + first * ENTRY_BYTES + 8,
      end - start,
    )
    if (isOnePiece) bytes.set(fetched, at)
    for (let i = first, to = at; i < row && !isOnePiece; to += Math.max(0, sizes[i++])) {
      if (sizes[i] > INLINE_BYTES) copy(fetched, addressAt(data, i) - start, sizes[i], bytes, to)
      else copy(inline, i * ENTRY_BYTES + 4, sizes[i], bytes, to)
    }
    at += wanted
  }
  return bytes
}

export function readStrings(
  data: DataView,
  length: number,
  isValid: (row: number) => boolean,
  isText: boolean,
): Column | PackedText {
  const sizes = new Int32Array(length)
  let total = 0
  for (let row = 0; row < length; row++) {
    if (isValid(row)) total += sizes[row] = data.getUint32(row * ENTRY_BYTES, true)
    else sizes[row] = NULL_SIZE
  }
  if (isText && total <= MOST_PACKED) return { bytes: gather(data, sizes, total), sizes }
  const all = total <= MOST_PACKED ? gather(data, sizes, total) : undefined
  let end = 0
  return Array.from(sizes, (size, row): Value => {
    if (size === NULL_SIZE) return null
    const entry = (): DataView => new DataView(data.buffer, data.byteOffset + row * ENTRY_BYTES, ENTRY_BYTES)
    const bytes = all?.subarray(end, (end += size)) ?? gather(entry(), Int32Array.of(size), size)
    return isText ? bytes.toString() : new Uint8Array(bytes)
  })
}

/** Has the vector take all the bytes as one string that it owns, and gives the two halves of its address. */
function handOver(vector: Vector, bytes: Uint8Array): [low: number, high: number] {
  duckdb.vector_assign_string_element_len(vector, 0, bytes)
  const entry = new DataView(Uint8Array.from(duckdb.vector_get_data(vector, ENTRY_BYTES)).buffer)
  return [entry.getUint32(8, true), entry.getUint32(12, true)]
}

/** Each long value points into one copy of all the bytes. */
export function entriesFor(vector: Vector, { bytes, sizes }: PackedText): Uint8Array {
  const entries = new Uint8Array(sizes.length * ENTRY_BYTES)
  const words = new Uint32Array(entries.buffer)
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const [low, high] = sizes.some((size) => size > INLINE_BYTES) ? handOver(vector, bytes) : [0, 0]
  for (let row = 0, start = 0; row < sizes.length; row++) {
    const size = sizes[row]
    if (size === NULL_SIZE) continue
    words[row * 4] = size
    if (size <= INLINE_BYTES) copy(bytes, start, size, entries, row * ENTRY_BYTES + 4)
    else {
      words[row * 4 + 1] = source.getUint32(start, true)
      words[row * 4 + 2] = low + start
      words[row * 4 + 3] = high + (low + start >= 2 ** 32 ? 1 : 0)
    }
    start += size
  }
  return entries
}
