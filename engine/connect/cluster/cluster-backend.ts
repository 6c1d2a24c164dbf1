import type { KeptResult } from '../../local/cache/kept-results'
import { type Dataset, indexes, narrow } from '../../local/datasets/dataset'
import { debugString } from '../../local/datasets/debug-string'
import { RddGraph } from '../../local/datasets/rdd-graph'
import type { Engine } from '../../local/engine'
import { Approximations, type PackedApproximation } from '../../local/estimates/approximations'
import type { Host } from '../../local/jobs/caller'
import type { JobLog } from '../../local/jobs/job-log'
import type { Resources } from '../../local/jobs/resources'
import type { LocalBackend } from '../../local/local-backend'
import { RddEngine } from '../../local/rdd-engine'
import type { RunSettings } from '../../local/settings'
import type { NarrowStep } from '../../local/tasks/task'
import type { ApproximateRequest, Parameters, Rows } from '../../plan/backend'
import type { Command, ExplainMode } from '../../plan/command'
import { fail } from '../../plan/errors'
import type { Operator } from '../../plan/job'
import type { RddNode } from '../../plan/rdd'
import type { Relation } from '../../plan/relation'
import { StorageLevel } from '../../plan/storage-level'
import { type DataType, field, type Field, STRING } from '../../plan/types'
import { Analysis } from './analysis'
import { Artifacts } from './client/artifacts'
import type { Session } from './client/session'
import { type ExecutorFiles, Executors } from './closures/executors'
import { toRowSteps } from './closures/frames'
import { download } from './download'
import { collectInOrder } from './first-rows'
import { ClusterJobs, type RelationMessage } from './jobs'
import { isWorthKeeping, KeptResults } from './kept-results'
import { plannedOperators } from './operators'
import { select } from './plans/build'
import type { Pins } from './plans/pins'
import { Feeds } from './rdds/feeds'
import { FrameFeeds } from './rdds/frame-feeds'
import { ClusterPlatform, withFewPieces } from './rdds/platform'
import { StagePlans } from './rdds/stage-plans'
import { ClusterStages } from './rdds/stages'
import { Statements } from './statements'
import { Translator } from './translator'

/** What a kernel keeps from one Spark session to the next. */
export interface Lasting {
  readonly host: Host
  readonly log: JobLog
  readonly pins: Pins
  /** For what happens on this machine: parsing types, reading spreadsheets and writing downloads. */
  readonly local: LocalBackend
  readonly files: ExecutorFiles
}

/** The backend that sends plans to one Spark session. */
export class ClusterBackend extends RddEngine implements Engine {
  readonly clusterJobs: ClusterJobs
  readonly statements: Statements
  protected readonly graph: RddGraph
  protected readonly stages: ClusterStages
  protected readonly log: JobLog
  protected readonly settings: RunSettings
  protected readonly approximations: Approximations
  private readonly analysis: Analysis
  private readonly executors: Executors
  private readonly kept: KeptResults
  private readonly translator: Translator
  private readonly plans: StagePlans
  private readonly frames: FrameFeeds
  private readonly platform: ClusterPlatform
  /** The messages of cached DataFrames by their plans' ids. A closure's variables may since have changed. */
  private readonly persisted = new Map<number | undefined, RelationMessage>()

  constructor(
    readonly session: Session,
    private readonly lasting: Lasting,
  ) {
    super()
    const { host, log, files } = lasting
    const jobs = (this.clusterJobs = new ClusterJobs(session, host, log))
    const analysis = (this.analysis = new Analysis(session))
    const artifacts = new Artifacts(session)
    const executors = (this.executors = new Executors(session, jobs, artifacts, host, files))
    const kept = (this.kept = new KeptResults(jobs))
    const translator = (this.translator = new Translator({
      ...{ ...lasting, jobs, analysis, artifacts, executors, kept },
      rowsOfRdd: ({ rdd, fields }) => this.rowsOf(rdd, fields),
    }))
    this.statements = new Statements({ ...lasting, session, jobs, analysis, translator, folder: files.folder })

    const feeds = new Feeds()
    const plans = (this.plans = new StagePlans(feeds, executors))
    const frames = (this.frames = new FrameFeeds(session, jobs, analysis, executors, feeds))
    this.platform = new ClusterPlatform({
      ...{ feeds, plans, frames, analysis },
      translate: ({ relation }) => translator.relation(relation),
      parallelism: () => executors.settings.givenParallelism,
    })
    this.graph = new RddGraph(this.platform)
    this.stages = new ClusterStages(jobs, plans)
    this.log = log
    this.settings = executors.settings
    this.approximations = new Approximations(this.stages, host)
  }

  version(): string {
    return this.session.version
  }

  sql(text: string, parameters?: Parameters): Promise<Relation> {
    return this.statements.sql(text, parameters)
  }

  execute(command: Command): Promise<Relation> {
    return this.statements.execute(command)
  }

  pin(relation: Relation): Promise<Relation> {
    return this.statements.pin(relation)
  }

  parseSchema(ddl: string): readonly Field[] {
    return this.lasting.local.parseSchema(ddl)
  }

  parseType(ddl: string): DataType {
    return this.lasting.local.parseType(ddl)
  }

  getSetting(key: string): Promise<string | undefined> {
    return this.session.setting(key)
  }

  async schema(relation: Relation): Promise<readonly Field[]> {
    const pin = relation.kind === 'pinned' ? this.lasting.pins.get(relation.handle) : undefined
    return pin?.kind === 'here' ? pin.fields : this.analysis.schema(await this.translator.relation(relation))
  }

  async collect(relation: Relation): Promise<Rows> {
    const { pins, local } = this.lasting
    const pin = relation.kind === 'limit' && relation.input.kind === 'pinned' && pins.get(relation.input.handle)
    // A look at the first rows of a file on this machine need not send the whole file to the cluster.
    if (pin && pin.kind === 'here') return local.collect({ ...relation, input: pin.relation })

    const [root] = await Promise.all([this.translator.relation(relation), this.executors.refresh()])
    const operators = async (plan: RelationMessage) => plannedOperators(await this.analysis.explain(plan, 'simple'))
    const collected = await this.clusterJobs.during((job) =>
      collectInOrder(root, { operators, collect: (plan) => job.collect(plan, this.settings.maxResultBytes) }),
    )
    return { ...collected, zone: this.settings.zone }
  }

  async explain(relation: Relation, mode: ExplainMode): Promise<string> {
    return this.analysis.explain(await this.translator.relation(relation), mode)
  }

  async operators(relation: Relation): Promise<Operator> {
    return plannedOperators(await this.explain(relation, 'simple'))
  }

  async keep(relation: Relation, numberColumn: string): Promise<KeptResult> {
    const message = await this.translator.relation(relation)
    return this.kept.keep(message, await this.analysis.schema(message), numberColumn)
  }

  dropKept(id: number): Promise<void> {
    return this.kept.drop(id)
  }

  async isWorthKeeping(relation: Relation): Promise<boolean> {
    return isWorthKeeping(await this.operators(relation))
  }

  async download(relation: Relation, folder: string): Promise<void> {
    await download(await this.translator.relation(relation), folder, this.clusterJobs, this.lasting.local)
  }

  async persistRelation(relation: Relation, name: string): Promise<void> {
    const level = StorageLevel.fromString(name)
    const message = this.persisted.get(relation.planId) ?? (await this.translator.relation(relation))
    await this.analysis.persist(message, level)
    if (level === StorageLevel.NONE) this.persisted.delete(relation.planId)
    else if (relation.planId !== undefined) this.persisted.set(relation.planId, message)
  }

  async storageLevelOf(relation: Relation): Promise<string> {
    return (await this.analysis.storageLevel(await this.translator.relation(relation))).name
  }

  async countApprox(relation: Relation, request: ApproximateRequest): Promise<PackedApproximation> {
    const noColumns = select(await this.translator.relation(relation))
    const open = async (resources: Resources) => (await this.frames.batchesOf(noColumns, resources)).dataset
    return this.approximations.start(open, request, { kind: 'countBatches' })
  }

  defaultParallelism(): Promise<number> {
    return this.analysis.parallelism()
  }

  async debugString(rdd: RddNode): Promise<string> {
    await this.datasetOf(rdd)
    return debugString(rdd, this.graph, this.platform.levelOf(rdd.id)?.description ?? '')
  }

  async saveAsTextFile(rdd: RddNode, path: string, compression?: string): Promise<void> {
    const input = await this.rowsOf(rdd, [field('value', STRING)], [{ op: 'toLines' }])
    const options = compression === undefined ? undefined : { compression }
    const mode = 'SAVE_MODE_ERROR_IF_EXISTS'
    await this.clusterJobs.command({ writeOperation: { input, source: 'text', path, mode, options } })
  }

  persist(rdd: RddNode, level: string): Promise<void> {
    return this.platform.persist(rdd.id, StorageLevel.fromString(level))
  }

  cached(): never {
    fail('UNSUPPORTED_FEATURE', "Spark Connect does not tell what is cached. See the Storage tab of Spark's own page.")
  }

  protected override async datasetOf(rdd: RddNode): Promise<Dataset> {
    await this.executors.refresh()
    return withFewPieces(await super.datasetOf(rdd))
  }

  private async rowsOf(rdd: RddNode, fields: readonly Field[], first: NarrowStep[] = []): Promise<RelationMessage> {
    const steps = [...first, ...toRowSteps(fields)]
    const { count, needs, recipe } = steps.reduce((input, step) => narrow(input, step), await this.datasetOf(rdd))
    for (const stage of needs.stages) await this.stages.run(stage)
    const tasks = indexes(count).map((partition) => ({ recipe: recipe(partition) }))
    return (await this.plans.plan(tasks, needs.closures, { kind: 'rows', fields })).relation
  }
}
