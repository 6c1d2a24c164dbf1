// Works out each column's type from all of its values, and then reads them.
import { daysOfMicros } from '../../plan/calendar'
import { csvValueReader } from '../../plan/csv-values'
import { datetimeParser } from '../../plan/datetime-parser'
import { invalidOption, type Spelling } from '../../plan/options'
import { timeZone, toInstant } from '../../plan/time-zone'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { Warn } from '../format'
import { type SheetCell, textOf } from './sheet'
import {
  ALWAYS_MISSING,
  type DateOrder,
  type DecimalMark,
  looksTyped,
  MISSING_IF_TYPED,
  plainNumber,
  SPREADSHEET_ERROR,
  type WrittenDate,
  writtenDate,
} from './spellings'

/** A way to read a column. `pattern` is by the options `dateFormat` and `timestampFormat`. */
export type Reading = 'boolean' | DecimalMark | DateOrder | 'pattern'

interface Place {
  readonly line: number
  readonly text: string
}

/** What a column's values have shown so far. */
export interface Profile {
  /** The readings that fit every value, each with the narrowest type that it needs. */
  readings: Partial<Record<Reading, DataType>>
  values: number
  typedValues: number
  /** The first of each kind of value that may need a warning. */
  seen: Partial<
    Record<'untyped' | 'ambiguous' | 'error' | 'shortYear' | 'NA' | 'withUnit' | 'code' | 'notSerial', Place>
  >
}

const READINGS: readonly Reading[] = ['boolean', 'pattern', '.', ',', 'monthFirst', 'dayFirst']
const WIDTHS: readonly DataType[] = [T.VOID, T.BOOLEAN, T.INT, T.BIGINT, T.DOUBLE, T.DATE, T.TIMESTAMP]
const WITH_UNIT = /^(?:[$€£¥]\s?-?[\d.,]+|-?[\d.,]+\s?(?:[%$€£¥]|°[CF]?|[a-zA-Zµ]{1,4}))$/
/** After a column has turned out to be text, this many of its values are enough to tell if it nearly is not. */
const TEXT_SAMPLE = 2000

export const emptyProfile = (): Profile => ({
  readings: Object.fromEntries(READINGS.map((reading) => [reading, T.VOID])),
  values: 0,
  typedValues: 0,
  seen: {},
})

/** Reads the cells of one file as its options say. */
export class CellReader {
  private readonly patterns: { parse: ReturnType<typeof datetimeParser>; hasTime: boolean }[]

  constructor(private readonly spelling: Spelling) {
    const { timestampformat, dateformat, decimal = '.' } = spelling.options
    if (decimal !== '.' && decimal !== ',') invalidOption('decimal', decimal, "'.' or ','")
    // A pattern for dates also says the order of day and month in a timestamp.
    const withTimes = dateformat === undefined ? [] : [`${dateformat} H:mm[:ss]`]
    this.patterns = [timestampformat, dateformat, ...withTimes].flatMap((pattern) =>
      pattern === undefined ? [] : [{ parse: datetimeParser(pattern), hasTime: /[HhkK]/.test(pattern) }],
    )
  }

  isMissing(text: string, isTyped: boolean): boolean {
    const { nullvalue } = this.spelling.options
    if (nullvalue !== undefined) return text === nullvalue
    return (
      text.length < 9 &&
      (ALWAYS_MISSING.test(text) || (isTyped && (MISSING_IF_TYPED.test(text) || SPREADSHEET_ERROR.test(text))))
    )
  }

  private number(cell: SheetCell, mark: DecimalMark): string | undefined {
    return plainNumber(textOf(cell), typeof cell === 'string' ? mark : '.')
  }

  private date(cell: SheetCell, reading: Reading): WrittenDate | undefined {
    if (reading !== 'pattern') return writtenDate(textOf(cell), reading as DateOrder)
    for (const { parse, hasTime } of this.patterns) {
      const time = parse(textOf(cell))
      if (time) return { ...time, hasTime, hasShortYear: false }
    }
    return undefined
  }

  /** The type that a cell has under a reading, and a value by which to tell two readings apart. */
  private attempt(cell: SheetCell, reading: Reading): [DataType, unknown, WrittenDate?] | undefined {
    if (reading === 'boolean') return /^(true|false)$/i.test(textOf(cell)) ? [T.BOOLEAN, undefined] : undefined
    if (reading !== '.' && reading !== ',') {
      const date = this.date(cell, reading)
      return date && [date.hasTime ? T.TIMESTAMP : T.DATE, date.local, date]
    }
    const plain = this.number(cell, reading)
    if (plain === undefined) return undefined
    if (!/^-?\d+$/.test(plain)) return [T.DOUBLE, plain]
    // An id too long for a BIGINT stays text, so that no digit is lost.
    if (plain.length > 18 && BigInt.asIntN(64, BigInt(plain)) !== BigInt(plain)) return undefined
    return [(Number(plain) | 0) === Number(plain) ? T.INT : T.BIGINT, plain]
  }

  observe(profile: Profile, cell: SheetCell, line: number): void {
    if (cell === null) return
    const { readings, seen } = profile
    const text = textOf(cell)
    if (this.isMissing(text, true)) {
      if (text === 'NA') seen.NA ??= { line, text }
      if (text[0] === '#' && text !== '#N/A') seen.error ??= { line, text }
      return
    }
    let [fits, first] = [false, undefined as unknown]
    for (const reading of READINGS) {
      const type = readings[reading]
      if (!type) continue
      const found = this.attempt(cell, reading)
      readings[reading] = found && (WIDTHS.indexOf(found[0]) > WIDTHS.indexOf(type) ? found[0] : type)
      if (!found) continue
      if (fits && found[1] !== first) seen.ambiguous ??= { line, text }
      if (found[2]?.hasShortYear) seen.shortYear ??= { line, text }
      ;[fits, first] = [true, found[1]]
    }
    if (!seen.notSerial && !(Number(first) > 20_000 && Number(first) < 60_000)) seen.notSerial = { line, text }
    if (!fits && profile.values - profile.typedValues > TEXT_SAMPLE) return
    profile.values++
    const hasUnit = !fits && WITH_UNIT.test(text) && !looksTyped(text)
    if (fits || hasUnit || looksTyped(text)) profile.typedValues++
    if (!fits) seen[/^[0+]\d+$|^\d{19,}$/.test(text) ? 'code' : hasUnit ? 'withUnit' : 'untyped'] ??= { line, text }
  }

  /** Gives undefined for a cell that is not a value of the type. */
  readerFor(type: DataType, reading: Reading | undefined): (cell: SheetCell) => Value | undefined {
    const plain = csvValueReader(type, { ...this.spelling, options: {} })
    const zone = timeZone(this.spelling.options.timezone ?? this.spelling.zone)
    const read = (cell: SheetCell): Value | undefined => {
      if (T.isNumeric(type)) return plain(this.number(cell, reading === ',' ? ',' : '.') ?? textOf(cell))
      if (!T.isDatetime(type)) return plain(textOf(cell))
      const date = this.date(cell, reading === 'pattern' || reading === 'dayFirst' ? reading : 'monthFirst')
      if (!date || type.kind === 'timestamp_ntz') return date?.local
      return type.kind === 'date' ? daysOfMicros(date.local) : toInstant(date.local, date.zone ?? zone)
    }
    return (cell) => (cell === null || this.isMissing(textOf(cell), type.kind !== 'string') ? null : read(cell))
  }
}

export function mergeProfiles(a: Profile, b: Profile): Profile {
  const wider = (x?: DataType, y?: DataType): DataType | undefined =>
    x && y && WIDTHS[Math.max(...[x, y].map(({ kind }) => WIDTHS.findIndex((type) => type.kind === kind)))]
  const readings = Object.fromEntries(
    READINGS.map((reading) => [reading, wider(a.readings[reading], b.readings[reading])]),
  )
  return {
    readings,
    values: a.values + b.values,
    typedValues: a.typedValues + b.typedValues,
    seen: { ...b.seen, ...a.seen },
  }
}

export interface Decision {
  readonly type: DataType
  readonly reading?: Reading
}

/** Picks each column's reading. Where the values allow two, the other columns decide, and failing that a warning tells. */
export function decide(
  profiles: readonly Profile[],
  names: readonly string[],
  { options }: Spelling,
  warn: Warn,
): Decision[] {
  const isProven = (reading: Reading, rival: Reading): boolean =>
    profiles.some(({ readings }) => readings[reading] && !readings[rival])
  return profiles.map(({ readings, seen, values, typedValues }, i): Decision => {
    const tell = (place: Place | undefined, message: string): void =>
      place && warn(`In the column \`${names[i]}\`, '${place.text.slice(0, 40)}' on line ${place.line} ${message}`)
    const alive = READINGS.filter(
      (reading) => readings[reading] && (!/^[.,]$/.test(reading) || reading === (options.decimal ?? reading)),
    )
    if (values === 0 || alive.length === 0) {
      if (values > 0) tell(seen.NA, 'was read as missing. If it is a value, set the option `nullValue`.')
      if (typedValues >= values * 0.6 && !seen.code) {
        tell(
          seen.withUnit,
          'has a unit or a sign with its number, so the column was left as text. Take it off with regexp_replace, and cast.',
        )
        if (!seen.withUnit)
          tell(
            seen.untyped,
            'is not spelled like the other values, so the column was left as text. See the options `nullValue`, `decimal` and `dateFormat`.',
          )
      }
      return { type: T.STRING }
    }
    let [reading] = alive
    if (alive.length > 1 && seen.ambiguous && reading !== 'pattern') {
      const [usual, other] = alive
      const proven = [isProven(usual, other), isProven(other, usual)]
      if (proven[1] && !proven[0]) reading = other
      const isPlain = usual === '.' && !seen.ambiguous.text.includes(',') && options.sep === ',' && !proven[1]
      if (proven[0] === proven[1] && !isPlain) {
        const numbers =
          "may have a decimal point or a decimal comma. A point was assumed: for a comma, set the option `decimal` to ','."
        tell(
          seen.ambiguous,
          usual === '.'
            ? numbers
            : "may have the month or the day first. The month was assumed: for the day, set the option `dateFormat`, such as to 'dd/MM/yyyy'.",
        )
      }
    }
    const type = readings[reading]!
    tell(seen.error, 'is a spreadsheet error, and was read as NULL. To keep such text, set the option `nullValue`.')
    if (T.isDatetime(type))
      tell(
        seen.shortYear,
        'has a year of two digits, which was taken to lie between 1930 and 2029. See the option `dateFormat`.',
      )
    if (T.isNumeric(type) && !seen.notSerial && /date|day|time|datum|(^|[_ ])(at|on)$/i.test(names[i])) {
      warn(
        `The column \`${names[i]}\` may hold dates as the serial numbers of a spreadsheet. It was read as numbers: date_add(date'1899-12-30', int(n)) gives the dates.`,
      )
    }
    return { type, reading }
  })
}
