/**
 * Spark gives the product of two prices over 30 digits, which DuckDB computes in 128 bits, at many times the cost of 64.
 * Real values nearly always fit in 64. Left to itself DuckDB computes them there, exactly, and fails on one that does
 * not fit. So a query that can be started again is first tried that way.
 */
import { castSql, raw, type Sql, sql } from '../../plan/sql-text'
import type { Typed, TypedCall } from '../../plan/typed'
import { decimal, type Decimals, isIntegral } from '../../plan/types'

const NARROW_DIGITS = 18
/** With more digits after the point, too few are left before it for the attempt to be worth making. */
const LARGEST_SCALE = 10

const scaleOf = ({ type }: Typed): number => (type as Decimals).scale

/** Whether this is a sum, difference or product of decimals in which Spark rounds nothing. */
function isExactStep(expression: Typed): expression is TypedCall {
  if (expression.kind !== 'scalar' || expression.type.kind !== 'decimal') return false
  if (!['+', '-', '*'].includes(expression.name)) return false
  const [a, b] = expression.args.map(scaleOf)
  const scale = expression.name === '*' ? a + b : Math.max(a, b)
  return scale === expression.type.scale && scale <= LARGEST_SCALE
}

const wholeNumberIn = (expression: Typed): Typed | undefined =>
  expression.kind === 'cast' && expression.implicit && isIntegral(expression.child.type) && scaleOf(expression) === 0
    ? expression.child
    : undefined

const isShort = ({ type }: Typed): boolean => (type as Decimals).precision <= NARROW_DIGITS

function hasShortLeaves(expression: Typed): boolean {
  if (isShort(expression) || wholeNumberIn(expression)) return true
  return isExactStep(expression) && expression.args.every(hasShortLeaves)
}

export const canNarrow = (expression: Typed): boolean =>
  isExactStep(expression) && !isShort(expression) && hasShortLeaves(expression)

/** The value, with its scale but not its precision. */
export function narrowSql(expression: Typed, compile: (leaf: Typed) => Sql): Sql {
  if (isExactStep(expression) && expression.args.every(hasShortLeaves)) {
    const [a, b] = expression.args.map((operand) => narrowSql(operand, compile))
    return sql`(${a} ${raw(expression.name)} ${b})`
  }
  if (isShort(expression)) return compile(expression)
  return castSql(compile(wholeNumberIn(expression)!), decimal(NARROW_DIGITS, 0))
}
