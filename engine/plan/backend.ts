import type { Command, ExplainMode } from './command'
import type { Expression } from './expression'
import type { ApproximateKind, Approximation, CachedReport, JobGroup, JobReport } from './job'
import type { Action, RddNode, Slices } from './rdd'
import type { Relation } from './relation'
import type { Accumulator } from './shared-variables'
import type { DataType, Field } from './types'
import type { Value } from './value'

export interface Rows {
  readonly fields: readonly Field[]
  readonly rows: readonly (readonly Value[])[]
  /** The session's time zone, in which timestamps are spelled. */
  readonly zone: string
}

/** The values of a statement's `:name` or `?` markers. */
export type Parameters = Readonly<Record<string, Expression>> | readonly Expression[]

/** What runs plans, as the API sees it: every call blocks until it has its answer. */
export interface Backend {
  /** The release of Spark whose answers it gives. */
  version(): string
  /** Runs a command now, or resolves a query. Either way the result is a relation. */
  sql(text: string, parameters?: Parameters): Relation
  execute(command: Command): Relation
  /** Resolves the relation's files, schema and views now, and gives a small relation that stands for the result. */
  pin(relation: Relation): Relation
  schema(relation: Relation): readonly Field[]
  /** The fields that DDL text names, such as `a int, b string`. */
  parseSchema(ddl: string): readonly Field[]
  parseType(ddl: string): DataType
  collect(relation: Relation): Rows
  explain(relation: Relation, mode: ExplainMode): string
  /** Undefined for a key that is not set and has no default. */
  getSetting(key: string): string | undefined

  /** Marks a relation to be cached when it is first read, or with `NONE`, drops it. Levels go by name. */
  persistRelation(relation: Relation, level: string): void
  storageLevelOf(relation: Relation): string
  countApprox(relation: Relation, request: ApproximateRequest): Approximation
  readonly cluster: Cluster
}

export interface ApproximateRequest {
  readonly kind: ApproximateKind
  readonly timeout: number
  readonly confidence: number
}

/** The part of a backend that a `SparkContext` stands for: RDDs, jobs and the cache. */
export interface Cluster {
  /** The group of the jobs that are started from now on. */
  group: JobGroup
  defaultParallelism(): number
  /** A copy such as a task would get. */
  copy<T>(value: T): T
  slice(data: readonly unknown[], slices: number): Slices
  /** Frees what the backend keeps for an RDD once nothing can reach its lineage. */
  track(rdd: RddNode): void
  partitionsOf(rdd: RddNode): number
  debugString(rdd: RddNode): string
  /** The values that the action makes of each partition. */
  runJob(rdd: RddNode, action: Action, partitions?: readonly number[]): unknown[][]
  take(rdd: RddNode, count: number): unknown[]
  saveAsTextFile(rdd: RddNode, path: string, compression?: string): void
  /** Gives the estimate at the timeout. The job goes on. */
  approximate(rdd: RddNode, request: ApproximateRequest): Approximation
  waitForExact(id: number): Approximation
  whenExact(id: number): Promise<Approximation>
  persist(rdd: RddNode, level: string, name?: string): void
  cached(): CachedReport[]
  /** Adds to this accumulator what tasks add to their copies. */
  register(accumulator: Accumulator): void
  /** The jobs so far, oldest first, without their tasks and plans. */
  jobs(): JobReport[]
  cancelJobs(which: { readonly id?: number; readonly group?: string }): void
}
