/** The parts of dates, timestamps and intervals. */
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../../plan/calendar'
import { fail } from '../../plan/errors'
import { raw, type Sql, sql } from '../../plan/sql-text'
import { literal, type Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import { type BindSite, type Entry, type Family, literalAt, macro, scalar, type Site } from '../core/entry'
import { any, anyTimestamp, constant, date, string } from '../core/parameters'
import { localSql } from '../core/zones'
import { asCalendarInterval } from './time-arithmetic'

function ofDate(doc: string, toSql: string | ((day: Sql) => Sql), aliases?: readonly string[]): Entry {
  const part = (day: Sql): Sql => (typeof toSql === 'string' ? sql`${raw(toSql)}(${day})` : toSql(day))
  return scalar({ doc, aliases, args: { date }, returns: T.INT, sql: ([day]) => sql`CAST(${part(day)} AS INTEGER)` })
}

function ofTime(name: string, doc: string): Entry {
  return scalar({
    doc,
    args: { time: anyTimestamp },
    returns: T.INT,
    sql: ([time], { types, zone }) => sql`CAST(${raw(name)}(${localSql(time, types[0], zone)}) AS INTEGER)`,
  })
}

function nameOf(name: string, doc: string): Entry {
  return scalar({ doc, args: { date }, returns: T.STRING, sql: ([day]) => sql`left(${raw(name)}(${day}), 3)` })
}

const FIELD_NAMES = {
  year: 'YEAR Y YEARS YR YRS',
  $iso_year: 'YEAROFWEEK',
  quarter: 'QUARTER QTR',
  month: 'MONTH MON MONS MONTHS',
  weekofyear: 'WEEK W WEEKS',
  day: 'DAY D DAYS',
  dayofweek: 'DAYOFWEEK DOW',
  $iso_weekday: 'DAYOFWEEK_ISO DOW_ISO',
  dayofyear: 'DOY',
  hour: 'HOUR H HOURS HR HRS',
  minute: 'MINUTE M MIN MINS MINUTES',
  second: 'SECOND S SEC SECONDS SECS',
}

const SECONDS = T.decimal(8, 6)
const INTERVAL_UNITS: readonly string[] = [...T.YEAR_MONTH_UNITS, ...T.DAY_TIME_UNITS]
const unitAt = (site: Site): string => literalAt<string>(site, 1)!

function hasUnit(type: T.DataType, unit: string): boolean {
  const place = INTERVAL_UNITS.indexOf(unit)
  if (type.kind !== 'yearMonth' && type.kind !== 'dayTime') return place >= 0
  return place >= INTERVAL_UNITS.indexOf(type.start) && place <= INTERVAL_UNITS.indexOf(type.end)
}

function extractField([, source]: readonly Typed[], site: BindSite): Typed {
  const written = literalAt<string | null>(site, 0)!
  if (written === null) return literal(T.DOUBLE, null)
  const name = Object.entries(FIELD_NAMES).find(([, spellings]) =>
    spellings.split(' ').includes(written.toUpperCase()),
  )?.[0]
  const isInterval = T.isAnsiInterval(source.type) || source.type.kind === 'interval'
  if (!name || (isInterval && !hasUnit(source.type, name)))
    fail('INVALID_EXTRACT_FIELD', `${T.typeSql(source.type)} has no field '${written}'.`)
  if (isInterval) return site.call('$interval_field', source, literal(T.STRING, name))
  return site.call(name === 'second' ? '$exact_second' : name, source)
}

function intervalField(value: Value, type: T.DataType, unit: string): Value {
  const [months, days, micros] = asCalendarInterval(value, type)
  if (unit === 'year' || unit === 'month') return (unit === 'year' ? Math.trunc(months / 12) : months % 12) + 0
  if (unit === 'day') return days + Number(micros / MICROS_PER_DAY)
  if (unit === 'second') return micros % MICROS_PER_MINUTE
  return Number(
    unit === 'hour' ? (micros % MICROS_PER_DAY) / MICROS_PER_HOUR : (micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE,
  )
}

export const DATE_FIELDS: Family = {
  year: ofDate('The year.', 'year'),
  quarter: ofDate('The quarter of the year, from 1 to 4.', 'quarter'),
  month: ofDate('The month, from 1 to 12.', 'month'),
  day: ofDate('The day of the month.', 'day', ['dayofmonth']),
  dayofyear: ofDate('The day of the year, from 1.', 'dayofyear'),
  // DuckDB counts from 0.
  dayofweek: ofDate('The day of the week, from 1 for Sunday to 7 for Saturday.', (day) => sql`dayofweek(${day}) + 1`),
  weekday: ofDate('The day of the week, from 0 for Monday to 6 for Sunday.', (day) => sql`isodow(${day}) - 1`),
  weekofyear: ofDate('The ISO week, which starts on a Monday.', 'weekofyear'),
  $iso_year: ofDate('The year of the ISO week.', 'isoyear'),
  $iso_weekday: ofDate('The day of the week, from 1 for Monday.', 'isodow'),
  dayname: nameOf('dayname', 'The day of the week, in three letters.'),
  monthname: nameOf('monthname', 'The month, in three letters.'),
  hour: ofTime('hour', 'The hour, from 0 to 23.'),
  minute: ofTime('minute', 'The minute.'),
  second: ofTime('second', 'The whole second.'),
  $exact_second: scalar({
    doc: 'The second, with its fraction.',
    args: { time: anyTimestamp },
    returns: SECONDS,
    sql: ([time], { types, zone }) =>
      sql`CAST(microsecond(${localSql(time, types[0], zone)}) * 0.000001 AS DECIMAL(8, 6))`,
  }),
  $interval_field: scalar({
    doc: 'A part of an interval.',
    args: { interval: any, unit: constant(string) },
    returns: (site) =>
      unitAt(site) === 'second' ? SECONDS : unitAt(site) === 'year' || unitAt(site) === 'day' ? T.INT : T.TINYINT,
    prepare: (site) => (value: Value) => intervalField(value, site.types[0], unitAt(site)),
  }),
  extract: macro({
    doc: "A field, such as 'YEAR' or 'DOW', of a date, timestamp or interval.",
    aliases: ['date_part', 'datepart'],
    args: { field: constant(string), source: any },
    label: ([field, source], { name }) =>
      name === 'extract' ? `extract(${field} FROM ${source})` : `${name}(${field}, ${source})`,
    expand: extractField,
  }),
}
