import { fail } from '../../plan/errors'
import { toHex } from '../../plan/format-value'
import { raw, type Sql, sql } from '../../plan/sql-text'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import { type Entry, type Family, macro, scalar, upperCaseLabel } from '../core/entry'
import { NAN } from '../core/numbers'
import * as P from '../core/parameters'
import { bigint, binary, double, int, oneOf, optional, string } from '../core/parameters'

type Unary = (x: Sql) => Sql

function unary(doc: string, js: (x: number) => number | null, toSql?: Unary, aliases?: readonly string[]): Entry {
  return scalar({
    doc,
    aliases,
    args: { x: double },
    label: upperCaseLabel,
    returns: T.DOUBLE,
    nullable: true,
    sql: toSql && (([x]) => toSql(x)),
    js,
  })
}

const direct =
  (name: string): Unary =>
  (x) =>
    sql`${raw(name)}(${x})`

// DuckDB fails outside a function's domain, where Spark gives NaN or NULL.
const finiteOnly =
  (name: string): Unary =>
  (x) =>
    sql`CASE WHEN isinf(${x}) THEN ${NAN} ELSE ${direct(name)(x)} END`
const unitOnly =
  (name: string): Unary =>
  (x) =>
    sql`CASE WHEN abs(${x}) > 1 THEN ${NAN} ELSE ${direct(name)(x)} END`
const positiveOnly =
  (name: string): Unary =>
  (x) =>
    sql`CASE WHEN ${x} > 0 THEN ${direct(name)(x)} END`
const logarithm = (log: (x: number) => number) => (x: number) => (x <= 0 ? null : log(x))

function roundHalfEven(x: number): number {
  const rounded = Math.round(x)
  return Math.abs(x % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

const UNSIGNED_MAX = 2n ** 64n - 1n

function convertBase(digits: string, from: number, to: number, ansi: boolean): string | null {
  const [, sign, body] = /^(-?)(.*)$/s.exec(digits.replace(/^ +| +$/g, ''))!
  if (sign + body === '' || from < 2 || from > 36 || Math.abs(to) < 2 || Math.abs(to) > 36) return null
  let n = 0n
  for (const character of body) {
    const digit = parseInt(character, from)
    if (Number.isNaN(digit) || n > UNSIGNED_MAX) break
    n = n * BigInt(from) + BigInt(digit)
  }
  if (n > UNSIGNED_MAX) n = ansi ? fail('ARITHMETIC_OVERFLOW', `'${digits}' needs more than 64 bits.`) : UNSIGNED_MAX
  const isHigh = n >= 2n ** 63n
  if (to > 0) return (!sign ? n : isHigh ? UNSIGNED_MAX : BigInt.asUintN(64, -n)).toString(to).toUpperCase()
  return (sign || isHigh ? '-' : '') + (isHigh ? 2n ** 64n - n : n).toString(-to).toUpperCase()
}

function widthBucket(value: number, from: number, to: number, count: bigint): bigint | null {
  const isUsable = count > 0n && count < 2n ** 63n - 1n && Number.isFinite(from) && Number.isFinite(to) && from !== to
  if (!isUsable || Number.isNaN(value)) return null
  if (from < to ? value < from : value > from) return 0n
  if (from < to ? value >= to : value <= to) return count + 1n
  return BigInt(Math.trunc((Number(count) * Math.abs(value - from)) / Math.abs(to - from))) + 1n
}

const measure = oneOf(double, P.ansiInterval)

export const MATH: Family = {
  acos: unary('The inverse cosine, in radians.', Math.acos, unitOnly('acos')),
  asin: unary('The inverse sine, in radians.', Math.asin, unitOnly('asin')),
  atan: unary('The inverse tangent, in radians.', Math.atan, direct('atan')),
  acosh: unary('The inverse hyperbolic cosine.', (x) => Math.log(x + Math.sqrt(x * x - 1))),
  asinh: unary('The inverse hyperbolic sine.', Math.asinh),
  atanh: unary('The inverse hyperbolic tangent.', Math.atanh),
  cos: unary('The cosine of an angle in radians.', Math.cos, finiteOnly('cos')),
  sin: unary('The sine of an angle in radians.', Math.sin, finiteOnly('sin')),
  tan: unary('The tangent of an angle in radians.', Math.tan, finiteOnly('tan')),
  cot: unary('The cotangent of an angle in radians.', (x) => 1 / Math.tan(x)),
  sec: unary('The secant of an angle in radians.', (x) => 1 / Math.cos(x)),
  csc: unary('The cosecant of an angle in radians.', (x) => 1 / Math.sin(x)),
  cosh: unary('The hyperbolic cosine.', Math.cosh, direct('cosh')),
  sinh: unary('The hyperbolic sine.', Math.sinh, direct('sinh')),
  tanh: unary('The hyperbolic tangent.', Math.tanh, direct('tanh')),
  cbrt: unary('The cube root.', Math.cbrt),
  sqrt: unary('The square root.', Math.sqrt, (x) => sql`CASE WHEN ${x} < 0 THEN ${NAN} ELSE sqrt(${x}) END`),
  exp: unary('e to this power.', Math.exp, direct('exp')),
  expm1: unary('e to this power, less 1.', Math.expm1),
  ln: { ...unary('The natural logarithm, or NULL from 0 down.', logarithm(Math.log), positiveOnly('ln')), label: 'ln' },
  log10: unary('The logarithm to base 10, or NULL from 0 down.', logarithm(Math.log10), positiveOnly('log10')),
  log2: unary(
    'The logarithm to base 2, or NULL from 0 down.',
    logarithm((x) => Math.log(x) / Math.LN2),
    (x) => sql`(${positiveOnly('ln')(x)} / ln(2))`,
  ),
  log1p: unary('The natural logarithm of 1 plus the value.', (x) => (x <= -1 ? null : Math.log1p(x))),
  degrees: unary('An angle in radians, as degrees.', (x) => x * (180 / Math.PI), direct('degrees')),
  radians: unary('An angle in degrees, as radians.', (x) => x * (Math.PI / 180), direct('radians')),
  rint: { ...unary('The nearest whole number, with halves going to the even one.', roundHalfEven), label: 'rint' },
  signum: scalar({
    doc: '-1, 0 or 1, as the value is below, at or above 0.',
    aliases: ['sign'],
    args: { x: measure },
    label: ([x], { name }) => `${name === 'sign' ? name : 'SIGNUM'}(${x})`,
    returns: T.DOUBLE,
    nullable: true,
    sql: ([x]) => sql`CASE WHEN isnan(${x}) OR ${x} = 0 THEN CAST(${x} AS DOUBLE) ELSE sign(${x}) END`,
  }),
  log: scalar({
    doc: 'The logarithm of the last argument to the base before it, or to e.',
    args: { base: double, x: optional(double) },
    label: (args) => (args.length === 1 ? `LOG(E(), ${args[0]})` : `LOG(${args.join(', ')})`),
    expand: (args, { call }) => (args.length === 1 ? call('ln', ...args) : undefined),
    returns: T.DOUBLE,
    nullable: true,
    sql: ([base, x]) => sql`(${positiveOnly('ln')(x)} / ${positiveOnly('ln')(base)})`,
  }),
  power: scalar({
    doc: 'The base raised to the exponent.',
    aliases: ['pow'],
    args: { base: double, exponent: double },
    label: (args, { name }) => `${name === 'pow' ? name : 'POWER'}(${args.join(', ')})`,
    returns: T.DOUBLE,
    sql: ([base, exponent]) =>
      sql`CASE WHEN abs(${base}) = 1 AND NOT isfinite(${exponent}) THEN ${NAN} ELSE pow(${base}, ${exponent}) END`,
  }),
  atan2: scalar({
    doc: 'The angle of the point (x, y), in radians.',
    args: { y: double, x: double },
    label: upperCaseLabel,
    returns: T.DOUBLE,
    js: (y: number, x: number) => Math.atan2(y + 0, x + 0),
  }),
  hypot: scalar({
    doc: 'The square root of the sum of two squares.',
    args: { a: double, b: double },
    label: upperCaseLabel,
    returns: T.DOUBLE,
    js: Math.hypot,
  }),
  e: macro({ doc: "Euler's number.", args: {}, label: 'E', expand: () => literal(T.DOUBLE, Math.E) }),
  pi: macro({ doc: 'The number π.', args: {}, label: 'PI', expand: () => literal(T.DOUBLE, Math.PI) }),
  factorial: scalar({
    doc: 'The factorial of a number from 0 to 20, and otherwise NULL.',
    args: { n: int },
    returns: T.BIGINT,
    nullable: true,
    sql: ([n]) => sql`CASE WHEN ${n} BETWEEN 0 AND 20 THEN CAST(factorial(${n}) AS BIGINT) END`,
  }),
  bin: scalar({
    doc: 'The binary digits of a number.',
    args: { n: bigint },
    returns: T.STRING,
    js: (n: bigint) => BigInt.asUintN(64, n).toString(2),
  }),
  hex: scalar({
    doc: 'The hexadecimal digits of a number, of bytes or of a string.',
    args: { value: oneOf(bigint, binary, string) },
    returns: T.STRING,
    js: (value: bigint | string | Uint8Array) =>
      typeof value === 'bigint' ? BigInt.asUintN(64, value).toString(16).toUpperCase() : toHex(Buffer.from(value)),
  }),
  unhex: scalar({
    doc: 'The bytes that hexadecimal digits spell, or NULL.',
    args: { digits: string },
    returns: T.BINARY,
    nullable: true,
    js: (digits: string) => fromHex(digits),
  }),
  conv: scalar({
    doc: 'A number written in one base, in another. A negative target base gives a signed result.',
    args: { digits: string, fromBase: int, toBase: int },
    returns: T.STRING,
    nullable: true,
    prepare:
      ({ ansi }) =>
      (digits: string, from: number, to: number) =>
        convertBase(digits, from, to, ansi),
  }),
  width_bucket: scalar({
    doc: 'Which of several equal buckets between two bounds holds the value, from 1.',
    args: { value: measure, min: measure, max: measure, buckets: bigint },
    unify: (site) =>
      site.types.slice(1, 3).every(({ kind }) => kind === site.types[0].kind)
        ? site.types
        : site.mismatch('UNEXPECTED_INPUT_TYPE', 'the value and its bounds must be of one kind.'),
    returns: T.BIGINT,
    nullable: true,
    js: (value: number, from: number, to: number, count: bigint) =>
      widthBucket(Number(value), Number(from), Number(to), count),
  }),
}

export function fromHex(digits: string): Uint8Array | null {
  return /^[\da-f]*$/i.test(digits)
    ? new Uint8Array(Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex'))
    : null
}
