import { Buffer } from 'node:buffer'
import fs from 'node:fs'
import type { DataFile, Options } from '../../plan/source'
import { namingFile } from '../file-errors'
import type { Split, Warn } from '../format'
import { isCompressed, readAt, readContents, readRange, withFile } from './bytes'
import { type Decode, decoderFor, encodingName, markedEncoding } from './encodings'

export interface TextReading {
  readonly options?: Options
  readonly warn?: Warn
  /** Is told that a line ends in CR alone. */
  onLoneReturn?(): void
}

const LONGEST_LINE = 64 * 2 ** 20
const LONGEST_TEXT = 500 * 2 ** 20
const [LF, CR] = [10, 13]

const givenEncoding = (options: Options): string => encodingName(options.encoding ?? options.charset ?? 'utf-8')
const markOf = (path: string): string | undefined =>
  markedEncoding(withFile(path, (descriptor) => readAt(descriptor, 0, 4)))

/** Whether the lines of a file can be found from the middle of it. */
export function canCutLines({ path }: DataFile, options: Options = {}): boolean {
  if (isCompressed(path) || options.linesep !== undefined) return false
  return !/^(utf-16|utf-32|iso-2022)/.test(markOf(path) ?? givenEncoding(options))
}

function lineTooLong(): never {
  throw new Error(`one line is longer than ${LONGEST_LINE / 2 ** 20} MiB`)
}

/** Where the first line that begins after `position` begins. */
function nextLineStart(path: string, position: number): number {
  const from = position
  let afterCr = false
  for (const bytes of readRange(path, position, position + LONGEST_LINE, 4096)) {
    for (const byte of bytes) {
      if (afterCr) return position + (byte === LF ? 1 : 0)
      position++
      if (byte === LF) return position
      afterCr = byte === CR
    }
  }
  return position - from < LONGEST_LINE ? position : lineTooLong()
}

/** The text of the lines that a split owns: those that begin after its start, and no later than its end. */
export function* readText({ path, start, end, size }: Split, { options = {}, warn }: TextReading): Generator<string> {
  const isWhole = start === 0 && end >= size
  const chunks = isWhole
    ? readContents(path, options)
    : readRange(path, start && nextLineStart(path, start), nextLineStart(path, end))
  let decode: Decode | undefined
  let encoding = ''
  const checked = (text: string): string => {
    if (warn && text.includes('\ufffd')) {
      warn(
        `${path} has bytes that are not ${encoding.toUpperCase()}; they were read as \ufffd. Set the option \`encoding\`, such as to 'windows-1252', or use spark.read.auto.`,
      )
      warn = undefined
    }
    return text
  }
  for (const bytes of chunks) {
    const isFirst = decode === undefined
    decode ??= decoderFor((encoding = (start === 0 ? markedEncoding(bytes) : markOf(path)) ?? givenEncoding(options)))
    const text = decode(bytes)
    yield checked(isFirst && start === 0 ? text.replace(/^\ufeff/, '') : text)
  }
  if (decode) yield checked(decode())
}

/**
 * Cuts a split, less the first line of its file, into pieces that end at a line feed. Each comes with the bytes of its
 * lines, which the next piece writes over. Where no line feed comes within `most` bytes, the rest is one piece with none.
 */
export function* wholeLines(split: Split, most: number): Generator<{ piece: Split; bytes?: Buffer }> {
  const { path, start, end } = split
  const [buffer, last] = [Buffer.allocUnsafeSlow(most), nextLineStart(path, end)]
  for (let at = nextLineStart(path, start); at < last;) {
    const read = withFile(path, (descriptor) => fs.readSync(descriptor, buffer, 0, Math.min(most, last - at), at))
    const length = buffer.subarray(0, read).lastIndexOf(LF) + 1
    if (length === 0) return yield { piece: { ...split, start: at - 1 } }
    yield { piece: { ...split, start: at - 1, end: at + length - 1 }, bytes: buffer.subarray(0, length) }
    at += length
  }
}

/** A split's lines, some at a time. A line ends at LF, CR or CRLF, unless the option `lineSep` says otherwise. */
export function readLines(split: Split, reading: TextReading): Generator<string[]> {
  const separator = reading.options?.linesep || undefined
  return namingFile(split.path, function* () {
    let [rest, afterCr] = ['', false]
    for (let text of readText(split, reading)) {
      if (text === '') continue
      if (reading.onLoneReturn && ((afterCr && text[0] !== '\n') || /\r[^\n]/.test(text))) reading.onLoneReturn()
      if (afterCr && text[0] === '\n') text = text.slice(1)
      afterCr = !separator && text.endsWith('\r')
      const lines = separator ? (rest + text).split(separator) : text.split(text.includes('\r') ? /\r\n?|\n/ : '\n')
      if (!separator) lines[0] = rest + lines[0]
      rest = lines.pop()!
      if (rest.length > LONGEST_LINE) lineTooLong()
      if (lines.length > 0) yield lines
    }
    if (afterCr) reading.onLoneReturn?.()
    if (rest !== '') yield [rest]
  })
}

export function readWholeText(split: Split, reading: TextReading): string {
  let whole = ''
  for (const text of namingFile(split.path, () => readText(split, reading))) {
    if ((whole += text).length > LONGEST_TEXT) throw new Error(`${split.path} is too large to read as one value.`)
  }
  return whole
}

/** The number in its file of a split's line, which counts from 0. It reads all that comes before, so it is for messages. */
export function lineNumber(split: Split, index: number): number {
  let before = 0
  if (split.start > 0)
    for (const lines of readLines({ ...split, start: 0, end: split.start }, {})) before += lines.length
  return before + index + 1
}
