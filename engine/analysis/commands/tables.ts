import fs from 'node:fs'
import path from 'node:path'
import { bindCall } from '../../functions/bind'
import { canStore, castTo } from '../../functions/casting/cast-rules'
import type { CommandOf } from '../../plan/command'
import { fail } from '../../plan/errors'
import { outputOf, type Plan } from '../../plan/plan'
import type { SaveMode } from '../../plan/source'
import { literal, type Typed } from '../../plan/typed'
import { asNullable, field, type Field, typeSql, VOID } from '../../plan/types'
import { type Context, newAttribute } from '../context'
import { resolveAlone } from '../leaves'
import { resolveQuery } from '../relations'
import { sameName, visiblePlan } from '../scope'
import type { SessionState } from '../session-state'
import { quoted, suggest } from '../suggestions'
import { DEFAULT_DATABASE, type StoredTable } from '../warehouse'
import { requireDistinctNames } from './views'

type Insert = CommandOf<'insert'>

function requireTable(name: readonly string[], { catalog }: SessionState): StoredTable {
  const table = catalog.temporaryView(name) ? undefined : catalog.findTable(name)
  if (table?.kind === 'table') return table
  if (table || catalog.temporaryView(name))
    fail('EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE', `${quoted(name)} is a view, and only a table can be written to.`)
  return fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${quoted(name)}.`)
}

function write(
  plan: Plan,
  { format, path: folder, options, partitionBy }: StoredTable,
  mode: SaveMode,
  session: SessionState,
): Promise<void> {
  return session.runner.write(plan, { format, path: folder, options, partitionBy, mode })
}

function fieldNamed(fields: readonly Field[], name: string): Field {
  const known = fields.map((one) => one.name)
  return (
    fields.find((one) => sameName(one.name, name)) ??
    fail('UNRESOLVED_COLUMN.WITH_SUGGESTION', `The table has no column \`${name}\`.${suggest(name, known)}`)
  )
}

/** The query's rows as the table's columns. */
function insertedRows({ query, columns, partition = [] }: Insert, table: StoredTable, context: Context): Plan {
  const input = visiblePlan(resolveQuery(query, context))
  const given = outputOf(input)
  const values = new Map<Field, Typed>()
  for (const [name, value] of partition) {
    if (!table.partitionBy.some((one) => sameName(one, name)))
      fail('NON_PARTITION_COLUMN', `\`${name}\` is not a partition column.`)
    const target = fieldNamed(table.fields, name)
    if (value) values.set(target, castTo(resolveAlone(value, context), target.type, 'ansi', true))
  }
  const names = columns === 'byName' ? given.map(({ name }) => name) : columns
  if (names) requireDistinctNames(names.map((name) => ({ name })))
  const targets = names?.map((name) => fieldNamed(table.fields, name)) ?? table.fields.filter((one) => !values.has(one))
  if (targets.length !== given.length) {
    const subclass = given.length > targets.length ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS'
    fail(
      `INSERT_COLUMN_ARITY_MISMATCH.${subclass}`,
      `\`${table.name}\` takes ${targets.length} columns, and the query has ${given.length}.`,
    )
  }
  targets.forEach((target, i) => values.set(target, given[i]))
  const items = table.fields.map((target) => {
    const value = values.get(target) ?? literal(VOID, null)
    if (!canStore(value.type, target.type)) {
      const detail = `\`${target.name}\` is ${typeSql(target.type)}, and cannot take ${typeSql(value.type)} without a cast.`
      fail('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST', detail)
    }
    return {
      attribute: newAttribute(context, target.name, target),
      expression: castTo(value, target.type, 'ansi', true),
    }
  })
  return { kind: 'project', input, items }
}

/** An overwrite of some partitions is an overwrite of the table, with the other partitions' rows kept. */
function withOtherPartitions(rows: Plan, { name, partition = [] }: Insert, table: StoredTable, context: Context): Plan {
  const fixed = partition.filter(([, value]) => value)
  if (fixed.length === 0) return rows
  const call = (operator: string, ...args: Typed[]): Typed => bindCall(operator, args, context.analyzer)
  const input = visiblePlan(resolveQuery({ kind: 'table', name }, context))
  const tests = fixed.map(([column, value]) => {
    const attribute = outputOf(input)[table.fields.indexOf(fieldNamed(table.fields, column))]
    return call('<=>', attribute, castTo(resolveAlone(value!, context), attribute.type, 'ansi', true))
  })
  const kept: Plan = {
    kind: 'filter',
    input,
    condition: call(
      'not',
      tests.reduce((a, b) => call('and', a, b)),
    ),
  }
  return { kind: 'setOperation', operator: 'union', all: true, inputs: [rows, kept], output: outputOf(rows) }
}

export async function insert(command: Insert, session: SessionState): Promise<void> {
  const table = requireTable(command.name, session)
  const plan = await session.analyzing((context) => {
    const rows = insertedRows(command, table, context)
    return command.overwrite ? withOtherPartitions(rows, command, table, context) : rows
  })
  await write(plan, table, command.overwrite ? 'overwrite' : 'append', session)
}

export function truncate(name: readonly string[], session: SessionState): Promise<void> {
  const { fields } = requireTable(name, session)
  return insert({ kind: 'insert', name, overwrite: true, query: { kind: 'local', fields, rows: [] } }, session)
}

function partitionsLast(fields: readonly Field[], partitionBy: readonly string[]): Field[] {
  requireDistinctNames(fields)
  const last = partitionBy.map((name) => fieldNamed(fields, name))
  return [...fields.filter((one) => !last.includes(one)), ...last].map(({ name, type }) =>
    field(name, asNullable(type)),
  )
}

export async function createTable(command: CommandOf<'createTable'>, session: SessionState): Promise<void> {
  const { catalog, runner } = session
  const { format, mode, partitionBy, query } = command
  const name = catalog.tableName(command.name)
  catalog.requireDatabase(name.database)
  const existing = catalog.warehouse.find(name)
  if (existing && mode === 'ignore') return
  if (existing && mode === 'append' && query)
    return insert(
      { kind: 'insert', name: [name.database, name.name], query, overwrite: false, columns: 'byName' },
      session,
    )
  if (existing && (mode !== 'overwrite' || existing.kind === 'view')) {
    fail('TABLE_OR_VIEW_ALREADY_EXISTS', `${quoted(command.name)} exists already. Drop it, or overwrite it.`)
  }
  const { path: location, ...options } = command.options
  const managed = location === undefined && !['jdbc', 'odbc'].includes(format)
  const folder = managed ? catalog.warehouse.dataFolder(name) : location && path.resolve(session.folder, location)
  const plan = query && (await session.plan(query))
  let fields = plan ? outputOf(plan) : command.fields
  if (!fields && managed) fail('UNABLE_TO_INFER_SCHEMA', 'A new table needs a list of columns, or AS and a query.')
  fields ??= (await runner.resolveSource({ format, options, paths: folder ? [folder] : [] })).schema
  const table: StoredTable = {
    kind: 'table',
    ...name,
    format,
    options,
    partitionBy,
    managed,
    path: folder,
    fields: partitionsLast(fields, partitionBy),
  }
  if (plan) await write(plan, table, managed ? 'overwrite' : mode, session)
  else if (folder) {
    if (managed) fs.rmSync(folder, { recursive: true, force: true })
    fs.mkdirSync(folder, { recursive: true })
  }
  catalog.warehouse.save(table)
}

export async function drop({ what, name, ifExists }: CommandOf<'drop'>, session: SessionState): Promise<void> {
  const { catalog, runner } = session
  const stored = catalog.temporaryView(name) ? undefined : catalog.findTable(name)
  if (!stored && !catalog.temporaryView(name))
    return ifExists ? undefined : fail('TABLE_OR_VIEW_NOT_FOUND', `There is no ${what} ${quoted(name)}.`)
  if (stored && stored.kind !== what) {
    fail(
      'WRONG_COMMAND_FOR_OBJECT_TYPE',
      `${quoted(name)} is a ${stored.kind}. Write DROP ${stored.kind.toUpperCase()}.`,
    )
  }
  // What can no longer be read can still be dropped.
  const plan = await session.plan({ kind: 'table', name }).catch(() => undefined)
  if (plan) await runner.uncache(plan)
  if (stored) catalog.warehouse.remove(stored)
  else catalog.setView(name, undefined)
}

export function createDatabase(
  { name, ifNotExists }: CommandOf<'createDatabase'>,
  { catalog: { warehouse } }: SessionState,
): void {
  if (!warehouse.databases().includes(name.toLowerCase())) warehouse.createDatabase(name.toLowerCase())
  else if (!ifNotExists) fail('SCHEMA_ALREADY_EXISTS', `The database \`${name}\` exists already.`)
}

export function dropDatabase({ name, ifExists, cascade }: CommandOf<'dropDatabase'>, { catalog }: SessionState): void {
  if (ifExists && !catalog.warehouse.databases().includes(name.toLowerCase())) return
  const database = catalog.requireDatabase(name)
  if (database === DEFAULT_DATABASE)
    fail('UNSUPPORTED_FEATURE.DROP_DATABASE', 'The default database cannot be dropped.')
  if (!cascade && catalog.warehouse.list(database).length > 0) {
    fail('SCHEMA_NOT_EMPTY', `The database \`${name}\` has tables. Add CASCADE to drop them too.`)
  }
  catalog.warehouse.dropDatabase(database)
}
