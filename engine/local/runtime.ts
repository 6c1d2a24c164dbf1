import type { Field } from '../plan/types'
import type { Database } from './duckdb/database'
import type { Scheduler } from './jobs/scheduler'
import type { RunSettings } from './settings'

/** What all the parts of the embedded backend share. */
export interface Runtime {
  readonly database: Database
  readonly scheduler: Scheduler
  readonly settings: RunSettings
  readonly scratchFolder: string
  parseSchema(ddl: string): readonly Field[]
}
