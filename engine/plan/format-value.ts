import { dateOf, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND, timeOf } from './calendar'
import { absolute, formatDecimal } from './decimal-math'
import { timeZone, toLocal } from './time-zone'
import { DAY_TIME_UNITS, type DataType, type DayTime, typeName, type YearMonth } from './types'
import type { CalendarInterval, Entry, Value } from './value'

const two = (n: number | bigint): string => String(n).padStart(2, '0')

function fractionOf(micros: number | bigint): string {
  return Number(micros) === 0 ? '' : `.${String(micros).padStart(6, '0').replace(/0+$/, '')}`
}

/** The double with the fewest digits that is still the same float. */
export function shortestFloat(n: number): number {
  if (!Number.isFinite(n) || n === 0) return n
  for (let digits = 2; digits < 9; digits++) {
    const short = Number(n.toPrecision(digits))
    if (Math.fround(short) === n) return short
  }
  return Number(n.toPrecision(9))
}

/** As Java prints it: `1.0`, `1.0E7`, `-0.0`. */
export function formatDouble(n: number): string {
  if (!Number.isFinite(n)) return String(n)
  if (n === 0) return Object.is(n, -0) ? '-0.0' : '0.0'
  const size = Math.abs(n)
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(n) ? `${n}.0` : String(n)
  const [digits, exponent] = (size === Number.MIN_VALUE ? n.toExponential(1) : n.toExponential()).split('e')
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`
}

function formatYear(year: number): string {
  const digits = String(Math.abs(year)).padStart(4, '0')
  return year < 0 ? `-${digits}` : year > 9999 ? `+${digits}` : digits
}

export function formatDate(days: number): string {
  const { year, month, day } = dateOf(days)
  return `${formatYear(year)}-${two(month)}-${two(day)}`
}

/** A wall-clock time, with no trailing zeros in its fraction. */
export function formatLocalTime(micros: bigint): string {
  const { year, month, day, hour, minute, second, micro } = timeOf(micros)
  return `${formatYear(year)}-${two(month)}-${two(day)} ${two(hour)}:${two(minute)}:${two(second)}${fractionOf(micro)}`
}

function yearMonthBody(months: number, { start, end }: YearMonth): string {
  const size = Math.abs(months)
  const years = Math.floor(size / 12)
  return (months < 0 ? '-' : '') + (start === 'month' ? size : end === 'year' ? years : `${years}-${size % 12}`)
}

export const UNIT_MICROS = {
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
}

function dayTimeBody(micros: bigint, { start, end }: DayTime): string {
  let rest = absolute(micros)
  let text = micros < 0n ? '-' : ''
  for (const unit of DAY_TIME_UNITS.slice(DAY_TIME_UNITS.indexOf(start), DAY_TIME_UNITS.indexOf(end) + 1)) {
    const count = rest / UNIT_MICROS[unit]
    rest %= UNIT_MICROS[unit]
    if (unit !== start) text += unit === 'hour' ? ' ' : ':'
    text += unit === 'day' ? count : two(count)
  }
  return end === 'second' ? text + fractionOf(rest) : text
}

function formatCalendarInterval([months, days, micros]: CalendarInterval): string {
  const seconds = formatDecimal(micros % MICROS_PER_MINUTE, 6).replace(/\.?0+$/, '')
  const parts = [
    [Math.trunc(months / 12), 'years'],
    [months % 12, 'months'],
    [days, 'days'],
    [micros / MICROS_PER_HOUR, 'hours'],
    [(micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE, 'minutes'],
    [seconds, 'seconds'],
  ].filter(([count]) => Number(count) !== 0)
  return parts.length > 0 ? parts.flat().join(' ') : '0 seconds'
}

function formatVector([size, indices, values]: readonly Value[]): string {
  const numbers = `[${(values as number[]).map(formatDouble).join()}]`
  return indices === null ? numbers : `(${size},[${(indices as number[]).join()}],${numbers})`
}

export function toHex(bytes: Uint8Array, separator = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(separator)
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true })

/** Spells a value as `CAST(… AS STRING)` does, or as `show` does. */
export function formatValue(value: Value, type: DataType, zone: string, style: 'cast' | 'show' = 'cast'): string {
  if (value === null) return style === 'show' ? 'NULL' : 'null'
  const inner = (part: Value, partType: DataType): string => formatValue(part, partType, zone, style)
  switch (type.kind) {
    case 'float':
      return formatDouble(shortestFloat(value as number))
    case 'double':
      return formatDouble(value as number)
    case 'decimal':
      return formatDecimal(value as bigint, type.scale)
    case 'binary':
      return style === 'show' ? `[${toHex(value as Uint8Array, ' ')}]` : utf8.decode(value as Uint8Array)
    case 'date':
      return formatDate(value as number)
    case 'timestamp':
      return formatLocalTime(toLocal(value as bigint, timeZone(zone)))
    case 'timestamp_ntz':
      return formatLocalTime(value as bigint)
    case 'yearMonth':
    case 'dayTime': {
      const body = type.kind === 'dayTime' ? dayTimeBody(value as bigint, type) : yearMonthBody(value as number, type)
      return typeName(type).toUpperCase().replace(' ', ` '${body}' `)
    }
    case 'interval':
      return formatCalendarInterval(value as CalendarInterval)
    case 'array':
      return `[${(value as Value[]).map((element) => inner(element, type.element)).join(', ')}]`
    case 'map':
      return `{${(value as Entry[]).map(([k, v]) => `${inner(k, type.key)} -> ${inner(v, type.value)}`).join(', ')}}`
    case 'struct':
      if (type.vector) return formatVector(value as Value[])
      return `{${type.fields.map((part, i) => inner((value as Value[])[i], part.type)).join(', ')}}`
    default:
      return String(value)
  }
}
