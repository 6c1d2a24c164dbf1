// Old Spark, Hive and ORC count the days before 15 October 1582 by the Julian calendar. Spark 3 and later do not.
import { daysOf, daysOfMicros, MICROS_PER_DAY, microsOfDays } from '../plan/calendar'
import { timeZone, toInstant, toLocal } from '../plan/time-zone'

const FIRST_GREGORIAN_DAY = -141_427
/** Before 1900, Java's old time zones have their standard offset, and its new ones have local mean time. */
const FIRST_AGREED_INSTANT = -2_208_988_800_000_000n

/** The zone of this machine, which takes the place of the JVM's. */
export const systemZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC'

/** The day that has, in the Gregorian calendar, the year, month and day that this one has in the Julian. */
export function rebaseDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days
  const sinceMarch = days + 719_470
  const year = Math.floor((4 * sinceMarch + 3) / 1461)
  const dayOfYear = sinceMarch - Math.floor((1461 * year) / 4)
  const month = Math.floor((5 * dayOfYear + 2) / 153)
  const day = dayOfYear - Math.floor((153 * month + 2) / 5) + 1
  return (month < 10 ? daysOf(year, month + 3, 1) : daysOf(year + 1, month - 9, 1)) + day - 1
}

/** A wall-clock time of the Julian calendar, in the Gregorian. */
function rebaseLocal(local: bigint): bigint {
  const days = daysOfMicros(local)
  return local + BigInt(rebaseDays(days) - days) * MICROS_PER_DAY
}

/** The instant that shows, in a zone, the wall-clock time that Java's old classes showed for this one. */
export function rebaseInstant(micros: bigint, zoneName: string): bigint {
  if (micros >= FIRST_AGREED_INSTANT) return micros
  const zone = timeZone(zoneName)
  const offsets = [1, 7]
    .map((month) => microsOfDays(daysOf(2024, month, 1)))
    .map((instant) => toLocal(instant, zone) - instant)
  return toInstant(rebaseLocal(micros + (offsets[0] < offsets[1] ? offsets[0] : offsets[1])), zone)
}
