import { inspect } from 'node:util'
import type { Batch } from '../../plan/batch'
import { HyperLogLog } from '../../plan/hyper-log-log'
import { inferFields } from '../../plan/infer-types'
import { compareKeys, keyText } from '../../plan/keys'
import { Decimal } from '../../plan/public-values'
import { XorShiftRandom } from '../../plan/random'
import type { Moments } from '../../plan/rdd'
import type { Cell } from '../../plan/row'
import { TextFileWriter } from '../../sources/text/text-file-writer'
import { resultTooLarge } from '../jobs/result-size'
import { Encoder } from '../serial/encoder'
import { packStrings } from '../serial/packed-text'
import { sizeOf } from '../serial/size'
import type { TaskContext } from './context'
import { lineOf } from './line-of'
import { asPair, CombineTable, copier } from './pairs'
import { writeShuffle } from './shuffle-write'
import { drain, iterate, type Stream } from './stream'
import type { Goal, TaskResult } from './task'

/** Takes a partition's elements one by one, and then gives the values that it made of them. */
interface Sink {
  accept(element: Cell): void
  finish?(): Iterable<unknown>
}

const DELIVERY_ROWS = 16_384
const MEASURE_EVERY = 64

function toNumber(element: unknown): number {
  if (typeof element === 'bigint' || element instanceof Decimal) return Number(element)
  throw new TypeError(`This action needs an RDD of numbers, but one element is ${inspect(element).slice(0, 100)}.`)
}

const numeric = (element: unknown): number => (typeof element === 'number' ? element : toNumber(element))

/** Serializes a task's result as it comes, and refuses one that the driver could not take. */
class Results {
  private readonly encoder = new Encoder()
  private count = 0
  private heapBytes = 0
  private recentSize = 0

  constructor(private readonly limit: number) {}

  readonly add = (value: unknown): void => {
    this.encoder.write(value)
    if (this.count++ % MEASURE_EVERY === 0) this.recentSize = 8 + sizeOf(value)
    this.heapBytes += this.recentSize
    if (Math.max(this.heapBytes, this.encoder.length) > this.limit) throw resultTooLarge(this.limit)
  }

  finish(rows: number): TaskResult {
    const bytes = this.encoder.finishShared()
    return { output: { bytes, count: this.count, heapBytes: Math.max(this.heapBytes, bytes.length) }, rows }
  }
}

export function reach(goal: Goal, stream: Stream, context: TaskContext): TaskResult {
  if (goal.kind === 'shuffle') return writeShuffle(stream, goal, context)
  const results = new Results(context.maxResultBytes)
  let rows = 0
  if (goal.kind === 'foreachPartition') context.closure(goal.fn)(iterate(stream, context))
  else if (goal.kind === 'count') results.add((rows = drain(stream, context, () => {})))
  else if (goal.kind === 'countBatches') {
    drain(stream, context, (batch: Batch) => (rows += batch.length))
    results.add(rows)
  } else if (goal.kind === 'deliver') rows = deliver(goal, stream, context)
  else {
    const sink = sinkOf(goal, context, results)
    rows = drain(stream, context, sink.accept)
    for (const value of sink.finish?.() ?? []) results.add(value)
  }
  return results.finish(rows)
}

function deliver({ service, partition }: Goal & { kind: 'deliver' }, stream: Stream, context: TaskContext): number {
  let [batches, rows, delivered] = [[] as Batch[], 0, 0]
  const flush = (): void => {
    if (batches.length > 0) context.engine.callAndWait('deliver', service, partition, batches.map(packStrings))
    ;[batches, delivered] = [[], rows]
  }
  drain(stream, context, (batch: Batch) => {
    batches.push(batch)
    if ((rows += batch.length) - delivered >= DELIVERY_ROWS) flush()
  })
  flush()
  return rows
}

function sinkOf(goal: Goal, context: TaskContext, results: Results): Sink {
  switch (goal.kind) {
    case 'foreach':
      return { accept: context.closure(goal.fn) }
    case 'sum': {
      const total = new Float64Array(1)
      return { accept: (element) => (total[0] += numeric(element)), finish: () => total }
    }
    case 'stats':
      return momentsSink()
    case 'reduce': {
      const [fn, held] = [context.closure(goal.fn), [] as unknown[]]
      return { accept: (element) => (held[0] = held.length > 0 ? fn(held[0], element) : element), finish: () => held }
    }
    case 'aggregate': {
      const [fn, held] = [context.closure(goal.fn), [copier(context.closure(goal.zero))()]]
      return { accept: (element) => (held[0] = fn(held[0], element)), finish: () => held }
    }
    case 'countByValue': {
      const table = new CombineTable({ create: () => 1, add: (count) => count + 1 }, Infinity, () => {})
      return { accept: (element) => table.add(element, 1), finish: () => table.take() }
    }
    case 'lookup': {
      const wanted = keyText(context.closure(goal.key))
      return { accept: (pair) => keyText(asPair(pair)[0]) === wanted && results.add(pair[1]) }
    }
    case 'top':
      return topSink(goal.count, goal.descending, goal.key ? context.closure(goal.key) : (element) => element)
    case 'histogram':
      return histogramSink(goal.edges)
    case 'hyperLogLog': {
      const sketch = new HyperLogLog(goal.precision)
      return { accept: (element) => sketch.add(element), finish: () => [sketch.packed()] }
    }
    case 'sampleKeys':
      return reservoirSink(goal.size, goal.seed)
    case 'witnesses':
      return witnessSink()
    case 'saveText': {
      const writer = new TextFileWriter(goal.file, { compression: goal.compression })
      return { accept: (element) => writer.write(`${lineOf(element)}\n`), finish: () => (writer.close(), []) }
    }
    default:
      return { accept: results.add }
  }
}

function momentsSink(): Sink {
  const moments: Moments = { count: 0, sum: 0, mean: 0, m2: 0, min: Infinity, max: -Infinity }
  const accept = (element: unknown): void => {
    const value = numeric(element)
    const delta = value - moments.mean
    moments.mean += delta / ++moments.count
    moments.sum += value
    moments.m2 += delta * (value - moments.mean)
    moments.min = Math.min(moments.min, value)
    moments.max = Math.max(moments.max, value)
  }
  return { accept, finish: () => [moments] }
}

/** Holds at most twice `count` pairs of a key and its element. */
function topSink(count: number, descending: boolean, keyOf: (element: unknown) => unknown): Sink {
  const sign = descending ? -1 : 1
  let best: [unknown, unknown][] = []
  let worst: [unknown, unknown] | undefined
  const trim = (): unknown[] => {
    best = best.sort((a, b) => sign * compareKeys(a[0], b[0])).slice(0, count)
    worst = best[count - 1]
    return best
  }
  const accept = (element: unknown): void => {
    const key = keyOf(element)
    if (worst && sign * compareKeys(key, worst[0]) >= 0) return
    if (best.push([key, element]) >= 2 * count) trim()
  }
  return { accept, finish: trim }
}

/** Each bucket holds its lower edge, and the last also its upper one. */
function histogramSink(edges: readonly number[]): Sink {
  const counts = new Array<number>(edges.length - 1).fill(0)
  const accept = (element: unknown): void => {
    const value = numeric(element)
    if (!(value >= edges[0] && value <= edges[counts.length])) return
    let [low, high] = [0, counts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (value >= edges[middle]) low = middle
      else high = middle - 1
    }
    counts[low]++
  }
  return { accept, finish: () => [counts] }
}

function reservoirSink(size: number, seed: number): Sink {
  const random = new XorShiftRandom(BigInt(seed))
  const keys: unknown[] = []
  let seen = 0
  const accept = (pair: unknown): void => {
    const place = seen++ < size ? keys.length : Math.floor(random.nextDouble() * seen)
    if (place < size) keys[place] = asPair(pair)[0]
  }
  return { accept, finish: () => keys }
}

/** Keeps each element that widens the schema of those before it. */
function witnessSink(): Sink {
  const witnesses: unknown[] = []
  let [schema, waiting] = ['', [] as unknown[]]
  const schemaWith = (elements: unknown[]): string => JSON.stringify(inferFields([...witnesses, ...elements]))
  const examine = (): unknown[] => {
    const whole = waiting.length > 0 ? schemaWith(waiting) : schema
    for (const element of waiting) {
      if (schema === whole) break
      const widened = schemaWith([element])
      if (widened !== schema) witnesses.push(element)
      schema = widened
    }
    waiting = []
    return witnesses
  }
  return { accept: (element) => waiting.push(element) >= 1024 && examine(), finish: examine }
}
