/** Exact arithmetic on unscaled decimals. */
export type Rounding = 'halfUp' | 'halfEven' | 'floor' | 'ceiling' | 'down'

export interface Scaled {
  readonly unscaled: bigint
  readonly scale: number
}

const POWERS = Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent))

export const pow10 = (exponent: number): bigint => POWERS[exponent] ?? 10n ** BigInt(exponent)
export const absolute = (n: bigint): bigint => (n < 0n ? -n : n)
export const fitsPrecision = (unscaled: bigint, precision: number): boolean => absolute(unscaled) < pow10(precision)
export const digitsOf = (n: bigint): number => absolute(n).toString().length

export function divideRounded(dividend: bigint, divisor: bigint, rounding: Rounding = 'halfUp'): bigint {
  const quotient = dividend / divisor
  const twiceRest = absolute(dividend % divisor) * 2n
  if (twiceRest === 0n || rounding === 'down') return quotient
  const negative = dividend < 0n !== divisor < 0n
  const away = negative ? quotient - 1n : quotient + 1n
  if (rounding === 'floor') return negative ? away : quotient
  if (rounding === 'ceiling') return negative ? quotient : away
  if (twiceRest !== absolute(divisor)) return twiceRest > absolute(divisor) ? away : quotient
  return rounding === 'halfUp' || quotient % 2n !== 0n ? away : quotient
}

export function rescale(unscaled: bigint, from: number, to: number, rounding: Rounding = 'halfUp'): bigint {
  if (to >= from) return unscaled * pow10(to - from)
  // Past the number's own digits every divisor rounds alike, and a huge power would be slow to build.
  const dropped = from - to > 80 ? Math.min(from - to, digitsOf(unscaled) + 1) : from - to
  return divideRounded(unscaled, pow10(dropped), rounding)
}

/** Reads `-12.5` or `1e-3`. The scale is negative for `1e3`. */
export function parseScaled(text: string): Scaled | undefined {
  const match = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/.exec(text)
  if (!match) return undefined
  const [, sign, whole, fraction = '', exponent = '0'] = match
  if (whole + fraction === '') return undefined
  return { unscaled: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) }
}

/** Plain digits, with exactly `scale` of them after the point. */
export function formatDecimal(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * pow10(-scale))
  const digits = String(absolute(unscaled)).padStart(scale + 1, '0')
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`
}

export const decimalToNumber = (unscaled: bigint, scale: number): number => Number(`${unscaled}e${-scale}`)
