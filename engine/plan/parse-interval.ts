import { MICROS_PER_DAY } from './calendar'
import { UNIT_MICROS } from './format-value'
import { trimAll } from './parse-datetime'
import { DAY_TIME_UNITS, type DayTime, type DayTimeUnit, type YearMonth, type YearMonthUnit } from './types'

type Unit = YearMonthUnit | DayTimeUnit

/** An interval written as amounts of units, such as `1 day 2 hours`. */
export interface UnitAmounts {
  readonly months: bigint
  readonly days: bigint
  readonly micros: bigint
  readonly units: ReadonlySet<Unit>
}

const UNITS: Readonly<Record<string, readonly [Unit, 'months' | 'days' | 'micros', bigint]>> = {
  year: ['year', 'months', 12n],
  month: ['month', 'months', 1n],
  week: ['day', 'days', 7n],
  day: ['day', 'days', 1n],
  hour: ['hour', 'micros', UNIT_MICROS.hour],
  minute: ['minute', 'micros', UNIT_MICROS.minute],
  second: ['second', 'micros', UNIT_MICROS.second],
  millisecond: ['second', 'micros', 1000n],
  microsecond: ['second', 'micros', 1n],
}

export const isIntervalUnit = (word: string): boolean => Object.hasOwn(UNITS, word.toLowerCase().replace(/s$/, ''))

const fractionMicros = (digits = ''): bigint => BigInt(digits.slice(0, 6).padEnd(6, '0'))
const fits = (bits: number, n: bigint): boolean => BigInt.asIntN(bits, n) === n

export function parseUnitAmounts(text: string): UnitAmounts | undefined {
  const body = trimAll(text)
    .toLowerCase()
    .replace(/^interval\s+/, '')
  const pattern = /([+-]?)\s*(\d*)(?:\.(\d{0,9}))?\s+([a-z]+?)s?(?:\s+|$)/y
  const totals = { months: 0n, days: 0n, micros: 0n }
  const units = new Set<Unit>()
  do {
    const [, sign, whole, fraction, name] = pattern.exec(body) ?? []
    if (!name || !Object.hasOwn(UNITS, name) || (!whole && !fraction)) return undefined
    if (fraction !== undefined && name !== 'second') return undefined
    const [unit, part, size] = UNITS[name]
    totals[part] += (BigInt(whole) * size + fractionMicros(fraction)) * (sign === '-' ? -1n : 1n)
    units.add(unit)
  } while (pattern.lastIndex < body.length)
  return fits(32, totals.months) && fits(32, totals.days) && fits(64, totals.micros) ? { ...totals, units } : undefined
}

/** The ANSI interval that the amounts make, or undefined where they mix months with days or overflow. */
export function asAnsiInterval(
  amounts: UnitAmounts,
): { type: YearMonth; value: number } | { type: DayTime; value: bigint } | undefined {
  const { units } = amounts
  const times = DAY_TIME_UNITS.filter((unit) => units.has(unit))
  if (times.length === 0) {
    const [start, end] = [units.has('year') ? 'year' : 'month', units.has('month') ? 'month' : 'year'] as const
    return { type: { kind: 'yearMonth', start, end }, value: Number(amounts.months) }
  }
  const value = amounts.days * MICROS_PER_DAY + amounts.micros
  if (times.length < units.size || !fits(64, value)) return undefined
  return { type: { kind: 'dayTime', start: times[0], end: times.at(-1)! }, value }
}

function monthsIn(body: string, { start, end }: YearMonth): bigint | undefined {
  const match = (start === end ? /^(\d+)$/ : /^(\d+)-(\d+)$/).exec(body)
  if (!match || Number(match[2]) > 11) return undefined
  return BigInt(match[1]) * (start === 'year' ? 12n : 1n) + BigInt(match[2] ?? 0)
}

function microsIn(body: string, { start, end }: DayTime): bigint | undefined {
  const units = DAY_TIME_UNITS.slice(DAY_TIME_UNITS.indexOf(start), DAY_TIME_UNITS.indexOf(end) + 1)
  const parts = units.map((unit, i) => (i === 0 ? '(\\d+)' : `${unit === 'hour' ? ' ' : ':'}(\\d\\d?)`))
  const match = new RegExp(`^${parts.join('')}${end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}$`).exec(body)
  if (!match || units.some((unit, i) => i > 0 && Number(match[i + 1]) > (unit === 'hour' ? 23 : 59))) return undefined
  const fraction = fractionMicros(match[units.length + 1])
  return units.reduce((sum, unit, i) => sum + BigInt(match[i + 1]) * UNIT_MICROS[unit], fraction)
}

/** Reads `1-2` or `1 02:03:04.5` as the type's fields, alone or as a whole literal: `INTERVAL '1-2' YEAR TO MONTH`. */
export function parseAnsiInterval(text: string, type: YearMonth | DayTime): number | bigint | undefined {
  const trimmed = trimAll(text)
  const whole = /^interval\s+([+-]?)'([^']*)'\s+(\w+)(?:\s+to\s+(\w+))?$/i.exec(trimmed)
  if (whole && (whole[3].toLowerCase() !== type.start || (whole[4] ?? whole[3]).toLowerCase() !== type.end)) {
    return undefined
  }
  const signed = whole ? whole[2] : trimmed
  const body = signed.replace(/^[+-]/, '')
  const size = type.kind === 'yearMonth' ? monthsIn(body, type) : microsIn(body, type)
  if (size === undefined) return undefined
  const value = signed.startsWith('-') !== (whole?.[1] === '-') ? -size : size
  if (type.kind === 'dayTime') return fits(64, value) ? value : undefined
  return fits(32, value) ? Number(value) : undefined
}
