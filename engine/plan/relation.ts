import type { Position } from './errors'
import type { Expression, Ordering } from './expression'
import type { ClosureRef, RddNode } from './rdd'
import type { ReadSpec } from './source'
import type { Field } from './types'
import type { Value } from './value'

export interface Sample {
  readonly kind: 'sample'
  readonly lower: number
  readonly upper: number
  readonly withReplacement: boolean
  readonly seed: bigint
}

export type JoinType = 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti'
export type SetOperator = 'union' | 'intersect' | 'except'
export type RowOperator = 'map' | 'flatMap' | 'filter' | 'mapPartitions'

/** How a closure sees a row: as a `Row`, or as its only value, as in a Dataset of strings. */
export type RowShape = 'row' | 'value'

export interface Cte {
  readonly name: string
  readonly query: Relation
}

export interface PivotSpec {
  readonly column: Expression
  /** Found by a query when absent. */
  readonly values?: readonly Expression[]
}

export interface UnpivotGroup {
  readonly columns: readonly Expression[]
  readonly label?: string
}

export type Grouping =
  | { readonly kind: 'keys'; readonly keys: readonly Expression[] }
  | { readonly kind: 'sets'; readonly keys?: readonly Expression[]; readonly sets: readonly (readonly Expression[])[] }

type Leaf =
  | { readonly kind: 'oneRow' }
  | { readonly kind: 'local'; readonly fields: readonly Field[]; readonly rows: readonly (readonly Value[])[] }
  | { readonly kind: 'values'; readonly rows: readonly (readonly Expression[])[] }
  | {
      readonly kind: 'range'
      readonly start: bigint
      readonly end: bigint
      readonly step: bigint
      readonly partitions?: number
    }
  | { readonly kind: 'read'; readonly read: ReadSpec }
  | { readonly kind: 'table'; readonly name: readonly string[] }
  | { readonly kind: 'tableFunction'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'rdd'; readonly rdd: RddNode; readonly fields: readonly Field[] }
  /** A result that the backend has computed and holds. */
  | { readonly kind: 'kept'; readonly handle: number; readonly fields: readonly Field[] }
  /** A relation that the backend has already resolved and keeps: see `Backend.pin`. */
  | { readonly kind: 'pinned'; readonly handle: number }

type Unary = { readonly input: Relation } & (
  | { readonly kind: 'project'; readonly items: readonly Expression[]; readonly having?: Expression }
  | { readonly kind: 'filter'; readonly condition: Expression }
  | {
      readonly kind: 'aggregate'
      readonly grouping: Grouping
      readonly items: readonly Expression[]
      readonly having?: Expression
      /** SQL's rules: a key may be an ordinal or an alias. The API puts the keys before the items instead. */
      readonly fromSql?: boolean
    }
  | {
      readonly kind: 'pivot'
      /** All the columns that are not otherwise used, when absent. */
      readonly keys?: readonly Expression[]
      readonly pivot: PivotSpec
      readonly aggregates: readonly Expression[]
    }
  | {
      readonly kind: 'unpivot'
      readonly ids?: readonly Expression[]
      readonly groups?: readonly UnpivotGroup[]
      readonly variableName: string
      readonly valueNames: readonly string[]
      readonly keepNulls: boolean
    }
  | {
      readonly kind: 'sort'
      readonly order: readonly Ordering<Expression>[]
      readonly global: boolean
      readonly fromSql?: boolean
    }
  | { readonly kind: 'limit' | 'offset' | 'tail'; readonly count: Expression }
  | { readonly kind: 'distinct'; readonly columns?: readonly string[] }
  | { readonly kind: 'alias'; readonly name: string; readonly columns?: readonly string[] }
  | { readonly kind: 'toDF'; readonly names: readonly string[] }
  | { readonly kind: 'withColumns'; readonly columns: readonly (readonly [name: string, value: Expression])[] }
  | { readonly kind: 'rename'; readonly names: readonly (readonly [from: string, to: string])[] }
  | { readonly kind: 'drop'; readonly columns: readonly (string | Expression)[] }
  | {
      readonly kind: 'lateralView'
      readonly generator: Expression
      readonly outer: boolean
      readonly name: string
      readonly columns: readonly string[]
    }
  | { readonly kind: 'with'; readonly ctes: readonly Cte[] }
  | { readonly kind: 'hint'; readonly name: string; readonly args: readonly Expression[] }
  | (Sample & {
      /** Sorts each partition first, so that the parts of a `randomSplit` do not overlap. */
      readonly sorted?: boolean
    })
  | {
      readonly kind: 'repartition'
      readonly partitions?: number
      readonly by: readonly Expression[]
      readonly shuffle: boolean
    }
  | {
      readonly kind: 'mapRows'
      readonly operator: RowOperator
      readonly closure: ClosureRef
      readonly shape: RowShape
      /** The input's, when absent. */
      readonly fields?: readonly Field[]
    }
)

type Binary = { readonly left: Relation; readonly right: Relation } & (
  | {
      readonly kind: 'join'
      readonly type: JoinType
      readonly condition?: Expression
      readonly using?: readonly string[] | 'natural'
      readonly lateral?: boolean
    }
  | {
      readonly kind: 'setOperation'
      readonly operator: SetOperator
      readonly all: boolean
      readonly byName?: 'exact' | 'allowMissing'
    }
)

/** A query as it was written, by the API or in SQL. Its nodes follow Spark Connect's relations. */
export type Relation = { readonly planId?: number; readonly position?: Position } & (Leaf | Unary | Binary)

export type RelationOf<K extends Relation['kind']> = Relation & { readonly kind: K }
