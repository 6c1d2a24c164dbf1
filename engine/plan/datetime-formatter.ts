import { type CivilTime, daysOf, timeOf, weekdayOf } from './calendar'
import { DAY_NAMES, MONTH_NAMES, type PatternPart, patternParts } from './datetime-pattern-parts'
import { fail } from './errors'
import { type TimeZone, toLocal } from './time-zone'

interface Moment {
  readonly time: CivilTime
  readonly instant: bigint
  readonly zone?: TimeZone
}

const padded = (n: number, width: number): string => String(n).padStart(width, '0')
const named = (name: string, count: number): string => (count < 4 ? name.slice(0, 3) : name)

function yearText(year: number, count: number): string {
  if (count === 2) return padded(Math.abs(year) % 100, 2)
  const digits = padded(Math.abs(year), count)
  return year < 0 ? `-${digits}` : count >= 4 && digits.length > count ? `+${digits}` : digits
}

function offsetText(offset: number, letter: string, count: number): string {
  const sign = offset < 0 ? '-' : '+'
  const size = Math.abs(offset)
  const [hours, minutes, seconds] = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60]
  if (letter === 'Z') return count < 4 ? offsetText(offset, 'x', 2) : offsetText(offset, count > 4 ? 'X' : 'O', count)
  if (letter === 'O' && offset === 0) return 'GMT'
  if (letter === 'X' && offset === 0) return 'Z'
  const colon = letter === 'O' || count === 3 || count === 5 ? ':' : ''
  const showsSeconds = seconds > 0 && (letter === 'O' || count > 3)
  const rest = [...(count > 1 || minutes > 0 ? [minutes] : []), ...(showsSeconds ? [seconds] : [])]
  const first = letter === 'O' ? `GMT${sign}${padded(hours, count === 1 ? 1 : 2)}` : sign + padded(hours, 2)
  return first + rest.map((part) => colon + padded(part, 2)).join('')
}

function zoneName(zone: TimeZone, instant: bigint, long: boolean): string {
  if (zone.fixed !== undefined) return long && zone.id === 'UTC' ? 'Coordinated Universal Time' : zone.id
  // Intl has no names for the time before zones, and abbreviates each zone only in the English that is used near it.
  const when = Math.max(Number(instant / 1000n), 0)
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map(
    (locale) =>
      new Intl.DateTimeFormat(locale, { timeZone: zone.id, timeZoneName: long ? 'long' : 'short' })
        .formatToParts(when)
        .find(({ type }) => type === 'timeZoneName')!.value,
  )
  return names.find((name) => !/^GMT[+-]/.test(name)) ?? names[0]
}

function zoneText({ zone, instant }: Moment, letter: string, count: number): string {
  if (!zone) fail('INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER', `A time with no zone has no field ${letter}.`)
  if (letter === 'V') return zone.id
  return letter === 'z' ? zoneName(zone, instant, count === 4) : offsetText(zone.offsetAt(instant), letter, count)
}

function fieldText(moment: Moment, letter: string, count: number, hasEra: boolean): string {
  const { year, month, day, hour, minute: m, second: s, micro } = moment.time
  switch (letter) {
    case 'G':
      return (count < 4 ? ['AD', 'BC'] : ['Anno Domini', 'Before Christ'])[year > 0 ? 0 : 1]
    case 'y':
      return yearText(hasEra && year < 1 ? 1 - year : year, count)
    case 'M':
    case 'L':
      return count < 3 ? padded(month, count) : named(MONTH_NAMES[month - 1], count)
    case 'Q':
    case 'q': {
      const quarter = Math.ceil(month / 3)
      if (count < 3) return padded(quarter, count)
      return count === 3 ? `Q${quarter}` : `${['1st', '2nd', '3rd', '4th'][quarter - 1]} quarter`
    }
    case 'E':
      return named(DAY_NAMES[weekdayOf(daysOf(year, month, day))], count)
    case 'F':
      return String(((day - 1) % 7) + 1)
    case 'D':
      return padded(daysOf(year, month, day) - daysOf(year, 1, 0), count)
    case 'a':
      return hour < 12 ? 'AM' : 'PM'
    case 'S':
      return padded(micro, 6).padEnd(9, '0').slice(0, count)
    default: {
      const number = { d: day, H: hour, k: hour || 24, K: hour % 12, h: hour % 12 || 12, m, s }[letter]
      return number === undefined ? zoneText(moment, letter, count) : padded(number, count)
    }
  }
}

/** Spells times by one of Spark's patterns. With a zone the time is an instant, and without one a wall-clock time. */
export function datetimeFormatter(pattern: string): (micros: bigint, zone?: TimeZone) => string {
  const flat = (parts: readonly PatternPart[]): PatternPart[] =>
    parts.flatMap((part) => (part.kind === 'optional' ? flat(part.parts) : [part]))
  const parts = flat(patternParts(pattern, 'format'))
  const hasEra = parts.some((part) => part.kind === 'field' && part.letter === 'G')
  return (instant, zone) => {
    const moment = { time: timeOf(zone ? toLocal(instant, zone) : instant), instant, zone }
    let text = ''
    for (const part of parts) {
      if (part.kind === 'text') text += part.text
      else if (part.kind === 'field') text += fieldText(moment, part.letter, part.count, hasEra)
    }
    return text
  }
}
