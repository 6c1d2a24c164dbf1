/** Spark Connect's commands. */
import { nameParts } from '../../api/column'
import type { DataFrameWriter } from '../../api/writer'
import { unsupported } from '../../plan/errors'
import type { Relation } from '../../plan/relation'
import type { Decoded } from '../protocol/messages'
import type { Response } from './operation'
import type { Session } from './session'
import { required, udfOf } from './translate/expressions'
import type { Translator } from './translate/relations'
import { frameOf, throughApi } from './translate/through-api'

const MODES = {
  SAVE_MODE_UNSPECIFIED: 'error',
  SAVE_MODE_APPEND: 'append',
  SAVE_MODE_OVERWRITE: 'overwrite',
  SAVE_MODE_ERROR_IF_EXISTS: 'error',
  SAVE_MODE_IGNORE: 'ignore',
} as const

function write(message: Decoded<'WriteOperation'>, writer: DataFrameWriter): void {
  const { path, table, options, mode } = message
  if (message.sortColumnNames.length + message.clusteringColumns.length > 0) unsupported('sortBy and clusterBy')
  writer.mode(MODES[mode]).options(options).partitionBy(message.partitioningColumns)
  if (!table) return writer.save(path)
  if (table.saveMethod === 'TABLE_SAVE_METHOD_INSERT_INTO') return writer.insertInto(table.tableName)
  writer.saveAsTable(table.tableName)
}

/** `df.writeTo(table)`. `mustExist` fails when the table is not there. */
function writeTo(message: Decoded<'WriteOperationV2'>, writer: DataFrameWriter, mustExist: () => void): void {
  const { mode, tableName, options, partitioningColumns } = message
  if (mode === 'MODE_OVERWRITE' || mode === 'MODE_OVERWRITE_PARTITIONS') unsupported('overwriting a part of a table')
  if (message.clusteringColumns.length > 0) unsupported('clusterBy')
  const partitionBy = partitioningColumns.map(({ unresolvedAttribute: column }) =>
    column ? nameParts(column.unparsedIdentifier).join('.') : unsupported('partitions by a function of a column'),
  )
  if (mode === 'MODE_APPEND' || mode === 'MODE_REPLACE') mustExist()
  const how = mode === 'MODE_CREATE' ? 'error' : mode === 'MODE_APPEND' ? 'append' : 'overwrite'
  writer.mode(how).options(options).partitionBy(partitionBy).saveAsTable(tableName)
}

/** Computes the rows now and keeps them, so that the plan before them never runs again. */
async function checkpoint(input: Relation, session: Session): Promise<string> {
  const number = `row-${crypto.randomUUID()}`
  const { relation } = await session.engine.keep(input, number)
  return session.hold({ kind: 'drop', input: relation, columns: [number] })
}

export async function runCommand(
  command: Decoded<'Command'>,
  session: Session,
  translator: Translator,
): Promise<Response | void> {
  const { engine } = session
  const { sqlCommand, createDataframeView: view, writeOperation, writeOperationV2, registerFunction } = command
  if (sqlCommand) {
    const relationId = session.hold(await translator.relation(sqlCommand.input))
    return { sqlCommandResult: { relation: { cachedRemoteRelation: { relationId } } } }
  }
  if (command.checkpointCommand) {
    const relationId = await checkpoint(await translator.relation(command.checkpointCommand.relation), session)
    return { checkpointCommandResult: { relation: { relationId } } }
  }
  if (view) {
    const [scope, ifExists] = [view.isGlobal ? 'global' : 'temporary', view.replace ? 'replace' : 'error'] as const
    const query = await translator.relation(view.input)
    translator.observations.clear()
    await engine.execute({ kind: 'createView', name: nameParts(view.name), query, scope, ifExists })
  } else if (registerFunction) {
    await engine.execute({ kind: 'registerFunction', udf: udfOf(registerFunction) })
  } else if (writeOperation ?? writeOperationV2) {
    const input = await translator.relation((writeOperation ?? writeOperationV2)!.input)
    await throughApi(engine, (spark) => {
      const format = writeOperation?.source ?? writeOperationV2?.provider
      const writer = frameOf(spark, input).write.format(format || spark.conf.get('spark.sql.sources.default'))
      if (writeOperation) write(writeOperation, writer)
      else writeTo(writeOperationV2!, writer, () => spark.table(writeOperationV2!.tableName))
    })
  } else {
    // The client sends this when it forgets a checkpoint. A view may still read its rows, so they stay.
    required(command.removeCachedRemoteRelationCommand, 'a command')
  }
}
