import type { LocalBackend } from '../../local/local-backend'
import type { Parameters } from '../../plan/backend'
import { ascending, constant, intConstant } from '../../plan/build-expression'
import type { Command } from '../../plan/command'
import { fail, SparkError } from '../../plan/errors'
import type { Relation, RelationOf } from '../../plan/relation'
import type { Decoded } from '../protocol/messages'
import type { Analysis } from './analysis'
import type { Session } from './client/session'
import type { ClusterJobs, RelationMessage } from './jobs'
import { expr, limit, quoted } from './plans/build'
import { commandSql, storingCommand } from './plans/commands'
import { OLD_VIEW, type Pins } from './plans/pins'
import { listsViews, namesIn, viewChangedBy, withAbsolutePaths } from './plans/sql-text'
import type { Translator } from './translator'

interface Parts {
  readonly session: Session
  readonly local: LocalBackend
  readonly pins: Pins
  readonly jobs: ClusterJobs
  readonly analysis: Analysis
  readonly translator: Translator
  readonly folder: string
}

const NOTHING: Relation = { kind: 'local', fields: [], rows: [] }
/** Spark has no reader for these, so the file is read on this machine. */
const READ_HERE = new Set(['auto', 'xlsx', 'odbc'])
/** For these, Spark would read the files again for their schema at every action. */
const INFERRED = new Set(['csv', 'json', 'xml', 'parquet', 'orc'])

/** Runs SQL and commands on the cluster, and pins relations. */
export class Statements {
  constructor(private readonly parts: Parts) {}

  async sql(text: string, parameters?: Parameters): Promise<Relation> {
    const { jobs, pins, translator, folder } = this.parts
    const sql = await translator.sql(withAbsolutePaths(text, folder), parameters)
    const view = viewChangedBy(text)
    if (view !== undefined) await this.preserve(view)
    const reply = await jobs.command({ sqlCommand: { input: { sql } } })
    const result = reply?.sqlCommandResult?.relation
    if (!result?.localRelation) return pins.add({ kind: 'sql', sql, names: namesIn(text), oldViews: new Map() })

    const input: RelationMessage = { localRelation: result.localRelation }
    const condition = expr(`NOT contains(string(struct(*)), ', ${OLD_VIEW}')`)
    return pins.add({ kind: 'message', message: listsViews(text) ? { filter: { input, condition } } : input })
  }

  async execute(command: Command): Promise<Relation> {
    const { session, jobs, translator } = this.parts
    switch (command.kind) {
      case 'createView':
      case 'createTable':
      case 'insert':
      case 'write':
        if (command.kind === 'createView' && command.scope === 'temporary') await this.preserve(command.name[0])
        await jobs.command(storingCommand(command, await translator.relation(command.query!)))
        return NOTHING
      case 'registerFunction':
        await translator.register(command.udf)
        return NOTHING
      case 'set':
        if (command.key === undefined) break
        await session.set(command.key, command.value!)
        return NOTHING
      case 'reset':
        await session.call('Config', { operation: { unset: { keys: [command.key!] } } })
        return NOTHING
    }
    return this.sql(commandSql(command))
  }

  async pin(relation: Relation): Promise<Relation> {
    const { pins, local, analysis, translator } = this.parts
    if (relation.kind === 'local') return pins.add({ kind: 'relation', relation })
    if (relation.kind === 'read' && READ_HERE.has(relation.read.format)) {
      const pinned = await local.pin(relation)
      return pins.add({ kind: 'here', relation: pinned, fields: await local.schema(pinned) })
    }
    if (relation.kind === 'read') return pins.add({ kind: 'relation', relation: await this.withSchema(relation) })
    const whole = relation.kind === 'pivot' ? await this.withPivotValues(relation) : relation
    await analysis.rowType(await translator.relation(whole))
    return pins.add({ kind: 'relation', relation: whole })
  }

  /** Is told of each plan that Python is about to run in the session. */
  async beforePlan(plan: Decoded<'Plan'> | undefined): Promise<void> {
    const { createDataframeView: made, sqlCommand } = plan?.command ?? {}
    const dropped = plan?.root?.catalog?.dropTempView?.viewName
    const view = made?.isGlobal === false ? made.name : (dropped ?? viewChangedBy(sqlCommand?.input?.sql?.query ?? ''))
    if (view !== undefined) await this.preserve(view)
  }

  /** Inference runs as a query with no rows, since only a query shows its progress and can be cancelled. */
  private async withSchema(relation: RelationOf<'read'>): Promise<Relation> {
    const { read } = relation
    const none = limit(await this.parts.translator.relation(relation), 0)
    try {
      const schema = await this.parts.jobs.during((job) => job.rows(none, () => {}))
      return INFERRED.has(read.format) ? { ...relation, read: { ...read, schema: read.schema ?? schema } } : relation
    } catch (error) {
      // A column whose type only Spark has can still be cast or dropped.
      if (error instanceof SparkError && error.errorClass === 'UNSUPPORTED_DATATYPE' && !read.schema) return relation
      throw error
    }
  }

  private async withPivotValues(relation: RelationOf<'pivot'>): Promise<Relation> {
    const { input, pivot } = relation
    if (pivot.values) return relation
    const { session, jobs, translator } = this.parts
    const most = Number(await session.setting('spark.sql.pivotMaxValues'))
    const named: Relation = {
      kind: 'project',
      input,
      items: [{ kind: 'alias', child: pivot.column, names: ['value'] }],
    }
    const order = [ascending({ kind: 'column', parts: ['value'] } as const)]
    const sorted: Relation = { kind: 'sort', input: { kind: 'distinct', input: named }, order, global: true }
    const query = await translator.relation({ kind: 'limit', input: sorted, count: intConstant(most + 1) })
    const { fields, rows: found } = await jobs.during((job) => job.collect(query))
    if (found.length > most)
      fail('TOO_MANY_PIVOT_VALUES', `The pivot column has more than ${most} values. Name the ones that you want.`)
    return { ...relation, pivot: { ...pivot, values: found.map(([value]) => constant(fields[0].type, value)) } }
  }

  private preserve(view: string): Promise<void> {
    const input = { read: { namedTable: { unparsedIdentifier: quoted(view) } } }
    return this.parts.pins.beforeViewChanges(view, (name) =>
      this.parts.jobs.unseen({ command: { createDataframeView: { input, name } } }).then(
        () => true,
        // There is no such view yet, or it no longer works.
        () => false,
      ),
    )
  }
}
