import { Worker } from 'node:worker_threads'
import { SparkError } from '../../plan/errors'
import type { EngineCallsForTasks, Task, TaskResult, TaskThreadCalls } from '../tasks/task'
import type { TaskThreadData } from '../tasks/task-thread'
import { createLine, Peer } from '../threads/calls'

/** How long a cancelled task may go on before its thread is ended, and the objects cached there with it. */
const GRACE_MS = 500

/** Tasks make many short-lived objects, and a larger nursery lets more of them die young. */
const YOUNG_HEAP_MB = 96

export interface ThreadOptions {
  readonly count: number
  readonly entry: URL
  readonly heapMb?: number
}

export class TaskThread {
  readonly peer: Peer<TaskThreadCalls>
  request?: TaskRequest
  /** The job whose closures it has. */
  jobId?: number
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4))
  readonly worker: Worker

  constructor(
    readonly id: number,
    { entry, heapMb }: ThreadOptions,
    onExit: () => void,
  ) {
    const [near, far] = createLine()
    const workerData: TaskThreadData = { line: far, cancelled: this.cancelled }
    const resourceLimits = { maxOldGenerationSizeMb: heapMb, maxYoungGenerationSizeMb: YOUNG_HEAP_MB }
    this.worker = new Worker(entry, { workerData, transferList: [far.port], resourceLimits })
    const forwarding = new Proxy({}, { get: (_, name) => Reflect.get(this.request?.calls ?? {}, name) ?? (() => {}) })
    this.peer = new Peer(near, forwarding)
    let reason: Error = new SparkError('TASK_THREAD_LOST', 'The thread that ran a task ended before the task did.')
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      const advice = 'A task ran out of memory. Use more partitions, and keep less of a partition or group at once.'
      reason = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new SparkError('TASK_OUT_OF_MEMORY', advice) : error
    })
    this.worker.on('exit', () => {
      onExit()
      this.peer.close(reason)
    })
  }

  async run(task: Task, signal: AbortSignal): Promise<TaskResult> {
    let timer: NodeJS.Timeout | undefined
    const cancel = (): void => {
      Atomics.store(this.cancelled, 0, 1)
      Atomics.notify(this.cancelled, 0)
      timer = setTimeout(() => void this.worker.terminate(), GRACE_MS)
    }
    signal.throwIfAborted()
    Atomics.store(this.cancelled, 0, 0)
    signal.addEventListener('abort', cancel)
    const shipment = this.jobId === task.jobId ? undefined : task.shipment
    this.jobId = task.jobId
    try {
      return await this.peer.call('run', { ...task, shipment })
    } finally {
      clearTimeout(timer)
      signal.removeEventListener('abort', cancel)
    }
  }
}

export interface TaskRequest {
  readonly background: boolean
  readonly signal: AbortSignal
  /** The thread that holds the task's cached input. */
  readonly wants?: TaskThread
  /** Answers the task's calls, once it has started. */
  calls?: EngineCallsForTasks
  start(thread: TaskThread): Promise<void>
}

/** Starts task threads when they are first needed, and keeps them. */
export class TaskPool {
  /** While any job runs in the foreground, no background task starts. */
  foregroundJobs = 0
  private readonly threads = new Set<TaskThread>()
  private queue: TaskRequest[] = []
  private lastId = -1

  constructor(
    private readonly options: ThreadOptions,
    private readonly onThreadLost: (thread: TaskThread) => void,
  ) {}

  /** Starts the threads ahead of work that is sure to come. */
  warm(): void {
    while (this.threads.size < this.options.count) this.newThread()
  }

  submit(requests: readonly TaskRequest[]): void {
    this.queue = this.queue.concat(requests)
    this.dispatch()
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map(({ worker }) => worker.terminate()))
  }

  dispatch(): void {
    for (let i = 0; i < this.queue.length; i++) {
      const request = this.queue[i]
      if (request.signal.aborted) {
        this.queue = this.queue.filter(({ signal }) => !signal.aborted)
        return this.dispatch()
      }
      if (request.background && this.foregroundJobs > 0) continue
      const running = [...this.threads].flatMap((thread) => thread.request ?? [])
      if (running.filter(({ background }) => !background).length >= this.options.count) return
      // A foreground task does not wait for background ones: it gets a thread beside them.
      if (request.background && running.length >= this.options.count) return
      const thread = this.threadFor(request)
      if (!thread) continue
      this.queue.splice(i--, 1)
      thread.request = request
      void request.start(thread).finally(() => {
        thread.request = undefined
        this.dispatch()
      })
    }
  }

  private threadFor({ wants }: TaskRequest): TaskThread | undefined {
    if (wants && this.threads.has(wants)) return wants.request ? undefined : wants
    for (const thread of this.threads) if (!thread.request) return thread
    return this.newThread()
  }

  private newThread(): TaskThread {
    const thread: TaskThread = new TaskThread(++this.lastId, this.options, () => {
      this.threads.delete(thread)
      this.onThreadLost(thread)
    })
    this.threads.add(thread)
    return thread
  }
}
