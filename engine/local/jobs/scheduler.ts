import { SparkError } from '../../plan/errors'
import type { JobReport, Operator, StageReport } from '../../plan/job'
import type { PartitionCache } from '../cache/partition-cache'
import type { Database } from '../duckdb/database'
import type { TaskSettings } from '../tasks/task'
import { currentCaller, type Host } from './caller'
import { Job } from './job'
import { Services } from './services'
import { type Stage, stagesOf } from './stage'
import { TaskPool, type ThreadOptions } from './task-pool'

export interface JobOptions {
  /** It gives way to every other job. */
  readonly background?: boolean
  /** The operators to show for the job, given the profiles of the queries that it ran. */
  plan?(profiles: readonly Operator[]): Operator | undefined
}

const RETAINED = 1000

export const isCancellation = (error: unknown): boolean =>
  error instanceof SparkError && error.errorClass === 'SPARK_JOB_CANCELLED'

/** Turns stages into jobs, and remembers them. */
export class Scheduler {
  readonly pool: TaskPool
  readonly services = new Services()
  readonly history: JobReport[] = []
  private readonly active = new Set<Job>()
  private readonly cancelledRuns = new Set<string>()
  private nextJobId = 0
  private nextStageId = 0

  constructor(
    readonly host: Host,
    readonly database: Database,
    readonly cache: PartitionCache,
    readonly taskSettings: () => TaskSettings,
    threads: ThreadOptions,
  ) {
    this.pool = new TaskPool(threads, (thread) => cache.forget(thread))
  }

  /** Runs a stage, after those before it whose output is missing. */
  async run(last: Stage, { background = false, plan = (profiles) => profiles.at(-1) }: JobOptions = {}): Promise<void> {
    const caller = currentCaller()
    if (this.cancelledRuns.has(caller.runId))
      throw new SparkError('SPARK_JOB_CANCELLED', 'The paragraph was cancelled.')
    const stages = [...stagesOf(last)]
    const reports = stages.map(([{ name = caller.site, taskCount }, needed]): StageReport => {
      const counts = { taskCount, tasksDone: 0, tasksActive: 0, tasksFailed: 0 }
      return { id: this.nextStageId++, name, status: needed ? 'pending' : 'skipped', ...counts, tasks: [] }
    })
    const report: JobReport = {
      id: this.nextJobId++,
      name: caller.group.description ?? caller.site,
      group: caller.group.id,
      status: 'running',
      startedAt: Date.now(),
      stages: reports,
    }
    if (this.history.push(report) > RETAINED) this.history.shift()

    const job = new Job(this, report, caller, last.needs.closures, background)
    this.active.add(job)
    if (!background) this.pool.foregroundJobs++
    try {
      for (const [i, [stage, needed]] of stages.entries()) {
        if (needed) await job.runStage(stage, reports[i])
        stage.done = true
      }
      report.status = 'succeeded'
    } catch (error) {
      report.status = isCancellation(error) ? 'cancelled' : 'failed'
      for (const stage of reports) {
        if (stage.status === 'running' || stage.status === 'pending')
          stage.status = stage.status === 'running' ? report.status : 'cancelled'
      }
      job.controller.abort(error)
      throw error
    } finally {
      this.active.delete(job)
      if (!background) this.pool.foregroundJobs--
      this.pool.dispatch()
      Object.assign(report, { finishedAt: Date.now(), plan: plan(job.profiles) })
      job.publish()
    }
  }

  /** Stops the run's jobs, and refuses any more of them. */
  cancelRun(runId: string): void {
    this.cancelledRuns.add(runId)
    if (this.cancelledRuns.size > RETAINED) this.cancelledRuns.delete(this.cancelledRuns.values().next().value!)
    this.cancel(({ caller }) => caller.runId === runId, 'because its paragraph was stopped')
  }

  cancelJobs({ id, group }: { id?: number; group?: string }): void {
    const reason = group === undefined ? 'on request' : `as part of cancelled job group ${group}`
    this.cancel(({ report }) => (id ?? report.id) === report.id && (group ?? report.group) === report.group, reason)
  }

  private cancel(matches: (job: Job) => boolean, reason: string): void {
    for (const job of this.active) {
      if (matches(job))
        job.controller.abort(new SparkError('SPARK_JOB_CANCELLED', `Job ${job.report.id} cancelled ${reason}.`))
    }
  }
}
