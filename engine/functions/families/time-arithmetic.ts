/** What `+`, `-`, `*`, `/` and `div` mean for dates, timestamps and intervals. */
import { addMonths, daysOfMicros, floorMod, MICROS_PER_DAY, microsOfDays } from '../../plan/calendar'
import { divideRounded, pow10, type Scaled } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import { sql } from '../../plan/sql-text'
import { timeZone } from '../../plan/time-zone'
import type { Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import type { CalendarInterval, Value } from '../../plan/value'
import { type BindSite, firstType, type Implementation, type TypedSite } from '../core/entry'
import { fitsBits, overflow, scaledOf, wholeResult } from '../core/numbers'
import { any, numeric } from '../core/parameters'
import { widerType } from '../core/widening'
import { type Clock, clockOf, localSql } from '../core/zones'
import { mismatchedOperands, type Operator } from './arithmetic-types'

export function checkedTime(micros: bigint): bigint {
  return fitsBits(micros, 64) ? micros : fail('DATETIME_OVERFLOW', 'The result is too far away to be a timestamp.')
}

export function asCalendarInterval(value: Value, type: DataType): CalendarInterval {
  if (type.kind === 'yearMonth') return [value as number, 0, 0n]
  if (type.kind === 'interval') return value as CalendarInterval
  return [0, Number((value as bigint) / MICROS_PER_DAY), (value as bigint) % MICROS_PER_DAY]
}

/** Months and days move the wall clock. The rest is time that passes. */
export function addInterval(time: bigint, [months, days, micros]: CalendarInterval, clock: Clock): bigint {
  if (months === 0 && days === 0) return checkedTime(time + micros)
  const local = clock.local(time)
  const moved = microsOfDays(addMonths(daysOfMicros(local), months) + days) + floorMod(local, MICROS_PER_DAY)
  return checkedTime(clock.instant(moved, time) + micros)
}

function factorOf(value: number | bigint, type: DataType, result: DataType): Scaled {
  if (!T.isFloating(type)) return { unscaled: BigInt(value), scale: type.kind === 'decimal' ? type.scale : 0 }
  const { unscaled, scale } = Number.isFinite(value) ? scaledOf(value as number) : overflow(result)
  return scale < 0 ? { unscaled: unscaled * pow10(-scale), scale: 0 } : { unscaled, scale }
}

function scaledCalendar([months, days, micros]: CalendarInterval, factor: number): CalendarInterval {
  const wholeDays = Math.trunc(days * factor)
  const rest = Number(micros) * factor + (days * factor - wholeDays) * Number(MICROS_PER_DAY)
  if (!Number.isFinite(rest)) overflow(T.CALENDAR_INTERVAL)
  return [Math.trunc(months * factor) + 0, wholeDays + 0, BigInt(Math.round(rest))]
}

const byZero = (): never => fail('INTERVAL_DIVIDED_BY_ZERO', 'Division by zero. Use try_divide to get NULL instead.')

function scaling(divides: boolean): Implementation {
  return {
    doc: 'An interval scaled by a number.',
    args: { interval: any, factor: numeric },
    returns: ({ types: [type] }) =>
      type.kind === 'yearMonth' ? T.YEAR_MONTH : type.kind === 'dayTime' ? T.DAY_TIME : type,
    prepare:
      ({ type, types, ansi }) =>
      (interval: Value, factor: number | bigint) => {
        if (divides && Number(factor) === 0) return ansi || type.kind !== 'interval' ? byZero() : null
        if (divides && Math.abs(Number(factor)) === Infinity && type.kind !== 'interval') return wholeResult(0n, type)
        const { unscaled, scale } = factorOf(factor, types[1], type)
        const [top, bottom] = divides ? [pow10(scale), unscaled] : [unscaled, pow10(scale)]
        if (type.kind === 'interval') return scaledCalendar(interval as CalendarInterval, Number(top) / Number(bottom))
        return wholeResult(divideRounded(BigInt(interval as bigint) * top, bottom), type)
      },
  }
}

function summing(sign: 1 | -1): Implementation {
  return {
    doc: 'The sum or difference of two intervals.',
    args: { left: any, right: any },
    returns: firstType,
    prepare: ({ type }) =>
      type.kind === 'interval'
        ? (a: CalendarInterval, b: CalendarInterval) => [
            a[0] + sign * b[0],
            a[1] + sign * b[1],
            a[2] + BigInt(sign) * b[2],
          ]
        : (a: bigint, b: bigint) => wholeResult(BigInt(a) + BigInt(sign) * BigInt(b), type),
  }
}

const hasFixedClock = ({ types, zone }: TypedSite): boolean =>
  types[0].kind !== 'timestamp' || timeZone(zone).fixed === 0

/** Names that start with `$` cannot be called by users. */
export const TIME_ARITHMETIC: Readonly<Record<string, Implementation>> = {
  $add_intervals: summing(1),
  $subtract_intervals: summing(-1),
  $multiply_interval: scaling(false),
  $divide_interval: scaling(true),
  $interval_quotient: {
    doc: 'How many times one interval goes into another.',
    args: { left: any, right: any },
    returns: T.BIGINT,
    nullable: true,
    prepare:
      ({ ansi }) =>
      (a: bigint, b: bigint) =>
        Number(b) !== 0 ? BigInt(a) / BigInt(b) : ansi ? fail('DIVIDE_BY_ZERO', 'Division by zero.') : null,
  },
  $add_to_time: {
    doc: 'A date or timestamp moved by an interval.',
    args: { time: any, interval: any },
    returns: firstType,
    sql([time, interval], site) {
      const [{ kind }, step] = site.types
      if (!hasFixedClock(site) || step.kind === 'interval') return undefined
      if (step.kind === 'yearMonth')
        return kind === 'date'
          ? sql`CAST(${time} + to_months(${interval}) AS DATE)`
          : sql`(${time} + to_months(${interval}))`
      return kind === 'date'
        ? sql`(${time} + CAST(${interval} // ${MICROS_PER_DAY} AS INTEGER))`
        : sql`(${time} + to_microseconds(${interval}))`
    },
    prepare({ types: [type, step], zone, ansi }) {
      const clock = clockOf(type, zone)
      if (type.kind !== 'date')
        return (time: bigint, by: Value) => addInterval(time, asCalendarInterval(by, step), clock)
      return (day: number, by: Value) => {
        const [months, days, micros] = asCalendarInterval(by, step)
        if (ansi && micros !== 0n)
          fail('INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION', 'Only whole days can be added to a date.')
        return addMonths(day, months) + days + daysOfMicros(micros)
      }
    },
  },
  $subtract_times: {
    doc: 'The wall-clock time between two dates or timestamps.',
    args: { end: any, start: any },
    returns: ({ types }) => (types[0].kind === 'date' ? { ...T.DAY_TIME, end: 'day' } : T.DAY_TIME),
    sql: ([end, start], { types: [type], zone }) =>
      type.kind === 'date'
        ? sql`((${end} - ${start}) * ${MICROS_PER_DAY})`
        : sql`(epoch_us(${localSql(end, type, zone)}) - epoch_us(${localSql(start, type, zone)}))`,
    prepare({ types: [type], zone }) {
      const { local } = clockOf(type, zone)
      if (type.kind === 'date')
        return (end: number, start: number) => wholeResult(microsOfDays(end - start), T.DAY_TIME)
      return (end: bigint, start: bigint) => wholeResult(local(end) - local(start), T.DAY_TIME)
    },
  },
}

const isInterval = (type: DataType): boolean => T.isAnsiInterval(type) || type.kind === 'interval'

function moved(site: BindSite, time: Typed, interval: Typed): Typed {
  const step = interval.type
  if (time.type.kind === 'string' && step.kind !== 'yearMonth') {
    return site.cast(moved(site, site.cast(time, T.TIMESTAMP), interval), T.STRING)
  }
  if (!T.isDatetime(time.type)) {
    if (step.kind === 'yearMonth') mismatchedOperands(site, 'a date or timestamp beside the interval')
    site.mismatch('UNEXPECTED_INPUT_TYPE', `an interval moves a date or timestamp, not ${T.typeSql(time.type)}.`)
  }
  const needsClock = time.type.kind === 'date' && step.kind === 'dayTime' && step.end !== 'day'
  return site.call('$add_to_time', needsClock ? site.cast(time, T.TIMESTAMP) : time, interval)
}

function additive(site: BindSite, subtracts: boolean): Typed {
  let [left, right] = site.args
  if (left.type.kind === 'date' && right.type.kind === 'void')
    return site.call(subtracts ? 'date_sub' : 'date_add', left, right)
  if (left.type.kind === 'void' && right.type.kind === 'date' && !subtracts) return site.call('date_add', right, left)
  if (left.type.kind === 'void') left = site.cast(left, subtracts || isInterval(right.type) ? right.type : T.DAY_TIME)
  if (right.type.kind === 'void') right = site.cast(right, subtracts || isInterval(left.type) ? left.type : T.DAY_TIME)
  const [a, b] = [left.type, right.type]
  const both = (name: string, type: DataType): Typed => site.call(name, site.cast(left, type), site.cast(right, type))
  if (isInterval(a) && isInterval(b)) {
    const wider = widerType(a, b, site.ansi)
    if (wider) return both(subtracts ? '$subtract_intervals' : '$add_intervals', wider)
  }
  if (isInterval(b)) return moved(site, left, subtracts ? site.call('negative', right) : right)
  if (!subtracts) {
    if (isInterval(a)) return moved(site, right, left)
    if ([a, b].some(({ kind }) => kind === 'string'))
      site.mismatch('UNEXPECTED_INPUT_TYPE', 'a string cannot be added to a time. Cast it.')
    if (a.kind === 'date') return site.call('date_add', left, right)
    return b.kind === 'date'
      ? site.call('date_add', right, left)
      : mismatchedOperands(site, 'an interval beside a timestamp')
  }
  const times = [a, b].every((type) => T.isDatetime(type) || type.kind === 'string')
  if (times && (site.ansi || b.kind === 'date' || (a.kind !== 'string' && b.kind !== 'string')))
    return both('$subtract_times', widerType(a, b, true)!)
  if (a.kind === 'date' && b.kind !== 'string') return site.call('date_sub', left, right)
  if (isInterval(a) && !T.isDatetime(b)) mismatchedOperands(site, 'two intervals')
  return site.mismatch('UNEXPECTED_INPUT_TYPE', `${T.typeSql(b)} cannot be taken from ${T.typeSql(a)}.`)
}

export function temporalArithmetic(operator: Operator, site: BindSite): Typed {
  if (operator === '+' || operator === '-') return additive(site, operator === '-')
  const [left, right] = site.args
  const factor = (value: Typed): Typed => (value.type.kind === 'string' ? site.cast(value, T.DOUBLE) : value)
  if (operator === '*' && isInterval(left.type)) return site.call('$multiply_interval', left, factor(right))
  if (operator === '*' && isInterval(right.type)) return site.call('$multiply_interval', right, factor(left))
  if (operator === '/' && isInterval(left.type)) return site.call('$divide_interval', left, factor(right))
  if (operator === 'div' && T.isAnsiInterval(left.type) && left.type.kind === right.type.kind) {
    return site.call('$interval_quotient', left, right)
  }
  return mismatchedOperands(site, 'numbers')
}
