import { Buffer } from 'node:buffer'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import type * as Minizlib from 'minizlib'
import { wholeNumber } from '../../plan/options'
import type { Options } from '../../plan/source'

export const CHUNK_BYTES = 256 * 1024
/** Deflate can grow a thousandfold, so compressed input is taken in small bites. */
const COMPRESSED_CHUNK_BYTES = 8 * 1024
const BOMB = { ratio: 500, afterBytes: 128 * 2 ** 20 }

export const isCompressed = (path: string): boolean => /\.(gz|deflate)$/i.test(path)

export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length)
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position))
}

export function withFile<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = fs.openSync(path, 'r')
  try {
    return use(descriptor)
  } finally {
    fs.closeSync(descriptor)
  }
}

/** The file is opened for each chunk, since a reader may be left unfinished and would then keep it open. */
export function* readRange(path: string, start: number, end: number, chunkBytes = CHUNK_BYTES): Generator<Buffer> {
  for (let at = start; at < end;) {
    const bytes = withFile(path, (descriptor) => readAt(descriptor, at, Math.min(chunkBytes, end - at)))
    if (bytes.length === 0) return
    at += bytes.length
    yield bytes
  }
}

/** Inflates gzip or zlib data, or with `raw`, the bare deflate stream of a zip entry. It refuses a bomb early. */
export function* inflate(path: string, start: number, end: number, options: Options, raw = false): Generator<Buffer> {
  // Node's own zlib has no stream that can be read without waiting.
  const { InflateRaw, Unzip } = createRequire(import.meta.url)('minizlib') as typeof Minizlib
  const stream = raw ? new InflateRaw({}) : new Unzip({})
  const ratio = wholeNumber(options, 'maxCompressionRatio') ?? BOMB.ratio
  const output: Buffer[] = []
  let failure: Error | undefined
  let [read, written] = [0, 0]
  stream.on('data', (bytes) => output.push(Buffer.from(bytes))).on('error', (error) => (failure ??= error as Error))
  function* drained(): Generator<Buffer> {
    if (failure) throw new Error(`it is cut short or corrupt (${failure.message.replace('zlib: ', '')})`)
    for (const bytes of output.splice(0)) {
      if ((written += bytes.length) > Math.max(BOMB.afterBytes, read * ratio)) {
        throw new Error(
          `it inflates to over ${ratio} times its size, like a decompression bomb. If you trust it, raise the option maxCompressionRatio`,
        )
      }
      yield bytes
    }
  }
  for (const bytes of readRange(path, start, end, COMPRESSED_CHUNK_BYTES)) {
    read += bytes.length
    stream.write(bytes)
    yield* drained()
  }
  stream.end()
  yield* drained()
}

/** All of a file's bytes, inflated if its name says that it is compressed. */
export function readContents(path: string, options: Options): Generator<Buffer> {
  if (/\.(bz2|zst|lz4|snappy|xz|zip)$/i.test(path))
    throw new Error('only gzip and deflate are read. Decompress it first')
  return isCompressed(path) ? inflate(path, 0, Infinity, options) : readRange(path, 0, Infinity)
}
