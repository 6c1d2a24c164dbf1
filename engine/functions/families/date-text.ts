/** The clock, time zones, and times as text. */
import { daysOfMicros } from '../../plan/calendar'
import { datetimeFormatter } from '../../plan/datetime-formatter'
import { datetimeParser } from '../../plan/datetime-parser'
import { patternParts } from '../../plan/datetime-pattern-parts'
import { fail } from '../../plan/errors'
import { type Sql, sql } from '../../plan/sql-text'
import { timeZone, toInstant, toLocal } from '../../plan/time-zone'
import { literal, type Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import {
  type BindSite,
  type Entry,
  type Evaluate,
  type Family,
  literalAt,
  macro,
  scalar,
  type SqlSite,
  type TypedSite,
} from '../core/entry'
import * as P from '../core/parameters'
import { oneOf, optional, string, text, timestamp } from '../core/parameters'
import { instantSql, localSql } from '../core/zones'
import { attempted } from './arithmetic'
import { checkedTime } from './time-arithmetic'

const USUAL_PATTERN = 'yyyy-MM-dd HH:mm:ss'

/** Patterns are nearly always the same from row to row, so only the last is kept. */
function lastOf<R>(make: (pattern: string) => R): (pattern: string) => R {
  let last: readonly [string, R] | undefined
  return (pattern) => (last?.[0] === pattern ? last : (last = [pattern, make(pattern)]))[1]
}

const STRFTIME = new Map(
  Object.entries({
    yyyy: '%Y',
    MM: '%m',
    M: '%-m',
    MMM: '%b',
    MMMM: '%B',
    dd: '%d',
    d: '%-d',
    HH: '%H',
    H: '%-H',
    mm: '%M',
    ss: '%S',
    E: '%a',
    EEE: '%a',
    EEEE: '%A',
  }),
)

/** The pattern in DuckDB's spelling, where both mean the same for the years 1000 to 9999. */
function strftimePattern(pattern: unknown): string | undefined {
  if (typeof pattern !== 'string' || !/^[yMdHmsE /:.,-]+$/.test(pattern)) return undefined
  const pieces = pattern.match(/(.)\1*/g)!.map((run) => (/\w/.test(run) ? STRFTIME.get(run) : run))
  return pieces.includes(undefined) ? undefined : pieces.join('')
}

function parser({ type, zone, ansi }: TypedSite): Evaluate {
  const parserOf = lastOf(datetimeParser)
  return (value: string, pattern: string) => {
    const parsed = parserOf(pattern)(value)
    if (parsed)
      return checkedTime(
        type.kind === 'timestamp' ? toInstant(parsed.local, parsed.zone ?? timeZone(zone)) : parsed.local,
      )
    return ansi
      ? fail(
          'CANNOT_PARSE_TIMESTAMP',
          `'${value.slice(0, 200)}' does not fit the pattern '${pattern}'. Use try_to_timestamp to get NULL instead.`,
        )
      : null
  }
}

/** DuckDB reads more spellings than Spark does, so its answer counts only if it is written back as the same text. */
function parserSql([value]: readonly Sql[], site: SqlSite): Sql | undefined {
  const pattern = strftimePattern(literalAt(site, 1))
  if (!pattern?.includes('%Y') || /%[aA]/.test(pattern) || /(%-?\w).*\1/.test(pattern)) return undefined
  const read = sql`try_strptime(${value}, ${pattern})`
  const result = site.type.kind === 'timestamp' ? instantSql(read, site) : read
  return sql`CASE WHEN year(${read}) BETWEEN 1000 AND 9999 AND strftime(${read}, ${pattern}) = ${value} THEN ${result} ELSE ${site.js()} END`
}

function byPattern(returns: T.DataType, prepare = parser): Entry {
  return scalar({
    doc: 'The time that text spells in a pattern.',
    args: { text: string, pattern: string },
    returns(site) {
      patternParts(literalAt<string>(site, 1) ?? '', 'parse')
      return returns
    },
    nullable: ({ ansi, args }) => !ansi || prepare !== parser || args.some(({ nullable }) => nullable),
    sql: parserSql,
    prepare,
  })
}

const timeOrText = oneOf(string, P.date, P.anyTimestamp)

function converted(
  [value, pattern]: readonly Typed[],
  type: T.DataType,
  tolerant: boolean,
  { call, cast }: BindSite,
): Typed {
  if (!pattern || T.isDatetime(value.type)) return cast(value, type, tolerant ? 'try' : undefined)
  return cast(
    call(
      tolerant ? '$try_parse_time' : type.kind === 'timestamp_ntz' ? '$parse_local_time' : '$parse_time',
      value,
      pattern,
    ),
    type,
  )
}

function conversion(type: T.DataType, doc: string, tolerant = false, aliases?: readonly string[]): Entry {
  const value = type.kind === 'timestamp' ? oneOf(timeOrText, P.numeric) : timeOrText
  return macro({
    doc,
    aliases,
    args: { value, pattern: optional(text) },
    expand: (args, site) => converted(args, type, tolerant, site),
  })
}

function clock(
  type: T.DataType,
  doc: string,
  read: (now: bigint, local: bigint) => Value,
  aliases?: readonly string[],
): Entry {
  return macro({
    doc,
    aliases,
    args: {},
    expand: (_, { environment: { now, zone } }) => literal(type, read(now, toLocal(now, timeZone(zone)))),
  })
}

function zoneShift(doc: string, shift: typeof toLocal): Entry {
  return scalar({
    doc,
    args: { time: timestamp, zone: text },
    returns: T.TIMESTAMP,
    js: (time: bigint, zone: string) => shift(time, timeZone(zone)),
  })
}

function unixTimestamp([value, pattern = literal(T.STRING, USUAL_PATTERN)]: readonly Typed[], site: BindSite): Typed {
  // A time with no zone is counted as if it were in UTC.
  return site.call(
    '$epoch_seconds',
    T.isTimestamp(value.type) ? value : converted([value, pattern], T.TIMESTAMP, false, site),
  )
}

export const DATE_TEXT: Family = {
  current_date: clock(T.DATE, 'The date at which the query started.', (_, local) => daysOfMicros(local), ['curdate']),
  current_timestamp: clock(T.TIMESTAMP, 'The time at which the query started.', (now) => now, ['now']),
  localtimestamp: clock(T.TIMESTAMP_NTZ, 'The wall-clock time at which the query started.', (_, local) => local),
  current_timezone: macro({
    doc: "The session's time zone.",
    args: {},
    expand: (_, { zone }) => literal(T.STRING, zone),
  }),
  from_utc_timestamp: zoneShift('The wall-clock time in a zone, for a time that is read as UTC.', toLocal),
  to_utc_timestamp: zoneShift('The wall-clock time in UTC, for a time that is read as in a zone.', toInstant),
  convert_timezone: scalar({
    doc: "A wall-clock time in one zone, or the session's, as the wall-clock time in another.",
    args: { sourceZone: text, targetZone: oneOf(string, P.anyTimestamp), time: optional(P.timestampNtz) },
    expand: (args, { call, zone }) =>
      args.length === 2 ? call('convert_timezone', literal(T.STRING, zone), ...args) : undefined,
    returns: T.TIMESTAMP_NTZ,
    js: (from: string, to: string, time: bigint) => toLocal(toInstant(time, timeZone(from)), timeZone(to)),
  }),
  date_format: scalar({
    doc: "A time as text, in a pattern such as 'yyyy-MM-dd HH:mm'.",
    args: { time: timestamp, pattern: text },
    returns: T.STRING,
    sql([time], site) {
      const [pattern, local] = [strftimePattern(literalAt(site, 1)), localSql(time, T.TIMESTAMP, site.zone)]
      return pattern
        ? sql`CASE WHEN year(${local}) NOT BETWEEN 1000 AND 9999 THEN ${site.js()} ELSE strftime(${local}, ${pattern}) END`
        : undefined
    },
    prepare({ zone }) {
      const formatterOf = lastOf(datetimeFormatter)
      return (time: bigint, pattern: string) => formatterOf(pattern)(time, timeZone(zone))
    },
  }),
  from_unixtime: macro({
    doc: 'Seconds since 1970, as text in a pattern.',
    args: { seconds: P.bigint, pattern: optional(text, USUAL_PATTERN) },
    expand: ([seconds, pattern], { call }) => call('date_format', call('timestamp_seconds', seconds), pattern),
  }),
  $parse_time: byPattern(T.TIMESTAMP),
  $parse_local_time: byPattern(T.TIMESTAMP_NTZ),
  $try_parse_time: byPattern(T.TIMESTAMP, attempted(parser)),
  to_date: conversion(T.DATE, 'The date that text spells, in a pattern if one is given.'),
  try_to_date: conversion(T.DATE, 'Like `to_date`, but NULL for text that does not fit.', true),
  to_timestamp: conversion(T.TIMESTAMP, 'The timestamp that text spells, in a pattern if one is given.', false, [
    'to_timestamp_ltz',
  ]),
  try_to_timestamp: conversion(T.TIMESTAMP, 'Like `to_timestamp`, but NULL for text that does not fit.', true),
  to_timestamp_ntz: conversion(
    T.TIMESTAMP_NTZ,
    'The timestamp with no time zone that text spells, in a pattern if one is given.',
  ),
  to_unix_timestamp: macro({
    doc: 'The seconds since 1970 of a time, or of text in a pattern.',
    args: { value: timeOrText, pattern: optional(text, USUAL_PATTERN) },
    expand: unixTimestamp,
  }),
  unix_timestamp: macro({
    doc: 'The seconds since 1970 of now, of a time, or of text in a pattern.',
    args: { value: optional(timeOrText), pattern: optional(text) },
    label: ([value = 'current_timestamp()', pattern = USUAL_PATTERN]) => `unix_timestamp(${value}, ${pattern})`,
    expand: (args, site) => unixTimestamp(args.length > 0 ? args : [site.call('now')], site),
  }),
}
