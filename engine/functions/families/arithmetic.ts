import { divideRounded, pow10, rescale } from '../../plan/decimal-math'
import { fail, orNull } from '../../plan/errors'
import { castSql, duckdbType, raw, type Sql, sql } from '../../plan/sql-text'
import type { Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import type { CalendarInterval, Value } from '../../plan/value'
import { type BindSite, type Entry, type Evaluate, type Family, firstType, infix, macro, scalar } from '../core/entry'
import { type Implementation, literalAt, type Site, type SqlSite, type TypedSite } from '../core/entry'
import { decimalResult, hugeSql, wholeResult, wrapSql } from '../core/numbers'
import { ansiInterval, any, numeric, of, oneOf } from '../core/parameters'
import { exactDecimal, operandTypes, type Operator, resultType } from './arithmetic-types'
import { temporalArithmetic, TIME_ARITHMETIC } from './time-arithmetic'

export const DIVIDE_BY_ZERO = [
  'DIVIDE_BY_ZERO',
  'Division by zero. Use try_divide or try_mod to get NULL instead.',
] as const

const divides = (operator: Operator): boolean => !['+', '-', '*'].includes(operator)

function compute<N extends number | bigint>(operator: Operator, left: N, right: N): N {
  // The operators mean the same for two bigints as for two numbers.
  const [a, b] = [left as number, right as number]
  if (operator === '+') return (a + b) as N
  if (operator === '-') return (a - b) as N
  if (operator === '*') return (a * b) as N
  if (operator === '/' || operator === 'div') return (a / b) as N
  return (operator === 'pmod' && a % b < 0 ? ((a % b) + b) % b : a % b) as N
}

function onDecimals(operator: Operator, { types, type, ansi }: TypedSite): (a: bigint, b: bigint) => Value {
  const [left, right] = types.map((one) => (one as T.Decimals).scale)
  const common = Math.max(left, right)
  const aligned = (a: bigint, b: bigint): bigint =>
    compute(operator, rescale(a, left, common), rescale(b, right, common))
  if (type.kind !== 'decimal') return (a, b) => wholeResult(aligned(a, b), type, ansi)
  return (a, b) => {
    if (operator === '/')
      return decimalResult(divideRounded(a * pow10(right + type.scale), b * pow10(left)), type, ansi)
    const [exact, scale] = operator === '*' ? [a * b, left + right] : [aligned(a, b), common]
    return decimalResult(rescale(exact, scale, type.scale), type, ansi)
  }
}

/** Spark adds a negative divisor to the remainder in Java's int or long, where the sum wraps around. */
const sumBits = (type: T.DataType): number => Math.max(32, T.bitsOf(type))

const wholePmod = (a: bigint, b: bigint, type: T.DataType): bigint =>
  a % b < 0n ? BigInt.asIntN(sumBits(type), (a % b) + b) % b : a % b

function wrappedSum(a: Sql, b: Sql, type: T.DataType): Sql {
  const [sum, half] = [sql`CAST(${a} AS HUGEINT) + ${b}`, raw(String(1n << BigInt(sumBits(type) - 1)))]
  return sql`CASE WHEN ${sum} + ${half} < 0 THEN ${sum} + ${half} + ${half} ELSE ${sum} END`
}

function evaluator(operator: Operator, site: TypedSite): Evaluate {
  const { type, types, ansi } = site
  let evaluate: (a: never, b: never) => Value
  if (types[0].kind === 'decimal') evaluate = onDecimals(operator, site)
  else if (type.kind === 'double') evaluate = (a: number, b: number) => compute(operator, a, b)
  else if (type.kind === 'float') evaluate = (a: number, b: number) => Math.fround(compute(operator, a, b))
  else if (operator === 'pmod')
    evaluate = (a: bigint, b: bigint) => wholeResult(wholePmod(BigInt(a), BigInt(b), type), type, ansi)
  else evaluate = (a: bigint, b: bigint) => wholeResult(compute(operator, BigInt(a), BigInt(b)), type, ansi)
  if (!divides(operator)) return evaluate
  return (a: never, b: never) => (Number(b) !== 0 ? evaluate(a, b) : ansi ? fail(...DIVIDE_BY_ZERO) : null)
}

function decimalSql(operator: Operator, [a, b]: readonly Sql[], { types, type, ansi }: SqlSite): Sql | undefined {
  const [left, right] = types as T.Decimals[]
  const exact = exactDecimal(operator, left, right)
  // Past 38 digits, DuckDB's answer is Spark's where nothing is rounded and an overflow is an error.
  const isUnrounded = exact.scale === (type as T.Decimals).scale && (operator === '*' || left.scale === right.scale)
  if (divides(operator) || (exact.precision > T.MAX_PRECISION && !(ansi && isUnrounded))) return undefined
  // DuckDB computes in the width of the operands, so they are widened first.
  const wide = (value: Sql, { scale }: T.Decimals): Sql =>
    castSql(value, T.decimal((type as T.Decimals).precision, scale))
  return castSql(sql`${wide(a, left)} ${raw(operator)} ${wide(b, right)}`, type)
}

function divisionSql(operator: Operator, [a, b]: readonly Sql[], site: SqlSite): Sql {
  const divisor = literalAt<number>(site, 1)
  const mayBeNegative = T.isIntegral(site.type) && !(divisor! > 0)
  const remainder = mayBeNegative ? sql`CASE WHEN ${b} = -1 THEN ${a} % 1 ELSE ${a} % ${b} END` : sql`${a} % ${b}`
  let result = operator === '/' ? sql`${a} / ${b}` : operator === 'div' ? sql`${a} // ${b}` : remainder
  if (operator === 'pmod') {
    const sum = mayBeNegative ? wrappedSum(remainder, b, site.type) : sql`(${remainder}) + ${b}`
    result = sql`CASE WHEN (${remainder}) < 0 THEN (${sum}) % ${b} ELSE ${remainder} END`
  }
  if (divisor) return castSql(result, site.type)
  const onZero = site.ansi ? sql`CASE WHEN ${a} IS NOT NULL THEN ${site.fail(...DIVIDE_BY_ZERO)} END` : sql`NULL`
  return castSql(sql`CASE WHEN ${b} = 0 THEN ${onZero} ELSE ${result} END`, site.type)
}

function operatorSql(operator: Operator, args: readonly Sql[], site: SqlSite): Sql | undefined {
  if (site.types[0].kind === 'decimal') return decimalSql(operator, args, site)
  if (divides(operator)) return divisionSql(operator, args, site)
  const [a, b] = args
  if (site.ansi || T.isFloating(site.type)) return sql`(${a} ${raw(operator)} ${b})`
  return wrapSql(sql`${hugeSql(a)} ${raw(operator)} ${b}`, site.type)
}

const isTemporal = ({ types }: BindSite): boolean =>
  types.some((type) => T.isDatetime(type) || T.isAnsiInterval(type) || type.kind === 'interval')

/** Days added to a date are named as the function that adds them. */
function operatorLabel(args: readonly string[], site: Site): string {
  const place = site.types.findIndex(({ kind }) => kind === 'date')
  const other = site.types[1 - place]
  if (place < 0 || !(T.isIntegral(other) || other.kind === 'void') || (site.name === '-' && place === 1))
    return infix(args, site)
  return `date_${site.name === '+' ? 'add' : 'sub'}(${args[place]}, ${args[1 - place]})`
}

function arithmetic(operator: Operator, doc: string): Implementation {
  return {
    doc,
    args: { left: any, right: any },
    label: operator === 'pmod' ? undefined : operatorLabel,
    unify: (site) => (isTemporal(site) ? site.types : operandTypes(operator, site)),
    expand: (_, site) => (isTemporal(site) ? temporalArithmetic(operator, site) : undefined),
    returns: ({ types }) => resultType(operator, types),
    nullable: ({ args, types, ansi }) =>
      divides(operator) || (types[0].kind === 'decimal' && !ansi) || args.some((one) => one.nullable),
    sql: (args, site) => operatorSql(operator, args, site),
    prepare: (site) => evaluator(operator, site),
  }
}

/** Gives NULL where `prepare`'s function, with ANSI on, would fail. */
export function attempted(prepare: (site: TypedSite) => Evaluate): (site: TypedSite) => Evaluate {
  return (site) => {
    const evaluate = prepare({ ...site, ansi: true })
    return (...values) => orNull(() => evaluate(...values))
  }
}

function attemptTemporal(operator: Operator, site: BindSite): Typed {
  const tolerant = { ...site, cast: (value: Typed, type: T.DataType) => site.cast(value, type, 'try') }
  const plain = temporalArithmetic(operator, tolerant)
  const hasTwin = plain.kind === 'scalar' && Object.hasOwn(TIME_ARITHMETIC, plain.name)
  return hasTwin ? { ...plain, name: `${plain.name}?`, nullable: true } : plain
}

function tryArithmetic(operator: Operator, doc: string): Entry {
  const plain = arithmetic(operator, doc)
  return scalar({
    ...plain,
    label: undefined,
    unify: undefined,
    nullable: true,
    expand(args, site) {
      if (isTemporal(site)) return attemptTemporal(operator, site)
      const types = operandTypes(operator, site)
      if (types.every((type, i) => T.sameType(type, site.types[i]))) return undefined
      return site.call(site.name, ...args.map((operand, i) => site.cast(operand, types[i], 'try')))
    },
    sql(args, site) {
      if (T.isFloating(site.type)) return operatorSql(operator, args, { ...site, ansi: false })
      if (!T.isIntegral(site.type) || divides(operator)) return undefined
      return sql`TRY_CAST(${hugeSql(args[0])} ${raw(operator)} ${args[1]} AS ${duckdbType(site.type)})`
    },
    prepare: attempted(plain.prepare!),
  })
}

function signed(sign: (n: bigint) => bigint, onDouble: (n: number) => number): (site: TypedSite) => Evaluate {
  return ({ type, ansi }) => {
    if (T.isFloating(type)) return onDouble
    if (type.kind === 'decimal') return sign
    if (type.kind === 'interval') return ([months, days, micros]: CalendarInterval) => [0 - months, 0 - days, -micros]
    return (n: number | bigint) => wholeResult(sign(BigInt(n)), type, ansi || T.isAnsiInterval(type))
  }
}

const signable = oneOf(numeric, ansiInterval, of(T.CALENDAR_INTERVAL))
const mayWrap = ({ type, ansi }: SqlSite): boolean => !ansi && T.isIntegral(type)

const attemptedTwins = Object.entries(TIME_ARITHMETIC).map(([name, entry]): [string, Entry] => [
  `${name}?`,
  scalar({ ...entry, sql: undefined, prepare: attempted(entry.prepare!) }),
])

export const ARITHMETIC: Family = {
  '+': scalar(arithmetic('+', 'The sum of two numbers, or a time plus an interval.')),
  '-': scalar(arithmetic('-', 'The difference of two numbers or times, or a time less an interval.')),
  '*': scalar(arithmetic('*', 'The product of two numbers, or of an interval and a number.')),
  '/': scalar(arithmetic('/', 'The quotient, with its fraction.')),
  '%': scalar(arithmetic('%', 'The remainder, with the sign of the left side.')),
  div: scalar(arithmetic('div', 'The whole part of the quotient.')),
  mod: scalar({ ...arithmetic('%', 'The remainder, with the sign of the first argument.'), label: undefined }),
  pmod: scalar(arithmetic('pmod', 'The remainder, made positive by adding the divisor.')),
  try_add: tryArithmetic('+', 'The sum, or NULL if it overflows.'),
  try_subtract: tryArithmetic('-', 'The difference, or NULL if it overflows.'),
  try_multiply: tryArithmetic('*', 'The product, or NULL if it overflows.'),
  try_divide: tryArithmetic('/', 'The quotient, or NULL if the divisor is 0.'),
  try_mod: tryArithmetic('%', 'The remainder, or NULL if the divisor is 0.'),
  negative: scalar({
    doc: 'The value with its sign changed.',
    args: { value: signable },
    aliases: ['(-)'],
    label: ([value], { name }) => (name === 'negative' ? `negative(${value})` : `(- ${value})`),
    returns: firstType,
    sql: ([value], site) => (mayWrap(site) ? wrapSql(sql`-${hugeSql(value)}`, site.type) : sql`(- ${value})`),
    prepare: signed(
      (n) => -n,
      (n) => -n,
    ),
  }),
  positive: macro({
    doc: 'The value itself.',
    args: { value: signable },
    label: ([value]) => `(+ ${value})`,
    expand: ([value]) => value,
  }),
  abs: scalar({
    doc: 'The value without its sign.',
    args: { value: oneOf(numeric, ansiInterval) },
    returns: firstType,
    sql: ([value], site) => (mayWrap(site) ? wrapSql(sql`abs(${hugeSql(value)})`, site.type) : sql`abs(${value})`),
    prepare: signed((n) => (n < 0n ? -n : n), Math.abs),
  }),
  ...Object.fromEntries(Object.entries(TIME_ARITHMETIC).map(([name, entry]) => [name, scalar(entry)])),
  ...Object.fromEntries(attemptedTwins),
}
