import type { Operator, StageReport, TaskReport } from '../../plan/job'
import type { Shipment } from '../closures/shipment'
import type { Watcher } from '../duckdb/database'
import type { PythonLease } from '../tasks/python-steps'
import type { PackedBatch } from '../serial/packed-text'
import type { EngineCallsForTasks, TaskResult } from '../tasks/task'
import type { LoggedJob } from './job-log'
import type { Scheduler } from './scheduler'
import type { Stage, StageWork, TaskSpec } from './stage'
import type { TaskRequest, TaskThread } from './task-pool'

const LISTED_TASKS = 200
const FETCH_ROWS = 16_384

/** One run of some stages. */
export class Job {
  /** The profiles of the queries that it ran. */
  readonly profiles: Operator[] = []
  private shipment?: Promise<Shipment>

  constructor(
    private readonly scheduler: Scheduler,
    private readonly logged: LoggedJob,
    private readonly closures: ReadonlySet<number>,
    private readonly background: boolean,
  ) {}

  async runStage(stage: Stage, report: StageReport): Promise<void> {
    const { signal } = this.logged.controller
    const { database } = this.scheduler
    const watcher: Watcher = {
      signal,
      onProgress: (fraction) => {
        if (report.taskCount === 1) report.fraction = fraction
        this.logged.changed()
      },
      onProfile: (root) => this.profiles.push(root),
    }
    const work: StageWork = {
      signal,
      runTasks: (tasks, onResult) => this.runTasks(tasks, report, onResult),
      runHere: (run) => this.count(report, report.tasksDone, 0, run),
      stream: (query) => database.stream(query, watcher),
      execute: (statement) => database.run(statement, watcher),
    }
    signal.throwIfAborted()
    Object.assign(report, { status: 'running', submittedAt: Date.now() })
    this.logged.changed()
    await stage.run(work)
    Object.assign(report, { status: 'succeeded', fraction: undefined })
  }

  private async count(
    stage: StageReport,
    partition: number,
    thread: number,
    run: () => Promise<number | undefined>,
  ): Promise<void> {
    const task: TaskReport = { partition, thread, status: 'running', startedAt: Date.now() }
    if (stage.tasks.length < LISTED_TASKS) stage.tasks.push(task)
    stage.tasksActive++
    try {
      task.rows = await run()
      task.status = 'succeeded'
      stage.tasksDone++
    } catch (error) {
      task.status = this.logged.controller.signal.aborted ? 'cancelled' : 'failed'
      if (task.status === 'failed') stage.tasksFailed++
      throw error
    } finally {
      task.finishedAt = Date.now()
      stage.tasksActive--
      this.logged.changed()
    }
  }

  private async runTasks(
    tasks: readonly TaskSpec[],
    stage: StageReport,
    onResult: (result: TaskResult, place: number) => void,
  ): Promise<void> {
    if (tasks.length === 0) return
    const { scheduler, background } = this
    const { signal } = this.logged.controller
    const shipment = await (this.shipment ??= scheduler.host.ship([...this.closures]))
    const settings = scheduler.taskSettings()
    signal.throwIfAborted()
    await new Promise<void>((resolve, reject) => {
      let left = tasks.length
      signal.addEventListener('abort', () => reject(signal.reason))
      const requestOf = ({ partition, recipe, goal }: TaskSpec, place: number): TaskRequest => {
        const start = async (thread: TaskThread): Promise<void> => {
          const cursors: AsyncGenerator<PackedBatch>[] = []
          let python: PythonLease | undefined
          const print = (text: string): Promise<void> => scheduler.host.print(this.logged.caller.runId, text)
          request.calls = this.callsFor(thread, cursors, () => (python ??= scheduler.python!(signal, print)))
          try {
            await this.count(stage, partition, thread.id, async () => {
              const result = await scheduler.cache.withStored(recipe, thread, (stored) =>
                thread.run({ jobId: this.logged.report.id, shipment, recipe: stored, goal, settings }, signal),
              )
              if (result.updates) scheduler.host.updateAccumulators(result.updates)
              signal.throwIfAborted()
              onResult(result, place)
              return result.rows
            })
            if (--left === 0) resolve()
          } catch (error) {
            reject(error)
          }
          python?.release()
          for (const cursor of cursors) await cursor.return(undefined)
        }
        const request: TaskRequest = { background, signal, wants: scheduler.cache.holderOf(recipe), start }
        return request
      }
      scheduler.pool.submit(tasks.map(requestOf))
    })
  }

  private callsFor(
    thread: TaskThread,
    cursors: AsyncGenerator<PackedBatch>[],
    python: () => PythonLease,
  ): EngineCallsForTasks {
    const { host, database, services, cache } = this.scheduler
    const { signal } = this.logged.controller
    return {
      print: (text) => host.print(this.logged.caller.runId, text),
      warn: (message, topic) => host.warn(this.logged.caller.runId, message, topic),
      openQuery: (service, partition, input) =>
        cursors.push(database.streamPacked(services.get(service).query!(partition, input), { signal })) - 1,
      async fetch(cursor) {
        const batches: PackedBatch[] = []
        for (
          let rows = 0, next;
          rows < FETCH_ROWS && !(next = await cursors[cursor].next()).done;
          rows += next.value.length
        ) {
          batches.push(next.value)
        }
        return batches
      },
      deliver: async (service, partition, batches) =>
        services.get(service).receive!(partition, batches as PackedBatch[]),
      python: (request) => python().ask(request),
      cacheInMemory: (key, bytes, blocks) => cache.putInMemory(key, bytes, blocks ?? thread),
      cacheOnDisk: (key, blocks) => cache.putOnDisk(key, blocks),
    }
  }
}
