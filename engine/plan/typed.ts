import type { Position } from './errors'
import type { Ordering, WindowOf } from './expression'
import type { Plan } from './plan'
import type { ClosureRef } from './rdd'
import type { DataType, Field } from './types'
import type { Value } from './value'

interface HasType {
  readonly type: DataType
  readonly nullable: boolean
  /** How the expression is named, where that is not how it is computed. */
  readonly label?: string
  /** Where it stands in SQL text, for errors that happen while it runs. */
  readonly position?: Position
}

/** A column of a plan. Its id is what identifies it; the name is for people. */
export interface Attribute extends HasType, Field {
  readonly kind: 'attribute'
  readonly id: number
}

export interface Literal extends HasType {
  readonly kind: 'literal'
  readonly value: Value
}

/** A lambda's parameter. */
export interface Variable extends HasType {
  readonly kind: 'variable'
  readonly id: number
  readonly name: string
}

export interface TypedCall extends HasType {
  /** `analytic` is a function that exists only over a window, such as `rank`. */
  readonly kind: 'scalar' | 'aggregate' | 'analytic'
  readonly name: string
  readonly args: readonly Typed[]
  readonly distinct?: boolean
  readonly filter?: Typed
  readonly ignoreNulls?: boolean
  readonly withinGroup?: readonly Ordering<Typed>[]
}

/** `ansi` fails on a bad value, `try` gives NULL, and `legacy` gives NULL or wraps around. */
export type CastMode = 'ansi' | 'try' | 'legacy'

export interface Cast extends HasType {
  readonly kind: 'cast'
  readonly child: Typed
  readonly mode: CastMode
  readonly implicit: boolean
}

export interface Lambda extends HasType {
  readonly kind: 'lambda'
  readonly parameters: readonly Variable[]
  readonly body: Typed
}

export interface WindowCall extends HasType {
  readonly kind: 'window'
  readonly call: TypedCall
  readonly window: WindowOf<Typed>
}

export interface Subquery extends HasType {
  readonly kind: 'subquery'
  readonly form: 'scalar' | 'exists' | 'in'
  readonly plan: Plan
  /** The left side of IN. */
  readonly args: readonly Typed[]
}

export interface UdfCall extends HasType {
  readonly kind: 'udf'
  readonly name: string
  readonly closure: ClosureRef
  readonly args: readonly Typed[]
}

/** A value that depends on the partition, and on the row's place in it. */
export interface PartitionValue extends HasType {
  readonly kind: 'partitionValue'
  readonly name: 'rand' | 'randn' | 'randstr' | 'spark_partition_id' | 'monotonically_increasing_id'
  readonly seed: bigint
  /** How many characters `randstr` gives. */
  readonly length?: number
}

/** Makes rows, out of an array of structs. It lives only until the analyzer has built its `generate` node. */
export interface Generator extends HasType {
  readonly kind: 'generator'
  readonly name: string
  readonly child: Typed
  readonly outer: boolean
}

/** An expression whose names are resolved and whose Spark type is known. */
export type Typed =
  | Attribute
  | Literal
  | Variable
  | TypedCall
  | Cast
  | Lambda
  | WindowCall
  | Subquery
  | UdfCall
  | PartitionValue
  | Generator

/** An expression and the column that holds its value. */
export interface Named<E extends Typed = Typed> {
  readonly attribute: Attribute
  readonly expression: E
}

export function literal(type: DataType, value: Value): Literal {
  return { kind: 'literal', type, nullable: value === null, value }
}

export const passed = (attribute: Attribute): Named => ({ attribute, expression: attribute })

export function isPassed({ attribute, expression }: Named): boolean {
  return expression.kind === 'attribute' && expression.id === attribute.id
}

export function mapOrder<A, B>(order: readonly Ordering<A>[], change: (expression: A) => B): Ordering<B>[] {
  return order.map((key) => ({ ...key, expression: change(key.expression) }))
}

function mapCall(call: TypedCall, change: (child: Typed) => Typed): TypedCall {
  return {
    ...call,
    args: call.args.map(change),
    ...(call.filter && { filter: change(call.filter) }),
    ...(call.withinGroup && { withinGroup: mapOrder(call.withinGroup, change) }),
  }
}

/**
 * The expression with each direct child changed. A window's function is not a child, but its arguments are.
 * A subquery's plan is not entered.
 */
export function mapChildren(expression: Typed, change: (child: Typed) => Typed): Typed {
  const changed = (child: Typed): Typed => change(child)
  switch (expression.kind) {
    case 'attribute':
    case 'literal':
    case 'variable':
    case 'partitionValue':
      return expression
    case 'scalar':
    case 'aggregate':
    case 'analytic':
      return mapCall(expression, changed)
    case 'cast':
    case 'generator':
      return { ...expression, child: change(expression.child) }
    case 'lambda':
      return { ...expression, body: change(expression.body) }
    case 'subquery':
    case 'udf':
      return { ...expression, args: expression.args.map(changed) }
    case 'window': {
      const { window } = expression
      return {
        ...expression,
        call: mapCall(expression.call, changed),
        window: { ...window, partitionBy: window.partitionBy.map(changed), orderBy: mapOrder(window.orderBy, changed) },
      }
    }
  }
}

function callChildren({ args, filter, withinGroup }: TypedCall): readonly Typed[] {
  if (!filter && !withinGroup) return args
  return [...args, ...(filter ? [filter] : []), ...(withinGroup ?? []).map((key) => key.expression)]
}

export function childrenOf(expression: Typed): readonly Typed[] {
  switch (expression.kind) {
    case 'attribute':
    case 'literal':
    case 'variable':
    case 'partitionValue':
      return []
    case 'cast':
    case 'generator':
      return [expression.child]
    case 'lambda':
      return [expression.body]
    case 'subquery':
    case 'udf':
      return expression.args
    case 'window': {
      const { partitionBy, orderBy } = expression.window
      return [...callChildren(expression.call), ...partitionBy, ...orderBy.map((key) => key.expression)]
    }
    default:
      return callChildren(expression)
  }
}

/** The first part of the expression, from the top, that passes the test. */
export function findPart(expression: Typed, test: (part: Typed) => boolean): Typed | undefined {
  if (test(expression)) return expression
  for (const child of childrenOf(expression)) {
    const found = findPart(child, test)
    if (found) return found
  }
  return undefined
}

export function hasKind(expression: Typed, ...kinds: Typed['kind'][]): boolean {
  return findPart(expression, ({ kind }) => kinds.includes(kind)) !== undefined
}

/** Rewrites from the top, and does not enter what `replace` gave. */
export function replaceParts(expression: Typed, replace: (part: Typed) => Typed | undefined): Typed {
  return replace(expression) ?? mapChildren(expression, (child) => replaceParts(child, replace))
}
