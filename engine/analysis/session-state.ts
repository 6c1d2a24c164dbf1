import path from 'node:path'
import { foldConstants } from '../functions/evaluate'
import type { Parameters } from '../plan/backend'
import type { Command } from '../plan/command'
import { fail, tooDeep } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { Plan } from '../plan/plan'
import type { Relation } from '../plan/relation'
import type { ReadSpec, Source } from '../plan/source'
import type { Typed } from '../plan/typed'
import { type DataType, type Field, typeSql } from '../plan/types'
import type { Value } from '../plan/value'
import { parseDataType, parseStatement } from '../sql'
import { Catalog, type Namespace } from './catalog'
import { runCommand } from './commands'
import type { Analyzer, Context, Pin } from './context'
import { Occurrences } from './occurrences'
import { resolveQuery } from './relations'
import type { Analysis, Runner } from './runner'
import { visiblePlan } from './scope'
import { Settings } from './settings'
import { Warehouse } from './warehouse'

/** Thrown where the analysis needs something that takes time. It starts again once `ready` has settled. */
class Suspension {
  constructor(readonly ready: Promise<unknown>) {}
}

function awaited<K, V>(
  known: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  work: () => Promise<V>,
): V {
  const value = known.get(key)
  if (value !== undefined) return value
  throw new Suspension(work().then((result) => known.set(key, result)))
}

/** One session's settings, views and tables, and the analysis of queries against them. */
export class SessionState {
  readonly settings = new Settings()
  readonly catalog: Catalog
  readonly folder: string
  readonly #pins: Pin[] = []
  readonly #sources = new WeakMap<object, Source>()
  readonly #rows = new WeakMap<object, readonly (readonly Value[])[]>()
  readonly #seeds = new WeakMap<Expression, bigint>()

  constructor(
    readonly runner: Runner,
    { warehouse, folder }: { readonly warehouse: string; readonly folder: string },
  ) {
    this.catalog = new Catalog(new Warehouse(warehouse))
    this.folder = folder
  }

  #analyzer(now: bigint, answers: Map<number, unknown>): Analyzer {
    const { settings, catalog, runner } = this
    const { ansi, zone } = settings
    let [lastId, questions] = [0, 0]
    // Each attempt asks the same questions in the same order, so an answer is found again by its number.
    const ask = <T>(work: () => Promise<T>): T => awaited(answers as Map<number, T>, questions++, work)
    const evaluate = (written: Typed): Value => {
      const expression = foldConstants(written, { ansi, zone })
      if (expression.kind === 'literal') return expression.value
      const attribute = { kind: 'attribute', id: 0, name: 'value', type: expression.type, nullable: true } as const
      return ask(() =>
        runner.evaluate({ kind: 'project', input: { kind: 'oneRow' }, items: [{ attribute, expression }] }),
      )[0]
    }
    const analyzer: Analyzer = {
      ansi,
      zone,
      now,
      settings,
      catalog,
      occurrences: new Occurrences(),
      evaluate,
      database: catalog.namespace.database,
      parseType: parseDataType,
      nextId: () => ++lastId,
      pin: (handle) => this.#pins[handle],
      source: (read) => awaited(this.#sources, read, () => runner.resolveSource(this.#inFolder(read))),
      freshSource: (read) => ask(() => runner.resolveSource(read)),
      rows: (owner, plan) => awaited(this.#rows, owner, () => runner.collect(plan)),
      seed: (fresh) => fresh,
      forCall: (call) => ({
        ...analyzer,
        seed: (fresh) => this.#seeds.get(call) ?? (this.#seeds.set(call, fresh), fresh),
      }),
    }
    return analyzer
  }

  /** Runs a piece of analysis to its end. It may be started several times. */
  async analyzing<T>(work: (context: Context) => T, namespace = this.catalog.namespace): Promise<T> {
    const now = BigInt(Date.now()) * 1000n
    for (const answers = new Map<number, unknown>(); ;) {
      try {
        return work({
          analyzer: this.#analyzer(now, answers),
          namespace,
          commonTables: new Map(),
          outer: [],
          views: [],
          depth: 0,
        })
      } catch (error) {
        if (error instanceof RangeError && error.message.includes('call stack')) tooDeep('The query')
        if (!(error instanceof Suspension)) throw error
        await error.ready
      }
    }
  }

  /** `views` names the view that the relation is to be, if it is to be one. */
  plan(relation: Relation, namespace?: Namespace, views: readonly string[] = []): Promise<Plan> {
    return this.analyzing((context) => visiblePlan(resolveQuery(relation, { ...context, views })), namespace)
  }

  async analyze(relation: Relation): Promise<Analysis> {
    return { parsed: this.#unpinned(relation), analyzed: await this.plan(relation) }
  }

  /** The relation as it was written. */
  #unpinned(relation: Relation): Relation {
    if (relation.kind === 'pinned') return this.#unpinned(this.#pins[relation.handle].relation)
    if ('left' in relation)
      return { ...relation, left: this.#unpinned(relation.left), right: this.#unpinned(relation.right) }
    return 'input' in relation ? { ...relation, input: this.#unpinned(relation.input) } : relation
  }

  async pin(relation: Relation): Promise<Relation> {
    const { namespace } = this.catalog
    await this.plan(relation)
    return { kind: 'pinned', handle: this.#pins.push({ relation, namespace }) - 1 }
  }

  async sql(text: string, parameters?: Parameters): Promise<Relation> {
    const statement = parseStatement(text, parameters)
    return 'query' in statement ? this.pin(statement.query) : this.execute(statement.command)
  }

  execute(command: Command): Promise<Relation> {
    return runCommand(command, this)
  }

  parseType(ddl: string): DataType {
    return parseDataType(ddl)
  }

  #inFolder(read: ReadSpec): ReadSpec {
    return { ...read, paths: read.paths.map((one) => (one.includes('://') ? one : path.resolve(this.folder, one))) }
  }

  parseSchema(ddl: string): readonly Field[] {
    const type = parseDataType(ddl)
    if (type.kind === 'struct') return type.fields
    return fail(
      'INVALID_SCHEMA.NON_STRUCT_TYPE',
      `A schema names its columns, as in 'id int, name string'. This is ${typeSql(type)}.`,
    )
  }
}
