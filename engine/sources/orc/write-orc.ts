import { Buffer } from 'node:buffer'
import fs from 'node:fs'
import { type Batch, rowAt } from '../../plan/batch'
import { floorDiv, MICROS_PER_SECOND } from '../../plan/calendar'
import { type Field, structOf } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { FileWriter } from '../format'
import { systemZone } from '../julian'
import { ByteSink, type Whole, zigzag } from './bytes'
import { type Codec, CODECS, compress, type Compression } from './compression'
import { columnsFor, epochIn, type OrcColumn, STREAM, typeMessage } from './orc-types'
import { encodeMessage } from './protobuf'
import { writeBits, writeBytes, writeIntegers } from './run-length'

const BLOCK_SIZE = 256 * 1024
/** A stripe is held in memory until it has about this many bytes. */
const STRIPE_BYTES = 32 * 2 ** 20
const BYTES_PER_VALUE = 12
/** The writer's version by which readers know that the old faults of Hive's writer are not in the file. */
const WRITER_VERSION = 6
const PROLEPTIC = 2

/** One column's values in the current stripe. */
class ColumnBuffer {
  present: boolean[] = []
  numbers: Whole[] = []
  /** Lengths, scales or nanoseconds. */
  extras: Whole[] = []
  data = new ByteSink()
}

function packNanos(micros: number): number {
  let [digits, zeros] = [micros * 1000, 0]
  for (; digits > 0 && digits % 10 === 0 && zeros < 8; zeros++) digits /= 10
  return digits === 0 ? 0 : digits * 8 + zeros - 1
}

/** Writes ORC with direct encodings and no row index, which every reader takes. */
export class OrcWriter implements FileWriter {
  private readonly columns: OrcColumn[]
  private readonly compression: Compression
  private readonly zone = systemZone()
  private readonly epoch = epochIn(this.zone) / MICROS_PER_SECOND
  private readonly stripes: Uint8Array[] = []
  private readonly statistics: { values: number; hasNull: boolean }[]
  private readonly scratch = Buffer.alloc(8)
  private buffers: ColumnBuffer[]
  private offset = 0

  constructor(
    private readonly path: string,
    fields: readonly Field[],
    codec: Codec,
  ) {
    this.columns = columnsFor(structOf(fields))
    this.compression = { codec, blockSize: BLOCK_SIZE }
    this.buffers = this.columns.map(() => new ColumnBuffer())
    this.statistics = this.columns.map(() => ({ values: 0, hasNull: false }))
    this.append(Buffer.from('ORC'))
  }

  write(batch: Batch): void {
    for (let row = 0; row < batch.length; row++) this.add(this.columns[0], rowAt(batch, row))
    const held = this.buffers.reduce(
      (sum, { present, data }) => sum + present.length * BYTES_PER_VALUE + data.length,
      0,
    )
    if (held >= STRIPE_BYTES) this.flushStripe()
  }

  close(): void {
    this.flushStripe()
    const footer = encodeMessage({
      1: 3,
      2: this.offset,
      3: this.stripes,
      4: this.columns.map(typeMessage),
      6: this.statistics[0].values,
      7: this.statistics.map(({ values, hasNull }) => encodeMessage({ 1: values, 10: Number(hasNull) })),
      8: 0,
      11: PROLEPTIC,
    })
    const footerLength = this.append(compress(footer, this.compression))
    const codec = CODECS.indexOf(this.compression.codec)
    const postscript = encodeMessage({
      1: footerLength,
      2: codec,
      3: BLOCK_SIZE,
      4: Uint8Array.of(0, 12),
      5: 0,
      6: WRITER_VERSION,
      8000: 'ORC',
    })
    this.append(Uint8Array.of(...postscript, postscript.length))
  }

  private append(bytes: Uint8Array): number {
    fs.appendFileSync(this.path, bytes)
    this.offset += bytes.length
    return bytes.length
  }

  private add({ id, kind, type, children }: OrcColumn, value: Value): void {
    const { present, numbers, extras, data } = this.buffers[id]
    present.push(value !== null)
    if (value === null) return
    switch (kind) {
      case 'struct':
        return children.forEach((child, i) => this.add(child, (value as Value[])[i]))
      case 'array':
        extras.push((value as Value[]).length)
        return (value as Value[]).forEach((element) => this.add(children[0], element))
      case 'map':
        extras.push((value as Value[]).length)
        return (value as Value[][]).forEach((entry) => children.forEach((child, i) => this.add(child, entry[i])))
      case 'string':
        return void extras.push(data.text(value as string))
      case 'binary':
        extras.push((value as Uint8Array).length)
        return data.bytes(value as Uint8Array)
      case 'float':
        return data.bytes(this.scratch.subarray(0, this.scratch.writeFloatLE(value as number)))
      case 'double':
        return data.bytes(this.scratch.subarray(0, this.scratch.writeDoubleLE(value as number)))
      case 'decimal':
        extras.push(type.kind === 'decimal' ? type.scale : 0)
        return data.varint(zigzag(value as bigint))
      case 'timestamp': {
        const seconds = floorDiv(value as bigint, MICROS_PER_SECOND)
        const micros = Number((value as bigint) - seconds * MICROS_PER_SECOND)
        // Readers take a second off a time before 1970 that has milliseconds.
        numbers.push((seconds < 0n && micros >= 1000 ? seconds + 1n : seconds) - this.epoch)
        return void extras.push(packNanos(micros))
      }
      default:
        numbers.push(typeof value === 'boolean' ? Number(value) : (value as Whole))
    }
  }

  private streamsOf({ id, kind }: OrcColumn): [stream: number, bytes: Uint8Array][] {
    const { present, numbers, extras, data } = this.buffers[id]
    const encoded = (write: (sink: ByteSink) => void): Uint8Array => {
      const sink = new ByteSink()
      write(sink)
      return sink.finish()
    }
    const streams: [number, Uint8Array][] = []
    if (present.includes(false)) streams.push([STREAM.present, encoded((sink) => writeBits(sink, present))])
    if (kind === 'boolean') writeBits(data, numbers.map(Boolean))
    else if (kind === 'tinyint') writeBytes(data, numbers as number[])
    else writeIntegers(data, numbers, true)
    if (!['struct', 'array', 'map'].includes(kind)) streams.push([STREAM.data, data.finish()])
    const extra = ['decimal', 'timestamp'].includes(kind)
      ? STREAM.secondary
      : ['string', 'binary', 'array', 'map'].includes(kind)
        ? STREAM.length
        : undefined
    if (extra) streams.push([extra, encoded((sink) => writeIntegers(sink, extras, kind === 'decimal'))])
    return streams
  }

  private flushStripe(): void {
    const rows = this.buffers[0].present.length
    if (rows === 0) return
    const start = this.offset
    const streams = this.columns.flatMap((column) =>
      this.streamsOf(column).map(([kind, bytes]) =>
        encodeMessage({ 1: kind, 2: column.id, 3: this.append(compress(bytes, this.compression)) }),
      ),
    )
    const dataLength = this.offset - start
    const footer = encodeMessage({ 1: streams, 2: this.columns.map(() => encodeMessage({ 1: 0 })), 3: this.zone })
    this.stripes.push(
      encodeMessage({ 1: start, 2: 0, 3: dataLength, 4: this.append(compress(footer, this.compression)), 5: rows }),
    )
    this.buffers.forEach(({ present }, id) => {
      this.statistics[id].values += present.filter(Boolean).length
      this.statistics[id].hasNull ||= present.includes(false)
    })
    this.buffers = this.columns.map(() => new ColumnBuffer())
  }
}
