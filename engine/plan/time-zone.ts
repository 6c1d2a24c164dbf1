import { floorDiv, MICROS_PER_SECOND } from './calendar'
import { fail } from './errors'

export interface TimeZone {
  readonly id: string
  /** The offset in seconds, for a zone where it never changes. */
  readonly fixed?: number
  /** Seconds ahead of UTC at an instant. */
  offsetAt(micros: bigint): number
}

/** Java's three-letter names. */
const SHORT_IDS: Readonly<Record<string, string>> = {
  ACT: 'Australia/Darwin',
  AET: 'Australia/Sydney',
  AGT: 'America/Argentina/Buenos_Aires',
  ART: 'Africa/Cairo',
  AST: 'America/Anchorage',
  BET: 'America/Sao_Paulo',
  BST: 'Asia/Dhaka',
  CAT: 'Africa/Harare',
  CNT: 'America/St_Johns',
  CST: 'America/Chicago',
  CTT: 'Asia/Shanghai',
  EAT: 'Africa/Addis_Ababa',
  ECT: 'Europe/Paris',
  IET: 'America/Indiana/Indianapolis',
  IST: 'Asia/Kolkata',
  JST: 'Asia/Tokyo',
  MIT: 'Pacific/Apia',
  NET: 'Asia/Yerevan',
  NST: 'Pacific/Auckland',
  PLT: 'Asia/Karachi',
  PNT: 'America/Phoenix',
  PRT: 'America/Puerto_Rico',
  PST: 'America/Los_Angeles',
  SST: 'Pacific/Guadalcanal',
  VST: 'Asia/Ho_Chi_Minh',
  EST: '-05:00',
  MST: '-07:00',
  HST: '-10:00',
}

const DAY = 86_400
const CYCLE = 146_097 * DAY
const YEAR_1000 = -30_610_224_000
const YEAR_3000 = 32_503_680_000

function parseOffset(text: string): number | undefined {
  if (/^(Z|UT|(Etc\/)?(UTC|GMT))$/.test(text)) return 0
  const match = /^(?:UTC|GMT|UT)?([+-])(?:(\d\d?)(?::(\d\d?)(?::(\d\d))?)?|(\d\d)(\d\d)(\d\d)?)$/.exec(text)
  if (!match) return undefined
  const [hours, minutes, seconds] = [2, 3, 4].map((i) => Number(match[i] ?? match[i + 3] ?? 0))
  const total = hours * 3600 + minutes * 60 + seconds
  if (minutes > 59 || seconds > 59 || total > 18 * 3600) return undefined
  return match[1] === '-' ? 0 - total : total
}

function regionZone(id: string): TimeZone | undefined {
  let format: Intl.DateTimeFormat
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset' })
  } catch {
    return undefined
  }
  const lookUp = (seconds: number): number => parseOffset(/GMT\S*/.exec(format.format(seconds * 1000))![0]) ?? 0
  // Asking Intl is slow, so only a day on which the offset changes is asked about more than once.
  const atMidnight = new Map<number, number>()
  const startOf = (day: number): number => {
    let offset = atMidnight.get(day)
    if (offset === undefined) atMidnight.set(day, (offset = lookUp(day * DAY)))
    return offset
  }
  return {
    id,
    offsetAt(micros) {
      let seconds = Math.max(YEAR_1000, Number(floorDiv(micros, MICROS_PER_SECOND)))
      if (seconds > YEAR_3000) seconds = YEAR_3000 + ((seconds - YEAR_3000) % CYCLE)
      const day = Math.floor(seconds / DAY)
      return startOf(day) === startOf(day + 1) ? startOf(day) : lookUp(seconds)
    },
  }
}

const zones = new Map<string, TimeZone>()

export function findTimeZone(name: string): TimeZone | undefined {
  let zone = zones.get(name)
  if (!zone) {
    const id = Object.hasOwn(SHORT_IDS, name) ? SHORT_IDS[name] : name
    const fixed = parseOffset(id)
    if (fixed !== undefined) zone = { id, fixed, offsetAt: () => fixed }
    else if (/^[A-Z][\w/+-]+$/.test(id)) zone = regionZone(id)
    if (zone) zones.set(name, zone)
  }
  return zone
}

export function timeZone(name: string): TimeZone {
  return (
    findTimeZone(name) ??
    fail(
      'INVALID_TIMEZONE',
      `'${name}' is not a time zone. Use a region such as 'Europe/Oslo', or an offset: '+01:00'.`,
    )
  )
}

/** The wall-clock time in `zone` at an instant. */
export function toLocal(instant: bigint, zone: TimeZone): bigint {
  return instant + BigInt(zone.offsetAt(instant)) * MICROS_PER_SECOND
}

/** As in Java, a time that happens twice is the earlier one, and one in a gap moves forward by the gap's length. */
export function toInstant(local: bigint, zone: TimeZone, preferredOffset?: number): bigint {
  const withOffset = (offset: number): bigint => local - BigInt(offset) * MICROS_PER_SECOND
  if (zone.fixed !== undefined) return withOffset(zone.fixed)
  const before = zone.offsetAt(withOffset(DAY))
  const after = zone.offsetAt(withOffset(-DAY))
  if (before === after) return withOffset(before)
  const holds = (offset: number): boolean => zone.offsetAt(withOffset(offset)) === offset
  return withOffset([preferredOffset ?? before, before, after].find(holds) ?? before)
}
