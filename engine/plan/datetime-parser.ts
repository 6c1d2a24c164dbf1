import { dateOf, daysOf, isValidDate, microsOfDays } from './calendar'
import { MONTH_NAMES, type PatternPart, patternParts } from './datetime-pattern-parts'
import { findTimeZone, type TimeZone } from './time-zone'

export interface ParsedTime {
  /** The wall-clock time, in microseconds. */
  readonly local: bigint
  /** The zone that the text named. */
  readonly zone?: TimeZone
}

const ZONE = String.raw`Z|[+-]\d\d(?::?\d\d){0,2}|[a-z][\w/]*(?:[+-]\d\d?(?::\d\d)?)?`
const ZONE_NAMES: Readonly<Record<string, string>> = {
  PDT: 'PST',
  CDT: 'CST',
  EDT: '-04:00',
  MDT: '-06:00',
  CEST: 'ECT',
}
const OFFSETS = ['(?:\\d\\d)?', '\\d\\d', ':\\d\\d', '\\d\\d(?:\\d\\d)?', ':\\d\\d(?::\\d\\d)?']

function fieldSource(letter: string, count: number): string {
  if ('ML'.includes(letter) && count > 2) {
    return MONTH_NAMES.map((name) => (count === 3 ? name.slice(0, 3) : name)).join('|')
  }
  if (letter === 'y' && count !== 2) {
    return count < 4 ? `-?\\d{${count},9}` : `\\d{${count}}|\\+\\d{${count + 1},9}|-\\d{${count},9}`
  }
  if (letter === 'G') return count < 4 ? 'AD|BC' : 'Anno Domini|Before Christ'
  if (letter === 'a') return 'AM|PM'
  if (letter === 'S') return `\\d{1,${count}}`
  if (letter === 'V' || letter === 'z') return ZONE
  if (letter === 'O' || (letter === 'Z' && count === 4)) return String.raw`GMT(?:[+-]\d\d?(?::\d\d){0,2})?`
  if (letter === 'Z') return count < 4 ? '[+-]\\d{4}' : fieldSource('X', 5)
  if (letter === 'X' || letter === 'x') return `${letter === 'X' ? 'Z|' : ''}[+-]\\d\\d${OFFSETS[count - 1]}`
  return count === 1 ? '\\d{1,9}' : letter === 'D' ? `\\d{${count},3}` : `\\d{${count}}`
}

function numberIn(text: string, letter: string, count: number): number {
  const upper = text.toUpperCase()
  if (letter === 'G') return upper[0] === 'B' ? 0 : 1
  if (letter === 'a') return upper === 'PM' ? 12 : 0
  if (letter === 'S') return Number(text.slice(0, 6).padEnd(6, '0'))
  if (letter === 'y' && count === 2) return 2000 + Number(text)
  return /\d/.test(text) ? Number(text) : MONTH_NAMES.findIndex((name) => name.toUpperCase().startsWith(upper)) + 1
}

type Fields = Partial<Record<string, number>>

function dayIn({ y = 1970, G, M, d, D }: Fields): number | undefined {
  if (G !== undefined && y < 1) return undefined
  const year = G === 0 ? 1 - y : y
  if (D === undefined) return isValidDate(year, M ?? 1, d ?? 1) ? daysOf(year, M ?? 1, d ?? 1) : undefined
  const days = daysOf(year, 1, D)
  const date = dateOf(days)
  return date.year === year && (M ?? date.month) === date.month && (d ?? date.day) === date.day ? days : undefined
}

function hourIn({ H, k, h, K, a }: Fields): number | undefined {
  if (H! > 23 || k! < 1 || k! > 24 || h! < 1 || h! > 12 || K! > 11) return undefined
  const ofDay = H ?? (k === undefined ? undefined : k % 24)
  const ofHalf = K ?? (h === undefined ? undefined : h % 12)
  if (ofDay === undefined) return (ofHalf ?? 0) + (a ?? 0)
  return (a ?? ofDay - (ofDay % 12)) + (ofHalf ?? ofDay % 12) === ofDay ? ofDay : undefined
}

/** Reads text by one of Spark's patterns, and gives undefined where it does not fit. */
export function datetimeParser(pattern: string): (text: string) => ParsedTime | undefined {
  const groups: { letter: string; count: number }[] = []
  const source = (part: PatternPart): string => {
    if (part.kind === 'text') return part.text.replace(/[^\w\s]/g, (mark) => (mark > '~' ? mark : `\\${mark}`))
    if (part.kind === 'optional') return `(?:${part.parts.map(source).join('')})?`
    groups.push(part)
    return `(${fieldSource(part.letter, part.count)})`
  }
  const expression = new RegExp(`^${patternParts(pattern, 'parse').map(source).join('')}$`, 'i')
  return (text) => {
    const match = expression.exec(text)
    if (!match) return undefined
    const fields: Fields = {}
    let zone: TimeZone | undefined
    for (const [i, { letter, count }] of groups.entries()) {
      const found = match[i + 1]
      if (found === undefined) continue
      if ('VzOXxZ'.includes(letter)) {
        zone = findTimeZone(Object.hasOwn(ZONE_NAMES, found) ? ZONE_NAMES[found] : found.replace(/^z$/, 'Z'))
        if (!zone) return undefined
        continue
      }
      const [key, value] = [letter === 'L' ? 'M' : letter, numberIn(found, letter, count)]
      if ((fields[key] ??= value) !== value) return undefined
    }
    const [days, hour] = [dayIn(fields), hourIn(fields)]
    const { m: minute = 0, s: second = 0, S: micro = 0 } = fields
    if (days === undefined || hour === undefined || minute > 59 || second > 59) return undefined
    return { local: microsOfDays(days) + BigInt(((hour * 60 + minute) * 60 + second) * 1e6 + micro), zone }
  }
}
