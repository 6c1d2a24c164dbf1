import type { Host } from '../../local/jobs/caller'
import type { JobLog, LoggedJob } from '../../local/jobs/job-log'
import { ResultSize } from '../../local/jobs/result-size'
import { meanSize } from '../../local/serial/size'
import { type Batch, rowsOf } from '../../plan/batch'
import type { Operator } from '../../plan/job'
import type { Field } from '../../plan/types'
import type { Value } from '../../plan/value'
import { fieldsFromMessage } from '../protocol/data-types'
import { fromArrow } from '../protocol/from-arrow'
import type { Decoded, Message } from '../protocol/messages'
import { execute, type Response } from './client/execute'
import type { Session } from './client/session'
import { reportsIn } from './closures/task-reports'
import { measuredOperators, ranOnExecutors } from './operators'

export type RelationMessage = Message<'Relation'>

export interface Collected {
  readonly fields: readonly Field[]
  readonly rows: Value[][]
}

/** One job on the cluster, which may run several plans in turn. */
export class ClusterJob {
  /** Whether what its closures print and accumulate reaches the paragraph. */
  takesReports = true
  private plan?: Operator

  constructor(
    private readonly session: Session,
    private readonly host: Host,
    private readonly logged: LoggedJob,
  ) {}

  /** Aborts when the job is cancelled. */
  get signal(): AbortSignal {
    return this.logged.controller.signal
  }

  /** Gives the last response that has a result. */
  async command(command: Message<'Command'>): Promise<Response | undefined> {
    let result: Response | undefined
    for await (const response of this.run({ command }))
      if (response.sqlCommandResult || response.checkpointCommandResult) result = response
    return result
  }

  /** Hands over the rows as they come, and gives their fields. `accept` stops the run by giving `'enough'`. */
  async rows(
    root: RelationMessage,
    accept: (batch: Batch, fields: readonly Field[]) => void | 'enough' | Promise<void>,
  ): Promise<readonly Field[]> {
    let fields: readonly Field[] = []
    for await (const { schema, arrowBatch } of this.run({ root })) {
      if (schema) fields = fieldsFromMessage(schema)
      for (const batch of arrowBatch?.rowCount ? fromArrow(arrowBatch.data, fields) : [])
        if ((await accept(batch, fields)) === 'enough') return fields
    }
    return fields
  }

  async collect(root: RelationMessage, mostBytes = Infinity): Promise<Collected> {
    const size = new ResultSize(mostBytes)
    const rows: Value[][] = []
    const fields = await this.rows(root, (batch) => {
      const some = rowsOf(batch)
      size.add(some.length * meanSize(some))
      for (const row of some) rows.push(row)
    })
    return { fields, rows }
  }

  /** Takes from a response what Spark says about the run itself. */
  async observe({ executionProgress, metrics, observedMetrics }: Response): Promise<void> {
    const { report, caller } = this.logged
    if (executionProgress?.stages.length) this.advance(executionProgress)
    if (metrics) this.plan = measuredOperators(metrics.metrics)
    // Spark may tell of a quick job's stages after its metrics, or never.
    if (this.plan && (report.stages.length > 0 || ranOnExecutors(this.plan))) report.plan = this.plan
    for (const { updates, printed, warnings } of this.takesReports ? reportsIn(observedMetrics) : []) {
      if (updates) this.host.updateAccumulators(updates)
      if (printed) await this.host.print(caller.runId, printed)
      for (const warning of warnings) this.host.warn(caller.runId, warning)
    }
  }

  /** Spark does not always say that a run's stages are done. The last one is, and another that did no task was not needed. */
  settle(): void {
    const { stages } = this.logged.report
    for (const stage of stages) {
      if (stage.status !== 'running' && stage.status !== 'pending') continue
      if (stage === stages.at(-1)) stage.tasksDone = stage.taskCount
      stage.status = stage.tasksDone > 0 ? 'succeeded' : 'skipped'
    }
  }

  private async *run(plan: Message<'Plan'>): AsyncGenerator<Response> {
    for await (const response of execute(this.session, plan, this.signal)) {
      await this.observe(response)
      yield response
    }
    this.settle()
  }

  private advance({ stages }: Decoded<'ExecutePlanResponse.ExecutionProgress'>): void {
    const { report, caller } = this.logged
    for (const { stageId, numTasks, numCompletedTasks, done } of stages) {
      const id = Number(stageId)
      let stage = report.stages.find((known) => known.id === id)
      if (!stage) {
        const counts = { taskCount: 0, tasksDone: 0, tasksActive: 0, tasksFailed: 0 }
        stage = { id, name: caller.site, status: 'running', submittedAt: Date.now(), ...counts, tasks: [] }
        report.stages.push(stage)
        report.stages.sort((a, b) => a.id - b.id)
      }
      stage.taskCount = Number(numTasks)
      stage.tasksDone = Math.min(stage.taskCount, Number(numCompletedTasks))
      stage.status = done && stage.tasksDone > 0 ? 'succeeded' : 'running'
    }
    this.logged.changed()
  }
}

/** Runs work on the cluster as jobs of the paragraph that asked, so that it is shown there and can be cancelled. */
export class ClusterJobs {
  constructor(
    private readonly session: Session,
    private readonly host: Host,
    private readonly log: JobLog,
  ) {}

  during<T>(work: (job: ClusterJob) => Promise<T>): Promise<T> {
    return this.log.during([], (logged) => work(new ClusterJob(this.session, this.host, logged)))
  }

  command(command: Message<'Command'>): Promise<Response | undefined> {
    return this.during((job) => job.command(command))
  }

  /** For Gondola's own housekeeping, which is brief and is no job of the user's. */
  async unseen(plan: Message<'Plan'>): Promise<void> {
    const responses = execute(this.session, plan, new AbortController().signal)
    while (!(await responses.next()).done);
  }
}
