import { datetimeParser } from './datetime-parser'
import { digitsOf, fitsPrecision, parseScaled, rescale } from './decimal-math'
import { formatValue } from './format-value'
import { flag, type Spelling, timeReader, timeWriter } from './options'
import { trimAll } from './parse-datetime'
import { parseAnsiInterval } from './parse-interval'
import * as T from './types'
import type { DataType } from './types'
import type { Value } from './value'
import { widerInferredType } from './widen-types'

/** Gives undefined for text that is not a value of the type. */
export type TextReader = (text: string) => Value | undefined

const WHOLE = /^[+-]?\d+$/
const FLOATING = /^[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|NaN|Infinity)$/

/** Up to 15 digits are exact in a double, as is a power of ten, so one division rounds as a full parser would. */
const EXACT_DIGITS = 15
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`))

/** The value of a short run of digits, with a point among them if `mayHavePoint`. NaN for any other text. */
function shortNumber(text: string, mayHavePoint: boolean): number {
  let digits = 0
  let value = 0
  let point = -1
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit
      digits++
    } else if (text[i] === '.' && mayHavePoint && point < 0) point = digits
    else return NaN
  }
  return digits === 0 || digits > EXACT_DIGITS ? NaN : point < 0 ? value : value / POWERS[digits - point]
}

function doubleReader({ options }: Spelling): TextReader {
  const { nanvalue = 'NaN', positiveinf = 'Inf', negativeinf = '-Inf' } = options
  return (text) => {
    if (text === nanvalue) return NaN
    if (text === positiveinf || text === negativeinf) return text === positiveinf ? Infinity : -Infinity
    const short = shortNumber(text, true)
    if (!Number.isNaN(short)) return short
    if (FLOATING.test(text)) return Number(text)
    // Java also takes white space around a number, and a letter for its type.
    const trimmed = trimAll(text).replace(/(?<=[\d.])[dDfF]$/, '')
    return FLOATING.test(trimmed) ? Number(trimmed) : undefined
  }
}

/** Takes the marks that group digits out of a decimal number, and makes its decimal mark a point. */
function plainDigits({ options }: Spelling): (text: string) => string {
  const parts = new Intl.NumberFormat(options.locale?.replace('_', '-') ?? 'en-US').formatToParts(12345.6)
  const [group, point] = ['group', 'decimal'].map((kind) => parts.find(({ type }) => type === kind)?.value)
  return (text) => (group ? text.replaceAll(group, '') : text).replace(point!, '.')
}

const withoutCommas = (text: string): string => text.replaceAll(',', '')
const digitsReader = (spelling: Spelling): ((text: string) => string) =>
  spelling.options.locale ? plainDigits(spelling) : withoutCommas

/** Reads the text of a CSV field that is not null, as Spark does. */
export function csvValueReader(type: DataType, spelling: Spelling): TextReader {
  switch (type.kind) {
    case 'string':
      return (text) => text
    case 'tinyint':
    case 'smallint':
    case 'int': {
      const limit = 2 ** (T.bitsOf(type) - 1)
      return (text) => {
        let n = shortNumber(text, false)
        if (Number.isNaN(n) && WHOLE.test(text)) n = Number(text)
        return n >= -limit && n < limit ? n | 0 : undefined
      }
    }
    case 'bigint':
      return (text) => {
        const n = WHOLE.test(text) ? BigInt(text) : undefined
        return n !== undefined && BigInt.asIntN(64, n) === n ? n : undefined
      }
    case 'double':
      return doubleReader(spelling)
    case 'float': {
      const read = doubleReader(spelling)
      return (text) => {
        const n = read(text)
        return n && Math.fround(n as number)
      }
    }
    case 'decimal': {
      const digits = digitsReader(spelling)
      return (text) => {
        const parsed = parseScaled(digits(text))
        const unscaled =
          parsed && Math.abs(parsed.scale) < 1000 ? rescale(parsed.unscaled, parsed.scale, type.scale) : undefined
        return unscaled !== undefined && fitsPrecision(unscaled, type.precision) ? unscaled : undefined
      }
    }
    case 'boolean':
      return (text) => (/^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined)
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return timeReader(type.kind, spelling)
    case 'binary':
      return (text) => new TextEncoder().encode(text)
    case 'yearMonth':
    case 'dayTime':
      return (text) => parseAnsiInterval(text, type)
    default:
      return () => undefined
  }
}

/** Gives the type of a column that had one type so far, and now also holds this text. */
export function csvTypeWidener(spelling: Spelling): (type: DataType, text: string) => DataType {
  const { options } = spelling
  const digits = digitsReader(spelling)
  const date = flag(options, 'preferDate', true) ? datetimeParser(options.dateformat ?? 'yyyy-MM-dd') : undefined
  const readAs = (type: DataType) => {
    const read = csvValueReader(type, spelling)
    return (text: string): DataType | undefined => (read(text) === undefined ? undefined : type)
  }
  const wholeDecimal = (text: string): DataType | undefined => {
    const parsed = text === text.trim() ? parseScaled(digits(text)) : undefined
    return parsed?.scale === 0 && digitsOf(parsed.unscaled) <= T.MAX_PRECISION
      ? T.decimal(digitsOf(parsed.unscaled), 0)
      : undefined
  }
  const attempts = new Map<DataType['kind'], (text: string) => DataType | undefined>([
    ['int', readAs(T.INT)],
    ['bigint', readAs(T.BIGINT)],
    ['decimal', wholeDecimal],
    ['double', readAs(T.DOUBLE)],
    ['date', (text) => (date?.(text) ? T.DATE : undefined)],
    ['timestamp', readAs(T.TIMESTAMP)],
    ['boolean', readAs(T.BOOLEAN)],
  ])
  return (type, text) => {
    let isReached = type.kind === 'void'
    for (const [kind, attempt] of attempts) {
      const found = (isReached ||= kind === type.kind) && attempt(text)
      if (found) return widerCsvType(type, found, spelling)
    }
    return T.STRING
  }
}

export function widerCsvType(a: DataType, b: DataType, { options }: Spelling): DataType {
  const mixesTimes = T.isDatetime(a) && T.isDatetime(b) && a.kind !== b.kind
  const hasFormats = (options.dateformat ?? 'yyyy-MM-dd') !== 'yyyy-MM-dd' || options.timestampformat !== undefined
  return mixesTimes && hasFormats ? T.STRING : widerInferredType(a, b)
}

/** Spells values that are not null as Spark's CSV writer does. */
export function csvValueWriter(type: DataType, spelling: Spelling): (value: Value) => string {
  if (type.kind === 'date' || type.kind === 'timestamp' || type.kind === 'timestamp_ntz') {
    return timeWriter(type.kind, spelling) as (value: Value) => string
  }
  return (value) => formatValue(value, type, spelling.zone, 'show')
}
