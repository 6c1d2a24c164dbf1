import type { Environment } from '../functions/core/entry'
import { daysOfMicros, MICROS_PER_DAY, microsOfDays } from '../plan/calendar'
import { fail } from '../plan/errors'
import { formatValue } from '../plan/format-value'
import { parseDate, parseTimestamp, parseTimestampNtz } from '../plan/parse-datetime'
import { timeZone, toInstant, toLocal } from '../plan/time-zone'
import { literal, type Literal } from '../plan/typed'
import { type DataType, isDatetime, typeSql } from '../plan/types'
import type { Value } from '../plan/value'

const DAYS_FROM_TODAY = new Map([
  ['yesterday', -1n],
  ['today', 0n],
  ['tomorrow', 1n],
])

function specialValue(type: DataType, word: string, { now, zone: zoneName }: Environment): Value | undefined {
  if (word === 'epoch') return type.kind === 'date' ? 0 : 0n
  const days = DAYS_FROM_TODAY.get(word)
  if (word !== 'now' && days === undefined) return undefined
  const zone = timeZone(zoneName)
  const clock = toLocal(now, zone)
  const local = days === undefined ? clock : microsOfDays(daysOfMicros(clock)) + days * MICROS_PER_DAY
  if (type.kind === 'date') return daysOfMicros(local)
  return type.kind === 'timestamp' ? toInstant(local, zone, zone.offsetAt(now)) : local
}

/** The value of `DATE '…'` or `TIMESTAMP '…'`. Words such as 'today' also work in a cast of a literal. */
export function typedText(type: DataType, text: string, environment: Environment): Literal
export function typedText(
  type: DataType,
  text: string,
  environment: Environment,
  only: 'specialOnly',
): Literal | undefined
export function typedText(
  type: DataType,
  text: string,
  environment: Environment,
  only?: 'specialOnly',
): Literal | undefined {
  if (!isDatetime(type)) return undefined
  const { zone } = environment
  let value = specialValue(type, text.trim().toLowerCase(), environment)
  if (value === undefined && only) return undefined
  value ??=
    type.kind === 'date'
      ? parseDate(text)
      : type.kind === 'timestamp'
        ? parseTimestamp(text, timeZone(zone))
        : parseTimestampNtz(text)
  if (value === undefined) fail('INVALID_TYPED_LITERAL', `'${text}' is not a valid ${typeSql(type)} literal.`)
  return { ...literal(type, value), label: `${typeSql(type)} '${formatValue(value, type, zone)}'` }
}
