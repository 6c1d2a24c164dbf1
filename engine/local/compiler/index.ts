/** Compiles a plan to DuckDB SQL that has Spark's meaning. */
import type { Plan } from '../../plan/plan'
import { type HostFunction, sql } from '../../plan/sql-text'
import { Compilation, type CompileOptions } from './compilation'
import { selectSql } from './plans'
import { repeatedAggregates } from './repeated'

export interface CompiledQuery {
  /** Its columns are the plan's, by position. A plan with none gets one that is NULL. */
  readonly sql: string
  readonly functions: readonly HostFunction[]
  /** An overflow may then be the attempt's own, and not the query's. */
  readonly isNarrowed: boolean
}

/** The plan must have no step that runs by partition. */
export function compileQuery(plan: Plan, options: CompileOptions): CompiledQuery {
  const compilation = new Compilation(options, repeatedAggregates(plan))
  const select = selectSql(plan, compilation, false)
  const { commonTables, functions, isNarrowed } = compilation
  return {
    sql: (commonTables.length > 0 ? sql`WITH ${commonTables} ${select}` : select).text,
    functions: [...functions.values()],
    isNarrowed,
  }
}
