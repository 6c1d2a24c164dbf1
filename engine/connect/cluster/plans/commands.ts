// The API's commands as Spark Connect's, or as SQL where it has none.
import type { Command, CommandOf } from '../../../plan/command'
import type { SaveMode } from '../../../plan/source'
import type { Enum, Message } from '../../protocol/messages'
import type { RelationMessage } from '../jobs'
import { identifier, quoted, sqlString } from './build'
import { onlyFromSql } from './expressions'

const SAVE_MODES: Record<SaveMode, Enum<'WriteOperation.SaveMode'>> = {
  error: 'SAVE_MODE_ERROR_IF_EXISTS',
  append: 'SAVE_MODE_APPEND',
  overwrite: 'SAVE_MODE_OVERWRITE',
  ignore: 'SAVE_MODE_IGNORE',
}

/** A command that stores `input`, or gives it a name. */
export function storingCommand(
  command: CommandOf<'createView' | 'createTable' | 'insert' | 'write'>,
  input: RelationMessage,
): Message<'Command'> {
  if (command.kind === 'createView') {
    const { name, scope, ifExists } = command
    const manner = { isGlobal: scope === 'global', replace: ifExists === 'replace' }
    return { createDataframeView: { input, name: identifier(name), ...manner } }
  }
  if (command.kind === 'insert') {
    const table = { tableName: identifier(command.name), saveMethod: 'TABLE_SAVE_METHOD_INSERT_INTO' } as const
    return { writeOperation: { input, table, mode: SAVE_MODES[command.overwrite ? 'overwrite' : 'append'] } }
  }
  const { format, mode, options, partitionBy } = command.kind === 'write' ? command.write : command
  const target: Message<'WriteOperation'> =
    command.kind === 'write'
      ? { path: command.write.path }
      : { table: { tableName: identifier(command.name), saveMethod: 'TABLE_SAVE_METHOD_SAVE_AS_TABLE' } }
  const manner = { source: format, mode: SAVE_MODES[mode], options, partitioningColumns: partitionBy }
  return { writeOperation: { input, ...target, ...manner } }
}

export function commandSql(command: Command): string {
  const ifExists = 'ifExists' in command && command.ifExists === true ? 'IF EXISTS ' : ''
  switch (command.kind) {
    case 'drop':
      return `DROP ${command.what} ${ifExists}${identifier(command.name)}`
    case 'use':
      return `USE ${quoted(command.name)}`
    case 'set':
      return 'SET'
    case 'show': {
      const { what, database, pattern } = command
      const from = database === undefined ? '' : ` IN ${quoted(database)}`
      return `SHOW ${what}${from}${pattern === undefined ? '' : ` LIKE ${sqlString(pattern)}`}`
    }
    case 'cacheTable':
      return `CACHE ${command.lazy ? 'LAZY ' : ''}TABLE ${identifier(command.name)}`
    case 'uncacheTable':
      return `UNCACHE TABLE ${ifExists}${identifier(command.name)}`
    case 'clearCache':
      return 'CLEAR CACHE'
    case 'refresh':
      return `REFRESH TABLE ${identifier(command.name)}`
    default:
      return onlyFromSql(command.kind)
  }
}
