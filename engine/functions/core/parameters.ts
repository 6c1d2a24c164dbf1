import { literal, type Literal } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import type { Value } from '../../plan/value'

export interface Parameter {
  /** What it takes, in an error and in the docs. */
  readonly describe: string
  /** Whether it takes the type as it is. */
  readonly accepts: (type: DataType) => boolean
  /** The type to which an argument of another type is cast, if that is allowed. */
  readonly convert: (type: DataType) => DataType | undefined
  readonly optional?: boolean
  readonly default?: Literal
  /** Takes this and all further arguments, of which there must be at least this many. */
  readonly rest?: number
  /** The argument must read no column. The function gets it as a literal. */
  readonly constant?: boolean
  /** In the DataFrame API, a string here is a value and not a column's name. */
  readonly plain?: boolean
  /** For a lambda: its parameters' types, from the arguments before it, and how few of them it may declare. */
  readonly lambda?: { readonly types: (types: readonly DataType[]) => readonly DataType[]; readonly atLeast?: number }
}

/** Spark's implicit casts of a function's argument. */
function castsImplicitly(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || T.sameType(from, to)) return true
  if (from.kind === 'array' && to.kind === 'array') return castsImplicitly(from.element, to.element)
  if (T.isNested(from) || T.isNested(to)) return false
  if (from.kind === 'string') return to.kind !== 'interval'
  if (to.kind === 'string') return from.kind !== 'interval'
  return (T.isNumeric(from) && T.isNumeric(to)) || (T.isDatetime(from) && T.isDatetime(to))
}

export function of(target: DataType): Parameter {
  return {
    describe: T.typeSql(target),
    accepts: (type) => T.sameType(type, target),
    convert: (type) => (castsImplicitly(type, target) ? target : undefined),
  }
}

/** Any type that passes the test. NULL becomes `usual`, and so does a string if `fromString` is set. */
function kindOf(
  describe: string,
  accepts: (type: DataType) => boolean,
  usual: DataType,
  fromString = false,
): Parameter {
  const convert = ({ kind }: DataType): DataType | undefined =>
    kind === 'void' || (fromString && kind === 'string') ? usual : undefined
  return { describe, accepts, convert }
}

export function oneOf(...choices: readonly Parameter[]): Parameter {
  return {
    describe: choices.map(({ describe }) => describe).join(' or '),
    accepts: (type) => choices.some(({ accepts }) => accepts(type)),
    convert: (type) => choices.map(({ convert }) => convert(type)).find(Boolean),
  }
}

/** Takes no cast but that of NULL. */
export function strict(parameter: Parameter): Parameter {
  return { ...parameter, convert: (type) => (type.kind === 'void' ? parameter.convert(type) : undefined) }
}

export const plain = (parameter: Parameter): Parameter => ({ ...parameter, plain: true })
export const constant = (parameter: Parameter): Parameter => ({ ...parameter, constant: true, plain: true })
export const rest = (parameter: Parameter, atLeast = 0): Parameter => ({ ...parameter, rest: atLeast })

/** A default shows in the result column's name, as it does in Spark. */
export function optional(parameter: Parameter, value?: Value): Parameter {
  const type = typeof value === 'boolean' ? T.BOOLEAN : typeof value === 'number' ? T.INT : T.STRING
  return { ...parameter, optional: true, default: value === undefined ? undefined : literal(type, value) }
}

export function lambda(types: (types: readonly DataType[]) => readonly DataType[], atLeast?: number): Parameter {
  return { ...any, describe: 'a lambda', lambda: { types, atLeast } }
}

export const any = kindOf('any type', () => true, T.VOID)
export const boolean = of(T.BOOLEAN)
export const int = of(T.INT)
export const bigint = of(T.BIGINT)
export const double = of(T.DOUBLE)
export const string = of(T.STRING)
export const text = plain(string)
export const binary = of(T.BINARY)
export const date = of(T.DATE)
export const timestamp = of(T.TIMESTAMP)
export const timestampNtz = of(T.TIMESTAMP_NTZ)
export const anyTimestamp = oneOf(timestamp, timestampNtz)
export const stringOrBinary = oneOf(string, binary)
export const numeric = kindOf('a number', T.isNumeric, T.DOUBLE, true)
export const integral = kindOf('a whole number', T.isIntegral, T.INT)
export const ansiInterval = kindOf('an interval', T.isAnsiInterval, T.DAY_TIME)
export const array = kindOf('an array', ({ kind }) => kind === 'array', T.arrayOf(T.VOID))
export const map = kindOf('a map', ({ kind }) => kind === 'map', T.mapOf(T.VOID, T.VOID))
export const struct = kindOf('a struct', ({ kind }) => kind === 'struct', T.structOf([]))

export const elementOf = (type: DataType): DataType => (type as T.ArrayOf).element
export const keyOf = (type: DataType): DataType => (type as T.MapOf).key
export const valueOf = (type: DataType): DataType => (type as T.MapOf).value
