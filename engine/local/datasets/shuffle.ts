import fs from 'node:fs'
import { compareKeys } from '../../plan/keys'
import type { Merge, Partitioning } from '../../plan/rdd'
import type { Resources } from '../jobs/resources'
import { after, needsOf } from '../jobs/stage'
import { decode } from '../serial/decoder'
import { encode } from '../serial/encoder'
import { filesOf, sizeOfBlocks } from '../tasks/blocks'
import type { Block, Placement, Values } from '../tasks/task'
import { type Dataset, stageOver, wrapped } from './dataset'

const SAMPLES_PER_PARTITION = 60
const NO_MERGE: Merge = { kind: 'none' }

export interface ShuffleSpec {
  readonly name: string
  readonly count: number
  readonly merge?: Merge
  /** The closure that the placement uses, if any. */
  readonly uses?: object
  placement(partition: number): Placement
}

export type Exchange = typeof exchange
type Cut = (input: Dataset, spec: ShuffleSpec) => Dataset

/** Ends a stage: its tasks write each element to the partition that it belongs in. Later jobs reuse the output. */
export function exchange(input: Dataset, spec: ShuffleSpec, resources: Resources): Dataset {
  const { name, count, merge = NO_MERGE, uses = {} } = spec
  const outputs: Block[][][] = []
  const files = new Set<string>()
  resources.add(() => files.forEach((file) => fs.rmSync(file, { force: true })))
  const stage = stageOver(
    input,
    (partition) => ({ kind: 'shuffle', count, merge, placement: spec.placement(partition) }),
    ({ output }, partition) => {
      outputs[partition] = output as Block[][]
      for (const file of filesOf(outputs[partition].flat())) files.add(file)
    },
    { name, extra: [merge, uses] },
  )
  const blocksOf = (partition: number): Block[] => outputs.flatMap((output) => output[partition])
  return {
    count,
    needs: after(stage),
    recipe: (partition) => ({ kind: 'blocks', blocks: blocksOf(partition) }),
    weight: (partition) => sizeOfBlocks(blocksOf(partition)),
  }
}

/** Keys that cut the samples into parts of equal weight. A sample's key stands for all of its partition's rows. */
function boundsOf(samples: { key: unknown; weight: number }[], count: number): unknown[] {
  const step = samples.reduce((sum, { weight }) => sum + weight, 0) / count
  const bounds: unknown[] = []
  let passed = 0
  for (const { key, weight } of samples.sort((a, b) => compareKeys(a.key, b.key))) {
    const isDue = (passed += weight) >= step * (bounds.length + 1) && bounds.length < count - 1
    if (isDue && (bounds.length === 0 || compareKeys(key, bounds.at(-1)) > 0)) bounds.push(key)
  }
  return bounds
}

function sortedByRange(input: Dataset, name: string, count: number, ascending: boolean, cut: Cut): Dataset {
  const samples: { key: unknown; weight: number }[][] = []
  const size = Math.ceil((SAMPLES_PER_PARTITION * count) / Math.max(1, input.count))
  const sampling = stageOver(
    input,
    (seed) => ({ kind: 'sampleKeys', size, seed }),
    ({ output, rows }, partition) => {
      const keys = decode((output as Values).bytes)
      samples[partition] = keys.map((key) => ({ key, weight: rows / keys.length }))
    },
    { name: `Sample keys for ${name}` },
  )
  let bounds: Uint8Array | undefined
  const placement = (): Placement => ({
    kind: 'range',
    ascending,
    bounds: (bounds ??= encode(boundsOf(samples.flat(), count))),
  })
  const needs = count > 1 ? needsOf([input.needs, after(sampling)]) : input.needs
  const ranges = cut({ ...input, needs }, { name, count, placement })
  return wrapped(ranges, (recipe) => ({ kind: 'sort', ascending, inputs: [recipe] }), false)
}

/** Spark's default: the partitions of the largest input that is already partitioned by key, or else of the largest. */
function defaultCount(inputs: readonly Dataset[], parallelism: number | undefined): number {
  const largest = parallelism ?? Math.max(1, ...inputs.map(({ count }) => count))
  const keyed = Math.max(0, ...inputs.map(({ partitioning }) => partitioning?.count ?? 0))
  return keyed * 10 > largest ? keyed : largest
}

/** An input that is already partitioned this way needs no shuffle. */
export function isInPlace(input: Dataset, { kind }: Partitioning, count: number): boolean {
  return kind === 'hash' && input.partitioning?.kind === kind && input.count === count
}

export interface RddShuffle {
  readonly site: string
  readonly partitioning: Partitioning
  readonly merge: Merge
  readonly parallelism?: number
}

export function shuffle(
  inputs: readonly Dataset[],
  { site: name, partitioning, merge, parallelism }: RddShuffle,
  cut: Cut,
): Dataset {
  if (partitioning.kind === 'range') {
    return sortedByRange(
      inputs[0],
      name,
      partitioning.count ?? Math.max(1, inputs[0].count),
      partitioning.ascending,
      cut,
    )
  }
  const count = partitioning.count ?? defaultCount(inputs, parallelism)
  const { kind } = partitioning
  const placement = (partition: number): Placement =>
    partitioning.kind === 'custom' ? partitioning : kind === 'hash' ? { kind } : { kind: 'roundRobin', partition }
  const parts = inputs.map((input) =>
    isInPlace(input, partitioning, count) ? input : cut(input, { name, count, merge, uses: partitioning, placement }),
  )
  const combined = (merge.kind === 'combine' || merge.kind === 'first') && !isInPlace(inputs[0], partitioning, count)
  return {
    count,
    needs: needsOf(
      parts.map(({ needs }) => needs),
      merge,
    ),
    partitioning: kind === 'roundRobin' ? undefined : { ...partitioning, count },
    recipe: (partition) => {
      const recipes = parts.map((part) => part.recipe(partition))
      return merge.kind === 'none' ? recipes[0] : { kind: 'merge', merge, combined, inputs: recipes }
    },
    weight: (partition) => parts.reduce((sum, part) => sum + part.weight(partition), 0),
  }
}
