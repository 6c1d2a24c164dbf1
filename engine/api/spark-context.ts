import type { Cluster } from '../plan/backend'
import type { CachedReport } from '../plan/job'
import { INSPECT } from '../plan/public-values'
import type { Relation, RowShape } from '../plan/relation'
import { type Accumulator, Broadcast, CollectionAccumulator, NumberAccumulator } from '../plan/shared-variables'
import { requirePartitions, requireWhole } from './arguments'
import { absolutePath } from './paths'
import { createRdd, type RDD } from './rdd'
import type { SparkSession } from './session'
import { StatusTracker } from './status-tracker'

let nextVariableId = 0

/** Several paths may be joined by commas, as in Hadoop, except inside the braces of a pattern. */
const pathsOf = (paths: string | readonly string[]): string[] =>
  (typeof paths === 'string' ? paths.split(/,(?![^{]*\}| )/) : paths).map(absolutePath)

/** Makes RDDs and shared variables, and tells about jobs. */
export class SparkContext {
  /** @internal */
  readonly session: SparkSession

  constructor(session: SparkSession) {
    this.session = session
  }

  get #cluster(): Cluster {
    return this.session.backend.cluster
  }

  /** The number of cores, unless `spark.default.parallelism` is set. */
  get defaultParallelism(): number {
    return this.#cluster.defaultParallelism()
  }

  get defaultMinPartitions(): number {
    return Math.min(this.defaultParallelism, 2)
  }

  /** Tells about jobs and stages. */
  get statusTracker(): StatusTracker {
    return new StatusTracker(this.#cluster)
  }

  /** An RDD of a copy of these elements. */
  parallelize<T extends unknown[] | [] | NonNullable<unknown> | null | undefined>(
    elements: Iterable<T>,
    numSlices = this.defaultParallelism,
  ): RDD<T> {
    if (typeof elements?.[Symbol.iterator] !== 'function')
      throw new TypeError('parallelize needs an array or another iterable.')
    const slices = this.#cluster.slice(Array.isArray(elements) ? elements : [...elements], requirePartitions(numSlices))
    return createRdd(this, { kind: 'parallelize', slices })
  }

  /** The numbers from `start` up to, but not including, `end`. With one argument, from 0 up to it. */
  range(start: number, end?: number, step = 1, numSlices = this.defaultParallelism): RDD<number> {
    if (end === undefined) return this.range(0, start, step, numSlices)
    if (requireWhole('The step', step) === 0) throw new RangeError('The step cannot be 0.')
    const count = Math.max(0, Math.ceil((requireWhole('The end', end) - requireWhole('The start', start)) / step))
    return createRdd(this, { kind: 'range', start, count, step, slices: requirePartitions(numSlices) })
  }

  /** The lines of files, folders or globs. */
  textFile(path: string | readonly string[], minPartitions = this.defaultMinPartitions): RDD<string> {
    return createRdd(this, { kind: 'textFile', paths: pathsOf(path), minPartitions: requirePartitions(minPartitions) })
  }

  /** Pairs of each file's path and all its text. */
  wholeTextFiles(
    path: string | readonly string[],
    minPartitions = this.defaultMinPartitions,
  ): RDD<[path: string, text: string]> {
    return createRdd(this, {
      kind: 'wholeTextFiles',
      paths: pathsOf(path),
      minPartitions: requirePartitions(minPartitions),
    })
  }

  /** An RDD with no partitions. */
  emptyRDD<T = never>(): RDD<T> {
    return createRdd(this, { kind: 'parallelize', slices: { blocks: [] } })
  }

  /** @internal */
  ofRelation<T>(relation: Relation, shape: RowShape): RDD<T> {
    return createRdd(this, { kind: 'relation', relation, shape })
  }

  /** The elements of all these RDDs. */
  union<T>(...rdds: (RDD<T> | readonly RDD<T>[])[]): RDD<T> {
    return createRdd(this, { kind: 'union' }, rdds.flat())
  }

  /** Sends a value to each task thread once, where a captured variable would be copied for every task. */
  broadcast<T>(value: T): Broadcast<T> {
    return new Broadcast(value, nextVariableId++)
  }

  #registered<A extends Accumulator>(accumulator: A): A {
    this.#cluster.register(accumulator)
    return accumulator
  }

  /** A sum of whole numbers that tasks add to. A transformation adds again each time that it is computed. */
  longAccumulator(name?: string): NumberAccumulator {
    return this.#registered(new NumberAccumulator('long', nextVariableId++, name))
  }

  /** A sum that tasks add to. */
  doubleAccumulator(name?: string): NumberAccumulator {
    return this.#registered(new NumberAccumulator('double', nextVariableId++, name))
  }

  /** A list that tasks add to. */
  collectionAccumulator<T>(name?: string): CollectionAccumulator<T> {
    return this.#registered(new CollectionAccumulator<T>('collection', nextVariableId++, name))
  }

  /** Puts the jobs that are started from now on in a group. */
  setJobGroup(groupId: string, description?: string): void {
    this.#cluster.group = { id: groupId, description }
  }

  /** Names the jobs that are started from now on. */
  setJobDescription(description: string | null): void {
    this.#cluster.group = { ...this.#cluster.group, description: description ?? undefined }
  }

  clearJobGroup(): void {
    this.#cluster.group = { id: null }
  }

  /** Stops the running jobs of a group, such as those that approximate actions left in the background. */
  cancelJobGroup(groupId: string): void {
    this.#cluster.cancelJobs({ group: String(groupId) })
  }

  cancelJob(jobId: number): void {
    this.#cluster.cancelJobs({ id: requireWhole('The id of a job', jobId) })
  }

  cancelAllJobs(): void {
    this.#cluster.cancelJobs({})
  }

  /** Each cached RDD and DataFrame, with its level, its partitions, and its bytes in memory and on disk. */
  getRDDStorageInfo(): CachedReport[] {
    return this.#cluster.cached()
  }

  [INSPECT](): string {
    return `SparkContext(local[${this.defaultParallelism}])`
  }
}
