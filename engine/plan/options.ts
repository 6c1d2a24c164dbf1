import { datetimeFormatter } from './datetime-formatter'
import { datetimeParser } from './datetime-parser'
import { daysOfMicros, microsOfDays } from './calendar'
import { fail } from './errors'
import { parseDate, parseTimestamp, parseTimestampNtz } from './parse-datetime'
import type { Options } from './source'
import { timeZone, toInstant } from './time-zone'

/** How values are spelled in a text format. */
export interface Spelling {
  readonly options: Options
  /** The session's time zone. The option `timeZone` goes before it. */
  readonly zone: string
}

export function invalidOption(name: string, value: string, wanted: string): never {
  fail('INVALID_OPTIONS', `The option \`${name}\` is '${value}'. It must be ${wanted}.`)
}

/** `name` is spelled as the docs spell it. */
export function flag(options: Options, name: string, fallback = false): boolean {
  const text = options[name.toLowerCase()]?.toLowerCase()
  if (text === undefined) return fallback
  return text === 'true' || text === 'false' ? text === 'true' : invalidOption(name, text, 'true or false')
}

export function wholeNumber(options: Options, name: string): number | undefined {
  const text = options[name.toLowerCase()]
  return text === undefined
    ? undefined
    : /^-?\d+$/.test(text)
      ? Number(text)
      : invalidOption(name, text, 'a whole number')
}

export type TimeKind = 'date' | 'timestamp' | 'timestamp_ntz'

const PATTERN_OPTIONS = { date: 'dateformat', timestamp: 'timestampformat', timestamp_ntz: 'timestampntzformat' }

/** Reads by the format that the options give, and where they give none, in any spelling that a cast takes. */
export function timeReader(
  kind: TimeKind,
  { options, zone: sessionZone }: Spelling,
): (text: string) => number | bigint | undefined {
  const zone = timeZone(options.timezone ?? sessionZone)
  const lenient =
    kind === 'date'
      ? parseDate
      : kind === 'timestamp'
        ? (text: string) => parseTimestamp(text, zone)
        : parseTimestampNtz
  const pattern = options[PATTERN_OPTIONS[kind]]
  if (pattern === undefined) return lenient
  const parse = datetimeParser(pattern)
  const fallsBack = flag(options, 'enableDateTimeParsingFallback')
  return (text) => {
    const time = parse(text)
    if (!time) return fallsBack ? lenient(text) : undefined
    return kind === 'date'
      ? daysOfMicros(time.local)
      : kind === 'timestamp'
        ? toInstant(time.local, time.zone ?? zone)
        : time.local
  }
}

const WRITTEN = {
  date: 'yyyy-MM-dd',
  timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  timestamp_ntz: "yyyy-MM-dd'T'HH:mm:ss.SSS",
}

export function timeWriter(
  kind: TimeKind,
  { options, zone: sessionZone }: Spelling,
): (value: number | bigint) => string {
  const format = datetimeFormatter(options[PATTERN_OPTIONS[kind]] ?? WRITTEN[kind])
  const zone = kind === 'timestamp' ? timeZone(options.timezone ?? sessionZone) : undefined
  return (value) => format(typeof value === 'number' ? microsOfDays(value) : value, zone)
}
