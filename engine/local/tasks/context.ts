import type { ClosureRef } from '../../plan/rdd'
import type { Cell } from '../../plan/row'
import type { Format } from '../../sources/format'
import type { Peer } from '../threads/calls'
import type { EngineCallsForTasks, FeedRecipe, TaskSettings } from './task'

export type UserFunction = (...args: Cell[]) => Cell

/** What a running task has at hand. */
export interface TaskContext extends TaskSettings {
  readonly jobId: number
  readonly engine: Peer<EngineCallsForTasks>
  /** The cached partitions that this task reads from its own thread. */
  readonly kept: ReadonlyMap<string, unknown[][]>
  readonly formats: ReadonlyMap<string, Format>
  /** Is there only on a cluster's executor. */
  feed?(recipe: FeedRecipe): Iterable<readonly unknown[]>
  closure<T = UserFunction>(ref: ClosureRef): T
  keep(key: string, chunks: unknown[][]): void
  /** Throws if the job has been cancelled. */
  check(): void
  /** A file that is removed when the task ends. */
  temporaryFile(): string
}
