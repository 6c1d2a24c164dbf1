/** The proleptic Gregorian calendar, over days and microseconds since 1970. */
export const MICROS_PER_SECOND = 1_000_000n
export const MICROS_PER_MINUTE = 60_000_000n
export const MICROS_PER_HOUR = 3_600_000_000n
export const MICROS_PER_DAY = 86_400_000_000n

export interface CivilDate {
  readonly year: number
  readonly month: number
  readonly day: number
}

export interface CivilTime extends CivilDate {
  readonly hour: number
  readonly minute: number
  readonly second: number
  readonly micro: number
}

export function floorDiv(a: bigint, b: bigint): bigint {
  const quotient = a / b
  return a % b !== 0n && a < 0n !== b < 0n ? quotient - 1n : quotient
}

export const floorMod = (a: bigint, b: bigint): bigint => a - floorDiv(a, b) * b

// The calendar repeats every 400 years, so any date can be moved into the range of `Date`.
const DAYS_PER_CYCLE = 146_097
const MILLIS_PER_DAY = 86_400_000

export function daysOf(year: number, month: number, day: number): number {
  const cycles = Math.floor(year / 400) - 5
  return Date.UTC(year - cycles * 400, month - 1, day) / MILLIS_PER_DAY + cycles * DAYS_PER_CYCLE
}

export function dateOf(days: number): CivilDate {
  const cycles = Math.floor(days / DAYS_PER_CYCLE)
  const date = new Date((days - cycles * DAYS_PER_CYCLE) * MILLIS_PER_DAY)
  return { year: date.getUTCFullYear() + cycles * 400, month: date.getUTCMonth() + 1, day: date.getUTCDate() }
}

export const daysInMonth = (year: number, month: number): number => daysOf(year, month + 1, 1) - daysOf(year, month, 1)

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month))
}

/** From 0 for Monday to 6 for Sunday. */
export const weekdayOf = (days: number): number => (((days + 3) % 7) + 7) % 7
export const daysOfMicros = (micros: bigint): number => Number(floorDiv(micros, MICROS_PER_DAY))
export const microsOfDays = (days: number): bigint => BigInt(days) * MICROS_PER_DAY

export function timeOf(micros: bigint): CivilTime {
  const days = daysOfMicros(micros)
  const inDay = Number(micros - microsOfDays(days))
  const seconds = Math.floor(inDay / 1e6)
  const { year, month, day } = dateOf(days)
  return {
    year,
    month,
    day,
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    micro: inDay % 1e6,
  }
}

export function microsOf({ year, month, day, hour, minute, second, micro }: CivilTime): bigint {
  return microsOfDays(daysOf(year, month, day)) + BigInt(((hour * 60 + minute) * 60 + second) * 1e6 + micro)
}

/** A day that the new month lacks becomes its last. */
export function addMonths(days: number, months: number): number {
  const date = dateOf(days)
  const total = date.year * 12 + date.month - 1 + months
  const year = Math.floor(total / 12)
  const month = total - year * 12 + 1
  return daysOf(year, month, Math.min(date.day, daysInMonth(year, month)))
}
