/** The formats of `to_number` and `to_char`, such as `$999,990.00S`. */
import { absolute, formatDecimal } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import { decimal, type Decimals, MAX_PRECISION } from '../../plan/types'

export interface NumberFormat {
  readonly type: Decimals
  readonly sign?: { readonly mark: string; readonly leads: boolean }
  readonly dollar: string
  /** Digits and commas, before and after the point. */
  readonly whole: string
  readonly fraction?: string
}

export function numberFormat(written: string): NumberFormat {
  const refuse = (subclass: string, problem: string): never =>
    fail(`INVALID_FORMAT.${subclass}`, `The number format '${written}' ${problem}.`)
  const format = written.toUpperCase().replaceAll('G', ',').replaceAll('D', '.')
  if (format === '') refuse('EMPTY', 'is empty')
  if (!/[09]/.test(format)) refuse('WRONG_NUM_DIGIT', 'has no digit')
  const [, leading, dollar, whole, fraction, trailing] =
    /^(S|MI)?(\$?)([09,]*)(?:\.([09]*))?(S|MI|PR)?$/.exec(format) ?? refuse('UNEXPECTED_TOKEN', 'is out of order')
  if (/^,|,,|,$/.test(whole)) refuse('CONT_THOUSANDS_SEPS', 'has a comma that is not between digits')
  if (leading && trailing) refuse('WRONG_NUM_TOKEN', 'has two signs')
  const scale = fraction?.length ?? 0
  const precision = whole.replaceAll(',', '').length + scale
  if (precision > MAX_PRECISION)
    fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `The number format '${written}' has more than 38 digits.`)
  const mark = leading ?? trailing
  return {
    type: decimal(precision, scale),
    sign: mark ? { mark, leads: leading !== undefined } : undefined,
    dollar,
    whole,
    fraction,
  }
}

/** From the right, each group of digits must fit its place, and fill it if the place starts with 0. */
function fitsGroups(given: string, whole: string): boolean {
  const [groups, places] = [given, whole].map((text) => text.split(',').reverse())
  if (groups.length > places.length) return false
  return places.every((place, i) => {
    const { length } = groups[i] ?? ''
    return place.startsWith('0') ? length === place.length : length <= place.length
  })
}

/** The unscaled value, or undefined where the text does not fit. */
export function parseNumber(text: string, { type, sign, dollar, whole, fraction }: NumberFormat): bigint | undefined {
  const match = /^([+<-]?)(\$?)([\d,]*)(?:\.(\d*))?([+>-]?)$/.exec(text.replace(/\s/g, ''))
  if (!match) return undefined
  const [, before, hasDollar, digits, decimals, after] = match
  const allowed = { S: ['+', '-'], MI: ['-'], PR: ['<>'] }[sign?.mark ?? ''] ?? []
  const isSigned = before + after !== ''
  if (isSigned && (!allowed.includes(before + after) || (sign!.mark !== 'PR' && sign!.leads !== (before !== ''))))
    return undefined
  if (hasDollar !== dollar || !fitsGroups(digits, whole) || !/\d/.test(text)) return undefined
  if (decimals !== undefined && (fraction === undefined || decimals.length > fraction.length)) return undefined
  const size = BigInt(digits.replaceAll(',', '') + (decimals ?? '').padEnd(type.scale, '0'))
  return isSigned && before + after !== '+' ? -size : size
}

export function formatNumber(unscaled: bigint, scale: number, { sign, dollar, whole, fraction }: NumberFormat): string {
  const [allDigits, allDecimals = ''] = formatDecimal(absolute(unscaled), scale).split('.')
  const [digits, decimals] = [allDigits.replace(/^0+/, ''), allDecimals.replace(/0+$/, '')]
  const places = whole.replaceAll(',', '').length
  const fits = digits.length <= places && decimals.length <= (fraction?.length ?? 0)
  const pending = [
    ...(fits ? (digits || (places > 0 && fraction !== undefined ? '0' : '')).padStart(places) : '#'.repeat(places)),
  ]
  const groups = whole.split(',').map((group) => {
    const own = pending.splice(0, group.length).join('')
    return group.startsWith('0') ? own.replaceAll(' ', '0') : own
  })
  const before = groups.reduce((text, group) => `${text}${text.trim() && fits ? ',' : ' '}${group}`)
  const after =
    fraction === undefined
      ? ''
      : fraction === ''
        ? ' '
        : `.${fits ? decimals.padEnd(fraction.length, '0') : '#'.repeat(fraction.length)}`
  const body = dollar + before + after
  const negative = unscaled < 0n
  if (!sign) return body
  if (sign.mark === 'PR') return negative ? `${body.replace(/^ */, '$&<')}>` : `${body}  `
  const mark = negative ? '-' : sign.mark === 'S' ? '+' : ' '
  return sign.leads ? body.replace(/^ */, `$&${mark}`) : body.replace(/ *$/, `${mark}$&`)
}
