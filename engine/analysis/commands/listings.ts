/** SHOW, DESCRIBE and SET: the commands whose result is a small table. */
import { sqlFunctionDocs } from '../../functions'
import type { CommandOf } from '../../plan/command'
import { fail } from '../../plan/errors'
import { outputOf, type Plan } from '../../plan/plan'
import type { Relation } from '../../plan/relation'
import { BOOLEAN, field, STRING, typeName } from '../../plan/types'
import type { Value } from '../../plan/value'
import { type Catalog, GLOBAL_VIEWS } from '../catalog'
import type { Settings } from '../settings'

export const NO_RESULT: Relation = { kind: 'local', fields: [], rows: [] }

export function textRows(names: readonly string[], rows: readonly (readonly Value[])[]): Relation {
  return { kind: 'local', fields: names.map((name) => field(name, name === 'isTemporary' ? BOOLEAN : STRING)), rows }
}

/** `*` is any text, and `|` separates choices. */
function matcher(pattern = '*'): (name: string) => boolean {
  const choices = pattern.split('|').map((choice) =>
    choice
      .trim()
      .replace(/[^\w*.]/g, '\\$&')
      .replaceAll('*', '.*'),
  )
  const expression = new RegExp(`^(?:${choices.join('|')})$`, 'i')
  return (name) => expression.test(name)
}

export function show({ what, database, pattern }: CommandOf<'show'>, catalog: Catalog): Relation {
  const matches = matcher(pattern)
  const column = (title: string, names: readonly string[]): Relation =>
    textRows(
      [title],
      names.filter(matches).map((name) => [name]),
    )
  if (what === 'databases') return column('namespace', catalog.warehouse.databases())
  if (what === 'functions')
    return column('function', [...sqlFunctionDocs().map(({ name }) => name), ...catalog.functions.keys()].sort())
  const place =
    database?.toLowerCase() === GLOBAL_VIEWS
      ? GLOBAL_VIEWS
      : catalog.requireDatabase(database ?? catalog.namespace.database)
  const listed = catalog
    .list(place)
    .filter(({ name, kind }) => matches(name) && (what === 'tables' || kind !== 'table'))
  return textRows(
    ['namespace', what === 'tables' ? 'tableName' : 'viewName', 'isTemporary'],
    listed.map((one) => [one.database, one.name, one.kind === 'temporary']),
  )
}

export const showColumns = (plan: Plan): Relation =>
  textRows(
    ['col_name'],
    outputOf(plan).map(({ name }) => [name]),
  )

export function describe(plan: Plan): Relation {
  return textRows(
    ['col_name', 'data_type', 'comment'],
    outputOf(plan).map(({ name, type }) => [name, typeName(type), null]),
  )
}

export function describeFunction(written: string, catalog: Catalog): Relation {
  const name = written.toLowerCase()
  const builtIn = sqlFunctionDocs().find((one) => one.name === name)
  const usage = catalog.functions.has(name)
    ? 'A function registered with spark.udf.'
    : builtIn && `${builtIn.signature} - ${builtIn.doc}`
  if (!usage) fail('UNRESOLVED_ROUTINE', `There is no function \`${written}\`.`)
  return textRows(['function_desc'], [[`Function: ${name}`], [`Usage: ${usage}`]])
}

export function setting({ key, value }: CommandOf<'set'>, settings: Settings): Relation {
  if (key !== undefined && value !== undefined) settings.set(key, value)
  const rows = key === undefined ? [...settings.changed].sort() : [[key, settings.get(key) ?? '<undefined>']]
  return textRows(['key', 'value'], rows)
}
