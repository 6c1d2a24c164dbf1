// How a source's files become the input of a query, or the partitions of a job.
import type { Batch } from '../../plan/batch'
import { fingerprint } from '../../plan/fingerprint'
import type { PlanOf } from '../../plan/plan'
import type { DataFile, ReadSpec, Source } from '../../plan/source'
import { joinSql, sql } from '../../plan/sql-text'
import { aboutFile } from '../../sources/file-errors'
import type { EngineServices, Format, Split, Warn } from '../../sources/format'
import { loadFormat } from '../../sources/formats'
import { readSplits, resolveSource, scanOf } from '../../sources/scan'
import { packSplits, totalSize, whole } from '../../sources/splits'
import { ofSplits } from '../datasets/leaves'
import { HeldTable } from '../duckdb/held-table'
import { currentCaller } from '../jobs/caller'
import type { Resources } from '../jobs/resources'
import { after, type Needs, NO_NEEDS, type Stage } from '../jobs/stage'
import type { Runtime } from '../runtime'
import { decode } from '../serial/decoder'
import type { Values } from '../tasks/task'
import { type Input, typesOf } from './compile'
import { type Frame, type Slice, slicedFrame, sliceTable } from './frame'
import { nativeSelect, prunedSource } from './scan-files'

type ScanPlan = PlanOf<'scan'>

const MIB = 2 ** 20
/** Less text than this is read on the engine thread sooner than task threads could check it. */
const SMALL_INPUT = 4 * MIB
const BYTES_PER_ROW = 60
const KEPT_CHECKS = 100

function warnerOf({ scheduler }: Runtime): Warn {
  const { runId } = currentCaller()
  return (message, topic) => scheduler.host.warn(runId, message, topic)
}

function partitionsOf(
  files: readonly DataFile[],
  format: Format,
  options: Source['options'],
  { settings }: Runtime,
): Split[][] {
  const rules = {
    maxPartitionBytes: settings.bytes('spark.sql.files.maxPartitionBytes', 128 * MIB),
    openCostInBytes: settings.bytes('spark.sql.files.openCostInBytes', 4 * MIB),
    minPartitionNum: settings.count('spark.sql.files.minPartitionNum') ?? settings.parallelism,
  }
  return packSplits(files, rules, (file) => format.canSplit?.(file, options) ?? false)
}

/** A stage that has the format look at every split. */
function surveyStage(
  name: string,
  format: Format,
  spec: Pick<Source, 'format' | 'files' | 'options'>,
  request: unknown,
  results: unknown[],
  runtime: Runtime,
): Stage {
  const isSmall = totalSize(spec.files) < SMALL_INPUT && !spec.files.some(({ path }) => /\.(gz|xlsx)$/i.test(path))
  const splits = isSmall ? spec.files.map(whole) : partitionsOf(spec.files, format, spec.options, runtime).flat()
  const surveyHere = (split: Split): void => {
    try {
      results.push(format.survey!(split, request))
    } catch (error) {
      throw aboutFile(split.path, error)
    }
  }
  return {
    name,
    taskCount: isSmall ? 1 : splits.length,
    needs: NO_NEEDS,
    run(work) {
      if (isSmall) return work.runHere(async () => void splits.forEach(surveyHere))
      const tasks = splits.map(
        (split, partition) =>
          ({
            partition,
            recipe: { kind: 'survey', format: spec.format, split, request },
            goal: { kind: 'collect' },
          }) as const,
      )
      return work.runTasks(tasks, ({ output }, place) => ([results[place]] = decode((output as Values).bytes)))
    },
  }
}

function servicesFor(format: Format, spec: Pick<Source, 'format' | 'options'>, runtime: Runtime): EngineServices {
  const { database, scheduler } = runtime
  return {
    warn: warnerOf(runtime),
    query: (sql, types) => database.rows({ sql, types }),
    parseSchema: runtime.parseSchema,
    columnsOf: (select) => database.columnsOf(select),
    async survey(files, request) {
      const results: unknown[] = []
      await scheduler.run(surveyStage('Infer the schema', format, { ...spec, files }, request, results, runtime))
      return results
    },
  }
}

export async function resolveRead(given: ReadSpec, runtime: Runtime): Promise<Source> {
  const isAuto = given.format.toLowerCase() === 'auto'
  const spec = isAuto ? (await import('../../sources/auto/detect')).detectRead(given, warnerOf(runtime)) : given
  const format = await loadFormat(spec.format)
  const source = await resolveSource(format, spec, runtime.settings.zone, servicesFor(format, spec, runtime))
  // Whatever is done with a large CSV file begins on the task threads.
  if (format.native?.check && totalSize(source.files) >= SMALL_INPUT) runtime.scheduler.pool.warm()
  return source
}

/** The same for two scans that read the same of one source, so that one input serves both. */
export const scanKey = (scan: ScanPlan): string => fingerprint({ ...scan, source: undefined! })

/** Which sets of files DuckDB's reader has been found to read as Spark would. It holds no data. */
const checks = new Map<string, boolean>()

/** `readsAll` is false when a limit will end the query early, so that a pass over the files would cost more than it saves. */
export async function scanInput(
  plan: ScanPlan,
  readsAll: boolean,
  runtime: Runtime,
  resources: Resources,
): Promise<{ input: Input; needs: Needs }> {
  const format = await loadFormat(plan.source.format)
  if (format.table) {
    const { table, stage } = fetchTable(plan, format, runtime, resources)
    return { input: () => table.select(true), needs: after(stage) }
  }
  const { ordinals } = plan
  const source = await prunedSource(plan, runtime)
  const { files } = source
  const warn = warnerOf(runtime)
  const native = nativeSelect(format, source, ordinals, files, runtime)
  const inJavaScript: Input = (feed) =>
    feed(
      typesOf(plan.output),
      () =>
        readSplits(
          format,
          { source, ordinals, splits: partitionsOf(files, format, source.options, runtime).flat() },
          warn,
        ),
      totalSize(files) / BYTES_PER_ROW,
    )
  if (native && !format.read) return { input: () => native, needs: NO_NEEDS }

  const key = JSON.stringify([
    source.format,
    source.options,
    source.schema,
    files.map(({ path, size, modified }) => [path, size, modified]),
  ])
  const isSmall = totalSize(files) < SMALL_INPUT
  const check =
    native &&
    readsAll &&
    // Only our own reader warns of headers that differ from file to file.
    (!isSmall || files.length === 1) &&
    (checks.get(key) ?? format.native!.check!(files, scanOf(source, ordinals, warn)))
  if (typeof check !== 'object' || isSmall)
    return { input: check === true ? () => native! : inJavaScript, needs: NO_NEEDS }
  const results: unknown[] = []
  const input: Input = (feed) => {
    if (checks.size >= KEPT_CHECKS) checks.clear()
    checks.set(key, results.every(check.isRegular))
    return checks.get(key) ? native! : inJavaScript(feed)
  }
  return {
    input,
    needs: after(surveyStage('Check that the lines are regular', format, source, check.request, results, runtime)),
  }
}

/** A stage that streams the rows of a database's table into DuckDB, which spills them if it must. */
function fetchTable(
  plan: ScanPlan,
  format: Format,
  { database }: Runtime,
  resources: Resources,
): { table: HeldTable; stage: Stage } {
  const table = new HeldTable(database, typesOf(plan.output)).retain(resources)
  const fetch = async (batches: AsyncIterable<Batch>): Promise<number> => {
    const { append, close } = await table.open(1)
    try {
      for await (const batch of batches) append(0, batch)
    } finally {
      close()
    }
    return table.rows
  }
  const run: Stage['run'] = (work) => work.runHere(() => fetch(format.table!.read(plan, work.signal)))
  return { table, stage: { name: 'Fetch from the database', taskCount: 1, needs: NO_NEEDS, run } }
}

export async function scanFrame(plan: ScanPlan, runtime: Runtime, resources: Resources): Promise<Frame> {
  const format = await loadFormat(plan.source.format)
  const types = typesOf(plan.output)
  if (format.table) {
    const { table, stage } = fetchTable(plan, format, runtime, resources)
    await runtime.scheduler.run(stage)
    return slicedFrame(sliceTable(table, 1), types, runtime, resources)
  }
  const { ordinals } = plan
  const source = await prunedSource(plan, runtime)
  const partitions = partitionsOf(source.files, format, source.options, runtime)
  if (format.read) {
    const light = { ...source, files: [] }
    const canCut = (split: Split): boolean => format.canSplit?.(split, source.options) ?? false
    return {
      dataset: ofSplits(partitions, (splits) => ({ kind: 'scan', source: light, ordinals, splits }), canCut),
      form: 'batches',
      types,
    }
  }

  const groups = new Map<string, { byte: number; from: number; to: number }[]>()
  for (const file of source.files.filter(
    ({ size }) => size >= SMALL_INPUT || partitions.flat().length > source.files.length,
  )) {
    let row = 0
    const found = await format.native!.rowGroups!(file, servicesFor(format, source, runtime))
    groups.set(
      file.path,
      found.map(({ byte, rows }) => ({ byte, from: row, to: (row += rows) })),
    )
  }
  const sliceOf = (file: DataFile, from?: number, to?: number): Slice => {
    const select = nativeSelect(format, source, ordinals, [file], runtime)!
    const rows = groups.get(file.path)?.at(-1)?.to
    if (from === undefined || to === undefined) return { weight: file.size, select }
    return {
      weight: (file.size * (to - from)) / (rows || 1),
      select: sql`${select} WHERE file_row_number >= ${from} AND file_row_number < ${to}`,
    }
  }
  const ofSplit = (split: Split): Slice => {
    const own = groups
      .get(split.path)
      ?.filter(({ byte }) => byte >= split.start && (byte < split.end || split.end === split.size))
    return own ? sliceOf(split, own[0]?.from ?? 0, own.at(-1)?.to ?? 0) : sliceOf(split)
  }
  const joined = (slices: Slice[]): Slice => ({
    weight: slices.reduce((sum, { weight }) => sum + weight, 0),
    select: joinSql(
      slices.map(({ select }) => select),
      ' UNION ALL ',
    ),
  })
  const pieces = (): Slice[] =>
    source.files.flatMap(
      (file) => groups.get(file.path)?.map(({ from, to }) => sliceOf(file, from, to)) ?? [sliceOf(file)],
    )
  return slicedFrame(
    { partitions: partitions.map((splits) => joined(splits.map(ofSplit))), pieces },
    types,
    runtime,
    resources,
  )
}
