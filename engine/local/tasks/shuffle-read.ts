// The reduce side of a shuffle. Both ways of reading spill to disk past the task's memory.
import { compareKeys, hashKey } from '../../plan/keys'
import { avalanche } from '../../plan/murmur3'
import type { Merge } from '../../plan/rdd'
import { meanSize } from '../serial/size'
import { BlockWriter, readBlocks, writeBlocks } from './blocks'
import type { TaskContext } from './context'
import { asPair, type Combiner, combinerOf, CombineTable, type Pair } from './pairs'
import { bucketOf } from './shuffle-write'
import { chunksOf, drain, iterate, ofChunks, type Stream } from './stream'
import type { Block } from './task'

const SPILL_BUCKETS = 16
/** Past this, what is left are a few huge groups, which no further cut makes smaller. */
const DEEPEST_SPILL = 3
const MOST_RUNS_AT_ONCE = 32

export function* mergeByKey(inputs: Stream[], merge: Merge, combined: boolean, context: TaskContext): Generator<Pair> {
  const combiner = combinerOf(merge, context, inputs.length)
  yield* combine(combined ? merging(combiner) : combiner, 0, context, (table) => {
    inputs.forEach((input, place) => {
      if (merge.kind === 'cogroup') drain(input, context, (pair) => table.add(asPair(pair)[0], [place, pair[1]]))
      else drain(input, context, (pair) => table.add(asPair(pair)[0], pair[1]))
    })
  })
}

const merging = ({ merge }: Combiner): Combiner => ({ create: (value) => value, add: merge, merge })

/** When the keys do not fit, they are cut by hash into buckets on disk, and each bucket is combined on its own. */
function* combine(
  combiner: Combiner,
  depth: number,
  context: TaskContext,
  fill: (table: CombineTable) => void,
): Generator<Pair> {
  let spill: BlockWriter | undefined
  const spillAll = (pairs: Iterable<Pair>): void => {
    spill ??= new BlockWriter(SPILL_BUCKETS, context.temporaryFile(), context.memoryBytes / 8)
    for (const pair of pairs) spill.add(bucketOf(avalanche(hashKey(pair[0]) + depth * 0x9e3779b9), SPILL_BUCKETS), pair)
  }
  const table = new CombineTable(combiner, depth < DEEPEST_SPILL ? context.memoryBytes : Infinity, spillAll)
  fill(table)
  if (!spill) return yield* table.take()
  spillAll(table.take())
  for (const blocks of spill.finish(true)) {
    yield* combine(merging(combiner), depth + 1, context, (inner) => {
      drain(ofChunks(readBlocks(blocks)), context, ([key, value]) => inner.add(key, value))
    })
  }
}

type Order = (a: Pair, b: Pair) => number

/** A stable sort: sorted runs go to disk, and are merged. */
export function* sortByKey(input: Stream, ascending: boolean, context: TaskContext): Generator<Pair> {
  const order: Order = ascending ? (a, b) => compareKeys(a[0], b[0]) : (a, b) => compareKeys(b[0], a[0])
  const runs: Block[][] = []
  let [pairs, size] = [[] as Pair[], 0]
  for (const chunk of chunksOf(input, context)) {
    pairs.push(...(chunk as Pair[]))
    size += chunk.length * meanSize(chunk)
    if (size <= context.memoryBytes) continue
    runs.push(writeBlocks([pairs.sort(order)], context.temporaryFile()))
    ;[pairs, size] = [[], 0]
  }
  const read = (run: Block[]): Iterator<Pair> => iterate(ofChunks(readBlocks(run)), context)
  for (let at = 0; runs.length > MOST_RUNS_AT_ONCE; at = at + 2 < runs.length ? at + 1 : 0) {
    const merged = mergeRuns(runs.slice(at, at + MOST_RUNS_AT_ONCE).map(read), order)
    const chunks = chunksOf(
      { origin: { kind: 'items', items: { [Symbol.iterator]: () => merged } }, steps: [] },
      context,
    )
    runs.splice(at, MOST_RUNS_AT_ONCE, writeBlocks(chunks, context.temporaryFile()))
  }
  const sorted = mergeRuns([...runs.map(read), pairs.sort(order).values()], order)
  for (let next = sorted.next(); !next.done; next = sorted.next()) yield next.value
}

function mergeRuns(runs: Iterator<Pair>[], order: Order): Iterator<Pair> {
  if (runs.length === 1) return runs[0]
  const half = runs.length >> 1
  return mergeTwo(mergeRuns(runs.slice(0, half), order), mergeRuns(runs.slice(half), order), order)
}

function* mergeTwo(first: Iterator<Pair>, second: Iterator<Pair>, order: Order): Generator<Pair> {
  let [a, b] = [first.next(), second.next()]
  while (!a.done || !b.done) {
    if (b.done || (!a.done && order(a.value, b.value) <= 0)) {
      yield a.value
      a = first.next()
    } else {
      yield b.value
      b = second.next()
    }
  }
}
