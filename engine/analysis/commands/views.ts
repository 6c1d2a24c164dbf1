import { call, intConstant } from '../../plan/build-expression'
import type { CommandOf } from '../../plan/command'
import { fail, SparkError } from '../../plan/errors'
import { outputOf } from '../../plan/plan'
import type { Relation } from '../../plan/relation'
import type { Field } from '../../plan/types'
import { GLOBAL_VIEWS } from '../catalog'
import { sameName } from '../scope'
import type { SessionState } from '../session-state'
import { quoted } from '../suggestions'

export function requireDistinctNames(fields: readonly Pick<Field, 'name'>[]): void {
  const twice = fields.find(({ name }, i) => fields.findIndex((other) => sameName(name, other.name)) !== i)
  if (twice) fail('COLUMN_ALREADY_EXISTS', `There are two columns named \`${twice.name}\`. Rename one.`)
}

async function checkColumns({ query, columns, text }: CommandOf<'createView'>, session: SessionState): Promise<void> {
  const output = outputOf(await session.plan(query))
  if (columns && columns.length !== output.length) {
    const subclass = columns.length < output.length ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS'
    fail(
      `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${subclass}`,
      `The view names ${columns.length} columns, and its query has ${output.length}.`,
    )
  }
  if (text !== undefined) requireDistinctNames(columns?.map((name) => ({ name })) ?? output)
}

async function createSavedView(command: CommandOf<'createView'>, session: SessionState): Promise<void> {
  const { catalog } = session
  const name = catalog.tableName(command.name)
  catalog.requireDatabase(name.database)
  const existing = catalog.warehouse.find(name)
  if (existing && command.ifExists === 'ignore') return
  if (existing && (command.ifExists === 'error' || existing.kind === 'table')) {
    fail('TABLE_OR_VIEW_ALREADY_EXISTS', `${quoted(command.name)} exists already. Drop it first.`)
  }
  const namespace = { views: new Map(), database: catalog.namespace.database }
  const views = [['spark_catalog', name.database, name.name].join('.')]
  await session.plan(command.query, namespace, views).catch((error: unknown) => {
    if (!(error instanceof SparkError) || error.errorClass !== 'TABLE_OR_VIEW_NOT_FOUND') throw error
    fail('INVALID_TEMP_OBJ_REFERENCE', 'A saved view cannot read a temporary one. Write CREATE TEMP VIEW.')
  })
  catalog.warehouse.save({
    kind: 'view',
    ...name,
    text: command.text!,
    columns: command.columns,
    seenFrom: namespace.database,
  })
}

export async function createView(command: CommandOf<'createView'>, session: SessionState): Promise<void> {
  const { catalog } = session
  const { query, columns, scope, ifExists } = command
  await checkColumns(command, session)
  if (scope === 'permanent') return createSavedView(command, session)
  if (command.name.length > 1)
    fail('TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS', `A temporary view has no database: ${quoted(command.name)}.`)
  const name = scope === 'global' ? [GLOBAL_VIEWS, ...command.name] : command.name
  const view = { name: command.name[0], query, columns }
  if (catalog.temporaryView(name)) {
    if (ifExists === 'ignore') return
    if (ifExists === 'error')
      fail('TEMP_TABLE_OR_VIEW_ALREADY_EXISTS', `The view ${quoted(name)} exists already. Use OR REPLACE.`)
  }
  // This finds a view that would read itself.
  if (command.text !== undefined) await session.plan({ kind: 'table', name }, catalog.withView(name, view))
  catalog.setView(name, view)
}

export async function cacheTable(
  { name, lazy, level, query }: CommandOf<'cacheTable'>,
  session: SessionState,
): Promise<void> {
  if (query) await createView({ kind: 'createView', name, query, scope: 'temporary', ifExists: 'error' }, session)
  const table: Relation = { kind: 'table', name }
  await session.runner.cache(await session.plan(table), level, name.join('.'))
  if (!lazy)
    await session.runner.collect(
      await session.plan({ kind: 'project', input: table, items: [call('count', intConstant(1))] }),
    )
}

export async function uncacheTable(
  { name, ifExists }: Omit<CommandOf<'uncacheTable'>, 'kind'>,
  session: SessionState,
): Promise<void> {
  const { catalog, runner } = session
  if (ifExists && !catalog.temporaryView(name) && !catalog.findTable(name)) return
  await runner.uncache(await session.plan({ kind: 'table', name }))
}
