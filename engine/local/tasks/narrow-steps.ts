import type { Cell } from '../../plan/row'
import type { TaskContext } from './context'
import { applyFrameStep } from './frame-steps'
import { lineOf } from './line-of'
import { asPair, type Pair } from './pairs'
import { bernoulliSampler, poissonSampler, rangeSampler } from './samplers'
import { iterable, iterate, ofItems, type Stream, withStep } from './stream'
import type { NarrowStep } from './task'

function* joined([key, [left, right]]: Pair, keepLeft: boolean, keepRight: boolean): Generator<Pair> {
  for (const a of left.length === 0 && keepRight ? [null] : left) {
    for (const b of right.length === 0 && keepLeft ? [null] : right) yield [key, [a, b]]
  }
}

/** Starts its work only when the first element is asked for. */
export function* later(elements: () => Iterable<unknown>): Generator<unknown> {
  yield* elements()
}

export function applyStep(input: Stream, step: NarrowStep, partition: number, context: TaskContext): Stream {
  const map = (run: (element: Cell) => unknown): Stream => withStep(input, { shape: 'map', run })
  const filter = (run: (element: Cell) => unknown): Stream => withStep(input, { shape: 'filter', run })
  const flatMap = (run: (element: Cell) => unknown): Stream => withStep(input, { shape: 'flatMap', run })
  const fn = 'fn' in step ? context.closure(step.fn) : undefined!

  switch (step.op) {
    case 'map':
      return map(fn)
    case 'filter':
      return filter(fn)
    case 'flatMap':
      return flatMap(fn)
    case 'keyBy':
      return map((element) => [fn(element), element])
    case 'mapValues':
      return map((pair) => [asPair(pair)[0], fn(pair[1])])
    case 'flatMapValues':
      return flatMap((pair) => Array.from(iterable(fn(asPair(pair)[1])), (value) => [pair[0], value]))
    case 'keys':
      return map((pair) => asPair(pair)[0])
    case 'values':
      return map((pair) => asPair(pair)[1])
    case 'asKey':
      return map((element) => [element, null])
    case 'join':
      return flatMap((group) => joined(group, step.keepLeft, step.keepRight))
    case 'intersect':
      return flatMap(([key, [left, right]]) => (left.length > 0 && right.length > 0 ? [key] : []))
    case 'subtract':
      return flatMap(([key, [left, right]]) => (right.length > 0 ? [] : left.map((value: unknown) => [key, value])))
    case 'mapPartitions': {
      const elements = iterate(input, context)
      return ofItems(later(() => iterable(step.withIndex ? fn(partition, elements) : fn(elements))))
    }
    case 'glom':
      return ofItems(later(() => [[...iterate(input, context)]]))
    case 'toLines':
      return map((element) => [lineOf(element)])
    case 'limit':
      return step.count > 0 ? withStep(input, { shape: 'limit', run: step.count }) : ofItems([])
    case 'number': {
      let index = 0
      return map((element) => [element, step.first + step.stride * index++])
    }
    case 'split':
      return filter(rangeSampler(step.lower, step.upper, step.seed))
    case 'sample': {
      if (!step.withReplacement) return filter(bernoulliSampler(step.fraction, step.seed))
      const copies = poissonSampler(step.fraction, step.seed)
      return flatMap((element) => new Array(copies()).fill(element))
    }
    default:
      return applyFrameStep(input, step, partition, context)
  }
}
