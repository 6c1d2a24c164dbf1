import { inspect } from 'node:util'
import { KeyIndex } from '../../plan/keys'
import type { Merge } from '../../plan/rdd'
import type { Cell } from '../../plan/row'
import { decode } from '../serial/decoder'
import { encode } from '../serial/encoder'
import { meanSize, sizeOf } from '../serial/size'
import type { TaskContext, UserFunction } from './context'

export type Pair = [key: Cell, value: Cell]

export function asPair(element: unknown): Pair {
  if (Array.isArray(element) && element.length === 2) return element as Pair
  throw new TypeError(
    `This operation needs an RDD of [key, value] pairs, but one element is ${inspect(element).slice(0, 100)}.`,
  )
}

/** Makes fresh copies of a zero value, since a function may add to it in place. */
export function copier(zero: unknown): () => unknown {
  if (typeof zero !== 'object' || zero === null) return () => zero
  const bytes = encode([zero])
  return () => decode(bytes)[0]
}

/** How a key's values become one. `merge` joins two results. */
export interface Combiner {
  create: UserFunction
  add: UserFunction
  merge: UserFunction
}

const same = (value: unknown): unknown => value

function append(list: unknown[], more: unknown[]): unknown[] {
  for (const value of more) list.push(value)
  return list
}

/** For a cogroup, each value comes as a pair of its RDD's place and itself. */
export function combinerOf(merge: Merge, context: TaskContext, width = 1): Combiner {
  switch (merge.kind) {
    case 'combine': {
      const add = context.closure(merge.add)
      const zero = merge.zero && copier(context.closure(merge.zero))
      const create = merge.create ? context.closure(merge.create) : zero ? (value: unknown) => add(zero(), value) : same
      return { create, add, merge: context.closure(merge.merge) }
    }
    case 'group':
      return { create: (value) => [value], add: (list, value) => (list.push(value), list), merge: append }
    case 'cogroup': {
      const add: UserFunction = (lists, [place, value]) => (lists[place].push(value), lists)
      const create: UserFunction = (tagged) =>
        add(
          Array.from({ length: width }, () => []),
          tagged,
        )
      return { create, add, merge: (a, b) => a.map((list: unknown[], i: number) => append(list, b[i])) }
    }
    default:
      return { create: same, add: same, merge: same }
  }
}

const MEASURE_EVERY = 1024
const ENTRY_OVERHEAD = 50

/** Combined values by key. It calls `onFull` when it has outgrown its budget, and then starts empty. */
export class CombineTable {
  private index = new KeyIndex()
  private values: unknown[] = []
  private untilMeasured = MEASURE_EVERY
  private largest = 0

  constructor(
    private readonly combiner: Pick<Combiner, 'create' | 'add'>,
    private readonly budget: number,
    private readonly onFull: (pairs: Iterable<Pair>) => void,
  ) {}

  add(key: unknown, value: unknown): void {
    const { values, combiner } = this
    const place = this.index.indexOf(key)
    if (place === values.length) values.push(combiner.create(value))
    else values[place] = combiner.add(values[place], value)
    if (--this.untilMeasured === 0) this.measure(place)
  }

  *take(): Generator<Pair> {
    const { index, values } = this
    this.index = new KeyIndex()
    this.values = []
    this.largest = 0
    for (let i = 0; i < values.length; i++) yield [index.keys[i], values[i]]
  }

  /** A sample of the entries misses a single huge group, but the entry that was just added to is likely to be it. */
  private measure(recent: number): void {
    const { index, values } = this
    this.untilMeasured = Math.max(MEASURE_EVERY, values.length >> 4)
    this.largest = Math.max(this.largest, sizeOf(values[recent]))
    const size = values.length * (ENTRY_OVERHEAD + meanSize(index.keys) + meanSize(values))
    if (Math.max(size, this.largest) > this.budget) this.onFull(this.take())
  }
}
