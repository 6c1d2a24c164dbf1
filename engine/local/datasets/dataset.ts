import type { Partitioning } from '../../plan/rdd'
import { type Needs, needsOf, type Stage } from '../jobs/stage'
import type { Goal, NarrowStep, Recipe, TaskResult } from '../tasks/task'

/** A part of the input that an estimate can visit on its own. */
export interface Piece {
  readonly partition: number
  readonly weight: number
  /** There may be thousands of pieces, and the first must start before the others' recipes are made. */
  recipe(): Recipe
}

/** An RDD or a DataFrame, cut into partitions that tasks can compute. */
export interface Dataset {
  readonly count: number
  readonly needs: Needs
  /** Set when equal keys are known to share a partition. */
  readonly partitioning?: Partitioning & { readonly count: number }
  /** May be called only once the stages that it needs have run. */
  recipe(partition: number): Recipe
  /** How much input a partition has, in a unit that is the same for all. */
  weight(partition: number): number
  /** Finer parts than partitions. Only there when every step works element by element. */
  pieces?(): Piece[] | undefined
}

export const indexes = (count: number): number[] => Array.from({ length: count }, (_, i) => i)

/** Where slice `i` of `slices` begins, by Spark's rule. */
export const sliceStart = (length: number, slices: number, i: number): number =>
  Number((BigInt(length) * BigInt(i)) / BigInt(slices))

const ONE_BY_ONE = new Set<NarrowStep['op']>([
  ...(['map', 'filter', 'flatMap', 'keyBy', 'mapValues', 'flatMapValues', 'keys', 'values', 'asKey'] as const),
  ...(['toRows', 'toBatches', 'select', 'toPublic', 'fromPublic', 'filterRows'] as const),
])
const KEEPS_KEYS = new Set<NarrowStep['op']>([
  'filter',
  'mapValues',
  'flatMapValues',
  'join',
  'subtract',
  'sample',
  'split',
])

/** The input with each recipe wrapped in another. */
export function wrapped(
  input: Dataset,
  wrap: (recipe: Recipe, partition: number) => Recipe,
  oneByOne: boolean,
): Dataset {
  const pieces = (): Piece[] | undefined =>
    input
      .pieces?.()
      ?.map(({ partition, weight, recipe }) => ({ partition, weight, recipe: () => wrap(recipe(), partition) }))
  return {
    count: input.count,
    needs: input.needs,
    recipe: (partition) => wrap(input.recipe(partition), partition),
    weight: input.weight,
    pieces: oneByOne ? pieces : undefined,
  }
}

/** `vary` gives the members of the step that differ from partition to partition. */
export function narrow<S extends NarrowStep>(
  input: Dataset,
  step: S,
  vary?: (partition: number) => Partial<S>,
): Dataset {
  const wrap = (recipe: Recipe, partition: number): Recipe => ({
    kind: 'narrow',
    step: vary ? { ...step, ...vary(partition) } : step,
    partition,
    inputs: [recipe],
  })
  const calls = step.op === 'evaluate' ? step.items.map(({ expression }) => expression) : []
  const oneByOne = step.op === 'evaluate' ? calls.every(({ kind }) => kind === 'udf') : ONE_BY_ONE.has(step.op)
  return {
    ...wrapped(input, wrap, oneByOne),
    needs: needsOf([input.needs], step, ...calls),
    partitioning: KEEPS_KEYS.has(step.op) ? input.partitioning : undefined,
  }
}

export function union(inputs: readonly Dataset[]): Dataset {
  const places = inputs.flatMap((input) => indexes(input.count).map((partition) => ({ input, partition })))
  return {
    count: places.length,
    needs: needsOf(inputs.map(({ needs }) => needs)),
    recipe: (i) => places[i].input.recipe(places[i].partition),
    // The inputs may weigh in different units, bytes for one and elements for another.
    weight: () => 1,
    pieces: () => {
      const parts = inputs.map((input) => input.pieces?.())
      return parts.every(Boolean)
        ? parts.flatMap((pieces) => pieces!.map((piece) => ({ ...piece, weight: 1 })))
        : undefined
    },
  }
}

export function coalesce(input: Dataset, wanted: number): Dataset {
  const count = Math.min(wanted, input.count)
  const group = (i: number): number[] =>
    indexes(input.count).slice(sliceStart(input.count, count, i), sliceStart(input.count, count, i + 1))
  return {
    count,
    needs: input.needs,
    recipe: (i) => ({ kind: 'concat', inputs: group(i).map((partition) => input.recipe(partition)) }),
    weight: (i) => group(i).reduce((sum, partition) => sum + input.weight(partition), 0),
    pieces: input.pieces,
  }
}

/** A stage with a task for each of some partitions. `goal` is asked only when the stage runs, and may use `extra`. */
export function stageOver(
  input: Dataset,
  goal: Goal | ((partition: number) => Goal),
  onResult: (result: TaskResult, place: number) => void,
  {
    name,
    partitions = indexes(input.count),
    extra = [],
  }: { name?: string; partitions?: readonly number[]; extra?: readonly object[] } = {},
): Stage {
  const goalOf = typeof goal === 'function' ? goal : () => goal
  return {
    name,
    taskCount: partitions.length,
    needs: needsOf([input.needs], goal, ...extra),
    run: (work) =>
      work.runTasks(
        partitions.map((partition) => ({ partition, recipe: input.recipe(partition), goal: goalOf(partition) })),
        onResult,
      ),
  }
}
