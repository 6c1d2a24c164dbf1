import { optimize } from '../../analysis/optimizer'
import { type Batch, batchesOf, rowsOf } from '../../plan/batch'
import type { Operator } from '../../plan/job'
import { outputOf, type Plan, type PlanOf } from '../../plan/plan'
import { transformUp } from '../../plan/plan-walk'
import type { RddNode } from '../../plan/rdd'
import type { Source } from '../../plan/source'
import type { Attribute } from '../../plan/typed'
import type { Value } from '../../plan/value'
import { FrameCache } from '../cache/frame-cache'
import { KeptResults } from '../cache/kept-results'
import type { StorageMemory } from '../cache/storage-memory'
import { type Dataset, narrow, stageOver, union, wrapped } from '../datasets/dataset'
import type { Query, Statement } from '../duckdb/database'
import { HeldTable } from '../duckdb/held-table'
import { Resources } from '../jobs/resources'
import { ResultSize } from '../jobs/result-size'
import { scaleUp } from '../jobs/scale-up'
import { after, type Needs, needsOf, type Stage, type StageWork } from '../jobs/stage'
import type { Runtime } from '../runtime'
import { decode } from '../serial/decoder'
import type { PackedBatch } from '../serial/packed-text'
import { meanSize } from '../serial/size'
import type { Values } from '../tasks/task'
import { compile, type Input, typesOf } from './compile'
import { asBatches, type Frame, queried, slicedFrame, sliceTable } from './frame'
import { localFrame, rangeFrame } from './leaf-frames'
import { type Consume, narrowFirst } from './narrow-first'
import { OperatorBuilder, withColumnNames } from './operators'
import {
  endsEarly,
  heldLeaf,
  localLimit,
  type PartitionNode,
  type QueryNode,
  runsByPartition,
  toCollection,
  toPartitions,
  toQuery,
} from './physical-plan'
import { scanFrame, scanInput, scanKey } from './scans'
import { applyPlanStep } from './steps'

/** A query's result is cut into a partition for each core, but not into smaller ones than this. */
const SMALLEST_CUT = 20_000

/** Runs DataFrames. */
export class Executor {
  readonly cache: FrameCache
  readonly kept = new KeptResults(this)

  constructor(
    readonly runtime: Runtime,
    memory: StorageMemory,
    private readonly datasetOf: (rdd: RddNode) => Promise<Dataset>,
  ) {
    this.cache = new FrameCache(runtime, memory, this)
  }

  /** The plan as it will run: optimized, and reading what is cached. */
  prepare(analyzed: Plan): Plan {
    return optimize(this.cache.substitute(analyzed), this.runtime.settings.dialect)
  }

  collect(analyzed: Plan): Promise<readonly (readonly Value[])[]> {
    const plan = this.prepare(analyzed)
    if (plan.kind === 'local') return Promise.resolve(plan.rows)
    const { settings, scheduler } = this.runtime
    const collection = toCollection(plan)
    const size = new ResultSize(settings.maxResultBytes)
    const rows: Value[][] = []
    const add = (batch: Batch, into: Value[][]): void => {
      const some = rowsOf(batch)
      size.add(some.length * meanSize(some))
      into.push(...some)
    }
    return Resources.during(async (resources) => {
      if (collection.kind === 'query') {
        await this.runQuery(collection.query, resources, async (query, work) => {
          for await (const batch of work.stream(query)) add(batch, rows)
          return rows.length
        })
        return rows
      }
      const { input, limit } = collection
      const dataset = asBatches(await this.frameOf(limit === undefined ? input : localLimit(input, limit), resources))
      const scan = async (partitions?: number[]): Promise<number> => {
        const parts: Value[][][] = []
        const gather = ({ output }: { output: unknown }, place: number): void => {
          parts[place] = []
          for (const batch of decode((output as Values).bytes)) add(batch as Batch, parts[place])
        }
        const operators = (): Operator => new OperatorBuilder().ofCollection(collection)
        await scheduler.run(stageOver(dataset, { kind: 'collect' }, gather, { partitions }), { plan: operators })
        const before = rows.length
        for (const part of parts) for (const row of part) rows.push(row)
        return rows.length - before
      }
      await (limit === undefined ? scan() : scaleUp('sql', { wanted: limit, count: dataset.count, settings }, scan))
      return rows.slice(0, limit)
    })
  }

  /** Like `collect`, for a result of any size: the next batch is computed only when `take` is done with this one. */
  async stream(analyzed: Plan, take: (batch: Batch) => Promise<void>): Promise<void> {
    const plan = this.prepare(analyzed)
    const collection = toCollection(plan)
    const types = typesOf(outputOf(plan))
    const takeAll = async (batches: AsyncIterable<Batch> | Iterable<Batch>): Promise<number> => {
      let rows = 0
      for await (const batch of batches) {
        rows += batch.length
        await take(batch)
      }
      return rows
    }
    await Resources.during(async (resources) => {
      if (plan.kind === 'local' || (collection.kind === 'partitions' && collection.limit !== undefined))
        return takeAll(batchesOf(await this.collect(analyzed), types.length))
      if (collection.kind === 'query')
        return this.runQuery(collection.query, resources, (query, work) => takeAll(work.stream(query)))
      // Tasks end in any order, so DuckDB holds their rows, and spills them if it must.
      const table = await this.materialize(plan, resources)
      return takeAll(this.runtime.database.stream({ sql: table.select(true), types }))
    })
  }

  /**
   * Runs a job whose last stage is one query. `consume` gives the number of rows. Unless `once` is set, it may be
   * called again after a query that failed before its first row.
   */
  async runQuery(node: QueryNode, resources: Resources, consume: Consume, { once = false } = {}): Promise<void> {
    const { scheduler, settings, database } = this.runtime
    const inputs = new Map<number, Input>()
    const needs: Needs[] = []
    const feeders = new Map<string, PartitionNode>()
    for (const [handle, { input, ordered }] of node.staged) {
      const table = new HeldTable(database, typesOf(input.output)).retain(resources)
      needs.push(after(this.stageInto(table, await this.frameOf(input, resources))))
      inputs.set(handle, () => table.select(ordered))
      feeders.set(table.name, input)
    }
    const readsAll = !endsEarly(node.plan)
    const pending: (() => Promise<unknown>)[] = []
    const scans: { source: Source; key: string; held: PlanOf<'held'> }[] = []
    const plan = transformUp(node.plan, (leaf) => {
      const kept = leaf.kind === 'held' && this.kept.select(leaf.handle)
      if (kept) inputs.set(leaf.handle, () => kept)
      if (leaf.kind === 'held' && !inputs.has(leaf.handle)) {
        pending.push(async () => {
          const { table } = await this.cache.read(leaf.handle, resources)
          inputs.set(leaf.handle, () => table.select(true))
        })
      }
      if (leaf.kind !== 'scan') return leaf
      const key = scanKey(leaf)
      const twin = scans.find((scan) => scan.source === leaf.source && scan.key === key)
      if (twin) return { ...twin.held, output: leaf.output }
      const held = heldLeaf(leaf.output)
      scans.push({ source: leaf.source, key, held })
      pending.push(async () => {
        const scan = await scanInput(leaf, readsAll, this.runtime, resources)
        inputs.set(held.handle, scan.input)
        needs.push(scan.needs)
      })
      return held
    })
    for (const resolve of pending) await resolve()
    const queryOf = (narrowUnder?: Plan) => compile(plan, settings, (handle) => inputs.get(handle)!, narrowUnder)
    const run = (work: StageWork): Promise<void> =>
      work.runHere(() => (once ? consume(queryOf(), work) : narrowFirst(plan, queryOf, work, consume)))
    const graft = (operator: Operator): Operator => {
      const feeder = operator.children.length === 0 && feeders.get(/held_\d+/.exec(operator.detail)?.[0] ?? '')
      if (!feeder) return { ...operator, children: operator.children.map(graft) }
      return {
        ...operator,
        name: 'Exchange',
        detail: 'SinglePartition',
        children: [new OperatorBuilder().ofPartitions(feeder)],
      }
    }
    await scheduler.run(
      { taskCount: 1, needs: needsOf(needs), run },
      { plan: (profiles) => profiles.slice(-1).map((root) => graft(withColumnNames(root, plan)))[0] },
    )
  }

  /** Runs a job that puts all of an optimized plan's rows in a new table. */
  async materialize(plan: Plan, resources: Resources): Promise<HeldTable> {
    const table = new HeldTable(this.runtime.database, typesOf(outputOf(plan))).retain(resources)
    await Resources.during(async (passing) => {
      if (!runsByPartition(plan)) return this.fill(table, toQuery(plan), passing)
      const node = toPartitions(plan)
      const stage = this.stageInto(table, await this.frameOf(node, passing))
      await this.runtime.scheduler.run(stage, { plan: () => new OperatorBuilder().ofPartitions(node) })
    })
    return table
  }

  fill(
    table: HeldTable,
    node: QueryNode,
    resources: Resources,
    statementOf: (query: Query) => Statement = (query) => table.fillWith(query),
  ): Promise<void> {
    return this.runQuery(node, resources, async (query, work) => {
      await work.execute(statementOf(query))
      await table.countRows()
      return table.rows
    })
  }

  private stageInto(table: HeldTable, frame: Frame): Stage {
    const dataset = asBatches(frame)
    let service = 0
    const tasks = stageOver(
      dataset,
      (partition) => ({ kind: 'deliver', service, partition }),
      () => {},
    )
    const run = (work: StageWork): Promise<void> =>
      Resources.during(async (resources) => {
        const { append, close } = await table.open(dataset.count)
        resources.add(close)
        const receive = (partition: number, batches: PackedBatch[]): void =>
          batches.forEach((batch) => append(partition, batch))
        service = this.runtime.scheduler.services.register({ receive }, resources)
        await tasks.run(work)
      })
    return { ...tasks, run }
  }

  /** The partitions of a plan. A query that has to be cut into them runs now, since its size decides their number. */
  async frameOf(node: PartitionNode, resources: Resources): Promise<Frame> {
    const { runtime } = this
    const types = typesOf(node.output)
    switch (node.kind) {
      case 'leaf':
        return this.leafFrame(node.plan, resources)
      case 'cut': {
        const table = new HeldTable(runtime.database, types).retain(resources)
        await Resources.during((passing) => this.fill(table, node.query, passing))
        return slicedFrame(
          sliceTable(table, node.query.plan.kind === 'limit' ? 1 : this.cutCount(table.rows)),
          types,
          runtime,
          resources,
        )
      }
      case 'sql':
        return {
          dataset: this.sqlOver(node, await this.frameOf(node.input, resources), resources),
          form: 'batches',
          types,
        }
      case 'select': {
        const ids = node.input.output.map(({ id }) => id)
        const places = node.plan.items.map(({ expression }) => ids.indexOf((expression as Attribute).id))
        return {
          dataset: narrow(asBatches(await this.frameOf(node.input, resources)), { op: 'select', places }),
          form: 'batches',
          types,
        }
      }
      case 'step':
        return applyPlanStep(node.plan, await this.frameOf(node.input, resources), resources)
      case 'limit': {
        const { dataset, form } = await this.frameOf(node.input, resources)
        return {
          dataset: narrow(dataset, { op: form === 'rows' ? 'limit' : 'limitBatches', count: node.count }),
          form,
          types,
        }
      }
      case 'union': {
        const parts: Dataset[] = []
        for (const input of node.inputs) parts.push(asBatches(await this.frameOf(input, resources)))
        return { dataset: union(parts), form: 'batches', types }
      }
    }
  }

  cutCount(rows: number): number {
    return Math.max(1, Math.min(this.runtime.settings.parallelism, Math.floor(rows / SMALLEST_CUT)))
  }

  private sqlOver({ plan, whole }: PartitionNode & { kind: 'sql' }, input: Frame, resources: Resources): Dataset {
    const { runtime } = this
    const { dialect } = runtime.settings
    const queryOver = (rows: Input): Query => compile(plan, dialect, () => rows)
    if (input.slicing) return queried(input.slicing, (select) => queryOver(() => select), runtime, resources)
    const query = (_: number, batches: PackedBatch[] = []): Query =>
      queryOver((feed) =>
        feed(
          input.types,
          () => batches,
          batches.reduce((rows, { length }) => rows + length, 0),
        ),
      )
    const service = runtime.scheduler.services.register({ query }, resources)
    return wrapped(
      asBatches(input),
      (recipe, partition) => ({ kind: 'query', service, partition, whole, inputs: [recipe] }),
      !whole,
    )
  }

  private async leafFrame(plan: (PartitionNode & { kind: 'leaf' })['plan'], resources: Resources): Promise<Frame> {
    const { runtime } = this
    const types = typesOf(outputOf(plan))
    switch (plan.kind) {
      case 'scan':
        return scanFrame(plan, runtime, resources)
      case 'range':
        return rangeFrame(plan, runtime.settings.parallelism)
      case 'rdd':
        return {
          dataset: narrow(await this.datasetOf(plan.rdd), { op: 'fromPublic', fields: plan.output }),
          form: 'rows',
          types,
        }
      case 'held': {
        const { table, partitions } = await this.cache.read(plan.handle, resources)
        return slicedFrame(sliceTable(table, partitions), types, runtime, resources)
      }
      default:
        return localFrame(plan.kind === 'local' ? plan.rows : [[]], types, runtime.settings.parallelism)
    }
  }
}
