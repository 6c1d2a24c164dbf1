import { Buffer } from 'node:buffer'

/** A whole number: a `number` where that is exact, since those are much faster, and else a `bigint`. */
export type Whole = number | bigint

export function corrupt(reason: string): never {
  throw new Error(`it is not an ORC file, or is cut short or corrupt: ${reason}`)
}

const LONGEST_VARINT = 19
const LONGEST_VALUE = 2 ** 30

/** Reads bytes that come in chunks, so that a stream is decompressed only as far as it is read. */
export class ByteSource {
  private chunk: Uint8Array = new Uint8Array()
  private at = 0

  constructor(private readonly chunks: Iterator<Uint8Array>) {}

  static of(bytes: Uint8Array): ByteSource {
    return new ByteSource([bytes].values())
  }

  get done(): boolean {
    while (this.at >= this.chunk.length) {
      const next = this.chunks.next()
      if (next.done) return true
      this.chunk = next.value
      this.at = 0
    }
    return false
  }

  byte(): number {
    if (this.at >= this.chunk.length && this.done) corrupt('a stream ends too soon')
    return this.chunk[this.at++]
  }

  /** Memory is taken only for bytes that are there, however many are asked for. */
  bytes(count: number): Buffer {
    if (!(count >= 0 && count <= LONGEST_VALUE)) corrupt(`a length of ${count}`)
    const parts: Uint8Array[] = []
    for (let left = count; left > 0; left -= parts.at(-1)!.length) {
      if (this.done) corrupt('a stream ends too soon')
      parts.push(this.chunk.subarray(this.at, (this.at = Math.min(this.chunk.length, this.at + left))))
    }
    return parts.length === 1 ? Buffer.from(parts[0].buffer, parts[0].byteOffset, count) : Buffer.concat(parts)
  }

  varint(): Whole {
    let small = 0
    for (let scale = 1; scale < 2 ** 49; scale *= 128) {
      const byte = this.byte()
      small += (byte & 127) * scale
      if (byte < 128) return small
    }
    let large = BigInt(small)
    for (let place = 7; place < LONGEST_VARINT; place++) {
      const byte = this.byte()
      large |= BigInt(byte & 127) << BigInt(7 * place)
      if (byte < 128) return large
    }
    return corrupt('a number is too long')
  }
}

export class ByteSink {
  length = 0
  private buffer = Buffer.allocUnsafe(256)

  private reserve(count: number): void {
    if (this.length + count > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * (this.length + count))
  }

  byte(value: number): void {
    this.reserve(1)
    this.buffer[this.length++] = value
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length)
    this.buffer.set(bytes, this.length)
    this.length += bytes.length
  }

  /** Gives the number of bytes. */
  text(text: string): number {
    this.reserve(text.length * 3)
    const count = this.buffer.write(text, this.length)
    this.length += count
    return count
  }

  varint(value: Whole): void {
    for (; typeof value === 'bigint' && value > Number.MAX_SAFE_INTEGER; value >>= 7n)
      this.byte(Number(value & 127n) | 128)
    let rest = Number(value)
    for (; rest > 127; rest = Math.floor(rest / 128)) this.byte((rest % 128) | 128)
    this.byte(rest)
  }

  finish(): Uint8Array {
    return this.buffer.subarray(0, this.length)
  }
}

export function zigzag(value: Whole): Whole {
  if (value > -(2 ** 51) && value < 2 ** 51) return value < 0 ? -2 * Number(value) - 1 : 2 * Number(value)
  return value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value)
}

export function unzigzag(value: Whole): Whole {
  if (typeof value === 'bigint') return (value >> 1n) ^ -(value & 1n)
  return value % 2 === 0 ? value / 2 : -(value + 1) / 2
}

/** Wraps around at 64 bits, as the writer's own arithmetic did. */
export function add(a: Whole, b: Whole): Whole {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b
  return BigInt.asIntN(64, BigInt(a) + BigInt(b))
}
