import { setMaxListeners } from 'node:events'
import { SparkError } from '../../plan/errors'
import type { JobReport, StageReport } from '../../plan/job'
import { type Caller, currentCaller, type Host } from './caller'

const REPORT_MS = 100
const RETAINED = 1000

export const isCancellation = (error: unknown): boolean =>
  error instanceof SparkError && error.errorClass === 'SPARK_JOB_CANCELLED'

/** A job as its paragraph sees it. */
export class LoggedJob {
  readonly controller = new AbortController()
  private timer?: NodeJS.Timeout

  constructor(
    private readonly host: Host,
    readonly report: JobReport,
    readonly caller: Caller,
  ) {
    setMaxListeners(0, this.controller.signal)
  }

  /** Tells the paragraph soon. A job that ends before then is reported only once. */
  changed(): void {
    this.timer ??= setTimeout(() => this.publish(), REPORT_MS)
  }

  publish(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    this.host.reportJob(this.caller.runId, this.report)
  }
}

/** Numbers jobs, remembers them, and cancels them. */
export class JobLog {
  readonly history: JobReport[] = []
  private readonly active = new Set<LoggedJob>()
  private readonly cancelledRuns = new Set<string>()
  private nextId = 0

  constructor(private readonly host: Host) {}

  /** Does the work as a job of the current caller. A job that ends with no stage and no plan ran nothing, and is dropped. */
  async during<T>(stages: StageReport[], work: (job: LoggedJob) => Promise<T>): Promise<T> {
    const caller = currentCaller()
    if (this.cancelledRuns.has(caller.runId))
      throw new SparkError('SPARK_JOB_CANCELLED', 'The paragraph was cancelled.')
    caller.signal?.throwIfAborted()
    const report: JobReport = {
      id: this.nextId++,
      name: caller.group.description ?? caller.site,
      group: caller.group.id,
      status: 'running',
      startedAt: Date.now(),
      stages,
    }
    if (this.history.push(report) > RETAINED) this.history.shift()
    const job = new LoggedJob(this.host, report, caller)
    const abort = (): void => job.controller.abort(caller.signal!.reason)
    caller.signal?.addEventListener('abort', abort)
    this.active.add(job)
    try {
      const result = await work(job)
      report.status = 'succeeded'
      return result
    } catch (error) {
      report.status = isCancellation(error) ? 'cancelled' : 'failed'
      for (const stage of report.stages) {
        if (stage.status === 'running' || stage.status === 'pending')
          stage.status = stage.status === 'running' ? report.status : 'cancelled'
      }
      job.controller.abort(error)
      throw error
    } finally {
      caller.signal?.removeEventListener('abort', abort)
      this.active.delete(job)
      report.finishedAt = Date.now()
      if (report.stages.length > 0 || report.plan) job.publish()
      else this.forget(report)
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

  private forget(report: JobReport): void {
    if (this.history.includes(report)) this.history.splice(this.history.lastIndexOf(report), 1)
    if (report.id === this.nextId - 1) this.nextId--
  }

  private cancel(matches: (job: LoggedJob) => boolean, reason: string): void {
    for (const job of this.active) {
      if (matches(job))
        job.controller.abort(new SparkError('SPARK_JOB_CANCELLED', `Job ${job.report.id} cancelled ${reason}.`))
    }
  }
}
