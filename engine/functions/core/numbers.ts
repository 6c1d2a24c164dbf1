/** What the arithmetic, the casts and the aggregates share about the ranges of numbers. */
import { fitsPrecision, formatDecimal, parseScaled, type Scaled } from '../../plan/decimal-math'
import { fail } from '../../plan/errors'
import { castSql, type Sql, sql } from '../../plan/sql-text'
import { bitsOf, type DataType, type Decimals, typeSql } from '../../plan/types'

export const ANSI_ADVICE = 'set spark.sql.ansi.enabled to false'

/** How many bits hold a value of an integral or interval type. */
export const storedBits = (type: DataType): number => bitsOf(type) || (type.kind === 'yearMonth' ? 32 : 64)

export const fitsBits = (n: bigint, bits: number): boolean => BigInt.asIntN(bits, n) === n

/** The engine's value for a whole number, wrapped around to fit its type. */
export function wrapped(n: bigint, type: DataType): number | bigint {
  const bits = storedBits(type)
  return bits === 64 ? BigInt.asIntN(64, n) : Number(BigInt.asIntN(bits, n))
}

export function overflow(type: DataType): never {
  if (bitsOf(type) === 0) fail('INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION', 'The interval is too large.')
  fail(
    bitsOf(type) < 32 ? 'BINARY_ARITHMETIC_OVERFLOW' : 'ARITHMETIC_OVERFLOW',
    `The result does not fit in ${typeSql(type)}. Cast to a wider type, or use a try_ function to get NULL.`,
  )
}

/** The value for a whole result. One that is too large fails if `checked`, and otherwise wraps around. */
export function wholeResult(n: bigint, type: DataType, checked = true): number | bigint {
  return checked && !fitsBits(n, storedBits(type)) ? overflow(type) : wrapped(n, type)
}

/** The value for a decimal result. One that is too large fails if `checked`, and otherwise is NULL. */
export function decimalResult(unscaled: bigint, type: Decimals, checked: boolean): bigint | null {
  if (fitsPrecision(unscaled, type.precision)) return unscaled
  if (!checked) return null
  return fail(
    'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
    `${formatDecimal(unscaled, type.scale)} does not fit in ${typeSql(type)}. To get NULL, ${ANSI_ADVICE}.`,
  )
}

/** The decimal digits of a finite double, as it prints. */
export const scaledOf = (n: number): Scaled => parseScaled(String(n))!

/** SQL that wraps a HUGEINT around to fit an integral type. */
export function wrapSql(wide: Sql, type: DataType): Sql {
  const half = 1n << BigInt(bitsOf(type) - 1)
  return castSql(sql`((${wide} + ${half}) & ${2n * half - 1n}) - ${half}`, type)
}

export const hugeSql = (value: Sql): Sql => sql`CAST(${value} AS HUGEINT)`
export const NAN = sql`CAST('NaN' AS DOUBLE)`

const MAX_LENGTH = 100_000_000

/** The length of an array or string that is about to be made. The limit keeps a slip from taking all the memory. */
export function checkedLength(length: number): number {
  if (length <= MAX_LENGTH) return length
  return fail('COLLECTION_SIZE_LIMIT_EXCEEDED', `A value of ${length} elements is too long: the limit is 100 million.`)
}
