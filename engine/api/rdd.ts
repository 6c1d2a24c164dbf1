import { keepForever, referTo } from '../plan/closure'
import { fail, MAX_NESTING, tooDeep } from '../plan/errors'
import { inferFields } from '../plan/infer-types'
import { INSPECT } from '../plan/public-values'
import { JavaRandom } from '../plan/random'
import type { ElementStep, Merge, Partitioning, RddNode, RddOperation } from '../plan/rdd'
import { callSite, className } from '../plan/rdd-names'
import { StorageLevel } from '../plan/storage-level'
import { requirePartitions, requireWhole, seedOf } from './arguments'
import { DataFrame } from './dataframe'
import { functionRef, RddActions } from './rdd-actions'
import { fieldsOf } from './schema'
import type { SparkContext } from './spark-context'
import type { StructType } from './struct-type'

type Pair<K, V> = [key: K, value: V]
/** An array such as `[word, 1]` is inferred as a pair when the result type says that it may be one. */
type Element = unknown[] | [] | NonNullable<unknown> | null | undefined

let nextId = 0
const depths = new WeakMap<RddNode, number>()

/** A new RDD that does `operation` to `inputs`. */
export function createRdd<T>(
  context: SparkContext,
  operation: RddOperation,
  inputs: readonly RddActions<unknown>[] = [],
): RDD<T> {
  if (!inputs.every((input) => input instanceof RDD)) throw new TypeError('This operation needs another RDD.')
  const node: RddNode = {
    ...operation,
    id: nextId++,
    site: callSite(operation.kind),
    inputs: inputs.map(({ node }) => node),
  }
  depths.set(node, 1 + node.inputs.reduce((deepest, input) => Math.max(deepest, depths.get(input)!), 0))
  if (depths.get(node)! > MAX_NESTING) tooDeep("The RDD's lineage")
  context.session.backend.cluster.track(node)
  return new RDD(context, node)
}

/** The fraction that gives at least `wanted` of `total` elements 9,999 times in 10,000. */
function fractionFor(wanted: number, total: number, withReplacement: boolean): number {
  if (withReplacement) return (wanted + (wanted < 6 ? 12 : wanted < 16 ? 9 : 6) * Math.sqrt(wanted)) / total
  const [fraction, gamma] = [wanted / total, -Math.log(1e-4) / total]
  return Math.min(1, Math.max(1e-10, fraction + gamma + Math.sqrt(gamma * gamma + 2 * gamma * fraction)))
}

/** A collection that is cut into partitions and computed by tasks. Nothing runs until an action asks. */
export class RDD<T> extends RddActions<T> {
  /** The name under which it is listed when it is cached. */
  name: string | null = null
  #level = StorageLevel.NONE

  get id(): number {
    return this.node.id
  }

  #then<U>(operation: RddOperation, ...others: RddActions<unknown>[]): RDD<U> {
    return createRdd(this.context, operation, [this as RddActions<unknown>, ...others])
  }

  #step<U>(step: ElementStep): RDD<U> {
    return this.#then({ kind: 'step', step })
  }

  #byKey<U>(merge: Merge, count: number | undefined, ...others: RddActions<unknown>[]): RDD<U> {
    return this.#then(
      { kind: 'shuffle', partitioning: { kind: 'hash', count: requirePartitions(count) }, merge },
      ...others,
    )
  }

  #rearranged(partitioning: Partitioning): RDD<T> {
    requirePartitions(partitioning.count)
    return this.#then({ kind: 'shuffle', partitioning, merge: { kind: 'none' } })
  }

  #join<U>(other: RddActions<unknown>, count: number | undefined, keepLeft: boolean, keepRight: boolean): RDD<U> {
    return this.#byKey({ kind: 'cogroup' }, count, other).#step({ op: 'join', keepLeft, keepRight })
  }

  #asKeys(): RDD<Pair<T, null>> {
    return this.#step({ op: 'asKey' })
  }

  /** What `fn` makes of each element. */
  map<U extends Element>(fn: (element: T) => U): RDD<U> {
    return this.#step({ op: 'map', fn: functionRef(fn) })
  }

  /** All the elements of what `fn` makes of each element. */
  flatMap<U extends Element>(fn: (element: T) => Iterable<U> | null | undefined): RDD<U> {
    return this.#step({ op: 'flatMap', fn: functionRef(fn) })
  }

  /** The elements for which `fn` is true. */
  filter<S extends T>(fn: (element: T) => element is S): RDD<S>
  filter(fn: (element: T) => unknown): RDD<T>
  filter(fn: (element: T) => unknown): RDD<T> {
    return this.#step({ op: 'filter', fn: functionRef(fn) })
  }

  /** What `fn` makes of each whole partition. It may be a generator function. */
  mapPartitions<U extends Element>(
    fn: (elements: IterableIterator<T>) => Iterable<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    return this.#then({
      kind: 'mapPartitions',
      fn: functionRef(fn),
      withIndex: false,
      keepsKeys: preservesPartitioning,
    })
  }

  /** Like `mapPartitions`, with the number of the partition. */
  mapPartitionsWithIndex<U extends Element>(
    fn: (index: number, elements: IterableIterator<T>) => Iterable<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    return this.#then({ kind: 'mapPartitions', fn: functionRef(fn), withIndex: true, keepsKeys: preservesPartitioning })
  }

  /** Each partition as one array. */
  glom(): RDD<T[]> {
    return this.#then({ kind: 'glom' })
  }

  /** Pairs of what `fn` makes of each element, and the element. */
  keyBy<K extends Element>(fn: (element: T) => K): RDD<Pair<K, T>> {
    return this.#step({ op: 'keyBy', fn: functionRef(fn) })
  }

  /** The elements of both, with duplicates. */
  union(other: RDD<T>): RDD<T> {
    return this.#then({ kind: 'union' }, other)
  }

  /** Pairs of the elements at the same place. Both must have as many partitions, and as many elements in each. */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    return this.#then({ kind: 'zip' }, other)
  }

  /** Each element with its place, from 0. */
  zipWithIndex(): RDD<[T, number]> {
    return this.#then({ kind: 'zipWithIndex' })
  }

  /** Each element with a number of its own. Unlike `zipWithIndex`, it leaves gaps and needs no pass to count. */
  zipWithUniqueId(): RDD<[T, number]> {
    return this.#then({ kind: 'zipWithUniqueId' })
  }

  /** Every pair of an element of this RDD and one of the other. */
  cartesian<U>(other: RDD<U>): RDD<[T, U]> {
    return this.#then({ kind: 'cartesian' }, other)
  }

  /** Fewer partitions, by joining neighbours. With `shuffle`, it is `repartition`. */
  coalesce(numPartitions: number, shuffle = false): RDD<T> {
    const count = requireWhole('The number of partitions', numPartitions, 1)
    return shuffle ? this.#rearranged({ kind: 'roundRobin', count }) : this.#then({ kind: 'coalesce', count })
  }

  /** Deals the elements evenly into this many partitions. */
  repartition(numPartitions: number): RDD<T> {
    return this.coalesce(numPartitions, true)
  }

  /** A random sample of about `fraction` of the elements. */
  sample(withReplacement: boolean, fraction: number, seed?: number | bigint): RDD<T> {
    if (!(fraction >= 0 && fraction < Infinity))
      throw new RangeError(`Fraction must be nonnegative, but got ${fraction}.`)
    if (!withReplacement && fraction > 1)
      throw new RangeError(`Sampling fraction (${fraction}) must be on interval [0, 1].`)
    return this.#then({ kind: 'sample', withReplacement, fraction, seed: seedOf(seed) })
  }

  /** Random parts that do not overlap, with sizes in proportion to the weights. */
  randomSplit(weights: readonly number[], seed?: number | bigint): RDD<T>[] {
    const total = weights.reduce((a, b) => a + b, 0)
    if (!(total > 0) || weights.some((weight) => weight < 0)) {
      throw new RangeError(`Weights must be nonnegative and have a positive sum, but got [${weights}].`)
    }
    const shared = seedOf(seed)
    let upper = 0
    return weights.map((weight) =>
      this.#then({ kind: 'split', lower: upper, upper: (upper += weight / total), seed: shared }),
    )
  }

  /** A random sample of exactly `count` elements, or without replacement, of all if there are fewer. */
  takeSample(withReplacement: boolean, count: number, seed?: number | bigint): T[] {
    if (requireWhole('The size of a sample', count) < 0) throw new RangeError('Negative number of elements requested.')
    const total = count && this.count()
    if (total === 0) return []
    const random = new JavaRandom(seedOf(seed))
    if (!withReplacement && count >= total) return random.shuffle(this.collect())
    for (;;) {
      const found = this.sample(withReplacement, fractionFor(count, total, withReplacement), random.nextInt()).collect()
      if (found.length >= count) return random.shuffle(found).slice(0, count)
    }
  }

  /** Each element once. Elements are compared by value. */
  distinct(numPartitions?: number): RDD<T> {
    return this.#asKeys().#byKey({ kind: 'first' }, numPartitions).#step({ op: 'keys' })
  }

  /** The distinct elements that both have. */
  intersection(other: RDD<T>, numPartitions?: number): RDD<T> {
    return this.#asKeys().#byKey({ kind: 'cogroup' }, numPartitions, other.#asKeys()).#step({ op: 'intersect' })
  }

  /** The elements that the other does not have. */
  subtract(other: RDD<T>, numPartitions?: number): RDD<T> {
    return this.#asKeys().subtractByKey(other.#asKeys(), numPartitions).keys()
  }

  /** Pairs of each key that `fn` gives, and its elements. */
  groupBy<K extends Element>(fn: (element: T) => K, numPartitions?: number): RDD<Pair<K, T[]>> {
    return this.keyBy(fn).groupByKey(numPartitions)
  }

  /** The elements in the order of the keys that `fn` gives. */
  sortBy(fn: (element: T) => Element, ascending = true, numPartitions?: number): RDD<T> {
    return this.keyBy(fn).sortByKey(ascending, numPartitions).values()
  }

  /** The key of each pair. */
  keys<K, V>(this: RDD<Pair<K, V>>): RDD<K> {
    return this.#step({ op: 'keys' })
  }

  /** The value of each pair. */
  values<K, V>(this: RDD<Pair<K, V>>): RDD<V> {
    return this.#step({ op: 'values' })
  }

  /** Each pair with what `fn` makes of its value. */
  mapValues<K, V, U extends Element>(this: RDD<Pair<K, V>>, fn: (value: V) => U): RDD<Pair<K, U>> {
    return this.#step({ op: 'mapValues', fn: functionRef(fn) })
  }

  /** Each key with every element of what `fn` makes of its value. */
  flatMapValues<K, V, U extends Element>(this: RDD<Pair<K, V>>, fn: (value: V) => Iterable<U>): RDD<Pair<K, U>> {
    return this.#step({ op: 'flatMapValues', fn: functionRef(fn) })
  }

  /** Joins each key's values with `fn`, first within each partition and then across them. */
  reduceByKey<K, V>(this: RDD<Pair<K, V>>, fn: (a: V, b: V) => V, numPartitions?: number): RDD<Pair<K, V>> {
    const add = functionRef(fn)
    return this.#byKey({ kind: 'combine', add, merge: add }, numPartitions)
  }

  /** Like `reduceByKey`, but each key starts from a copy of `zero` in each partition. */
  foldByKey<K, V>(this: RDD<Pair<K, V>>, zero: V, fn: (a: V, b: V) => V, numPartitions?: number): RDD<Pair<K, V>> {
    return this.aggregateByKey(zero, fn, fn, numPartitions)
  }

  /** Adds each key's values to a copy of `zero` with `seqOp`, and joins the partitions' results with `combOp`. */
  aggregateByKey<K, V, U>(
    this: RDD<Pair<K, V>>,
    zero: U,
    seqOp: (result: U, value: V) => U,
    combOp: (a: U, b: U) => U,
    numPartitions?: number,
  ): RDD<Pair<K, U>> {
    return this.#byKey(
      { kind: 'combine', zero: referTo(zero), add: functionRef(seqOp), merge: functionRef(combOp) },
      numPartitions,
    )
  }

  /** Like `aggregateByKey`, but `create` makes a result of each key's first value. */
  combineByKey<K, V, C extends Element>(
    this: RDD<Pair<K, V>>,
    create: (value: V) => C,
    mergeValue: (result: C, value: V) => C,
    mergeCombiners: (a: C, b: C) => C,
    numPartitions?: number,
  ): RDD<Pair<K, C>> {
    return this.#byKey(
      {
        kind: 'combine',
        create: functionRef(create),
        add: functionRef(mergeValue),
        merge: functionRef(mergeCombiners),
      },
      numPartitions,
    )
  }

  /** Each key with all its values. To add them up, `reduceByKey` moves far less. */
  groupByKey<K, V>(this: RDD<Pair<K, V>>, numPartitions?: number): RDD<Pair<K, V[]>> {
    return this.#byKey({ kind: 'group' }, numPartitions)
  }

  /** Each key with its values in this RDD, and its values in each of the others. */
  cogroup<K, V, W>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, W>>, numPartitions?: number): RDD<Pair<K, [V[], W[]]>>
  cogroup<K, V, W, X>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    third: RDD<Pair<K, X>>,
    numPartitions?: number,
  ): RDD<Pair<K, [V[], W[], X[]]>>
  cogroup(...rest: unknown[]): RDD<unknown> {
    const others = rest.filter((one) => typeof one === 'object') as RddActions<unknown>[]
    return this.#byKey(
      { kind: 'cogroup' },
      rest.find((one) => typeof one === 'number'),
      ...others,
    )
  }

  /** Each key with every pair of a value here and a value there. */
  join<K, V, W>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, W>>, numPartitions?: number): RDD<Pair<K, [V, W]>> {
    return this.#join(other, numPartitions, false, false)
  }

  /** Like `join`, and a key that the other lacks gets `null` for its value there. */
  leftOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    numPartitions?: number,
  ): RDD<Pair<K, [V, W | null]>> {
    return this.#join(other, numPartitions, true, false)
  }

  /** Like `join`, and a key that this RDD lacks gets `null` for its value here. */
  rightOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    numPartitions?: number,
  ): RDD<Pair<K, [V | null, W]>> {
    return this.#join(other, numPartitions, false, true)
  }

  /** Like `join`, and a key that either lacks gets `null` for that value. */
  fullOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    numPartitions?: number,
  ): RDD<Pair<K, [V | null, W | null]>> {
    return this.#join(other, numPartitions, true, true)
  }

  /** The pairs whose keys the other does not have. */
  subtractByKey<K, V, W>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, W>>, numPartitions?: number): RDD<Pair<K, V>> {
    return this.#byKey({ kind: 'cogroup' }, numPartitions ?? (this.getNumPartitions() || 1), other).#step({
      op: 'subtract',
    })
  }

  /** The pairs in the order of their keys. */
  sortByKey<K, V>(this: RDD<Pair<K, V>>, ascending = true, numPartitions?: number): RDD<Pair<K, V>> {
    return this.#rearranged({ kind: 'range', ascending, count: numPartitions })
  }

  /** Puts equal keys in the same partition: by their hash, or in the one that `partitionOf` gives. */
  partitionBy<K, V>(this: RDD<Pair<K, V>>, numPartitions: number, partitionOf?: (key: K) => number): RDD<Pair<K, V>> {
    const count = requireWhole('The number of partitions', numPartitions, 1)
    return this.#rearranged(
      partitionOf ? { kind: 'custom', count, fn: functionRef(partitionOf) } : { kind: 'hash', count },
    )
  }

  /** The number of pairs with each key. */
  countByKey<K, V>(this: RDD<Pair<K, V>>): Map<K, number> {
    return this.keys().countByValue()
  }

  /** The pairs as a `Map`. Of several values for a key, one is kept. */
  collectAsMap<K, V>(this: RDD<Pair<K, V>>): Map<K, V> {
    return new Map(this.collect())
  }

  /** The values with this key. */
  lookup<K, V>(this: RDD<Pair<K, V>>, key: K): V[] {
    return this.run({ kind: 'lookup', key: referTo(key) })
  }

  /** Keeps each partition when it is first computed. A level cannot be changed without `unpersist`. */
  persist(level: StorageLevel | string = StorageLevel.MEMORY_ONLY): this {
    const wanted = level instanceof StorageLevel ? level : StorageLevel.fromString(level)
    if (this.#level !== StorageLevel.NONE && this.#level !== wanted) {
      fail(
        'CANNOT_CHANGE_STORAGE_LEVEL',
        'Cannot change storage level of an RDD after it was already assigned a level. Unpersist it first.',
      )
    }
    this.#level = wanted
    this.cluster.persist(this.node, wanted.name, this.name ?? undefined)
    return this
  }

  /** `persist` at `MEMORY_ONLY`. */
  cache(): this {
    return this.persist()
  }

  /** Drops the cached partitions. */
  unpersist(): this {
    this.#level = StorageLevel.NONE
    return this.persist(this.#level)
  }

  getStorageLevel(): StorageLevel {
    return this.#level
  }

  setName(name: string): this {
    this.name = name
    return this.persist(this.#level)
  }

  /** A DataFrame of the elements, with a schema, with these column names, or with neither. Types that are not given cost a job. */
  toDF(schema: StructType): DataFrame
  toDF(...names: string[]): DataFrame
  toDF(...given: (string | StructType | readonly string[])[]): DataFrame {
    const { session } = this.context
    const names = given.flat()
    const [first] = names
    const isSchema =
      names.length === 1 &&
      (typeof first !== 'string' ||
        (!Array.isArray(given[0]) &&
          /^\s*(`.+`|\w+)[\s:]+(string|(tiny|small|big)?int|integer|long|short|byte|double|float|decimal|boolean|binary|date|timestamp|array|map|struct|varchar)/i.test(
            first,
          )))
    const fields = isSchema ? fieldsOf(session, first) : inferFields(this.run({ kind: 'witnesses' }))
    const frame = new DataFrame(session, { kind: 'rdd', rdd: keepForever(this.node), fields })
    return isSchema || names.length === 0 ? frame : frame.toDF(...(names as string[]))
  }

  /** The RDDs that this one is made from, with a step in at each shuffle. */
  toDebugString(): string {
    return this.cluster.debugString(this.node)
  }

  override toString(): string {
    return `${this.name === null ? '' : `${this.name} `}${className(this.node)}[${this.id}] at ${this.node.site}`
  }

  [INSPECT](): string {
    return this.toString()
  }
}
