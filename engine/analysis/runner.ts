import type { ExplainMode } from '../plan/command'
import type { Plan } from '../plan/plan'
import type { Relation } from '../plan/relation'
import type { ReadSpec, Source, WriteSpec } from '../plan/source'
import type { Value } from '../plan/value'

/** A query before and after analysis. */
export interface Analysis {
  readonly parsed: Relation
  readonly analyzed: Plan
}

/** What the analyzer and the commands need from the backend that runs plans. Plans arrive analysed, not optimized. */
export interface Runner {
  resolveSource(read: ReadSpec): Promise<Source>
  collect(plan: Plan): Promise<readonly (readonly Value[])[]>
  /** Like `collect`, for a one-row plan of constants: it is no job of the user's. */
  evaluate(plan: Plan): Promise<readonly Value[]>
  write(plan: Plan, write: WriteSpec): Promise<void>
  explain(analysis: Analysis, mode: ExplainMode): Promise<string>
  /** `level` is the name of a storage level. */
  cache(plan: Plan, level: string | undefined, name: string): Promise<void>
  /** Drops the plan's cache entry, or every entry. */
  uncache(plan?: Plan): Promise<void>
}
