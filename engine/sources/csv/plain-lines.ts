// Reads ordinary lines straight from their bytes. A few small loops do the work, so V8 soon has them compiled.
import { type Buffer, isAscii, isUtf8 } from 'node:buffer'
import { type Batch, type Column, nulls } from '../../plan/batch'
import { csvDialect } from '../../plan/csv-line'
import { csvValueReader } from '../../plan/csv-values'
import { flag, type Spelling } from '../../plan/options'
import { bitsOf, type DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { Scan } from '../format'

const LF = 10
const CR = 13
const SPACE = 32
const MINUS = 45
const POINT = 46
const ZERO = 48
/** In the place of a start: the field is empty and has no quotes. */
const ABSENT = -1

/**
 * Notes the start and the end of each field that has a slot, and gives the number of lines. That is -1 if a line begins
 * with white space, has another number of fields, or has quotes that do more than enclose a value.
 */
function cut(bytes: Uint8Array, marks: Int32Array, slots: Int32Array, stride: number, bounds: Int32Array): number {
  const separator = marks[0]
  const quote = marks[1]
  const escape = marks[2]
  const last = slots.length - 1
  let lines = 0
  for (let at = 0; at < bytes.length; lines++) {
    if (bytes[at] <= SPACE) return -1
    for (let field = 0; field <= last; field++) {
      let start = at
      let byte = bytes[at]
      let end: number
      if (byte === quote) {
        start++
        while ((byte = bytes[++at]) !== quote) if (byte === escape || byte === LF || byte === CR) return -1
        end = at
        byte = bytes[++at]
      } else {
        while (byte !== separator && byte !== LF && byte !== CR) byte = bytes[++at]
        if ((end = at) === start) start = ABSENT
      }
      if (field === last && byte === CR) byte = bytes[++at]
      if (byte !== (field === last ? LF : separator)) return -1
      at++
      if (slots[field] < 0) continue
      bounds[lines * stride + slots[field]] = start
      bounds[lines * stride + slots[field] + 1] = end
    }
  }
  return lines
}

/** A double holds these exactly, as it does a safe integer, so one division rounds as a full parser would. */
const POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`))

/** The lines of a chunk, as `cut` found them. */
interface Fields {
  readonly bytes: Buffer
  readonly bounds: Int32Array
  readonly stride: number
  readonly lines: number
  text(start: number, end: number): string
}

/** The value of each field of a slot that is a few digits, and NaN for any other. */
function numbersAt({ bytes, bounds, stride, lines }: Fields, slot: number, mayHavePoint: boolean): Float64Array {
  const numbers = new Float64Array(lines)
  for (let row = 0; row < lines; row++, slot += stride) {
    const start = bounds[slot]
    const end = start === ABSENT ? start : bounds[slot + 1]
    const first = start < end && bytes[start] === MINUS ? start + 1 : start
    let at = first
    let point = -1
    let value = 0
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO
      if (digit >= 0 && digit <= 9) value = value * 10 + digit
      else if (digit === POINT - ZERO && mayHavePoint && point < 0) point = at
      else break
    }
    const size = end - first
    const isExact = at === end && size > (point < 0 ? 0 : 1) && size <= POWERS.length && value < 2 ** 53
    numbers[row] = isExact ? (value / POWERS[point < 0 ? 0 : end - point - 1]) * (first > start ? -1 : 1) : NaN
  }
  return numbers
}

/** What a short number is as a value of the type, which is undefined if it is out of range. */
function numberReader(type: DataType): ((number: number) => Value | undefined) | undefined {
  if (type.kind === 'double') return (number) => number
  if (type.kind === 'float') return Math.fround
  if (type.kind === 'bigint') return BigInt
  if (type.kind !== 'int' && type.kind !== 'smallint' && type.kind !== 'tinyint') return undefined
  const limit = 2 ** (bitsOf(type) - 1)
  return (number) => (number >= -limit && number < limit ? number | 0 : undefined)
}

/** The column is undefined if one of its fields is not a value of the type. */
function columnReader(type: DataType, slot: number, spelling: Spelling): (fields: Fields) => Column | undefined {
  const { nullvalue = '', emptyvalue = '', nanvalue, positiveinf, negativeinf } = spelling.options
  const digitsMayMeanMore = [nullvalue, nanvalue, positiveinf, negativeinf].some((text) => text && /\d/.test(text))
  const fromNumber = digitsMayMeanMore ? undefined : numberReader(type)
  const fromText = csvValueReader(type, spelling)
  return (fields) => {
    const { bounds, stride, lines, text } = fields
    const numbers = fromNumber && numbersAt(fields, slot, type.kind === 'double' || type.kind === 'float')
    if (type.kind === 'double' && numbers && !numbers.includes(NaN)) return numbers
    const values = nulls(lines)
    for (let row = 0, at = slot; row < lines; row++, at += stride) {
      let value: Value | undefined
      if (numbers !== undefined && !Number.isNaN(numbers[row])) value = fromNumber!(numbers[row])
      else if (bounds[at] === ABSENT) continue
      else {
        const cell = text(bounds[at], bounds[at + 1]) || emptyvalue
        value = cell === nullvalue ? null : fromText(cell)
      }
      if (value === undefined) return undefined
      values[row] = value
    }
    return values
  }
}

/** Undefined unless each mark is one byte, and the options leave a line to be cut by those alone. */
function marksOf({ options }: Spelling): Int32Array | undefined {
  const { separator, quote, escape, trimStart, trimEnd } = csvDialect(options)
  const marks = [separator, quote, escape]
  const isOdd = trimStart || trimEnd || options.comment || flag(options, 'multiLine') || separator === quote
  if (isOdd || !flag(options, 'columnPruning', true) || !marks.every((mark) => /^[\t -~]?$/.test(mark)))
    return undefined
  return Int32Array.from(marks, (mark) => (mark ? mark.charCodeAt(0) : -1))
}

/**
 * Reads whole lines of UTF-8 that end in a line feed. It gives no batch if anything about them needs a second look,
 * and is itself undefined if the scan's options would.
 */
export function plainLineReader(scan: Scan): ((bytes: Buffer) => Batch | undefined) | undefined {
  const { fields, columns: wanted } = scan
  const marks = marksOf(scan)
  if (!marks || fields.length === 0) return undefined
  const slots = Int32Array.from(fields, (_, place) => wanted.indexOf(place) * 2)
  const stride = wanted.length * 2
  const readers = wanted.map((place) => columnReader(fields[place].type, slots[place], scan))
  let bounds = new Int32Array(0)
  return (bytes) => {
    const ascii = isAscii(bytes) ? bytes.toString('latin1') : undefined
    if (ascii === undefined && !isUtf8(bytes)) return undefined
    // Each field takes at least the byte after it.
    const room = Math.ceil((bytes.length + 1) / fields.length) * stride
    if (bounds.length < room) bounds = new Int32Array(room)
    const lines = cut(bytes, marks, slots, stride, bounds)
    if (lines < 0) return undefined
    const text = (start: number, end: number): string => ascii?.slice(start, end) ?? bytes.toString('utf8', start, end)
    const columns = readers.map((read) => read({ bytes, bounds, stride, lines, text }))
    return columns.every((column) => column !== undefined) ? { length: lines, columns } : undefined
  }
}
