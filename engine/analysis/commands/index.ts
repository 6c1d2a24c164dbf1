import type { Command } from '../../plan/command'
import type { Relation } from '../../plan/relation'
import type { SessionState } from '../session-state'
import { describe, describeFunction, NO_RESULT, setting, show, showColumns, textRows } from './listings'
import { createDatabase, createTable, drop, dropDatabase, insert, truncate } from './tables'
import { cacheTable, createView, uncacheTable } from './views'

async function run(command: Command, session: SessionState): Promise<Relation | void> {
  const { catalog, runner, settings } = session
  switch (command.kind) {
    case 'createView':
      return createView(command, session)
    case 'createTable':
      return createTable(command, session)
    case 'insert':
      return insert(command, session)
    case 'write':
      return runner.write(await session.plan(command.query), command.write)
    case 'drop':
      return drop(command, session)
    case 'truncate':
      return truncate(command.name, session)
    case 'refresh':
      // A table's files are listed for each query, so only cached rows can be out of date.
      return uncacheTable({ name: command.name, ifExists: false }, session)
    case 'createDatabase':
      return createDatabase(command, session)
    case 'dropDatabase':
      return dropDatabase(command, session)
    case 'use':
      return catalog.use(command.name)
    case 'set':
      return setting(command, settings)
    case 'reset':
      return settings.reset(command.key)
    case 'show':
      return show(command, catalog)
    case 'showColumns':
      return showColumns(await session.plan({ kind: 'table', name: command.name }))
    case 'describe':
      return describe(await session.plan(command.query))
    case 'describeFunction':
      return describeFunction(command.name, catalog)
    case 'explain':
      return textRows(['plan'], [[await runner.explain(await session.analyze(command.query), command.mode)]])
    case 'cacheTable':
      return cacheTable(command, session)
    case 'uncacheTable':
      return uncacheTable(command, session)
    case 'clearCache':
      return runner.uncache()
    case 'registerFunction':
      catalog.functions.set(command.udf.name.toLowerCase(), command.udf)
  }
}

export async function runCommand(command: Command, session: SessionState): Promise<Relation> {
  return (await run(command, session)) ?? NO_RESULT
}
