import type { Command, ExplainMode } from '../plan/command'
import { unsupported } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { Cte, Relation } from '../plan/relation'
import type { Cursor } from './cursor'
import { create, drop, optionList } from './definitions'
import { valueExpression } from './expressions'
import { dottedName } from './names'
import { query, seesQuery, withClause } from './queries'

export type Statement = { readonly query: Relation } | { readonly command: Command }

function insert(cursor: Cursor, ctes: readonly Cte[] = []): Command {
  const overwrite = cursor.expectAny('INTO', 'OVERWRITE') === 'OVERWRITE'
  if (cursor.seesAny('LOCAL', 'DIRECTORY')) unsupported('INSERT OVERWRITE DIRECTORY', cursor.position)
  cursor.take('TABLE')
  const name = dottedName(cursor)
  const assignment = (): [string, Expression | undefined] => [
    cursor.name(),
    cursor.take('=') ? valueExpression(cursor) : undefined,
  ]
  const partition = cursor.take('PARTITION') ? cursor.inBrackets(() => cursor.list(assignment)) : undefined
  const listed = cursor.sees('(') && !seesQuery(cursor) ? cursor.names() : undefined
  const columns = cursor.take('BY', 'NAME') ? 'byName' : listed
  const input = query(cursor)
  return {
    kind: 'insert',
    name,
    overwrite,
    partition,
    columns,
    query: ctes.length > 0 ? { kind: 'with', ctes, input } : input,
  }
}

function set(cursor: Cursor): Command {
  if (cursor.take('TIME', 'ZONE')) {
    const key = 'spark.sql.session.timeZone'
    return cursor.take('LOCAL') ? { kind: 'reset', key } : { kind: 'set', key, value: cursor.string() }
  }
  if (cursor.seesAny('VAR', 'VARIABLE') && cursor.peek(1).key !== '=') unsupported('variables', cursor.position)
  const [, key, value] = /^([^=]*)(?:=(.*))?$/s.exec(cursor.rest())!
  const bare = (text: string): string => text.trim().replace(/^`(.*)`$/s, '$1')
  return { kind: 'set', key: ['', '-v'].includes(key.trim()) ? undefined : bare(key), value: value && bare(value) }
}

const SHOWN = {
  TABLES: 'tables',
  VIEWS: 'views',
  DATABASES: 'databases',
  SCHEMAS: 'databases',
  NAMESPACES: 'databases',
  FUNCTIONS: 'functions',
} as const

function show(cursor: Cursor): Command {
  if (cursor.take('COLUMNS')) return (cursor.expectAny('FROM', 'IN'), { kind: 'showColumns', name: dottedName(cursor) })
  cursor.takeAny('ALL', 'SYSTEM')
  if (cursor.seesName() && !Object.hasOwn(SHOWN, cursor.peek().key)) {
    unsupported(`SHOW ${cursor.peek().key}`, cursor.position)
  }
  const what = SHOWN[cursor.expectAny(...(Object.keys(SHOWN) as (keyof typeof SHOWN)[]))]
  const database = cursor.takeAny('FROM', 'IN') && dottedName(cursor).at(-1)
  cursor.take('LIKE')
  const pattern = cursor.peek().kind === 'string' ? cursor.string() : cursor.seesName() ? cursor.name() : undefined
  return { kind: 'show', what, database, pattern }
}

function describe(cursor: Cursor): Command {
  if (cursor.take('FUNCTION')) return (cursor.take('EXTENDED'), { kind: 'describeFunction', name: cursor.next().value })
  if (cursor.take('QUERY') || cursor.seesAny('SELECT', 'WITH', 'VALUES', 'FROM', '(')) {
    return { kind: 'describe', query: query(cursor) }
  }
  if (cursor.seesName(1)) cursor.take('TABLE')
  if (cursor.seesName(1)) cursor.takeAny('EXTENDED', 'FORMATTED')
  return { kind: 'describe', query: { kind: 'table', position: cursor.position, name: dottedName(cursor) } }
}

function explain(cursor: Cursor): Command {
  const mode = (cursor.takeAny('EXTENDED', 'CODEGEN', 'COST', 'FORMATTED')?.toLowerCase() ?? 'simple') as ExplainMode
  return { kind: 'explain', mode, query: query(cursor) }
}

function cache(cursor: Cursor): Command {
  const lazy = cursor.take('LAZY')
  cursor.expect('TABLE')
  const name = dottedName(cursor)
  const level = cursor.take('OPTIONS') ? optionList(cursor).storagelevel?.toUpperCase() : undefined
  const hasQuery = cursor.take('AS') || cursor.seesAny('SELECT', 'WITH', '(')
  return { kind: 'cacheTable', name, lazy, level, query: hasQuery ? query(cursor) : undefined }
}

function uncache(cursor: Cursor): Command {
  cursor.expect('TABLE')
  return { kind: 'uncacheTable', ifExists: cursor.take('IF', 'EXISTS'), name: dottedName(cursor) }
}

function use(cursor: Cursor): Command {
  if (cursor.seesName(1)) cursor.takeAny('DATABASE', 'SCHEMA', 'NAMESPACE')
  return { kind: 'use', name: dottedName(cursor).at(-1)! }
}

const COMMANDS = new Map<string, (cursor: Cursor) => Command>([
  ['CREATE', create],
  ['DROP', drop],
  ['INSERT', insert],
  ['SET', set],
  ['RESET', (cursor) => ({ kind: 'reset', key: cursor.rest().replaceAll('`', '') || undefined })],
  ['SHOW', show],
  ['DESCRIBE', describe],
  ['DESC', describe],
  ['EXPLAIN', explain],
  ['CACHE', cache],
  ['UNCACHE', uncache],
  ['CLEAR', (cursor) => (cursor.expect('CACHE'), { kind: 'clearCache' })],
  ['USE', use],
  ['TRUNCATE', (cursor) => (cursor.expect('TABLE'), { kind: 'truncate', name: dottedName(cursor) })],
  ['REFRESH', (cursor) => (cursor.expect('TABLE'), { kind: 'refresh', name: dottedName(cursor) })],
])

const REFUSED = [
  'ALTER',
  'ANALYZE',
  'UPDATE',
  'DELETE',
  'MERGE',
  'DECLARE',
  'EXECUTE',
  'LOAD',
  'MSCK',
  'ADD',
  'CALL',
  'BEGIN',
]

export function statement(cursor: Cursor): Statement {
  const command = COMMANDS.get(cursor.peek().key)
  if (command) return (cursor.next(), { command: command(cursor) })
  if (cursor.seesAny(...REFUSED)) unsupported(`the ${cursor.peek().key} statement`, cursor.position)
  const ctes = withClause(cursor)
  if (cursor.take('INSERT')) return { command: insert(cursor, ctes) }
  const input = query(cursor)
  return { query: ctes.length > 0 ? { kind: 'with', ctes, input } : input }
}
