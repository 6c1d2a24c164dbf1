// The ways in which people write missing values, numbers and dates.
import { isValidDate, microsOf } from '../../plan/calendar'
import { MONTH_NAMES } from '../../plan/datetime-pattern-parts'
import { findTimeZone, type TimeZone } from '../../plan/time-zone'

/** Missing in any column. */
export const ALWAYS_MISSING = /^(?:null|NULL|NA|[nN]\/[aA]|#N\/A|\\N|<NA>)$/
/** Missing among numbers, dates or booleans. Among text, each may be a value. */
export const MISSING_IF_TYPED = /^(?:[-–—?.]+|none|nil|null|na|nan|nat|n\.a\.|missing|unknown)$/i
export const SPREADSHEET_ERROR = /^#(?:DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!)$/

export type DecimalMark = '.' | ','

const numberPattern = (mark: string, group: string): RegExp =>
  new RegExp(
    String.raw`^([+-]?)(\d+|[1-9]\d{0,2}(?:(${group}|[ '’])\d{3})(?:\3\d{3})*|[1-9]\d?(?:${group}\d\d)+${group}\d{3}|(?=${mark}\d))(?:${mark}(\d+))?([eE][+-]?\d{1,3})?$`,
  )
const NUMBER_PATTERNS = { '.': numberPattern('\\.', ','), ',': numberPattern(',', '\\.') }
const PLAIN_WHOLE = /^-?[1-9]\d*$/

/** The number in plain digits with a point. A leading zero, or the plus of a phone number, makes it a code and no number. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  if (PLAIN_WHOLE.test(text)) return text
  const usual = /[^ -~]/.test(text) ? text.normalize('NFKC').replace('−', '-') : text
  const [, sign, whole, , fraction, exponent = ''] = NUMBER_PATTERNS[mark].exec(usual) ?? []
  if (sign === undefined)
    return /^[+-]?inf(inity)?$/i.test(usual) ? `${usual[0] === '-' ? '-' : ''}Infinity` : undefined
  const digits = whole.replace(/\D/g, '') || '0'
  if (/^0\d/.test(digits) || (sign === '+' && fraction === undefined && digits.length > 7)) return undefined
  return `${sign === '-' ? '-' : ''}${digits}${fraction === undefined ? '' : `.${fraction}`}${exponent}`
}

export type DateOrder = 'dayFirst' | 'monthFirst'

export interface WrittenDate {
  readonly local: bigint
  readonly hasTime: boolean
  readonly hasShortYear: boolean
  readonly zone?: TimeZone
}

const TIME = String.raw`(?:(?:,? +|T)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?$`
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})([-/.])(\d\d?)\2(\d\d?)${TIME}`, 'i')
const YEAR_LAST = new RegExp(String.raw`^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)${TIME}`, 'i')
const DAY_AND_NAME = new RegExp(
  String.raw`^(?:[a-z]+, )?(\d\d?)(st|nd|rd|th|\.)?[- ]([a-z]{3,9})\.?[- ](\d{4}|\d\d)${TIME}`,
  'i',
)
const NAME_AND_DAY = new RegExp(String.raw`^(?:[a-z]+, )?([a-z]{3,9})\.? (\d\d?)(st|nd|rd|th)?,? (\d{4})${TIME}`, 'i')
/** As in spreadsheets, 30 is 1930 and 29 is 2029. */
const LAST_SHORT_YEAR = 29

const monthNamed = (name: string): number =>
  1 + MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase()))

function dateParts(
  text: string,
  order: DateOrder,
): [year: string, month: number, day: string, match: RegExpExecArray] | undefined {
  let match
  if ((match = YEAR_FIRST.exec(text))) return [match[1], Number(match[3]), match[4], match]
  if ((match = YEAR_LAST.exec(text))) {
    const isVersionNumber = match[2] === '.' && match[4].length === 2 && (match[1] + match[3]).length < 4
    if (isVersionNumber || (match[2] === '.' && order === 'monthFirst')) return undefined
    return order === 'dayFirst'
      ? [match[4], Number(match[3]), match[1], match]
      : [match[4], Number(match[1]), match[3], match]
  }
  if ((match = DAY_AND_NAME.exec(text))) return [match[4], monthNamed(match[3]), match[1], match]
  match = NAME_AND_DAY.exec(text)
  return match ? [match[4], monthNamed(match[1]), match[2], match] : undefined
}

/** `order` matters only for a date in digits that ends with its year. */
export function writtenDate(text: string, order: DateOrder): WrittenDate | undefined {
  const parts = dateParts(text, order)
  if (!parts) return undefined
  const [yearText, month, dayText, match] = parts
  const [hours, minutes = 0, seconds = 0, fraction = '', half, zoneName] = match.slice(5)
  const hasShortYear = yearText.length === 2
  const year = Number(yearText) + (!hasShortYear ? 0 : Number(yearText) > LAST_SHORT_YEAR ? 1900 : 2000)
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0)
  const time = { year, month, day: Number(dayText), hour, minute: Number(minutes), second: Number(seconds) }
  if (!isValidDate(year, month, time.day) || Number(hours) > (half ? 12 : 23) || time.minute > 59 || time.second > 59)
    return undefined
  const zone = zoneName ? findTimeZone(zoneName.toUpperCase()) : undefined
  if (zoneName && !zone) return undefined
  return {
    local: microsOf({ ...time, micro: Number(fraction.slice(0, 6).padEnd(6, '0')) }),
    hasTime: hours !== undefined,
    hasShortYear,
    zone,
  }
}

/** A number, a date or a boolean, in any spelling. */
export function looksTyped(text: string): boolean {
  if (!/\d/.test(text)) return /^(true|false)$/i.test(text)
  return Boolean(
    plainNumber(text, '.') ??
    plainNumber(text, ',') ??
    writtenDate(text, 'dayFirst') ??
    writtenDate(text, 'monthFirst'),
  )
}
