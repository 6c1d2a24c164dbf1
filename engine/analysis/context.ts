import type { Environment } from '../functions/core/entry'
import type { Expression } from '../plan/expression'
import type { Plan } from '../plan/plan'
import type { Relation } from '../plan/relation'
import type { ReadSpec, Source } from '../plan/source'
import type { Attribute } from '../plan/typed'
import type { DataType } from '../plan/types'
import type { Value } from '../plan/value'
import type { Catalog, Namespace } from './catalog'
import type { Occurrences } from './occurrences'
import type { Scope } from './scope'
import type { Settings } from './settings'

/** A relation and the views that it saw when it was made. */
export interface Pin {
  readonly relation: Relation
  readonly namespace: Namespace
}

/** A WITH query, which is analysed anew for each use. */
export interface CommonTable {
  readonly query: Relation
  readonly context: Context
  used: boolean
}

/** What stays the same through the analysis of one query. */
export interface Analyzer extends Environment {
  readonly settings: Settings
  readonly catalog: Catalog
  readonly occurrences: Occurrences
  pin(handle: number): Pin
  /** The files and schema of a read. The same `read` object always gives the same source. */
  source(read: ReadSpec): Source
  /** The same, listed anew for each query, as a table's files are. */
  freshSource(read: ReadSpec): Source
  /** The rows of a plan. The same `owner` always gives the same rows. */
  rows(owner: object, plan: Plan): readonly (readonly Value[])[]
  /** The environment in which this call is bound. */
  forCall(call: Expression): Environment
}

/** Where in a query the analysis is. */
export interface Context {
  readonly analyzer: Analyzer
  readonly namespace: Namespace
  readonly commonTables: ReadonlyMap<string, CommonTable>
  /** The scopes of the queries around a subquery, the nearest first. */
  readonly outer: readonly Scope[]
  /** The views that are being expanded, to notice one that reads itself. */
  readonly views: readonly string[]
  readonly depth: number
}

export function newAttribute(
  { analyzer }: Context,
  name: string,
  of: { type: DataType; nullable: boolean },
): Attribute {
  return { kind: 'attribute', id: analyzer.nextId(), name, type: of.type, nullable: of.nullable }
}
