/** Reads the arguments that several of a DataFrame's methods share. */
import { intConstant } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { JoinType } from '../plan/relation'

export type JoinTypeName =
  | 'inner'
  | 'cross'
  | 'left'
  | 'left_outer'
  | 'right'
  | 'right_outer'
  | 'full'
  | 'outer'
  | 'full_outer'
  | 'semi'
  | 'left_semi'
  | 'anti'
  | 'left_anti'
  // Other spellings, such as 'leftOuter', work too.
  | (string & {})

export function joinTypeOf(written: string): JoinType {
  const name = written
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/^left(?=semi|anti)|(?<=left|right|full)outer$/, '')
  if (name === 'outer') return 'full'
  if (['inner', 'cross', 'left', 'right', 'full', 'semi', 'anti'].includes(name)) return name as JoinType
  return fail(
    'UNSUPPORTED_JOIN_TYPE',
    `'${written}' is none of inner, cross, left, right, full, left_semi and left_anti.`,
  )
}

export const MAX_ROWS = 2 ** 31 - 1

export function rowCount(count: number): Expression {
  if (!Number.isInteger(count) && count !== Infinity)
    throw new RangeError(`A number of rows must be whole, not ${count}.`)
  return intConstant(Math.max(-MAX_ROWS, Math.min(count, MAX_ROWS)))
}

/** A seed is chosen when the step is made, so that every action on it sees the same rows. */
export const seedOf = (seed?: number | bigint): bigint => BigInt(seed ?? Math.floor(Math.random() * 2 ** 53))

export function checkFraction(fraction: number, withReplacement: boolean): number {
  if (fraction >= 0 && (withReplacement || fraction <= 1)) return fraction
  return fail(
    'INVALID_FRACTION',
    `The fraction must be ${withReplacement ? '0 or more' : 'from 0 to 1'}, not ${fraction}.`,
  )
}

/** The bounds of each part, from 0 to 1. */
export function splitBounds(weights: readonly number[]): [lower: number, upper: number][] {
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  if (!(total > 0) || weights.some((weight) => weight < 0)) {
    fail('INVALID_PARAMETER_VALUE', `The weights must not be negative, nor all 0: [${weights.join(', ')}].`)
  }
  let upper = 0
  return weights.map((weight) => [upper, (upper += weight / total)])
}
