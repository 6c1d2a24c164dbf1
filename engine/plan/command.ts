import type { Expression, Udf } from './expression'
import type { Relation } from './relation'
import type { Options, SaveMode, WriteSpec } from './source'
import type { Field } from './types'

export type ExplainMode = 'simple' | 'extended' | 'codegen' | 'cost' | 'formatted'
export type ViewScope = 'temporary' | 'global' | 'permanent'
type Name = readonly string[]

/** A statement that changes or describes the session. Each gives a relation, which may have no columns. */
export type Command =
  | {
      readonly kind: 'createView'
      readonly name: Name
      readonly query: Relation
      readonly scope: ViewScope
      readonly ifExists: 'error' | 'replace' | 'ignore'
      readonly columns?: readonly string[]
      /** The query's SQL, which is what a permanent view stores. */
      readonly text?: string
    }
  | {
      readonly kind: 'createTable'
      readonly name: Name
      readonly mode: SaveMode
      readonly format: string
      readonly options: Options
      readonly partitionBy: readonly string[]
      readonly fields?: readonly Field[]
      readonly query?: Relation
    }
  | {
      readonly kind: 'insert'
      readonly name: Name
      readonly query: Relation
      readonly overwrite: boolean
      readonly columns?: readonly string[] | 'byName'
      readonly partition?: readonly (readonly [column: string, value: Expression | undefined])[]
    }
  | { readonly kind: 'write'; readonly query: Relation; readonly write: WriteSpec }
  | { readonly kind: 'drop'; readonly what: 'table' | 'view'; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: 'truncate' | 'showColumns' | 'refresh'; readonly name: Name }
  | { readonly kind: 'createDatabase'; readonly name: string; readonly ifNotExists: boolean }
  | { readonly kind: 'dropDatabase'; readonly name: string; readonly ifExists: boolean; readonly cascade: boolean }
  | { readonly kind: 'use'; readonly name: string }
  | { readonly kind: 'set'; readonly key?: string; readonly value?: string }
  | { readonly kind: 'reset'; readonly key?: string }
  | {
      readonly kind: 'show'
      readonly what: 'tables' | 'views' | 'databases' | 'functions'
      readonly database?: string
      readonly pattern?: string
    }
  | { readonly kind: 'describe'; readonly query: Relation }
  | { readonly kind: 'describeFunction'; readonly name: string }
  | { readonly kind: 'explain'; readonly query: Relation; readonly mode: ExplainMode }
  | {
      readonly kind: 'cacheTable'
      readonly name: Name
      readonly lazy: boolean
      readonly level?: string
      readonly query?: Relation
    }
  | { readonly kind: 'uncacheTable'; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: 'clearCache' }
  | { readonly kind: 'registerFunction'; readonly udf: Udf }

export type CommandOf<K extends Command['kind']> = Command & { readonly kind: K }
