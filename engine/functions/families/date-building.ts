/** Making dates, timestamps and intervals out of numbers. */
import {
  daysOf,
  floorDiv,
  isValidDate,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  microsOfDays,
} from '../../plan/calendar'
import { rescale } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import { sql } from '../../plan/sql-text'
import { timeZone, toInstant } from '../../plan/time-zone'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import {
  type Entry,
  type Evaluate,
  type Family,
  type Implementation,
  scalar,
  type Site,
  type TypedSite,
} from '../core/entry'
import { fitsBits, overflow, wholeResult } from '../core/numbers'
import * as P from '../core/parameters'
import { int, optional } from '../core/parameters'
import { attempted } from './arithmetic'
import { checkedTime } from './time-arithmetic'

const outOfBounds = (what: string): never =>
  fail('DATETIME_FIELD_OUT_OF_BOUNDS', `There is no ${what}. Use a try_ function to get NULL instead.`)

function dayOf(year: number, month: number, day: number): number {
  const days = isValidDate(year, month, day) ? daysOf(year, month, day) : NaN
  return days === (days | 0) ? days : outOfBounds(`date ${year}-${month}-${day}`)
}

/** Fails with ANSI on, and gives NULL with it off. */
export function failingUnderAnsi(prepare: (site: TypedSite) => Evaluate): (site: TypedSite) => Evaluate {
  return (site) => (site.ansi ? prepare(site) : attempted(prepare)(site))
}

const nullWithAnsiOff = ({ ansi, args }: Site): boolean => !ansi || args.some(({ nullable }) => nullable)

/** An entry, and its twin that gives NULL where it would fail. */
function withTry(name: string, entry: Implementation & Required<Pick<Implementation, 'prepare'>>): Family {
  return {
    [name]: scalar({ ...entry, nullable: nullWithAnsiOff, prepare: failingUnderAnsi(entry.prepare) }),
    [`try_${name}`]: scalar({
      ...entry,
      doc: `Like \`${name}\`, but NULL where that fails.`,
      nullable: true,
      prepare: attempted(entry.prepare),
    }),
  }
}

const seconds = (precision: number): P.Parameter => P.of(T.decimal(precision, 6))
const optionalSeconds = { ...optional(seconds(18)), default: literal(T.decimal(18, 6), 0n) }
const amount = optional(int, 0)

function timestampMaker(name: string, type: T.DataType, doc: string): Family {
  const fields = { year: int, month: int, day: int, hour: int, minute: int, second: seconds(16) }
  return withTry(name, {
    doc,
    args: type.kind === 'timestamp' ? { ...fields, zone: optional(P.string) } : fields,
    returns: type,
    prepare:
      (site) =>
      (year: number, month: number, day: number, hour: number, minute: number, micros: bigint, zone = site.zone) => {
        if (micros > MICROS_PER_MINUTE && micros < 61_000_000n)
          fail('INVALID_FRACTION_OF_SECOND', 'The second 60 can have no fraction.')
        if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || micros < 0n || micros > MICROS_PER_MINUTE)
          outOfBounds('such time of day')
        const local = microsOfDays(dayOf(year, month, day)) + BigInt(hour * 60 + minute) * MICROS_PER_MINUTE + micros
        return checkedTime(type.kind === 'timestamp' ? toInstant(local, timeZone(zone)) : local)
      },
  })
}

const clockMicros = (hours: number, minutes: number, micros: bigint): bigint =>
  BigInt(hours) * MICROS_PER_HOUR + BigInt(minutes) * MICROS_PER_MINUTE + micros

function sinceEpoch(unit: string, micros: bigint): Entry {
  return scalar({
    doc: `The whole ${unit} since 1970 began in UTC.`,
    args: { time: P.strict(P.timestamp) },
    returns: T.BIGINT,
    sql: ([time]) => sql`((epoch_us(${time}) - (epoch_us(${time}) % ${micros} + ${micros}) % ${micros}) // ${micros})`,
    js: (time: bigint) => floorDiv(time, micros),
  })
}

function afterEpoch(unit: string, scale: number): Entry {
  return scalar({
    doc: `The timestamp this many ${unit} after 1970 began in UTC.`,
    args: { count: scale === 6 ? P.numeric : P.integral },
    returns: T.TIMESTAMP,
    nullable: ({ args: [count] }) => count.nullable || T.isFloating(count.type),
    sql: ([count], { types }) =>
      T.isIntegral(types[0]) ? sql`make_timestamp(CAST(${count} AS BIGINT) * ${10 ** scale})` : undefined,
    prepare:
      ({ types: [type] }) =>
      (count: number | bigint) => {
        if (T.isFloating(type))
          return Number.isFinite(count) ? checkedTime(BigInt(Math.trunc((count as number) * 1e6))) : null
        const given = type.kind === 'decimal' ? type.scale : 0
        const micros = rescale(BigInt(count), given, scale)
        return rescale(micros, scale, given) === BigInt(count)
          ? checkedTime(micros)
          : fail('ARITHMETIC_OVERFLOW', 'A timestamp has no more than microseconds.')
      },
  })
}

export const DATE_BUILDING: Family = {
  make_date: scalar({
    doc: 'The date of a year, month and day.',
    args: { year: int, month: int, day: int },
    returns: T.DATE,
    nullable: nullWithAnsiOff,
    prepare: failingUnderAnsi(() => dayOf),
  }),
  ...timestampMaker('make_timestamp', T.TIMESTAMP, "The timestamp of these fields, in a time zone or the session's."),
  ...timestampMaker('make_timestamp_ltz', T.TIMESTAMP, 'The same as `make_timestamp`.'),
  ...timestampMaker('make_timestamp_ntz', T.TIMESTAMP_NTZ, 'The timestamp with no time zone of these fields.'),
  ...withTry('make_interval', {
    doc: 'A calendar interval of these amounts.',
    args: {
      years: amount,
      months: amount,
      weeks: amount,
      days: amount,
      hours: amount,
      mins: amount,
      secs: optionalSeconds,
    },
    returns: T.CALENDAR_INTERVAL,
    prepare:
      () =>
      (years: number, months: number, weeks: number, days: number, hours: number, minutes: number, micros: bigint) => {
        const interval = [years * 12 + months, weeks * 7 + days, clockMicros(hours, minutes, micros)] as const
        return interval.every((part, i) => fitsBits(BigInt(part), i < 2 ? 32 : 64)) ? interval : overflow(T.INT)
      },
  }),
  make_dt_interval: scalar({
    doc: 'A day-time interval of these amounts.',
    args: { days: amount, hours: amount, mins: amount, secs: optionalSeconds },
    returns: T.DAY_TIME,
    js: (days: number, hours: number, minutes: number, micros: bigint) =>
      wholeResult(BigInt(days) * MICROS_PER_DAY + clockMicros(hours, minutes, micros), T.DAY_TIME),
  }),
  make_ym_interval: scalar({
    doc: 'A year-month interval of these amounts.',
    args: { years: amount, months: amount },
    returns: T.YEAR_MONTH,
    js: (years: number, months: number) => wholeResult(BigInt(years * 12 + months), T.YEAR_MONTH),
  }),
  unix_seconds: sinceEpoch('seconds', 1_000_000n),
  $epoch_seconds: scalar({
    doc: 'The seconds since 1970. Unlike `unix_seconds`, it cuts a fraction off toward zero.',
    args: { time: P.anyTimestamp },
    returns: T.BIGINT,
    sql: ([time]) => sql`(epoch_us(${time}) // 1000000)`,
    js: (time: bigint) => time / 1_000_000n,
  }),
  unix_millis: sinceEpoch('milliseconds', 1000n),
  unix_micros: sinceEpoch('microseconds', 1n),
  timestamp_seconds: afterEpoch('seconds', 6),
  timestamp_millis: afterEpoch('milliseconds', 3),
  timestamp_micros: afterEpoch('microseconds', 0),
  unix_date: scalar({
    doc: 'The days since 1970 began.',
    args: { date: P.strict(P.date) },
    returns: T.INT,
    sql: ([day]) => sql`CAST(${day} - DATE '1970-01-01' AS INTEGER)`,
  }),
  date_from_unix_date: scalar({
    doc: 'The date this many days after 1970 began.',
    args: { days: int },
    returns: T.DATE,
    sql: ([days]) => sql`(DATE '1970-01-01' + ${days})`,
  }),
}
