// A stage's tasks as one relation, in which each is a task of Spark's. Shuffles before it are part of the same plan.
import { indexes } from '../../../local/datasets/dataset'
import type { TaskSpec } from '../../../local/jobs/stage'
import { bucketOf } from '../../../local/tasks/shuffle-write'
import type { FeedRecipe, Recipe } from '../../../local/tasks/task'
import { murmur3Int } from '../../../plan/murmur3'
import type { Input, Output } from '../../executor/work'
import type { Executors, Numbering } from '../closures/executors'
import type { RelationMessage } from '../jobs'
import { constantOf, expr, placeNames, range, select, unionAll } from '../plans/build'
import { type Feed, type Feeds, feedsIn, type Partitions } from './feeds'

export type PlannedTask = Pick<TaskSpec, 'recipe'> & Partial<Pick<TaskSpec, 'goal'>>

interface Source extends Numbering, Partitions {
  readonly columns: readonly string[]
  readonly input: Input
  /** Each task's number, which is its partition of `relation`. */
  readonly numbers: readonly number[]
}

const SPARK_SEED = 42

/** For each partition, a key that Spark's hash sends there. */
function keysOfPartitions(count: number): number[] {
  const keys = new Array<number>(count)
  for (let key = 0, found = 0; found < count; key++) {
    const partition = bucketOf(murmur3Int(key, SPARK_SEED), count)
    if (keys[partition] !== undefined) continue
    keys[partition] = key
    found++
  }
  return keys
}

function mayGiveWithoutInput(recipe: Recipe): boolean {
  const isWhole = recipe.kind === 'narrow' && (recipe.step.op === 'mapPartitions' || recipe.step.op === 'glom')
  const isData = recipe.kind === 'range' || recipe.kind === 'blocks'
  return isWhole || isData || (recipe.inputs ?? []).some(mayGiveWithoutInput)
}

export class StagePlans {
  constructor(
    private readonly feeds: Feeds,
    private readonly executors: Executors,
  ) {}

  /** The feed that the tasks can run straight over, each on a partition of its own. */
  directFeed(tasks: readonly PlannedTask[]): (Feed & { kind: 'partitions' }) | undefined {
    const leaves = tasks.map(({ recipe }) => feedsIn(recipe))
    if (!leaves.every((found) => found.length === 1 && found[0].feed === leaves[0][0].feed)) return undefined
    if (new Set(leaves.map(([{ partition }]) => partition)).size < tasks.length) return undefined
    const feed = this.feeds.get(leaves[0][0].feed)
    return feed.kind === 'partitions' ? feed : undefined
  }

  async plan(tasks: readonly PlannedTask[], closures: ReadonlySet<number>, output: Output): Promise<Partitions> {
    const { relation, columns, input, numbers, count, whenEmpty, mayBeEmpty } = await this.sourceOf(tasks, output)
    const numbered = new Map(tasks.map(({ recipe, goal }, place) => [numbers[place], { place, recipe, goal }]))
    const job = { kind: 'partition', input, output, tasks: numbered } as const
    const mapped = await this.executors.mapPartitions(relation, columns, job, closures, { count, whenEmpty })
    return { relation: mapped, mayBeEmpty }
  }

  private async sourceOf(tasks: readonly PlannedTask[], output: Output): Promise<Source> {
    const count = tasks.length
    const own = { count, numbers: indexes(count), whenEmpty: 'skip', mayBeEmpty: false } as const
    const leaves = tasks.map(({ recipe }) => feedsIn(recipe))
    if (leaves.every((found) => found.length === 0)) {
      const relation = select(range(count, Math.max(1, count)), 'int(id) AS task')
      return { ...own, relation, columns: ['task'], input: { kind: 'rows', fields: [] } }
    }

    const feed = this.directFeed(tasks)
    if (feed) {
      const { relation, mayBeEmpty } = await feed.open()
      const numbers = leaves.map(([{ partition }]) => partition)
      // A task's own number in Spark is its partition's only at the top of a plan: under a union it is shifted.
      const isTop = output.kind === 'result'
      const isWhole = count === feed.count && numbers.every((number, place) => number === place)
      if (isTop || (isWhole && !(mayBeEmpty && tasks.some(({ recipe }) => mayGiveWithoutInput(recipe))))) {
        const names = feed.fields ? placeNames(feed.fields.length) : ['origin', 'data']
        return {
          relation: select(relation, 'spark_partition_id() AS task', ...names),
          columns: ['task', ...names],
          input: feed.fields ? { kind: 'rows', fields: feed.fields } : { kind: 'blocks' },
          numbers,
          mayBeEmpty,
          count: feed.count,
          whenEmpty: isTop ? 'ownNumber' : 'skip',
        }
      }
    }
    const columns = ['partition', 'feed', 'data']
    return { ...own, relation: select(await this.routed(leaves), ...columns), columns, input: { kind: 'routed' } }
  }

  /** Shuffles each feed's rows to the tasks that read them, behind a first row that names the task. */
  private async routed(leaves: readonly FeedRecipe[][]): Promise<RelationMessage> {
    const count = leaves.length
    const keys = keysOfPartitions(count)
    const routes = new Map<number, Set<number>[]>()
    leaves.forEach((ofTask, place) => {
      for (const { feed, partition } of ofTask) {
        const byPartition = routes.get(feed) ?? []
        byPartition[partition] = (byPartition[partition] ?? new Set()).add(keys[place])
        routes.set(feed, byPartition)
      }
    })
    const key = `${constantOf(keys, 'array<int>')}[int(id)] AS key`
    const parts = [select(range(count, 1), key, '-1 AS feed', 'int(id) AS partition', '0L AS origin', "X'' AS data")]
    for (const [id, byPartition] of routes) {
      const targets = Array.from(byPartition, (some) => [...(some ?? [])])
      const dealt = `explode(get(${constantOf(targets, 'array<array<int>>')}, partition)) AS key`
      parts.push(select(await this.blocksOf(id), dealt, `${id} AS feed`, 'partition', 'origin', 'data'))
    }
    const input = {
      repartitionByExpression: { input: unionAll(parts), numPartitions: count, partitionExprs: [expr('key')] },
    }
    const upwards = { direction: 'SORT_DIRECTION_ASCENDING', nullOrdering: 'SORT_NULLS_FIRST' } as const
    const order = ['feed', 'partition', 'origin'].map((name) => ({ child: expr(name), ...upwards }))
    return { sort: { input, order, isGlobal: false } }
  }

  private async blocksOf(id: number): Promise<RelationMessage> {
    const feed = this.feeds.get(id)
    if (feed.kind === 'shuffle') return (await this.plan(feed.tasks(), feed.closures, { kind: 'blocks' })).relation
    if (!feed.fields) return (await feed.open()).relation
    const tasks = indexes(feed.count).map((partition) => ({ recipe: { kind: 'feed', feed: id, partition } as const }))
    return (await this.plan(tasks, new Set(), { kind: 'blocks' })).relation
  }
}
