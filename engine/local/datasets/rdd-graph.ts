import { fail } from '../../plan/errors'
import { JavaRandom } from '../../plan/random'
import type { RddNode } from '../../plan/rdd'
import { Resources } from '../jobs/resources'
import { after, needsOf } from '../jobs/stage'
import { coalesce, type Dataset, indexes, narrow, stageOver, union } from './dataset'
import { sliced } from './leaves'
import { type Exchange, isInPlace, shuffle } from './shuffle'

export type DataNode = RddNode & { readonly kind: 'parallelize' | 'textFile' | 'wholeTextFiles' | 'relation' }

/** What differs between this machine and a cluster: where data comes from, and how it is shuffled and cached. */
export interface RddPlatform {
  read(node: DataNode, resources: Resources): Dataset | Promise<Dataset>
  readonly exchange: Exchange
  /** The dataset, read through the cache whenever its RDD has a storage level. */
  throughCache(id: number, plain: Dataset, resources: Resources): Dataset
  uncache(id: number): void
  /** `spark.default.parallelism`, if it is set. */
  parallelism(): number | undefined
}

/** The seed of each partition of a sample: the numbers that Java's generator draws from the sample's own. */
export function partitionSeeds(seed: bigint, count: number): bigint[] {
  const random = new JavaRandom(seed)
  return indexes(count).map(() => random.nextLong())
}

/** Turns lineage into datasets. Each is made once, so that its shuffle output serves every later action. */
export class RddGraph {
  private readonly known = new Map<number, { dataset: Dataset; resources: Resources }>()

  constructor(private readonly platform: RddPlatform) {}

  async datasetOf(node: RddNode): Promise<Dataset> {
    const known = this.known.get(node.id)
    if (known) return known.dataset
    const inputs: Dataset[] = []
    for (const input of node.inputs) inputs.push(await this.datasetOf(input))
    const resources = new Resources()
    const plain = await this.build(node, inputs, resources).catch((error: unknown) => {
      resources.release()
      throw error
    })
    const dataset = this.platform.throughCache(node.id, plain, resources)
    this.known.set(node.id, { dataset, resources })
    return dataset
  }

  /** 0 until the RDD has been used. */
  knownCount(id: number): number {
    return this.known.get(id)?.dataset.count ?? 0
  }

  /** Whether a stage ends between an RDD and one of its inputs. */
  async isShuffled(node: RddNode, input: RddNode): Promise<boolean> {
    return (
      node.kind === 'shuffle' &&
      !isInPlace(await this.datasetOf(input), node.partitioning, (await this.datasetOf(node)).count)
    )
  }

  release(id: number): void {
    this.known.get(id)?.resources.release()
    this.known.delete(id)
    this.platform.uncache(id)
  }

  private async build(node: RddNode, inputs: Dataset[], resources: Resources): Promise<Dataset> {
    const [input, other] = inputs
    switch (node.kind) {
      case 'parallelize':
      case 'textFile':
      case 'wholeTextFiles':
      case 'relation':
        return this.platform.read(node, resources)
      case 'range': {
        const { start, step } = node
        return sliced(node.count, node.slices, (from, to) => ({
          kind: 'range',
          start: start + from * step,
          count: to - from,
          step,
        }))
      }
      case 'step':
        return narrow(input, node.step)
      case 'mapPartitions': {
        const { fn, withIndex, keepsKeys } = node
        return {
          ...narrow(input, { op: 'mapPartitions', fn, withIndex }),
          partitioning: keepsKeys ? input.partitioning : undefined,
        }
      }
      case 'glom':
        return narrow(input, { op: 'glom' })
      case 'zipWithUniqueId':
        return narrow(input, { op: 'number', first: 0, stride: input.count }, (first) => ({ first }))
      case 'zipWithIndex':
        return numbered(input, node.site)
      case 'sample': {
        const { fraction, withReplacement, seed } = node
        const seeds = partitionSeeds(seed, input.count)
        return narrow(input, { op: 'sample', fraction, withReplacement, seed }, (i) => ({ seed: seeds[i] }))
      }
      case 'split': {
        const { lower, upper, seed } = node
        return narrow(input, { op: 'split', lower, upper, seed }, (i) => ({ seed: seed + BigInt(i) }))
      }
      case 'coalesce':
        return coalesce(input, node.count)
      case 'union':
        return union(inputs)
      case 'zip':
        if (input.count !== other.count) {
          fail(
            'UNEQUAL_PARTITIONS',
            `Can't zip RDDs with unequal numbers of partitions: ${input.count} and ${other.count}.`,
          )
        }
        return paired('zip', input, other, input.count, (i) => [i, i])
      case 'cartesian':
        return paired('cartesian', input, other, input.count * other.count, (i) => [
          Math.floor(i / other.count),
          i % other.count,
        ])
      case 'shuffle':
        return shuffle(inputs, { ...node, parallelism: this.platform.parallelism() }, (side, spec) =>
          this.platform.exchange(side, spec, resources),
        )
    }
  }
}

function paired(
  kind: 'zip' | 'cartesian',
  left: Dataset,
  right: Dataset,
  count: number,
  parents: (i: number) => number[],
): Dataset {
  return {
    count,
    needs: needsOf([left.needs, right.needs]),
    recipe: (i) => ({ kind, inputs: [left.recipe(parents(i)[0]), right.recipe(parents(i)[1])] }),
    weight: (i) => left.weight(parents(i)[0]) * (kind === 'zip' ? 1 : right.weight(parents(i)[1])),
  }
}

/** A stage first counts every partition but the last, to know where each one's numbers begin. */
function numbered(input: Dataset, site: string): Dataset {
  const sizes: number[] = []
  const counting = stageOver(input, { kind: 'count' }, ({ rows }, partition) => (sizes[partition] = rows), {
    name: site,
    partitions: indexes(Math.max(0, input.count - 1)),
  })
  const firstOf = (partition: number): number => sizes.slice(0, partition).reduce((sum, size) => sum + size, 0)
  const needs = input.count > 1 ? needsOf([input.needs, after(counting)]) : input.needs
  return narrow({ ...input, needs }, { op: 'number', first: 0, stride: 1 }, (partition) => ({
    first: firstOf(partition),
  }))
}
