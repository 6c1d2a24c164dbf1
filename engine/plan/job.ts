export type WorkStatus = 'pending' | 'running' | 'succeeded' | 'failed' | 'cancelled' | 'skipped'

/** An operator of a physical plan. `rows` and `millis` are there once it has run and was measured. */
export interface Operator {
  name: string
  detail: string
  rows?: number
  millis?: number
  children: Operator[]
}

export interface TaskReport {
  partition: number
  thread: number
  status: WorkStatus
  startedAt: number
  finishedAt?: number
  rows?: number
}

export interface StageReport {
  id: number
  name: string
  status: WorkStatus
  taskCount: number
  tasksDone: number
  tasksActive: number
  tasksFailed: number
  submittedAt?: number
  /** For a stage that is a single query. */
  fraction?: number
  tasks: TaskReport[]
}

export interface JobReport {
  id: number
  name: string
  group: string | null
  status: WorkStatus
  startedAt: number
  finishedAt?: number
  stages: StageReport[]
  plan?: Operator
}

export interface JobGroup {
  readonly id: string | null
  readonly description?: string
}

export interface Bounds {
  readonly mean: number
  readonly low: number
  readonly high: number
  readonly confidence: number
}

export type ApproximateKind = 'countApprox' | 'sumApprox' | 'meanApprox' | 'countByValueApprox'

/** An approximate action so far. `byValue` is for `countByValueApprox`, whose `bounds` are those of the total. */
export interface Approximation {
  readonly id: number
  readonly isFinal: boolean
  readonly bounds: Bounds
  readonly byValue?: readonly (readonly [value: unknown, bounds: Bounds])[]
}

export interface CachedReport {
  /** The RDD's id. A DataFrame has none. */
  readonly id?: number
  readonly name: string
  readonly level: string
  readonly partitions: number
  readonly cachedPartitions: number
  readonly memoryBytes: number
  readonly diskBytes: number
}
