import type { Operator, StageReport } from '../../plan/job'
import type { PartitionCache } from '../cache/partition-cache'
import type { Database } from '../duckdb/database'
import type { LeasePython } from '../tasks/python-steps'
import type { TaskSettings } from '../tasks/task'
import { currentCaller, type Host } from './caller'
import { Job } from './job'
import { JobLog } from './job-log'
import { Services } from './services'
import { type Stage, type StageRunner, stagesOf } from './stage'
import { TaskPool, type ThreadOptions } from './task-pool'

export interface JobOptions {
  /** It gives way to every other job. */
  readonly background?: boolean
  /** The operators to show for the job, given the profiles of the queries that it ran. */
  plan?(profiles: readonly Operator[]): Operator | undefined
}

/** Turns stages into jobs on this machine. */
export class Scheduler implements StageRunner {
  readonly pool: TaskPool
  readonly services = new Services()
  /** Set by the Spark Connect server, which is where Python functions come from. */
  python?: LeasePython
  readonly log: JobLog
  private nextStageId = 0

  constructor(
    readonly host: Host,
    readonly database: Database,
    readonly cache: PartitionCache,
    readonly taskSettings: () => TaskSettings,
    threads: ThreadOptions,
  ) {
    this.log = new JobLog(host)
    this.pool = new TaskPool(threads, (thread) => cache.forget(thread))
  }

  /** Runs a stage, after those before it whose output is missing. */
  run(last: Stage, { background = false, plan = (profiles) => profiles.at(-1) }: JobOptions = {}): Promise<void> {
    const { site } = currentCaller()
    const stages = [...stagesOf(last)]
    const reports = stages.map(([{ name = site, taskCount }, needed]): StageReport => {
      const counts = { taskCount, tasksDone: 0, tasksActive: 0, tasksFailed: 0 }
      return { id: this.nextStageId++, name, status: needed ? 'pending' : 'skipped', ...counts, tasks: [] }
    })
    return this.log.during(reports, async (logged) => {
      const job = new Job(this, logged, last.needs.closures, background)
      if (!background) this.pool.foregroundJobs++
      try {
        for (const [i, [stage, needed]] of stages.entries()) {
          if (needed) await job.runStage(stage, reports[i])
          stage.done = true
        }
      } catch (error) {
        // Its waiting tasks must be dropped before the pool goes on.
        logged.controller.abort(error)
        throw error
      } finally {
        if (!background) this.pool.foregroundJobs--
        this.pool.dispatch()
        logged.report.plan = plan(job.profiles)
      }
    })
  }
}
