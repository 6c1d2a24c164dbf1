import { compareKeys, hashKey } from '../../plan/keys'
import { XorShiftRandom } from '../../plan/random'
import { scratchFile } from '../scratch'
import { decode } from '../serial/decoder'
import { BlockWriter } from './blocks'
import type { TaskContext } from './context'
import { asPair, combinerOf, CombineTable, type Pair } from './pairs'
import { drain, type Stream } from './stream'
import type { Goal, Placement, TaskResult } from './task'

/** A smaller output stays in memory, since a file would cost more than it saves. */
const SMALL_OUTPUT = 256 * 1024
const LARGEST_BUFFER = 8 << 20

export const bucketOf = (hash: number, count: number): number => ((hash % count) + count) % count

function placerOf(placement: Placement, count: number, context: TaskContext): (key: unknown) => number {
  switch (placement.kind) {
    case 'hash':
      return (key) => bucketOf(hashKey(key), count)
    case 'given':
      return (key) => key as number
    case 'roundRobin': {
      let turn = new XorShiftRandom(BigInt(placement.partition)).nextInt(count)
      return () => (turn = (turn + 1) % count)
    }
    case 'custom': {
      const partitionOf = context.closure(placement.fn)
      return (key) => {
        const partition = partitionOf(key)
        if (Number.isInteger(partition) && partition >= 0 && partition < count) return partition
        throw new RangeError(
          `The partition function gave ${partition}. It must give a whole number from 0 to ${count - 1}.`,
        )
      }
    }
    case 'range': {
      const bounds = decode(placement.bounds)
      return (key) => {
        let [low, high] = [0, bounds.length]
        while (low < high) {
          const middle = (low + high) >> 1
          if (compareKeys(key, bounds[middle]) > 0) low = middle + 1
          else high = middle
        }
        return placement.ascending ? low : bounds.length - low
      }
    }
  }
}

/** The map side of a shuffle. */
export function writeShuffle(stream: Stream, goal: Goal & { kind: 'shuffle' }, context: TaskContext): TaskResult {
  const { count, placement, merge } = goal
  const place = placerOf(placement, count, context)
  const buffer = Math.min(LARGEST_BUFFER, context.memoryBytes / 4)
  const writer = new BlockWriter(count, scratchFile(context.scratchFolder, 'shuffle'), buffer)
  let rows: number
  if (placement.kind === 'roundRobin') {
    rows = drain(stream, context, (element) => writer.add(place(element), element))
  } else if (placement.kind === 'given') {
    rows = drain(stream, context, ([partition, element]) => writer.add(partition, element))
  } else if (merge.kind === 'combine' || merge.kind === 'first') {
    const flush = (pairs: Iterable<Pair>): void => {
      for (const pair of pairs) writer.add(place(pair[0]), pair)
    }
    const table = new CombineTable(combinerOf(merge, context), context.memoryBytes, flush)
    rows = drain(stream, context, (element) => table.add(asPair(element)[0], element[1]))
    flush(table.take())
  } else {
    rows = drain(stream, context, (element) => writer.add(place(asPair(element)[0]), element))
  }
  return { output: writer.finish(writer.size > Math.min(SMALL_OUTPUT, buffer)), rows }
}
