import type { Command } from '../plan/command'
import { fail, unsupported } from '../plan/errors'
import type { Field } from '../plan/types'
import type { Cursor } from './cursor'
import { fieldDefinition } from './data-types'
import { dottedName } from './names'
import { query, seesQuery } from './queries'

/** `(key = 'value', 'other.key' 1)`, with the keys in lower case. */
export function optionList(cursor: Cursor): Record<string, string> {
  const entry = (): [string, string] => {
    const key = cursor.peek().kind === 'string' ? cursor.next().value : dottedName(cursor).join('.')
    cursor.take('=')
    return [key.toLowerCase(), cursor.seesAny(',', ')') ? cursor.unexpected('a value') : cursor.next().value]
  }
  return Object.fromEntries(cursor.inBrackets(() => cursor.list(entry)))
}

interface TableClauses {
  format: string
  options: Record<string, string>
  partitionBy: string[]
  partitionFields: Field[]
}

function tableClauses(cursor: Cursor): TableClauses {
  const clauses: TableClauses = { format: 'parquet', options: {}, partitionBy: [], partitionFields: [] }
  const partitionColumn = (): string => {
    if (!cursor.seesName(1)) return cursor.name()
    clauses.partitionFields.push(fieldDefinition(cursor))
    return clauses.partitionFields.at(-1)!.name
  }
  for (;;) {
    if (cursor.take('USING') || cursor.take('STORED', 'AS')) clauses.format = dottedName(cursor).at(-1)!.toLowerCase()
    else if (cursor.take('OPTIONS')) Object.assign(clauses.options, optionList(cursor))
    else if (cursor.take('LOCATION')) clauses.options.path = cursor.string()
    else if (cursor.take('PARTITIONED', 'BY'))
      clauses.partitionBy = cursor.inBrackets(() => cursor.list(partitionColumn))
    else if (cursor.take('COMMENT')) cursor.string()
    else if (cursor.take('TBLPROPERTIES')) optionList(cursor)
    else if (cursor.seesAny('CLUSTERED', 'CLUSTER', 'LIKE', 'ROW')) {
      unsupported(`${cursor.peek().key} in CREATE TABLE`, cursor.position)
    } else return clauses
  }
}

function createTable(cursor: Cursor, replace: boolean): Command {
  const mode = replace ? 'overwrite' : cursor.take('IF', 'NOT', 'EXISTS') ? 'ignore' : 'error'
  const name = dottedName(cursor)
  const listed =
    cursor.sees('(') && !seesQuery(cursor) ? cursor.inBrackets(() => cursor.list(fieldDefinition)) : undefined
  const { partitionFields, ...clauses } = tableClauses(cursor)
  const hasQuery = cursor.take('AS') || cursor.seesAny('SELECT', 'WITH', '(')
  if (hasQuery && listed) {
    fail('INVALID_SQL_SYNTAX', 'CREATE TABLE … AS takes its columns from the query, not from a list.', cursor.position)
  }
  const fields = listed && [...listed, ...partitionFields]
  return { kind: 'createTable', name, mode, ...clauses, fields, query: hasQuery ? query(cursor) : undefined }
}

function createView(cursor: Cursor, replace: boolean, scope: 'temporary' | 'global' | 'permanent'): Command {
  const ifExists = replace ? 'replace' : cursor.take('IF', 'NOT', 'EXISTS') ? 'ignore' : 'error'
  const base = { kind: 'createView', name: dottedName(cursor), scope, ifExists } as const
  if (scope !== 'permanent' && cursor.peek(cursor.sees('(') ? cursor.closerOf(0) + 1 : 0).key === 'USING') {
    const schema = cursor.sees('(') ? cursor.inBrackets(() => cursor.list(fieldDefinition)) : undefined
    const { format, options } = tableClauses(cursor)
    const { path, ...rest } = options
    return { ...base, query: { kind: 'read', read: { format, paths: path ? [path] : [], options: rest, schema } } }
  }
  const commented = (): string => [cursor.name(), cursor.take('COMMENT') && cursor.string()][0] as string
  const columns = cursor.sees('(') ? cursor.inBrackets(() => cursor.list(commented)) : undefined
  if (cursor.take('COMMENT')) cursor.string()
  if (cursor.take('TBLPROPERTIES')) optionList(cursor)
  cursor.expect('AS')
  const first = cursor.peek()
  return { ...base, columns, query: query(cursor), text: cursor.textSince(first) }
}

/** What follows CREATE. */
export function create(cursor: Cursor): Command {
  const replace = cursor.take('OR', 'REPLACE')
  const global = cursor.take('GLOBAL')
  const temporary = cursor.takeAny('TEMPORARY', 'TEMP') !== undefined
  if (cursor.take('VIEW') || (temporary && cursor.take('TABLE'))) {
    return createView(cursor, replace, global ? 'global' : temporary ? 'temporary' : 'permanent')
  }
  if (cursor.take('TABLE') || cursor.take('EXTERNAL', 'TABLE')) return createTable(cursor, replace)
  if (cursor.seesAny('FUNCTION', 'VARIABLE', 'INDEX')) unsupported(`CREATE ${cursor.peek().key}`, cursor.position)
  cursor.expectAny('DATABASE', 'SCHEMA', 'NAMESPACE', 'TABLE', 'VIEW')
  const ifNotExists = cursor.take('IF', 'NOT', 'EXISTS')
  const name = dottedName(cursor).at(-1)!
  if (cursor.take('COMMENT')) cursor.string()
  return { kind: 'createDatabase', name, ifNotExists }
}

/** What follows DROP. */
export function drop(cursor: Cursor): Command {
  const what = cursor.expectAny('TABLE', 'VIEW', 'DATABASE', 'SCHEMA', 'NAMESPACE')
  const ifExists = cursor.take('IF', 'EXISTS')
  const name = dottedName(cursor)
  cursor.take('PURGE')
  if (what === 'TABLE' || what === 'VIEW')
    return { kind: 'drop', what: what === 'VIEW' ? 'view' : 'table', name, ifExists }
  return {
    kind: 'dropDatabase',
    name: name.at(-1)!,
    ifExists,
    cascade: cursor.takeAny('CASCADE', 'RESTRICT') === 'CASCADE',
  }
}
