import { Buffer } from 'node:buffer'
import { type Batch, BATCH_ROWS } from '../../plan/batch'
import type { DataFile } from '../../plan/source'
import type { Field } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { Scan, Split } from '../format'
import { readAt, withFile } from '../text/bytes'
import { ByteSource, corrupt } from './bytes'
import { fieldReader, type Stripe, valueReader } from './column-readers'
import { CODECS, type Compression, decompress } from './compression'
import { type OrcColumn, readColumns } from './orc-types'
import { Message } from './protobuf'

interface Tail {
  readonly compression: Compression
  readonly footer: Message
  readonly root: OrcColumn
}

const LARGEST_BLOCK = 2 ** 23
const LARGEST_FOOTER = 2 ** 26
/** Runs of runs, compressed, come nowhere near this many rows in a byte. */
const MOST_ROWS_PER_BYTE = 1_000_000
const [JAVA_WRITER, PROLEPTIC] = [0, 2]

function bytesAt({ path, size }: DataFile, start: number, length: number): Buffer {
  if (start < 0 || start + length > size) corrupt('a part of it lies outside the file')
  return withFile(path, (descriptor) => readAt(descriptor, start, length))
}

function messageAt(file: DataFile, start: number, length: number, compression: Compression): Message {
  const chunks: Uint8Array[] = []
  let total = 0
  for (const chunk of decompress(bytesAt(file, start, length), compression)) {
    if ((total += chunk.length) > LARGEST_FOOTER) corrupt('a footer is absurdly large')
    chunks.push(chunk)
  }
  return new Message(Buffer.concat(chunks))
}

/** A file ends with its footer, a postscript, and a byte for the postscript's length. */
function readTail(file: DataFile): Tail {
  if (file.size < 4 || bytesAt(file, 0, 3).toString() !== 'ORC') corrupt('it does not begin with "ORC"')
  const [length] = bytesAt(file, file.size - 1, 1)
  const postscript = new Message(bytesAt(file, file.size - 1 - length, length))
  const compression = {
    codec: CODECS[postscript.number(2)] ?? corrupt('its compression is unknown'),
    blockSize: postscript.number(3, 2 ** 18),
  }
  if (compression.blockSize > LARGEST_BLOCK) corrupt(`a block size of ${compression.blockSize}`)
  const footer = messageAt(file, file.size - 1 - length - postscript.number(1), postscript.number(1), compression)
  const stripeRows = footer.messages(3).reduce((sum, stripe) => sum + stripe.number(5), 0)
  if (stripeRows !== footer.number(6) || stripeRows > file.size * MOST_ROWS_PER_BYTE)
    corrupt('its counts of rows disagree')
  return { compression, footer, root: readColumns(footer.messages(4)) }
}

export function readOrcFields(file: DataFile): readonly Field[] {
  const { type } = readTail(file).root
  return type.kind === 'struct' ? type.fields : []
}

function openStripe(file: DataFile, info: Message, { compression, footer: fileFooter }: Tail): Stripe {
  let offset = info.number(1)
  const footer = messageAt(file, offset + info.number(2) + info.number(3), info.number(4), compression)
  const streams = new Map<string, [start: number, length: number]>()
  for (const stream of footer.messages(1)) {
    streams.set(`${stream.number(2)}:${stream.number(1)}`, [offset, stream.number(3)])
    offset += stream.number(3)
  }
  const encodings = footer.messages(2)
  return {
    writerZone: footer.texts(3)[0] || undefined,
    isJulian: fileFooter.number(9) === JAVA_WRITER && fileFooter.number(11) !== PROLEPTIC,
    has: ({ id }, stream) => streams.has(`${id}:${stream}`),
    open: ({ id }, stream) =>
      new ByteSource(decompress(bytesAt(file, ...(streams.get(`${id}:${stream}`) ?? [0, 0])), compression)),
    encodingOf({ id }) {
      const encoding = encodings[id] ?? corrupt('a column has no encoding')
      return {
        version: encoding.number(1) < 2 ? 1 : 2,
        dictionarySize: encoding.number(1) % 2 === 1 ? encoding.number(2) : undefined,
      }
    },
  }
}

/** Reads the stripes that begin in the split, and of those only the streams of the wanted columns. */
export function* readOrc(split: Split, { fields, columns }: Scan): Generator<Batch> {
  const tail = readTail(split)
  const { root } = tail
  // Old Hive gave columns no real names, so they are matched by place.
  const byPlace = root.type.kind === 'struct' && root.type.fields.every(({ name }, i) => name === `_col${i}`)
  for (const info of tail.footer.messages(3)) {
    if (info.number(1) >= split.size) corrupt('a stripe lies outside the file')
    if (info.number(1) < split.start || info.number(1) >= split.end) continue
    const stripe = openStripe(split, info, tail)
    const readers = columns.map((place) => {
      const { name, type } = fields[place]
      return byPlace && root.children[place]
        ? valueReader(root.children[place], type, stripe)
        : fieldReader(root, name, type, stripe)
    })
    for (let left = info.number(5); left > 0; left -= BATCH_ROWS) {
      const length = Math.min(left, BATCH_ROWS)
      const read = (next: () => Value): Value[] => {
        const values = new Array<Value>(length)
        for (let row = 0; row < length; row++) values[row] = next()
        return values
      }
      yield { length, columns: readers.map(read) }
    }
  }
}
