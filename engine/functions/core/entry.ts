import type { Ordering } from '../../plan/expression'
import type { Sql } from '../../plan/sql-text'
import type { CastMode, Lambda, Typed } from '../../plan/typed'
import type { DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { Parameter } from './parameters'

/** The settings that change what an expression means. */
export interface Dialect {
  readonly ansi: boolean
  readonly zone: string
}

/** What the analyzer lends to a function while its call is resolved. */
export interface Environment extends Dialect {
  /** The time at which the query started, in microseconds. */
  readonly now: bigint
  readonly database: string
  /** The value of an expression that reads no column. */
  evaluate(expression: Typed): Value
  parseType(ddl: string): DataType
  nextId(): number
  /** The seed for a random call that has none: the one it had when it was first analysed, or else `fresh`. */
  seed(fresh: bigint): bigint
}

/** One use of a function. */
export interface Site extends Dialect {
  /** As it was called, which may be one of the entry's other names. */
  readonly name: string
  readonly args: readonly Typed[]
  readonly types: readonly DataType[]
  readonly withinGroup?: readonly Ordering<Typed>[]
}

/** A use that is being resolved. */
export interface BindSite extends Site {
  readonly environment: Environment
  call(name: string, ...args: readonly Typed[]): Typed
  cast(expression: Typed, type: DataType, mode?: CastMode): Typed
  lambda(types: readonly DataType[], body: (...variables: Typed[]) => Typed): Lambda
  /** Fails with a subclass of DATATYPE_MISMATCH. */
  mismatch(subclass: string, detail: string): never
}

/** A use whose result type is known. */
export interface TypedSite extends Site {
  readonly type: DataType
}

/** Takes the engine's values of the arguments' types, which each function annotates for itself. */
export type Evaluate = (...values: never[]) => Value

export interface Host {
  /** Tells this function apart from others with the same types. */
  readonly key: string
  readonly args: readonly DataType[]
  readonly returns: DataType
  readonly evaluate: Evaluate
  readonly takesNull?: boolean
  readonly volatile?: boolean
}

/** What the compiler lends to a function or a cast. */
export interface SqlTools extends Dialect {
  /** SQL that calls a JavaScript function. */
  host(host: Host, args: readonly Sql[]): Sql
  /** SQL that fails when it is evaluated. */
  fail(errorClass: string, detail: string): Sql
  /** A DuckDB lambda with fresh parameter names. It has as many as `body` declares. */
  lambda(body: (...parameters: Sql[]) => Sql): Sql
}

export interface AggregateClauses {
  readonly distinct?: boolean
  readonly where?: Sql
  /** Takes the rows in the order of a sort that comes before the aggregation. */
  readonly keepsOrder?: boolean
  readonly ignoreNulls?: boolean
}

/** A use that is being compiled. */
export interface SqlSite extends TypedSite, SqlTools {
  readonly windowed: boolean
  readonly ignoreNulls: boolean
  /** SQL that calls the entry's own JavaScript, for the cases that its SQL does not cover. */
  js(): Sql
  /** The body of the lambda in argument `place`, given these values. */
  apply(place: number, ...values: readonly Sql[]): Sql
  /** A call of one of DuckDB's aggregate or window functions, with this use's DISTINCT, FILTER and OVER. */
  over(name: string, args: readonly Sql[], clauses?: AggregateClauses): Sql
}

export interface Signature {
  readonly doc: string
  readonly args: Readonly<Record<string, Parameter>>
  readonly aliases?: readonly string[]
  /** Makes rows, and so can stand in FROM too. */
  readonly generates?: boolean
  /** Types that depend on several arguments, to which they are then cast. */
  readonly unify?: (site: BindSite) => readonly DataType[]
  /** The name of a result column, or the function's name in it. By default it is `name(arguments)`. */
  readonly label?: string | ((args: readonly string[], site: Site) => string)
  /** Gives another expression to use instead. Where it gives none, the entry's own code is used. */
  readonly expand?: (args: readonly Typed[], site: BindSite) => Typed | undefined
}

/** SQL is used where it is given and gives something, and JavaScript otherwise. Constants are folded by JavaScript. */
export interface Implementation extends Signature {
  readonly returns: DataType | ((site: BindSite) => DataType)
  /** By default, the result can be NULL when an argument can. */
  readonly nullable?: boolean | ((site: Site) => boolean)
  readonly sql?: (args: readonly Sql[], site: SqlSite) => Sql | undefined
  /** An aggregate's is given one argument: its group's rows, less those whose first value is NULL. */
  readonly js?: Evaluate
  /** Like `js`, for code that depends on the types, the settings or constant arguments. */
  readonly prepare?: (site: TypedSite) => Evaluate
  /** Without this, a NULL argument makes the result NULL, and the JavaScript is not called. */
  readonly takesNull?: boolean
  /** Gives another result at each call. */
  readonly volatile?: boolean
  /** The clauses that the function takes, beside those that all of its kind take. */
  readonly clauses?: { readonly ignoreNulls?: true; readonly withinGroup?: 'optional' | 'required' }
  /** An analytic function's window must be ordered, and may have a frame only if this is set. */
  readonly framed?: boolean
}

export type Entry =
  ({ readonly kind: 'scalar' | 'aggregate' | 'analytic' } & Implementation) | ({ readonly kind: 'macro' } & Signature)

export type Family = Readonly<Record<string, Entry>>

export const scalar = (entry: Implementation): Entry => ({ kind: 'scalar', ...entry })
export const aggregate = (entry: Implementation): Entry => ({ kind: 'aggregate', nullable: true, ...entry })
export const analytic = (entry: Implementation): Entry => ({ kind: 'analytic', nullable: false, ...entry })

/** A function that is written with other functions. */
export function macro(
  entry: Signature & { readonly expand: (args: readonly Typed[], site: BindSite) => Typed },
): Entry {
  return { kind: 'macro', ...entry }
}

export const firstType = ({ types }: Site): DataType => types[0]
export const infix = ([left, right]: readonly string[], { name }: Site): string => `(${left} ${name} ${right})`
export const upperCaseLabel = (args: readonly string[], { name }: Site): string =>
  `${name.toUpperCase()}(${args.join(', ')})`

/** The value of an argument that is a literal, as every constant parameter's is. Otherwise undefined. */
export function literalAt<V extends Value = Value>({ args }: Site, place: number): V | undefined {
  const argument = args[place]
  return argument?.kind === 'literal' ? (argument.value as V) : undefined
}
