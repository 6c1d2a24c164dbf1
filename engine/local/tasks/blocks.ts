import { Buffer } from 'node:buffer'
import fs from 'node:fs'
import { decode } from '../serial/decoder'
import { Encoder } from '../serial/encoder'
import type { Block } from './task'

const BLOCK_BYTES = 128 * 1024

export const sizeOfBlocks = (blocks: readonly Block[]): number => blocks.reduce((sum, { length }) => sum + length, 0)

export function filesOf(blocks: readonly Block[]): string[] {
  return [...new Set(blocks.map(({ store }) => store).filter((store) => typeof store === 'string'))]
}

export function bytesOfBlock({ store, offset, length }: Block): Uint8Array {
  return typeof store === 'string' ? readRange(store, offset, length) : store.subarray(offset, offset + length)
}

export function* readBlocks(blocks: readonly Block[]): Generator<unknown[]> {
  for (const block of blocks) yield decode(bytesOfBlock(block))
}

function readRange(file: string, offset: number, length: number): Uint8Array {
  const descriptor = fs.openSync(file, 'r')
  try {
    const bytes = Buffer.allocUnsafe(length)
    fs.readSync(descriptor, bytes, 0, length, offset)
    return bytes
  } finally {
    fs.closeSync(descriptor)
  }
}

/** Serializes values into numbered buckets. They stay in memory up to a limit, and past it all go to one file. */
export class BlockWriter {
  private readonly encoders: (Encoder | undefined)[] = []
  private readonly blocks: Block[][]
  private sealed: { bucket: number; bytes: Uint8Array }[] = []
  private buffered = 0
  private written = 0

  constructor(
    buckets: number,
    private readonly file: string,
    private readonly memoryBytes: number,
  ) {
    this.blocks = Array.from({ length: buckets }, () => [])
  }

  get size(): number {
    return this.written + this.buffered
  }

  add(bucket: number, value: unknown): void {
    const encoder = (this.encoders[bucket] ??= new Encoder())
    const before = encoder.length
    encoder.write(value)
    this.buffered += encoder.length - before
    if (encoder.length >= BLOCK_BYTES) this.seal(bucket)
    if (this.buffered > this.memoryBytes) this.spill()
  }

  /** The blocks of each bucket. */
  finish(onDisk: boolean = this.written > 0): Block[][] {
    if (onDisk) this.spill()
    else this.place(new Uint8Array(new SharedArrayBuffer(this.buffered)))
    return this.blocks
  }

  private seal(bucket: number): void {
    const encoder = this.encoders[bucket]
    if (encoder) this.sealed.push({ bucket, bytes: encoder.finish() })
    this.encoders[bucket] = undefined
  }

  private place(memory: Uint8Array, store: Block['store'] = memory): void {
    this.encoders.forEach((_, bucket) => this.seal(bucket))
    let offset = 0
    for (const { bucket, bytes } of this.sealed) {
      memory.set(bytes, offset)
      this.blocks[bucket].push({ store, offset: this.written + offset, length: bytes.length })
      offset += bytes.length
    }
    this.sealed = []
  }

  private spill(): void {
    if (this.buffered === 0) return
    const memory = Buffer.allocUnsafe(this.buffered)
    this.place(memory, this.file)
    fs.appendFileSync(this.file, memory)
    this.written += this.buffered
    this.buffered = 0
  }
}

/** Writes values in order, straight to a file if one is named. */
export function writeBlocks(chunks: Iterable<readonly unknown[]>, file?: string): Block[] {
  const writer = new BlockWriter(1, file ?? '', file ? 8 * BLOCK_BYTES : Infinity)
  for (const chunk of chunks) for (const value of chunk) writer.add(0, value)
  return writer.finish(file !== undefined)[0]
}
