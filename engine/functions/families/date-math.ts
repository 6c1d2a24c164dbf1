/** Moving, cutting and measuring dates and timestamps. */
import {
  addMonths,
  dateOf,
  daysInMonth,
  daysOf,
  daysOfMicros,
  floorMod,
  MICROS_PER_DAY,
  microsOfDays,
  weekdayOf,
} from '../../plan/calendar'
import { DAY_NAMES } from '../../plan/datetime-pattern-parts'
import { fail } from '../../plan/errors'
import { UNIT_MICROS } from '../../plan/format-value'
import { sql } from '../../plan/sql-text'
import { timeZone } from '../../plan/time-zone'
import * as T from '../../plan/types'
import { type BindSite, type Entry, type Family, literalAt, scalar, type Site } from '../core/entry'
import * as P from '../core/parameters'
import { anyTimestamp, constant, date, int, optional, string, text, timestamp } from '../core/parameters'
import { type Clock, clockOf } from '../core/zones'
import { addInterval } from './time-arithmetic'

const MONTHS_IN = new Map([
  ['year', 12],
  ['quarter', 3],
  ['month', 1],
])
const MICROS_IN = new Map([
  ...Object.entries(UNIT_MICROS),
  ['week', 7n * MICROS_PER_DAY],
  ['millisecond', 1000n],
  ['microsecond', 1n],
])
const SPELLINGS = new Map([
  ['yyyy', 'year'],
  ['yy', 'year'],
  ['mon', 'month'],
  ['mm', 'month'],
  ['dd', 'day'],
])

const levelOf = (format: string): string => SPELLINGS.get(format.toLowerCase()) ?? format.toLowerCase()

function truncatedDay(days: number, level: string): number | null {
  if (level === 'week') return days - weekdayOf(days)
  const { year, month } = dateOf(days)
  return MONTHS_IN.has(level) ? daysOf(year, month - ((month - 1) % MONTHS_IN.get(level)!), 1) : null
}

function truncatedTime(time: bigint, level: string, clock: Clock): bigint | null {
  const local = clock.local(time)
  const day = truncatedDay(daysOfMicros(local), level)
  if (day !== null) return clock.instant(microsOfDays(day))
  return MICROS_IN.has(level) ? clock.instant(local - floorMod(local, MICROS_IN.get(level)!), time) : null
}

/** A number of days is a small whole number, or text that spells one. */
const days: P.Parameter = {
  describe: 'INT, SMALLINT or TINYINT',
  accepts: (type) => type.kind === 'int',
  convert: ({ kind }) => (['tinyint', 'smallint', 'string', 'void'].includes(kind) ? T.INT : undefined),
}

function shifting(sign: 1 | -1, doc: string, aliases?: readonly string[]): Entry {
  return scalar({
    doc,
    aliases,
    args: { start: date, days },
    label: sign > 0 ? 'date_add' : 'date_sub',
    returns(site) {
      const given = site.args[1]
      if (site.ansi || given.kind !== 'cast' || !given.implicit || given.child.type.kind !== 'string') return T.DATE
      if (given.child.kind !== 'literal')
        return site.mismatch('UNEXPECTED_INPUT_TYPE', 'the days must be INT, not STRING.')
      return /^\s*[+-]?\d+\s*$/.test(String(given.child.value))
        ? T.DATE
        : fail('SECOND_FUNCTION_ARGUMENT_NOT_INTEGER', 'The days must be whole.')
    },
    sql: ([start, count]) => (sign > 0 ? sql`(${start} + ${count})` : sql`(${start} - ${count})`),
    js: (start: number, count: number) => (start + sign * count) | 0,
  })
}

function monthsBetween(end: bigint, start: bigint, rounded: boolean, clock: Clock): number {
  const [a, b] = [end, start].map((time) => {
    const days = daysOfMicros(clock.local(time))
    const { year, month, day } = dateOf(days)
    // The time that has passed since midnight, which is not the clock's on a day when summer time starts or ends.
    return { year, month, day, seconds: Number((time - clock.instant(microsOfDays(days))) / UNIT_MICROS.second) }
  })
  const months = (a.year - b.year) * 12 + a.month - b.month
  if (a.day === b.day || [a, b].every(({ year, month, day }) => day === daysInMonth(year, month))) return months
  const exact = months + ((a.day - b.day) * 86_400 + a.seconds - b.seconds) / (31 * 86_400)
  return rounded ? Math.round(exact * 1e8) / 1e8 : exact
}

const unitOf = (site: Site): string => literalAt<string>(site, 0)?.toLowerCase().replace('dayofyear', 'day') ?? ''

function checkedUnit(site: BindSite, type: T.DataType): T.DataType {
  if (MONTHS_IN.has(unitOf(site)) || MICROS_IN.has(unitOf(site))) return type
  return fail(
    'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
    `'${literalAt(site, 0)}' is not a unit from YEAR down to MICROSECOND.`,
  )
}

function wholeMonths(start: bigint, end: bigint): bigint {
  const [a, b] = [start, end].map((local) => dateOf(daysOfMicros(local)))
  const months = (b.year - a.year) * 12 + b.month - a.month
  const rest = microsOfDays(b.day - a.day) + floorMod(end, MICROS_PER_DAY) - floorMod(start, MICROS_PER_DAY)
  return BigInt(months > 0 && rest < 0n ? months - 1 : months < 0 && rest > 0n ? months + 1 : months)
}

export const DATE_MATH: Family = {
  date_add: shifting(1, 'The date some days later.', ['dateadd']),
  date_sub: shifting(-1, 'The date some days earlier.'),
  datediff: scalar({
    doc: 'The number of days from the start to the end.',
    aliases: ['date_diff'],
    args: { end: date, start: date },
    returns: T.INT,
    sql: ([end, start]) => sql`CAST(${end} - ${start} AS INTEGER)`,
  }),
  add_months: scalar({
    doc: 'The date some months later. A day that the month lacks becomes its last.',
    args: { start: date, months: int },
    returns: T.DATE,
    sql: ([start, months]) => sql`CAST(${start} + to_months(${months}) AS DATE)`,
    js: addMonths,
  }),
  months_between: scalar({
    doc: 'The months from the start to the end, where a part of a month is counted in 31 days.',
    args: { end: timestamp, start: timestamp, roundOff: optional(P.boolean, true) },
    returns: T.DOUBLE,
    prepare({ zone }) {
      const clock = clockOf(T.TIMESTAMP, zone)
      return (end: bigint, start: bigint, rounded: boolean) => monthsBetween(end, start, rounded, clock)
    },
  }),
  last_day: scalar({
    doc: "The last day of the date's month.",
    args: { date },
    returns: T.DATE,
    sql: ([day]) => sql`last_day(${day})`,
  }),
  next_day: scalar({
    doc: "The first later date that is this day of the week, such as 'Mon'.",
    args: { start: date, dayOfWeek: text },
    returns: T.DATE,
    nullable: true,
    prepare:
      ({ ansi }) =>
      (start: number, name: string) => {
        const wanted = DAY_NAMES.findIndex((day) =>
          [day, day.slice(0, 2), day.slice(0, 3)].some((one) => one.toLowerCase() === name.toLowerCase()),
        )
        if (wanted >= 0) return start + 1 + ((wanted - weekdayOf(start) + 6) % 7)
        return ansi ? fail('ILLEGAL_DAY_OF_WEEK', `'${name}' is not a day of the week.`) : null
      },
  }),
  trunc: scalar({
    doc: "The first day of the date's 'year', 'quarter', 'month' or 'week'.",
    args: { date, unit: text },
    returns: T.DATE,
    nullable: true,
    sql([day], site) {
      const level = levelOf(literalAt<string>(site, 1) ?? '')
      return truncatedDay(0, level) === null ? undefined : sql`CAST(date_trunc(${level}, ${day}) AS DATE)`
    },
    js: (day: number, format: string) => truncatedDay(day, levelOf(format)),
  }),
  date_trunc: scalar({
    doc: "The start of the timestamp's unit, from 'year' down to 'microsecond'.",
    args: { unit: text, time: timestamp },
    returns: T.TIMESTAMP,
    nullable: true,
    sql([, time], site) {
      const level = levelOf(literalAt<string>(site, 0) ?? '')
      const isKnown = MONTHS_IN.has(level) || MICROS_IN.has(level)
      return isKnown && timeZone(site.zone).fixed === 0
        ? sql`CAST(date_trunc(${level}, ${time}) AS TIMESTAMP)`
        : undefined
    },
    prepare({ zone }) {
      const clock = clockOf(T.TIMESTAMP, zone)
      return (format: string, time: bigint) => truncatedTime(time, levelOf(format), clock)
    },
  }),
  timestampadd: scalar({
    doc: 'The timestamp some number of a unit later.',
    aliases: ['timestamp_add'],
    args: { unit: constant(string), count: P.bigint, time: anyTimestamp },
    label: 'timestampadd',
    returns: (site) => checkedUnit(site, site.types[2]),
    prepare(site) {
      const [unit, clock] = [unitOf(site), clockOf(site.type, site.zone)]
      return (_: string, count: bigint, time: bigint) => {
        const micros = count * (MICROS_IN.get(unit) ?? 0n)
        const [months, wholeDays] = [
          Number(count) * (MONTHS_IN.get(unit) ?? 0),
          unit === 'day' || unit === 'week' ? Number(micros / MICROS_PER_DAY) : 0,
        ]
        if (Math.abs(months) > 2 ** 31 || Math.abs(wholeDays) > 2 ** 31)
          fail('DATETIME_OVERFLOW', 'The result is too far away to be a timestamp.')
        return addInterval(time, [months, wholeDays, micros - microsOfDays(wholeDays)], clock)
      }
    },
  }),
  timestampdiff: scalar({
    doc: 'How many whole units there are from the start to the end.',
    aliases: ['timestamp_diff'],
    args: { unit: constant(string), start: timestamp, end: timestamp },
    label: 'timestampdiff',
    returns: (site) => checkedUnit(site, T.BIGINT),
    prepare(site) {
      const [unit, { local }] = [unitOf(site), clockOf(T.TIMESTAMP, site.zone)]
      return (_: string, start: bigint, end: bigint) =>
        MONTHS_IN.has(unit)
          ? wholeMonths(local(start), local(end)) / BigInt(MONTHS_IN.get(unit)!)
          : (local(end) - local(start)) / MICROS_IN.get(unit)!
    },
  }),
}
