import { daysOf, isValidDate, microsOf } from './calendar'
import { findTimeZone, type TimeZone, toInstant, toLocal } from './time-zone'

/** Drops white space and control characters from both ends, as Spark's casts do. */
export function trimAll(text: string): string {
  let [start, end] = [0, text.length]
  const blank = (i: number): boolean => text.charCodeAt(i) <= 32 || text.charCodeAt(i) === 127
  while (start < end && blank(start)) start++
  while (end > start && blank(end - 1)) end--
  return text.slice(start, end)
}

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s
const TIME = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?([^\d.].*)?)?)?`
const DATE_AND_TIME = new RegExp(String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${TIME})?)?)?$`)
const TIME_ALONE = new RegExp(String.raw`^(?:T|(?=\d\d?:))${TIME}$`)

/** The day that `CAST(text AS DATE)` gives, or undefined. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(trimAll(text))
  if (!match) return undefined
  const [year, month, day] = [Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1)]
  if (!isValidDate(year, month, day)) return undefined
  const days = daysOf(year, month, day)
  return days === (days | 0) ? days : undefined
}

interface WrittenTime {
  readonly local: bigint
  readonly zone?: TimeZone
}

function written(
  date: readonly (string | undefined)[],
  time: readonly (string | undefined)[],
): WrittenTime | undefined {
  const [year, month, day] = date.map((part) => Number(part ?? 1))
  const [hour, minute, second] = time.map((part) => Number(part ?? 0))
  if (!isValidDate(year, month, day) || hour > 23 || minute > 59 || second > 59) return undefined
  const micro = Number((time[3] ?? '').slice(0, 6).padEnd(6, '0'))
  const zone = time[4] === undefined ? undefined : findTimeZone(time[4].trim())
  if (time[4] !== undefined && !zone) return undefined
  return { local: microsOf({ year, month, day, hour, minute, second, micro }), zone }
}

/** A date with an optional time and zone, in the spellings that Spark's cast takes. */
function parseWrittenTime(text: string): WrittenTime | undefined {
  const match = DATE_AND_TIME.exec(trimAll(text))
  return match ? written(match.slice(1, 4), match.slice(4)) : undefined
}

const inRange = (micros: bigint): bigint | undefined => (BigInt.asIntN(64, micros) === micros ? micros : undefined)

/** The instant that `CAST(text AS TIMESTAMP)` gives, or undefined. A time with no date is today's. */
export function parseTimestamp(text: string, sessionZone: TimeZone): bigint | undefined {
  const full = parseWrittenTime(text)
  if (full) return inRange(toInstant(full.local, full.zone ?? sessionZone))
  const match = TIME_ALONE.exec(trimAll(text))
  const time = match && written(['1970', '1', '1'], match.slice(1))
  if (!time) return undefined
  const zone = time.zone ?? sessionZone
  const now = toLocal(BigInt(Date.now()) * 1000n, zone)
  return toInstant(now - (now % 86_400_000_000n) + time.local, zone)
}

/** The wall-clock time that `CAST(text AS TIMESTAMP_NTZ)` gives, or undefined. A zone in the text is ignored. */
export function parseTimestampNtz(text: string): bigint | undefined {
  const time = parseWrittenTime(text)
  return time && inRange(time.local)
}
