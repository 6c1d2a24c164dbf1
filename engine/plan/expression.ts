import type { Position } from './errors'
import type { ClosureRef } from './rdd'
import type { Relation } from './relation'
import type { DataType } from './types'
import type { Value } from './value'

export interface Ordering<E> {
  readonly expression: E
  readonly descending: boolean
  readonly nullsFirst: boolean
}

export type Bound<E> =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: E }

export interface Frame<E> {
  readonly unit: 'rows' | 'range'
  readonly start: Bound<E>
  readonly end: Bound<E>
}

export interface WindowOf<E> {
  readonly partitionBy: readonly E[]
  readonly orderBy: readonly Ordering<E>[]
  readonly frame?: Frame<E>
}

export interface Call {
  readonly kind: 'call'
  /** A function's name, or an operator: `+`, `=`, `and`, `in`, `when`. */
  readonly name: string
  readonly args: readonly Expression[]
  readonly distinct?: boolean
  readonly filter?: Expression
  readonly ignoreNulls?: boolean
  readonly withinGroup?: readonly Ordering<Expression>[]
}

/** An expression as it was written, before names and types are resolved. */
export type Expression = { readonly position?: Position } & (
  | { readonly kind: 'literal'; readonly type: DataType; readonly value: Value }
  /** `planId` names the DataFrame that the column was taken from, which tells the sides of a join apart. */
  | { readonly kind: 'column'; readonly parts: readonly string[]; readonly planId?: number }
  | {
      readonly kind: 'star'
      readonly qualifier: readonly string[]
      readonly except?: readonly (readonly string[])[]
      /** Only the columns whose whole names match this regular expression. */
      readonly matching?: string
      readonly planId?: number
    }
  | Call
  | { readonly kind: 'alias'; readonly child: Expression; readonly names: readonly string[] }
  /** A type given as text is DDL. */
  | { readonly kind: 'cast'; readonly child: Expression; readonly to: DataType | string; readonly safe?: boolean }
  /** `date '2024-02-29'` and its kin, whose value depends on the time zone and the clock. */
  | { readonly kind: 'typedText'; readonly type: DataType; readonly text: string }
  | ({ readonly kind: 'ordering' } & Ordering<Expression>)
  | { readonly kind: 'window'; readonly call: Expression; readonly window: WindowOf<Expression> }
  | { readonly kind: 'extract'; readonly child: Expression; readonly key: Expression }
  | { readonly kind: 'lambda'; readonly parameters: readonly string[]; readonly body: Expression }
  | { readonly kind: 'text'; readonly sql: string }
  | { readonly kind: 'scalarSubquery' | 'exists'; readonly query: Relation }
  | { readonly kind: 'inSubquery'; readonly values: readonly Expression[]; readonly query: Relation }
  | ({ readonly kind: 'udf'; readonly args: readonly Expression[] } & Udf)
)

/** A function that the user wrote. */
export interface Udf {
  readonly name: string
  readonly closure: ClosureRef
  readonly returns: DataType | string
  /** It takes the arguments of all the rows of a group at once, as an array of structs. */
  readonly aggregates?: boolean
}
