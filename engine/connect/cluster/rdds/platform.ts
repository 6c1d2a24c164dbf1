// RDDs on a cluster: Spark reads, shuffles and caches, and the task runner does the rest.
import { type Dataset, indexes, narrow, type Piece } from '../../../local/datasets/dataset'
import { parallelized } from '../../../local/datasets/leaves'
import type { DataNode, RddPlatform } from '../../../local/datasets/rdd-graph'
import type { ShuffleSpec } from '../../../local/datasets/shuffle'
import type { Resources } from '../../../local/jobs/resources'
import { needsOf, type TaskSpec } from '../../../local/jobs/stage'
import { JavaRandom, randomSeed } from '../../../plan/random'
import type { Slices } from '../../../plan/rdd'
import type { RowShape } from '../../../plan/relation'
import { StorageLevel } from '../../../plan/storage-level'
import type { Analysis } from '../analysis'
import type { RelationMessage } from '../jobs'
import { select } from '../plans/build'
import type { Feeds, Partitions } from './feeds'
import type { FrameFeeds } from './frame-feeds'
import type { StagePlans } from './stage-plans'

/** A task costs far more here than on a thread, so an estimate gets fewer and larger pieces. */
const MOST_PIECES = 32

/** Hadoop spells a path as a URI. */
const PLAIN_PATH = "regexp_replace(url_decode(replace(_metadata.file_path, '+', '%2B')), '^file:(//)?', '')"

/** With all its blocks in one buffer, which becomes one upload. */
function joined(slices: Slices): Dataset {
  const all = slices.blocks.flat()
  const store = new Uint8Array(Buffer.concat(all.map(({ bytes }) => bytes)))
  let end = 0
  const offsets = new Map(all.map(({ bytes }) => [bytes, (end += bytes.length) - bytes.length]))
  return parallelized(slices, (bytes) => ({ store, offset: offsets.get(bytes)!, length: bytes.length }))
}

export function withFewPieces(dataset: Dataset): Dataset {
  const pieces = (): Piece[] | undefined => {
    const fine = dataset.pieces?.()
    if (!fine || fine.length <= MOST_PIECES) return fine
    const mixed = new JavaRandom(randomSeed()).shuffle(fine)
    return indexes(MOST_PIECES).map((partition) => {
      const some = mixed.filter((_, i) => i % MOST_PIECES === partition)
      const weight = some.reduce((sum, piece) => sum + piece.weight, 0)
      return { partition, weight, recipe: () => ({ kind: 'concat', inputs: some.map(({ recipe }) => recipe()) }) }
    })
  }
  return { ...dataset, pieces }
}

interface Parts {
  readonly feeds: Feeds
  readonly plans: StagePlans
  readonly frames: FrameFeeds
  readonly analysis: Analysis
  translate(node: DataNode & { kind: 'relation' }): Promise<RelationMessage>
  parallelism(): number | undefined
}

export class ClusterPlatform implements RddPlatform {
  private readonly levels = new Map<number, StorageLevel>()
  /** Spark knows a cached plan by its bytes, so the same ones must be sent each time. */
  private readonly cached = new Map<number, Promise<Partitions>>()

  constructor(private readonly parts: Parts) {}

  parallelism(): number | undefined {
    return this.parts.parallelism()
  }

  levelOf(id: number): StorageLevel | undefined {
    return this.levels.get(id)
  }

  async read(node: DataNode, resources: Resources): Promise<Dataset> {
    if (node.kind === 'parallelize') return joined(node.slices)
    if (node.kind === 'relation') return this.elementsOf(await this.parts.translate(node), node.shape, resources)
    const options = { wholetext: String(node.kind === 'wholeTextFiles') }
    const files = { read: { dataSource: { format: 'text', paths: node.paths, options } } }
    const column = node.kind === 'textFile' ? 'value' : `array(${PLAIN_PATH}, value)`
    return this.elementsOf(select(files, column), 'value', resources)
  }

  readonly exchange = (input: Dataset, spec: ShuffleSpec, resources: Resources): Dataset => {
    const { count, merge = { kind: 'none' }, uses = {} } = spec
    const needs = needsOf([input.needs], merge, uses)
    const tasks = (): TaskSpec[] =>
      indexes(input.count).map((partition) => ({
        partition,
        recipe: input.recipe(partition),
        goal: { kind: 'shuffle', count, merge, placement: spec.placement(partition) },
      }))
    const recipe = this.parts.feeds.add({ kind: 'shuffle', closures: needs.closures, tasks }, resources)
    return { count, needs, recipe, weight: () => 1 }
  }

  throughCache(id: number, plain: Dataset, resources: Resources): Dataset {
    const open = (): Promise<Partitions> => {
      if (!this.cached.has(id)) {
        const storing = this.store(id, plain)
        this.cached.set(id, storing)
        storing.catch(() => this.cached.delete(id))
      }
      return this.cached.get(id)!
    }
    const fromCache = this.parts.feeds.add({ kind: 'partitions', count: plain.count, open }, resources)
    return {
      ...plain,
      recipe: (partition) => (this.levels.has(id) ? fromCache(partition) : plain.recipe(partition)),
      pieces: () => (this.levels.has(id) ? undefined : plain.pieces?.()),
    }
  }

  async persist(id: number, level: StorageLevel): Promise<void> {
    if (level !== StorageLevel.NONE) return void this.levels.set(id, level)
    const stored = this.cached.get(id)
    this.levels.delete(id)
    this.cached.delete(id)
    if (stored) await this.parts.analysis.persist((await stored).relation, level)
  }

  uncache(id: number): void {
    this.persist(id, StorageLevel.NONE).catch(() => {})
  }

  private async store(id: number, { count, recipe, needs }: Dataset): Promise<Partitions> {
    const level = this.levels.get(id) ?? StorageLevel.NONE
    const tasks = indexes(count).map((partition) => ({ recipe: recipe(partition) }))
    const { relation, mayBeEmpty } = await this.parts.plans.plan(tasks, needs.closures, { kind: 'blocks' })
    // Two RDDs may have the same plan, and must not share their place in the cache.
    const marked = select(relation, '*', `${id} AS rdd`)
    await this.parts.analysis.persist(marked, level)
    return { relation: marked, mayBeEmpty }
  }

  private async elementsOf(relation: RelationMessage, shape: RowShape, resources: Resources): Promise<Dataset> {
    const { dataset, fields } = await this.parts.frames.batchesOf(relation, resources)
    return narrow(narrow(dataset, { op: 'toRows' }), { op: 'toPublic', fields, shape })
  }
}
