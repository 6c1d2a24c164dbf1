import type { Command, ExplainMode } from './command'
import type { Expression } from './expression'
import type { Relation } from './relation'
import type { Field } from './types'
import type { Value } from './value'

export interface Rows {
  readonly fields: readonly Field[]
  readonly rows: readonly (readonly Value[])[]
  /** The session's time zone, in which timestamps are spelled. */
  readonly zone: string
}

/** The values of a statement's `:name` or `?` markers. */
export type Parameters = Readonly<Record<string, Expression>> | readonly Expression[]

/** What runs plans, as the API sees it: every call blocks until it has its answer. */
export interface Backend {
  /** Runs a command now, or resolves a query. Either way the result is a relation. */
  sql(text: string, parameters?: Parameters): Relation
  execute(command: Command): Relation
  /** Resolves the relation's files, schema and views now, and gives a small relation that stands for the result. */
  pin(relation: Relation): Relation
  schema(relation: Relation): readonly Field[]
  /** The fields that DDL text names, such as `a int, b string`. */
  parseSchema(ddl: string): readonly Field[]
  collect(relation: Relation): Rows
  explain(relation: Relation, mode: ExplainMode): string
  /** Undefined for a key that is not set and has no default. */
  getSetting(key: string): string | undefined
}
