import type { Buffer } from 'node:buffer'
import type { DataFile, Options } from '../../plan/source'
import { inflate, readAt, readRange, withFile } from '../text/bytes'

const END_MARK = 'PK\x05\x06'
const ENTRY_MARK = 0x02014b50
const LONGEST_END = 22 + 65_535
const DEFLATED = 8

function notAWorkbook(): never {
  throw new Error('it is not an .xlsx workbook, or is cut short or corrupt')
}

/** Reads the entries of a zip file, each as a stream. Names are in lower case. */
export function openZip({ path, size }: DataFile, options: Options): (name: string) => Iterable<Buffer> | undefined {
  const read = (start: number, length: number): Buffer =>
    start + length <= size ? withFile(path, (descriptor) => readAt(descriptor, start, length)) : notAWorkbook()
  const tail = read(Math.max(0, size - LONGEST_END), Math.min(size, LONGEST_END))
  const end = tail.lastIndexOf(END_MARK, undefined, 'latin1')
  if (end < 0 || end + 22 > tail.length) notAWorkbook()
  const directory = read(tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12))
  const entries = new Map<string, { method: number; length: number; header: number }>()
  for (let at = 0; at + 46 <= directory.length && directory.readUInt32LE(at) === ENTRY_MARK;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => directory.readUInt16LE(at + field))
    const entry = {
      method: directory.readUInt16LE(at + 10),
      length: directory.readUInt32LE(at + 20),
      header: directory.readUInt32LE(at + 42),
    }
    entries.set(
      directory
        .toString('utf8', at + 46, at + 46 + name)
        .replaceAll('\\', '/')
        .toLowerCase(),
      entry,
    )
    at += 46 + name + extra + comment
  }
  return (name) => {
    const entry = entries.get(name.toLowerCase())
    if (!entry) return undefined
    const header = read(entry.header, 30)
    const start = entry.header + 30 + header.readUInt16LE(26) + header.readUInt16LE(28)
    return entry.method === DEFLATED
      ? inflate(path, start, start + entry.length, options, true)
      : readRange(path, start, start + entry.length)
  }
}
