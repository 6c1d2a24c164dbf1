import os from 'node:os'
import type { Runner } from '../analysis/runner'
import { SessionState } from '../analysis/session-state'
import type { Stored } from '../analysis/warehouse'
import type { ApproximateRequest, Parameters, Rows } from '../plan/backend'
import type { Batch } from '../plan/batch'
import type { Command, ExplainMode } from '../plan/command'
import type { CachedReport, Operator } from '../plan/job'
import { outputOf, type Plan } from '../plan/plan'
import type { RddNode } from '../plan/rdd'
import { className } from '../plan/rdd-names'
import type { Relation } from '../plan/relation'
import { StorageLevel } from '../plan/storage-level'
import type { DataType, Field } from '../plan/types'
import { isWorthKeeping, type KeptResult } from './cache/kept-results'
import { PartitionCache } from './cache/partition-cache'
import { StorageMemory } from './cache/storage-memory'
import { narrow } from './datasets/dataset'
import { debugString } from './datasets/debug-string'
import { localPlatform } from './datasets/local-platform'
import { RddGraph } from './datasets/rdd-graph'
import { Database } from './duckdb/database'
import { Approximations, type PackedApproximation } from './estimates/approximations'
import { currentCaller, type Host } from './jobs/caller'
import type { JobLog } from './jobs/job-log'
import type { Resources } from './jobs/resources'
import { Scheduler } from './jobs/scheduler'
import { compile } from './physical/compile'
import { Executor } from './physical/executor'
import { explain, physicalOperators } from './physical/explain'
import { asBatches, asRows, type Frame } from './physical/frame'
import { toPartitions } from './physical/physical-plan'
import { resolveRead } from './physical/scans'
import { RddEngine } from './rdd-engine'
import type { Runtime } from './runtime'
import { RunSettings } from './settings'
import type { LeasePython } from './tasks/python-steps'

export interface EngineOptions {
  /** Where relative paths in SQL start from. */
  readonly folder: string
  readonly warehouse: string
  readonly scratchFolder: string
  /** The URL of the task threads' script. */
  readonly taskEntry: string
  /** What the whole kernel may use, where that is limited. */
  readonly memoryMb?: number
  readonly threads?: number
}

export interface Streamed {
  readonly fields: readonly Field[]
  run(take: (batch: Batch) => Promise<void>): Promise<void>
}

const fieldsOf = (plan: Plan): Field[] => outputOf(plan).map(({ name, type, nullable }) => ({ name, type, nullable }))

/** The embedded backend, on the engine thread. */
export class LocalBackend extends RddEngine {
  private readonly state: SessionState
  private readonly runtime: Runtime
  private readonly executor: Executor
  protected readonly graph: RddGraph
  protected readonly stages: Scheduler
  protected readonly log: JobLog
  protected readonly settings: RunSettings
  protected readonly approximations: Approximations

  static async open(host: Host, options: EngineOptions): Promise<LocalBackend> {
    const { scratchFolder, memoryMb, threads = os.availableParallelism() } = options
    const database = await Database.open(scratchFolder, threads, memoryMb && memoryMb * 0.4)
    return new LocalBackend(host, database, threads, options)
  }

  private constructor(host: Host, database: Database, threads: number, options: EngineOptions) {
    super()
    const { scratchFolder, memoryMb } = options
    const settings = new RunSettings(() => this.state.settings, threads)
    const memory = new StorageMemory(() => settings.storageBytes)
    const taskSettings = () => {
      const { zone, storageBytes, maxResultBytes, taskBytes } = settings
      return { zone, scratchFolder, storageBytes, maxResultBytes, memoryBytes: taskBytes }
    }
    const taskThreads = { count: threads, entry: new URL(options.taskEntry), heapMb: memoryMb && memoryMb / 2 }
    const scheduler = new Scheduler(
      host,
      database,
      new PartitionCache(memory, scratchFolder),
      taskSettings,
      taskThreads,
    )
    this.runtime = { database, scheduler, settings, scratchFolder, parseSchema: (ddl) => this.parseSchema(ddl) }
    this.executor = new Executor(this.runtime, memory, (rdd) => this.graph.datasetOf(rdd))
    this.graph = new RddGraph(
      localPlatform(this.runtime, async (relation, shape, resources) => {
        const plan = await this.analyzed(relation)
        return narrow(asRows(await this.frameOf(plan, resources)), { op: 'toPublic', fields: fieldsOf(plan), shape })
      }),
    )
    this.stages = scheduler
    this.log = scheduler.log
    this.settings = settings
    this.approximations = new Approximations(scheduler, host)
    this.state = new SessionState(this.runner(), options)
  }

  private runner(): Runner {
    const { executor, runtime } = this
    return {
      resolveSource: (read) => resolveRead(read, runtime),
      collect: (plan) => executor.collect(plan),
      evaluate: async (plan) => (await runtime.database.rows(compile(plan, runtime.settings, () => undefined!)))[0],
      write: async (plan, spec) => (await import('./writes/write')).write(plan, spec, executor),
      explain: async (analysis, mode) => explain(analysis, executor.prepare(analysis.analyzed), mode),
      cache: async (plan, level, name) =>
        this.cachePlan(plan, StorageLevel.fromString(level ?? 'MEMORY_AND_DISK'), name),
      uncache: async (plan) => executor.cache.remove(plan),
    }
  }

  async analyzed(relation: Relation): Promise<Plan> {
    return (await this.state.analyze(relation)).analyzed
  }

  private frameOf(plan: Plan, resources: Resources): Promise<Frame> {
    return this.executor.frameOf(toPartitions(this.executor.prepare(plan)), resources)
  }

  private cachePlan(plan: Plan, level: StorageLevel, name: string): void {
    const { cache } = this.executor
    const current = cache.levelOf(plan)
    if (level === StorageLevel.NONE) cache.remove(plan)
    else if (current === StorageLevel.NONE) cache.add(plan, level, name)
    else if (current !== level) {
      const message = `This data is already cached at ${current.name}, and stays so. Unpersist it first to change the level.`
      this.runtime.scheduler.host.warn(currentCaller().runId, message)
    }
  }

  /** The release of Spark whose answers it gives. */
  version(): string {
    return '4.0.0'
  }

  sql(text: string, parameters?: Parameters): Promise<Relation> {
    return this.state.sql(text, parameters)
  }

  execute(command: Command): Promise<Relation> {
    return this.state.execute(command)
  }

  pin(relation: Relation): Promise<Relation> {
    return this.state.pin(relation)
  }

  parseSchema(ddl: string): readonly Field[] {
    return this.state.parseSchema(ddl)
  }

  parseType(ddl: string): DataType {
    return this.state.parseType(ddl)
  }

  getSetting(key: string): string | undefined {
    return this.state.settings.get(key)
  }

  async schema(relation: Relation): Promise<readonly Field[]> {
    return fieldsOf(await this.analyzed(relation))
  }

  async collect(relation: Relation): Promise<Rows> {
    const plan = await this.analyzed(relation)
    return { fields: fieldsOf(plan), rows: await this.executor.collect(plan), zone: this.runtime.settings.zone }
  }

  /** Gives the fields, and then a way to run the query that hands over its rows batch by batch. */
  async stream(relation: Relation): Promise<Streamed> {
    const plan = await this.analyzed(relation)
    return { fields: fieldsOf(plan), run: (take) => this.executor.stream(plan, take) }
  }

  /** The saved table or view that a name means, unless a temporary view hides it. */
  stored(name: readonly string[]): Stored | undefined {
    const { catalog } = this.state
    return catalog.temporaryView(name) ? undefined : catalog.findTable(name)
  }

  runPythonWith(lease: LeasePython): void {
    this.runtime.scheduler.python = lease
  }

  /** Cancels the jobs, and frees the task threads and the database. */
  async close(): Promise<void> {
    this.cancelJobs({})
    await this.runtime.scheduler.pool.close()
    await this.runtime.database.close()
  }

  async explain(relation: Relation, mode: ExplainMode): Promise<string> {
    const analysis = await this.state.analyze(relation)
    return explain(analysis, this.executor.prepare(analysis.analyzed), mode)
  }

  async operators(relation: Relation): Promise<Operator> {
    return physicalOperators(this.executor.prepare(await this.analyzed(relation)))
  }

  async keep(relation: Relation, numberColumn: string): Promise<KeptResult> {
    return this.executor.kept.keep(await this.analyzed(relation), numberColumn)
  }

  dropKept(id: number): void {
    this.executor.kept.drop(id)
  }

  async isWorthKeeping(relation: Relation): Promise<boolean> {
    return isWorthKeeping(this.executor.prepare(await this.analyzed(relation)))
  }

  /** Writes the rows to a new folder on the kernel's machine. A plan that is one query makes one Parquet file. */
  async download(query: Relation, path: string): Promise<void> {
    await this.execute({
      kind: 'write',
      query,
      write: { format: 'parquet', path, mode: 'error', options: {}, partitionBy: [] },
    })
  }

  async persistRelation(relation: Relation, level: string): Promise<void> {
    this.cachePlan(await this.analyzed(relation), StorageLevel.fromString(level), `DataFrame, ${currentCaller().site}`)
  }

  async storageLevelOf(relation: Relation): Promise<string> {
    return this.executor.cache.levelOf(await this.analyzed(relation)).name
  }

  async countApprox(relation: Relation, request: ApproximateRequest): Promise<PackedApproximation> {
    const noColumns: Plan = { kind: 'project', input: await this.analyzed(relation), items: [] }
    const open = async (resources: Resources) => asBatches(await this.frameOf(noColumns, resources))
    return this.approximations.start(open, request, { kind: 'countBatches' })
  }

  defaultParallelism(): number {
    return this.runtime.settings.parallelism
  }

  debugString(rdd: RddNode): Promise<string> {
    return debugString(rdd, this.graph, this.runtime.scheduler.cache.levelOf(rdd.id)?.description ?? '')
  }

  async saveAsTextFile(rdd: RddNode, path: string, compression?: string): Promise<void> {
    const { saveAsText } = await import('./writes/write')
    await saveAsText(await this.graph.datasetOf(rdd), path, compression, this.runtime)
  }

  async persist(rdd: RddNode, level: string, name = `${className(rdd)}[${rdd.id}] at ${rdd.site}`): Promise<void> {
    this.runtime.scheduler.cache.persist(rdd.id, StorageLevel.fromString(level), name)
  }

  cached(): CachedReport[] {
    return [
      ...this.runtime.scheduler.cache.reports((id) => this.graph.knownCount(id)),
      ...this.executor.cache.reports(),
    ]
  }
}
