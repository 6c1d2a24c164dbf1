import { fail } from '../../plan/errors'
import { JavaRandom } from '../../plan/random'
import type { RddNode } from '../../plan/rdd'
import type { Relation, RowShape } from '../../plan/relation'
import { listFiles } from '../../sources/listing'
import { hadoopSplits, wholeFileGroups } from '../../sources/splits'
import { canCutLines } from '../../sources/text/lines'
import { Resources } from '../jobs/resources'
import { after, needsOf } from '../jobs/stage'
import type { Runtime } from '../runtime'
import { coalesce, type Dataset, indexes, narrow, stageOver, union } from './dataset'
import { ofSplits, parallelized, sliced } from './leaves'
import { isInPlace, shuffle } from './shuffle'

type RelationReader = (relation: Relation, shape: RowShape, resources: Resources) => Promise<Dataset>

/** The seed of each partition of a sample: the numbers that Java's generator draws from the sample's own. */
export function partitionSeeds(seed: bigint, count: number): bigint[] {
  const random = new JavaRandom(seed)
  return indexes(count).map(() => random.nextLong())
}

/** Turns lineage into datasets. Each is made once, so that its shuffle output serves every later action. */
export class RddGraph {
  private readonly known = new Map<number, { dataset: Dataset; resources: Resources }>()

  constructor(
    private readonly runtime: Runtime,
    private readonly readRelation: RelationReader,
  ) {}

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
    const { cache } = this.runtime.scheduler
    const dataset: Dataset = {
      ...plain,
      recipe: (partition) => cache.through(node.id, partition, plain.recipe(partition)),
      pieces: () => (cache.levelOf(node.id) ? undefined : plain.pieces?.()),
    }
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
    this.runtime.scheduler.cache.unpersist(id)
  }

  private async build(node: RddNode, inputs: Dataset[], resources: Resources): Promise<Dataset> {
    const [input, other] = inputs
    switch (node.kind) {
      case 'parallelize':
        return parallelized(node.slices)
      case 'range': {
        const { start, step } = node
        return sliced(node.count, node.slices, (from, to) => ({
          kind: 'range',
          start: start + from * step,
          count: to - from,
          step,
        }))
      }
      case 'textFile': {
        const splits = hadoopSplits(listFiles(node.paths, { hadoop: true }), node.minPartitions, canCutLines)
        return ofSplits(
          splits.map((split) => [split]),
          (splits) => ({ kind: 'lines', splits }),
          canCutLines,
        )
      }
      case 'wholeTextFiles': {
        const groups = wholeFileGroups(listFiles(node.paths, { hadoop: true }), node.minPartitions)
        return ofSplits(
          groups,
          (splits) => ({ kind: 'wholeFiles', splits }),
          () => false,
        )
      }
      case 'relation':
        return this.readRelation(node.relation, node.shape, resources)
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
        return shuffle(inputs, { ...node, parallelism: this.runtime.settings.givenParallelism }, resources)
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
