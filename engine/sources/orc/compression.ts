import { Buffer } from 'node:buffer'
import { createRequire } from 'node:module'
import { deflateRawSync, inflateRawSync } from 'node:zlib'
import type * as Zstd from '@bokuweb/zstd-wasm'
import { ByteSink, corrupt } from './bytes'

const require = createRequire(import.meta.url)
const snappy = require('snappyjs') as {
  compress(bytes: Uint8Array): Uint8Array
  uncompress(bytes: Uint8Array, most: number): Uint8Array
}
const zstd = require('@bokuweb/zstd-wasm') as typeof Zstd
await zstd.init()

/** In the order of their numbers in a file. */
export const CODECS = ['none', 'zlib', 'snappy', 'lzo', 'lz4', 'zstd'] as const
export type Codec = (typeof CODECS)[number]

export interface Compression {
  readonly codec: Codec
  /** No chunk inflates to more, which is what stops a bomb. */
  readonly blockSize: number
}

function inflateLz4(input: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(most)
  let [from, to] = [0, 0]
  const length = (start: number): number => {
    for (let more = start === 15; more; more = input[from++] === 255)
      start += input[from] ?? corrupt('a chunk ends too soon')
    return start
  }
  while (from < input.length) {
    const token = input[from++]
    const literals = length(token >> 4)
    output.set(input.subarray(from, (from += literals)), to)
    to += literals
    if (from >= input.length) break
    const distance = input[from++] | (input[from++] << 8)
    const end = to + length(token & 15) + 4
    if (distance === 0 || distance > to || end > most) corrupt('a chunk cannot be decompressed')
    for (; to < end; to++) output[to] = output[to - distance]
  }
  return output.subarray(0, to)
}

/** The size that a zstd frame claims, for which the library would take memory without asking. */
function claimedSize(frame: Buffer): number {
  const [flag, isSingle, dictionary] = [frame[4] >> 6, (frame[4] & 32) !== 0, frame[4] & 3]
  const at = (isSingle ? 5 : 6) + [0, 1, 2, 4][dictionary]
  return flag === 3 ? Number(frame.readBigUInt64LE(at)) : flag === 2 ? frame.readUInt32LE(at) : 0
}

function inflateChunk(chunk: Buffer, { codec, blockSize }: Compression): Uint8Array {
  if (codec === 'lzo') throw new Error('it is compressed with LZO, which is not supported')
  try {
    if (codec === 'zlib') return inflateRawSync(chunk, { maxOutputLength: blockSize })
    if (codec === 'snappy') return snappy.uncompress(chunk, blockSize)
    if (codec === 'lz4') return inflateLz4(chunk, blockSize)
    if (claimedSize(chunk) <= blockSize) return zstd.decompress(chunk, { defaultHeapSize: blockSize })
  } catch {
    // Each library has its own words for it.
  }
  return corrupt('a chunk cannot be decompressed')
}

/** Each chunk begins with three bytes: its length, and whether it was left as it is. */
export function* decompress(bytes: Buffer, compression: Compression): Generator<Uint8Array> {
  if (compression.codec === 'none') return yield bytes
  for (let at = 0; at < bytes.length;) {
    const header = at + 3 <= bytes.length ? bytes.readUIntLE(at, 3) : corrupt('a chunk ends too soon')
    const chunk = bytes.subarray(at + 3, (at += 3 + (header >> 1)))
    if (at > bytes.length) corrupt('a chunk ends too soon')
    yield header & 1 ? chunk : inflateChunk(chunk, compression)
  }
}

export function compress(bytes: Uint8Array, { codec, blockSize }: Compression): Uint8Array {
  if (codec === 'none') return bytes
  const sink = new ByteSink()
  for (let at = 0; at < bytes.length; at += blockSize) {
    const plain = bytes.subarray(at, at + blockSize)
    const packed =
      codec === 'zlib' ? deflateRawSync(plain) : codec === 'snappy' ? snappy.compress(plain) : zstd.compress(plain, 1)
    const chunk = packed.length < plain.length ? packed : plain
    const header = Buffer.alloc(3)
    header.writeUIntLE(chunk.length * 2 + Number(chunk === plain), 0, 3)
    sink.bytes(header)
    sink.bytes(chunk)
  }
  return sink.finish()
}
