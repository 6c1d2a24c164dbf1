// Closures as Python UDFs, each of which starts the task runner: see `executor/bridge.py`.
import fs from 'node:fs'
import type { Host } from '../../../local/jobs/caller'
import { encode, Encoder } from '../../../local/serial/encoder'
import { RunSettings } from '../../../local/settings'
import { typeToJson } from '../../../plan/schema-json'
import { BOOLEAN, type DataType, field, type Field, structOf } from '../../../plan/types'
import { BLOCK_FIELDS, type PartitionJob, type ScalarJob, type Work } from '../../executor/work'
import { typeToMessage } from '../../protocol/data-types'
import type { Message } from '../../protocol/messages'
import type { Artifacts } from '../client/artifacts'
import type { Session } from '../client/session'
import type { ClusterJobs, RelationMessage } from '../jobs'
import { expr, range } from '../plans/build'
import { pythonVersionIn } from './executor-errors'

export type FunctionMessage = Message<'CommonInlineUserDefinedFunction'>

export interface ExecutorFiles {
  readonly runner: URL
  readonly bridge: URL
  /** The kernel's working folder. */
  readonly folder: string
}

/** How the bridge tells which task a partition is for. */
export interface Numbering {
  /** Every number is below it. */
  readonly count: number
  readonly whenEmpty: 'skip' | 'ownNumber' | 'zero'
}

const EVAL_TYPES = { pandasScalar: 200, arrowPartition: 207, arrowScalar: 250 }
/** More bytes than this go to executors as a file, once, and not inside every task. */
const INLINE_BYTES = 64 * 1024
const LIKELY_PYTHON = '3.12'
const SETTINGS = {
  zone: 'spark.sql.session.timeZone',
  node: 'gondola.executor.node',
  python: 'spark.sql.execution.pyspark.python',
}
const RUN_SETTINGS = [
  ...['spark.default.parallelism', 'spark.driver.maxResultSize', 'gondola.task.memory'],
  ...['spark.rdd.limit.scaleUpFactor', 'spark.rdd.limit.initialNumPartitions'],
]

/** A pickle that evaluates Python source. Unlike pickled bytecode, it loads in every version of Python. */
function pickleOf(expression: string): Uint8Array {
  const [source, length] = [Buffer.from(expression), Buffer.alloc(4)]
  length.writeUInt32LE(source.length)
  const latin = (text: string): Buffer => Buffer.from(text, 'latin1')
  return Buffer.concat([latin('\x80\x02cbuiltins\neval\nX'), length, source, latin('\x85R.')])
}

export class Executors {
  /** As they were at the last `refresh`. */
  readonly settings: RunSettings
  private known = new Map<string, string | undefined>()
  private readonly pythonVersions = new Map<string | undefined, Promise<string>>()
  private sources?: { runner: Uint8Array; bridge: string }

  constructor(
    private readonly session: Session,
    private readonly jobs: ClusterJobs,
    private readonly artifacts: Artifacts,
    private readonly host: Host,
    private readonly files: ExecutorFiles,
  ) {
    const current = () => ({
      get: (key: string) => this.known.get(key),
      zone: this.known.get(SETTINGS.zone)!,
      ansi: true,
    })
    this.settings = new RunSettings(current, 1)
  }

  async refresh(): Promise<void> {
    this.known = await this.session.settings([...Object.values(SETTINGS), ...RUN_SETTINGS])
  }

  /** Runs a task over each partition of `input`, whose columns are `columns`. */
  async mapPartitions(
    input: RelationMessage,
    columns: readonly string[],
    job: PartitionJob,
    closures: Iterable<number>,
    numbering: Numbering,
  ): Promise<RelationMessage> {
    const wanted = job.tasks.size < numbering.count ? [...job.tasks.keys()] : undefined
    const spec = { ...(await this.specOf(job, closures)), ...numbering, wanted }
    const fields = job.output.kind === 'rows' ? job.output.fields : BLOCK_FIELDS
    return this.overPartitions(input, columns, spec, fields, await this.pythonVersion())
  }

  async scalar(job: ScalarJob, args: readonly Message<'Expression'>[]): Promise<FunctionMessage> {
    const evalType = this.session.version.startsWith('4.0.') ? EVAL_TYPES.pandasScalar : EVAL_TYPES.arrowScalar
    const spec = { ...(await this.specOf(job, [job.closure.id])), evalType }
    const pythonUdf = this.pythonUdf(spec, job.returns, evalType, await this.pythonVersion())
    return { functionName: job.name, deterministic: true, arguments: args, pythonUdf }
  }

  /** A row for each partition of `input`, which says whether it has any rows. It reads only their first batches. */
  async census(input: RelationMessage, columns: readonly string[], version?: string): Promise<RelationMessage> {
    const fields = [field('has_rows', BOOLEAN)]
    return this.overPartitions(input, columns, { kind: 'census' }, fields, version ?? (await this.pythonVersion()))
  }

  private overPartitions(
    input: RelationMessage,
    columns: readonly string[],
    spec: object,
    fields: readonly Field[],
    version: string,
  ): RelationMessage {
    const pythonUdf = this.pythonUdf(spec, structOf(fields), EVAL_TYPES.arrowPartition, version)
    const func = { functionName: 'closure', deterministic: true, arguments: columns.map(expr), pythonUdf }
    return { mapPartitions: { input, func } }
  }

  private pythonUdf(spec: object, type: DataType, evalType: number, pythonVer: string): Message<'PythonUDF'> {
    // JSON's strings are also Python's.
    const [source, text] = [this.read().bridge, JSON.stringify({ ...spec, type: JSON.stringify(typeToJson(type)) })]
    const load = `exec(compile(${JSON.stringify(source)}, "gondola_bridge", "exec"), scope)`
    const command = pickleOf(`(lambda scope: ${load} or scope["command"](${JSON.stringify(text)}))({})`)
    return { outputType: typeToMessage(type), evalType, command, pythonVer }
  }

  /** Holds nothing that differs from run to run, because Spark's cache knows a plan by its bytes. */
  private async specOf(job: Work['job'], closures: Iterable<number>): Promise<object> {
    const [shipment] = await Promise.all([this.host.ship([...closures]), this.refresh()])
    const { zone, taskBytes: memoryBytes, maxResultBytes } = this.settings
    const work: Work = { shipment, job, settings: { zone, memoryBytes, maxResultBytes, folder: this.files.folder } }

    const large: Uint8Array[] = []
    const partOf = (value: object): number | undefined => {
      if (!(value instanceof Uint8Array) || value.length <= INLINE_BYTES) return undefined
      return large.includes(value) ? large.indexOf(value) : large.push(value) - 1
    }
    const encoder = new Encoder({ partOf })
    encoder.write(work)
    const [runner, ...names] = await Promise.all([
      this.artifacts.file(this.read().runner, 'mjs'),
      ...large.map((bytes) => this.artifacts.file(bytes, 'bin')),
    ])
    const encoded = Buffer.from(encode([names, encoder.finish()])).toString('base64')
    return { kind: job.kind, node: this.known.get(SETTINGS.node) ?? 'node', runner, work: encoded }
  }

  private read(): { runner: Uint8Array; bridge: string } {
    const { runner, bridge } = this.files
    return (this.sources ??= { runner: fs.readFileSync(runner), bridge: fs.readFileSync(bridge, 'utf8') })
  }

  private pythonVersion(): Promise<string> {
    const python = this.known.get(SETTINGS.python)
    if (!this.pythonVersions.has(python)) {
      const probe = this.probePython()
      this.pythonVersions.set(python, probe)
      probe.catch(() => this.pythonVersions.delete(python))
    }
    return this.pythonVersions.get(python)!
  }

  /** Spark must be told the executors' version, and gives it away only in the error for a wrong guess. */
  private async probePython(): Promise<string> {
    return this.jobs.unseen({ root: await this.census(range(1, 1), ['id'], LIKELY_PYTHON) }).then(
      () => LIKELY_PYTHON,
      (error: unknown) => pythonVersionIn(error) ?? Promise.reject(error),
    )
  }
}
