import type { Cluster } from '../plan/backend'
import { type ClosureRef, referTo } from '../plan/closure'
import { HyperLogLog } from '../plan/hyper-log-log'
import { compareKeys, KeyIndex } from '../plan/keys'
import type { Action, Moments, RddNode } from '../plan/rdd'
import { requireWhole } from './arguments'
import { requireFunction } from './closures'
import { approximateRequest, BoundedDouble, boundedResult, PartialResult } from './partial-result'
import { absolutePath } from './paths'
import type { SparkContext } from './spark-context'
import { StatCounter } from './stat-counter'

export const functionRef = (fn: object): ClosureRef => referTo(requireFunction(fn))

const SMALLEST_RELATIVE_SD = 0.000017

function emptyCollection(): never {
  throw new Error('[EMPTY_COLLECTION] The RDD is an empty collection, so it has no such element.')
}

/** The methods of an RDD that run a job. */
export abstract class RddActions<T> {
  constructor(
    /** The context that the RDD belongs to. */
    readonly context: SparkContext,
    /** @internal */
    readonly node: RddNode,
  ) {}

  protected get cluster(): Cluster {
    return this.context.session.backend.cluster
  }

  /** The values that the tasks make of their partitions, in order. */
  protected run<V>(action: Action): V[] {
    return this.cluster.runJob(this.node, action).flat() as V[]
  }

  #merge<U>(zero: U, seqOp: (result: U, element: T) => U, combOp: (a: U, b: U) => U): U {
    const parts = this.run<U>({ kind: 'aggregate', zero: referTo(zero), fn: functionRef(seqOp) })
    return parts.reduce((a, b) => requireFunction(combOp)(a, b), this.cluster.copy(zero))
  }

  /** The number of partitions. */
  getNumPartitions(): number {
    return this.cluster.partitionsOf(this.node)
  }

  /** All the elements, in an array. */
  collect(): T[] {
    return this.run({ kind: 'collect' })
  }

  /** The number of elements. */
  count(): number {
    return this.run<number>({ kind: 'count' }).reduce((a, b) => a + b, 0)
  }

  /** The first `count` elements. It scans one partition, and more only if it must. */
  take(count: number): T[] {
    return requireWhole('The number to take', count) > 0 ? (this.cluster.take(this.node, count) as T[]) : []
  }

  /** The first element. */
  first(): T {
    const found = this.take(1)
    return found.length > 0 ? found[0] : emptyCollection()
  }

  /** Whether there are no elements. */
  isEmpty(): boolean {
    return this.take(1).length === 0
  }

  #best(count: number, descending: boolean, key?: (element: T) => unknown): T[] {
    if (requireWhole('The number to take', count, 0) === 0) return []
    const pairs = this.run<[unknown, T]>({ kind: 'top', count, descending, key: key && functionRef(key) })
    return pairs
      .sort(([a], [b]) => (descending ? compareKeys(b, a) : compareKeys(a, b)))
      .slice(0, count)
      .map(([, element]) => element)
  }

  /** The `count` smallest elements, or those with the smallest keys, in ascending order. */
  takeOrdered(count: number, key?: (element: T) => unknown): T[] {
    return this.#best(count, false, key)
  }

  /** The `count` largest elements, or those with the largest keys, in descending order. */
  top(count: number, key?: (element: T) => unknown): T[] {
    return this.#best(count, true, key)
  }

  /** The smallest element, or the one with the smallest key. */
  min(key?: (element: T) => unknown): T {
    const found = this.#best(1, false, key)
    return found.length > 0 ? found[0] : emptyCollection()
  }

  /** The largest element, or the one with the largest key. */
  max(key?: (element: T) => unknown): T {
    const found = this.#best(1, true, key)
    return found.length > 0 ? found[0] : emptyCollection()
  }

  /** Joins the elements with a function that is associative and commutative. */
  reduce(fn: (a: T, b: T) => T): T {
    const parts = this.run<T>({ kind: 'reduce', fn: functionRef(fn) })
    return parts.length > 0 ? parts.reduce((a, b) => fn(a, b)) : emptyCollection()
  }

  /** Like `reduce`, but each partition, and then the driver, starts from a copy of `zero`. */
  fold(zero: T, fn: (a: T, b: T) => T): T {
    return this.#merge(zero, fn, fn)
  }

  /** Adds each partition's elements to a copy of `zero` with `seqOp`, and joins the results with `combOp`. */
  aggregate<U>(zero: U, seqOp: (result: U, element: T) => U, combOp: (a: U, b: U) => U): U {
    return this.#merge(zero, seqOp, combOp)
  }

  /** Calls `fn` for each element, on the task threads. */
  foreach(fn: (element: T) => void): void {
    this.run({ kind: 'foreach', fn: functionRef(fn) })
  }

  /** Calls `fn` for each partition, on the task threads. */
  foreachPartition(fn: (elements: IterableIterator<T>) => void): void {
    this.run({ kind: 'foreachPartition', fn: functionRef(fn) })
  }

  /** The elements, with a job for each partition, so that only one partition is in memory at a time. */
  *toLocalIterator(): IterableIterator<T> {
    for (let partition = 0, count = this.getNumPartitions(); partition < count; partition++) {
      yield* this.cluster.runJob(this.node, { kind: 'collect' }, [partition])[0] as T[]
    }
  }

  /** Writes a line for each element, and a file for each partition, to a new folder. `compression` may be `gzip`. */
  saveAsTextFile(path: string, compression?: string): void {
    this.cluster.saveAsTextFile(this.node, absolutePath(path), compression)
  }

  /** How often each distinct element occurs. */
  countByValue(): Map<T, number> {
    const [index, counts] = [new KeyIndex(), [] as number[]]
    for (const [value, count] of this.run<[T, number]>({ kind: 'countByValue' })) {
      const place = index.indexOf(value)
      counts[place] = (counts[place] ?? 0) + count
    }
    return new Map(counts.map((count, place) => [index.keys[place] as T, count]))
  }

  /** The sum of an RDD of numbers. */
  sum(this: RddActions<number>): number {
    return this.run<number>({ kind: 'sum' }).reduce((a, b) => a + b, 0)
  }

  /** The count, mean, spread and range of an RDD of numbers, in one pass. */
  stats(this: RddActions<number>): StatCounter {
    return new StatCounter(this.run<Moments>({ kind: 'stats' }))
  }

  mean(this: RddActions<number>): number {
    return this.stats().mean
  }

  /** Of the population. */
  variance(this: RddActions<number>): number {
    return this.stats().variance
  }

  /** Of the population. */
  stdev(this: RddActions<number>): number {
    return this.stats().stdev
  }

  sampleVariance(this: RddActions<number>): number {
    return this.stats().sampleVariance
  }

  sampleStdev(this: RddActions<number>): number {
    return this.stats().sampleStdev
  }

  /** The edges of `buckets` equal buckets from the least number to the greatest, and the count in each. */
  histogram(this: RddActions<number>, buckets: number): [edges: number[], counts: number[]]
  /** The count between each two edges. A bucket holds its lower edge, and the last also its upper one. */
  histogram(this: RddActions<number>, edges: readonly number[]): number[]
  histogram(this: RddActions<number>, buckets: number | readonly number[]): number[] | number[][] {
    if (typeof buckets === 'number') {
      requireWhole('The number of buckets', buckets, 1)
      const { min, max } = this.stats()
      if (!Number.isFinite(min) || !Number.isFinite(max)) {
        throw new RangeError('A histogram needs an RDD that is not empty and has no infinity or NaN.')
      }
      const edges = [
        ...Array.from({ length: min === max ? 1 : buckets }, (_, i) => min + (i * (max - min)) / buckets),
        max,
      ]
      return [edges, this.histogram(edges)]
    }
    if (buckets.length < 2 || buckets.some((edge, i) => i > 0 && !(edge >= buckets[i - 1]))) {
      throw new RangeError('A histogram needs at least two edges, in ascending order.')
    }
    const parts = this.run<number[]>({ kind: 'histogram', edges: [...buckets] })
    return buckets.slice(1).map((_, i) => parts.reduce((sum, counts) => sum + counts[i], 0))
  }

  /** Estimates the count, and returns within `timeout` milliseconds. The job goes on until the count is exact. */
  countApprox(timeout: number, confidence = 0.95): PartialResult<BoundedDouble> {
    return boundedResult(
      this.cluster,
      this.cluster.approximate(this.node, approximateRequest('countApprox', timeout, confidence)),
    )
  }

  /** Estimates the sum, as `countApprox` does the count. */
  sumApprox(this: RddActions<number>, timeout: number, confidence = 0.95): PartialResult<BoundedDouble> {
    return boundedResult(
      this.cluster,
      this.cluster.approximate(this.node, approximateRequest('sumApprox', timeout, confidence)),
    )
  }

  /** Estimates the mean, as `countApprox` does the count. */
  meanApprox(this: RddActions<number>, timeout: number, confidence = 0.95): PartialResult<BoundedDouble> {
    return boundedResult(
      this.cluster,
      this.cluster.approximate(this.node, approximateRequest('meanApprox', timeout, confidence)),
    )
  }

  /** Estimates how often each element occurs, as `countApprox` does the count. */
  countByValueApprox(timeout: number, confidence = 0.95): PartialResult<Map<T, BoundedDouble>> {
    const first = this.cluster.approximate(this.node, approximateRequest('countByValueApprox', timeout, confidence))
    return new PartialResult(
      this.cluster,
      first,
      ({ byValue }) => new Map(byValue!.map(([value, bounds]) => [value as T, new BoundedDouble(bounds)])),
    )
  }

  /** Estimates the number of distinct elements, with a relative standard deviation of at most `relativeSD`. */
  countApproxDistinct(relativeSD = 0.05): number {
    if (!(relativeSD > SMALLEST_RELATIVE_SD))
      throw new RangeError(`accuracy (${relativeSD}) must be greater than 0.000017.`)
    const precision = Math.max(4, Math.ceil(2 * Math.log2(1.054 / relativeSD)))
    const sketch = new HyperLogLog(precision)
    for (const part of this.run<Uint32Array>({ kind: 'hyperLogLog', precision })) sketch.merge(part)
    return sketch.estimate()
  }
}
