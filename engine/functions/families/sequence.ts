import { daysOfMicros, MICROS_PER_DAY, microsOfDays } from '../../plan/calendar'
import { fail } from '../../plan/errors'
import * as T from '../../plan/types'
import type { CalendarInterval, Value } from '../../plan/value'
import { type BindSite, type Entry, type Evaluate, scalar, type TypedSite } from '../core/entry'
import { checkedLength, wrapped } from '../core/numbers'
import { any, optional } from '../core/parameters'
import { commonType, listTypes } from '../core/widening'
import { clockOf } from '../core/zones'
import { addInterval, asCalendarInterval } from './time-arithmetic'

function boundTypes(site: BindSite): T.DataType[] {
  const [start, stop, step] = site.types
  const isInterval = step && (T.isAnsiInterval(step) || step.kind === 'interval')
  const type = commonType(isInterval ? [start, stop] : site.types, site.ansi)
  if (type && (T.isDatetime(type) || (T.isIntegral(type) && !isInterval))) return [type, type, isInterval ? step : type]
  return site.mismatch(
    'SEQUENCE_WRONG_INPUT_TYPES',
    `it takes whole numbers, or two times and an interval, not ${listTypes(site.types)}.`,
  )
}

/** How many steps of this size fit between the bounds. */
function stepsBetween(start: bigint, stop: bigint, step: bigint): number {
  if (start === stop) return 0
  if (step === 0n || step > 0n !== stop > start)
    fail('INVALID_PARAMETER_VALUE.SEQUENCE_BOUNDARIES', "A sequence's step does not lead from its start to its end.")
  return checkedLength(Number((stop - start) / step))
}

function ofTimes({ types: [type, , stepType], zone }: TypedSite): Evaluate {
  const clock = clockOf(type, zone)
  const isDate = type.kind === 'date'
  return (first: Value, last: Value, given?: Value) => {
    const [start, stop] = [first, last].map((time) => (isDate ? microsOfDays(time as number) : (time as bigint)))
    const [months, days, micros]: CalendarInterval =
      given === undefined ? [0, start <= stop ? 1 : -1, 0n] : asCalendarInterval(given, stepType)
    if (isDate && months === 0 && days === 0)
      fail('INVALID_PARAMETER_VALUE.SEQUENCE_STEP', 'A sequence of dates needs a step of at least a day.')
    const shortest = BigInt(months * 28 + days) * MICROS_PER_DAY + micros
    const most = stepsBetween(start, stop, shortest)
    const times: bigint[] = []
    for (let i = 0; i <= most + 1 && (i === 0 || shortest !== 0n); i++) {
      const time = addInterval(start, [months * i, days * i, micros * BigInt(i)], clock)
      if (shortest > 0n ? time > stop : time < stop) break
      times.push(time)
    }
    return isDate ? times.map(daysOfMicros) : times
  }
}

export const sequence: Entry = scalar({
  doc: 'The numbers, dates or timestamps from one to another, both included, by a step.',
  args: { start: any, stop: any, step: optional(any) },
  unify: boundTypes,
  returns: ({ types }) => T.arrayOf(types[0], false),
  prepare(site) {
    const [type] = site.types
    if (T.isDatetime(type)) return ofTimes(site)
    return (first: bigint, last: bigint, given?: bigint) => {
      const [start, stop] = [BigInt(first), BigInt(last)]
      const step = BigInt(given ?? (start <= stop ? 1 : -1))
      return Array.from({ length: stepsBetween(start, stop, step) + 1 }, (_, i) =>
        wrapped(start + BigInt(i) * step, type),
      )
    }
  },
})
