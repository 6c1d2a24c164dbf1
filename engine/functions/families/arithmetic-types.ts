/** The types of `a + b` and its kin, where both are numbers. */
import { digitsOf } from '../../plan/decimal-math'
import type { Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType, type Decimals } from '../../plan/types'
import type { BindSite } from '../core/entry'
import { asDecimal, listTypes, widerType } from '../core/widening'

export type Operator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div'

/** Beside a decimal, a whole literal has only the digits that it needs. */
export function decimalOperand(operand: Typed): Decimals {
  const isWhole = operand.kind === 'literal' && operand.value !== null && T.bitsOf(operand.type) > 8
  return isWhole ? T.decimal(digitsOf(BigInt(operand.value as number)), 0) : asDecimal(operand.type)
}

export function mismatchedOperands(site: BindSite, wanted: string): never {
  const [left, right] = site.types
  if (widerType(left, right, site.ansi, 'refuse')) {
    site.mismatch('BINARY_OP_WRONG_TYPE', `it takes ${wanted}, not ${listTypes(site.types)}.`)
  }
  site.mismatch('BINARY_OP_DIFF_TYPES', `${listTypes(site.types)} do not go together. Cast one of them.`)
}

function numericOperands(site: BindSite): readonly DataType[] {
  const { types, ansi } = site
  if (!types.some(({ kind }) => kind === 'string' || kind === 'void')) return types
  if (types.every(({ kind }) => kind === 'void')) return [T.DOUBLE, T.DOUBLE]
  const [left, right] = ansi ? types : types.map((type) => (type.kind === 'string' ? T.DOUBLE : type))
  const wider = widerType(left, right, ansi)
  return wider ? [wider, wider] : types
}

export function operandTypes(operator: Operator, site: BindSite): readonly DataType[] {
  const types = numericOperands(site)
  if (!types.every(T.isNumeric)) mismatchedOperands(site, 'numbers')
  if (types.some(T.isFloating) && operator === 'div') mismatchedOperands(site, 'whole numbers, decimals or intervals')
  if (types.some(({ kind }) => kind === 'decimal') && !types.some(T.isFloating)) {
    return site.args.map((operand, i) => (T.isIntegral(operand.type) ? decimalOperand(operand) : types[i]))
  }
  const wider = operator === '/' ? T.DOUBLE : operator === 'div' ? T.BIGINT : widerType(types[0], types[1], site.ansi)!
  return [wider, wider]
}

/** The decimal that holds the exact result, which may have more than 38 digits. */
export function exactDecimal(operator: Operator, a: Decimals, b: Decimals): Decimals {
  if (operator === '*') return T.decimal(a.precision + b.precision + 1, a.scale + b.scale)
  const wholes = [a.precision - a.scale, b.precision - b.scale]
  if (operator === '/') {
    const scale = Math.max(6, a.scale + b.precision + 1)
    return T.decimal(wholes[0] + b.scale + scale, scale)
  }
  const scale = Math.max(a.scale, b.scale)
  return T.decimal(
    scale + (operator === '+' || operator === '-' ? Math.max(...wholes) + 1 : Math.min(...wholes)),
    scale,
  )
}

export function resultType(operator: Operator, [left, right]: readonly DataType[]): DataType {
  if (operator === 'div') return T.BIGINT
  if (left.kind !== 'decimal') return left
  const exact = exactDecimal(operator, left, right as Decimals)
  if (exact.precision <= T.MAX_PRECISION) return exact
  // Digits after the point give way, but six of them stay.
  const scale = Math.max(T.MAX_PRECISION - (exact.precision - exact.scale), Math.min(exact.scale, 6))
  return T.decimal(T.MAX_PRECISION, scale)
}
