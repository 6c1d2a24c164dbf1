/** Java's `String.format` and `DecimalFormat`, in the US locale. */
import { absolute, digitsOf, formatDecimal, rescale, type Scaled } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import { formatValue } from '../../plan/format-value'
import { bitsOf, type DataType, isFloating, isIntegral, typeSql } from '../../plan/types'
import type { Value } from '../../plan/value'
import { checkedLength, scaledOf } from '../core/numbers'

function grouped(digits: string, size = 3): string {
  return digits.replace(/^\d+/, (whole) => whole.replace(new RegExp(`\\B(?=(\\d{${size}})+$)`, 'g'), ','))
}

function scientific({ unscaled, scale }: Scaled, places: number): string {
  const rounded = rescale(absolute(unscaled), digitsOf(unscaled) - 1, places)
  const carried = digitsOf(rounded) > places + 1
  const exponent = unscaled === 0n ? 0 : digitsOf(unscaled) - 1 - scale + Number(carried)
  return `${formatDecimal(carried ? rounded / 10n : rounded, places)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
}

function signed(digits: string, negative: boolean, flags: string, width: number): string {
  const [before, after] = negative ? (flags.includes('(') ? '()' : ['-', '']) : [/[+ ]/.exec(flags)?.[0] ?? '', '']
  const body = flags.includes(',') ? grouped(digits) : digits
  return before + (flags.includes('0') ? body.padStart(width - before.length - after.length, '0') : body) + after
}

function fractional(letter: string, value: Value, type: DataType, places = 6): string {
  if (isFloating(type) && !Number.isFinite(value)) return String(Math.abs(value as number))
  const number = type.kind === 'decimal' ? { unscaled: value as bigint, scale: type.scale } : scaledOf(value as number)
  const fixed = (count: number): string => formatDecimal(rescale(absolute(number.unscaled), number.scale, count), count)
  if (letter !== 'g') return letter === 'f' ? fixed(places) : scientific(number, places)
  const text = scientific(number, Math.max(places, 1) - 1)
  const exponent = Number(text.split('e')[1])
  return exponent >= -4 && exponent < places ? fixed(places - 1 - exponent) : text
}

function converted(
  letter: string,
  flags: string,
  width: number,
  places: number | undefined,
  value: Value,
  type: DataType,
): string {
  if (letter === 'b') return String(value !== null && value !== false)
  if (value === null) return 'null'
  if (letter === 's') return formatValue(value, type, 'UTC').slice(0, places)
  if (isIntegral(type)) {
    const n = BigInt(value as number)
    if (letter === 'd') return signed(String(absolute(n)), n < 0n, flags, width)
    if (letter === 'c') return String.fromCodePoint(Number(BigInt.asUintN(20, n)))
    const prefix = flags.includes('#') ? { x: '0x', o: '0' }[letter] : ''
    if (letter === 'x' || letter === 'o')
      return prefix + signed(BigInt.asUintN(bitsOf(type), n).toString(letter === 'x' ? 16 : 8), false, flags, width)
  }
  if ('feg'.includes(letter) && (isFloating(type) || type.kind === 'decimal')) {
    return signed(fractional(letter, value, type, places), (value as number) < 0 || Object.is(value, -0), flags, width)
  }
  return fail('INVALID_PARAMETER_VALUE', `The format %${letter} does not take ${typeSql(type)}.`)
}

export function printf(format: string, values: readonly Value[], types: readonly DataType[]): string {
  let [next, last] = [0, -1]
  const pattern = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?(.?)/g
  return format.replace(
    pattern,
    (whole, index: string, flags: string, width = '0', places: string | undefined, letter: string) => {
      if (letter === '%' || letter === 'n') return letter === 'n' ? '\n' : '%'
      if (index === '0')
        fail('INVALID_PARAMETER_VALUE.ZERO_INDEX', "A format's arguments count from 1, so there is no %0$.")
      last = flags.includes('<') ? last : index ? Number(index) - 1 : next++
      if (!(last in values)) fail('INVALID_PARAMETER_VALUE', `The format has no argument for ${whole}.`)
      const size = checkedLength(Number(width))
      const text = converted(
        letter.toLowerCase(),
        flags,
        size,
        places === undefined ? undefined : checkedLength(Number(places)),
        values[last],
        types[last],
      )
      const cased = letter < 'a' ? text.toUpperCase() : text
      return flags.includes('-') ? cased.padEnd(size) : cased.padStart(size)
    },
  )
}

/** Formats by a pattern such as `#,##0.00`. */
export function decimalFormat(number: Scaled, pattern: string): string {
  const [, prefix, whole, fraction = '', suffix] = /^([^#0,.]*)([#0,]*)(?:\.([#0]*))?([^;]*)/s.exec(pattern)!
  if (/^E0|[#0,.]/.test(suffix.replace(/'[^']*'/g, ''))) {
    fail('INVALID_PARAMETER_VALUE', `The pattern '${pattern}' must have one run of digits, and no exponent.`)
  }
  const scale = number.scale - ((prefix + suffix).includes('%') ? 2 : 0)
  const [digits, decimals = ''] = formatDecimal(
    rescale(absolute(number.unscaled), scale, fraction.length, 'halfEven'),
    fraction.length,
  ).split('.')
  const after = decimals.replace(/0+$/, '').padEnd(fraction.lastIndexOf('0') + 1, '0')
  const least = whole.replace(/[#,]/g, '').length || Number(!after || (whole !== '' && !fraction.includes('0')))
  const before = digits.replace(/^0+/, '').padStart(least, '0')
  const spaced = whole.includes(',') ? grouped(before, whole.length - whole.lastIndexOf(',') - 1) : before
  return `${number.unscaled < 0n ? '-' : ''}${prefix}${spaced}${after && `.${after}`}${suffix}`.replaceAll("'", '')
}
