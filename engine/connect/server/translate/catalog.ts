/** `spark.catalog`. The client reads each result's columns by their places. */
import type { Stored } from '../../../analysis/warehouse'
import { nameParts } from '../../../api/column'
import { withOptions } from '../../../api/io-options'
import { absolutePath } from '../../../api/paths'
import type { SparkSession } from '../../../api/session'
import type { Command } from '../../../plan/command'
import { fail, unsupported } from '../../../plan/errors'
import type { Relation } from '../../../plan/relation'
import { BOOLEAN, quoteIfNeeded, STRING, typeName } from '../../../plan/types'
import type { Value } from '../../../plan/value'
import { fieldsFromMessage } from '../../protocol/data-types'
import type { Decoded } from '../../protocol/messages'
import { oneValue } from './statistics'
import { levelName } from './storage-levels'

type Rows = readonly (readonly Value[])[]
type FindStored = (name: readonly string[]) => Stored | undefined

const CATALOG = 'spark_catalog'
const NOTHING: Relation = { kind: 'local', fields: [], rows: [] }
const COLUMNS = {
  catalogs: 'name string, description string',
  databases: 'name string, catalog string, description string, locationUri string',
  tables:
    'name string, catalog string, namespace array<string>, description string, tableType string, isTemporary boolean',
  functions:
    'name string, catalog string, namespace array<string>, description string, className string, isTemporary boolean',
  columns:
    'name string, description string, dataType string, nullable boolean, isPartition boolean, isBucket boolean, isCluster boolean',
}

const yesOrNo = (value: boolean): Relation => oneValue('value', BOOLEAN, value)
const qualified = ({ tableName, dbName }: { tableName: string; dbName?: string }): string =>
  dbName === undefined ? tableName : `${quoteIfNeeded(dbName)}.${quoteIfNeeded(tableName)}`
const lastPart = (name: string): string => nameParts(name).at(-1)!.toLowerCase()

function ask({ backend }: SparkSession, command: Command): Rows {
  return backend.collect(backend.execute(command)).rows
}

function databases(spark: SparkSession, pattern?: string): Rows {
  const names = ask(spark, { kind: 'show', what: 'databases', pattern })
  return names.map(([name]) => [name, CATALOG, name === 'default' ? 'default database' : '', null])
}

function tables(spark: SparkSession, find: FindStored, dbName?: string, pattern?: string): Rows {
  const listed = ask(spark, { kind: 'show', what: 'tables', database: dbName && lastPart(dbName), pattern })
  return listed.map(([database, name, isTemporary]) => {
    if (isTemporary) return [name, null, database ? [database] : [], null, 'TEMPORARY', true]
    const stored = find([database as string, name as string])
    const type = stored?.kind !== 'table' ? 'VIEW' : stored.managed ? 'MANAGED' : 'EXTERNAL'
    return [name, CATALOG, [database], null, type, false]
  })
}

function table(spark: SparkSession, find: FindStored, written: string): Rows {
  const parts = nameParts(written.toLowerCase())
  spark.backend.schema({ kind: 'table', name: parts })
  const found = tables(spark, find, parts.at(-2)).filter(([name]) => (name as string).toLowerCase() === parts.at(-1))
  // A temporary view is listed last, and hides a table of its name unless that has its database before it.
  return parts.length === 1 ? found.slice(-1) : found.slice(0, 1)
}

function functions(spark: SparkSession, pattern?: string): Rows {
  return ask(spark, { kind: 'show', what: 'functions', pattern }).map(([name]) => [name, null, null, null, null, true])
}

function columns(spark: SparkSession, find: FindStored, written: string): Rows {
  const name = nameParts(written)
  const fields = spark.backend.schema({ kind: 'table', name })
  const stored = find(name)
  const partitionBy = stored?.kind === 'table' ? stored.partitionBy : []
  const isPartition = (column: string): boolean => partitionBy.some((one) => one.toLowerCase() === column.toLowerCase())
  return fields.map((one) => [one.name, null, typeName(one.type), one.nullable, isPartition(one.name), false, false])
}

function listing(
  message: Decoded<'Catalog'>,
  spark: SparkSession,
  find: FindStored,
): [keyof typeof COLUMNS, Rows] | undefined {
  const { listCatalogs, listDatabases, getDatabase, listTables, getTable, listFunctions, getFunction, listColumns } =
    message
  const named = (rows: Rows, name: string, errorClass: string, what: string): Rows => {
    const found = rows.filter(([one]) => one === lastPart(name))
    return found.length > 0 ? found : fail(errorClass, `There is no ${what} \`${name}\`.`)
  }
  if (listCatalogs) {
    const choices = (listCatalogs.pattern ?? '*').replace(/[^\w*|]/g, '\\$&').replaceAll('*', '.*')
    return ['catalogs', new RegExp(`^(${choices})$`, 'i').test(CATALOG) ? [[CATALOG, null]] : []]
  }
  if (listDatabases) return ['databases', databases(spark, listDatabases.pattern)]
  if (getDatabase) return ['databases', named(databases(spark), getDatabase.dbName, 'SCHEMA_NOT_FOUND', 'database')]
  if (listTables) return ['tables', tables(spark, find, listTables.dbName, listTables.pattern)]
  if (getTable) return ['tables', table(spark, find, qualified(getTable))]
  if (listFunctions) return ['functions', functions(spark, listFunctions.pattern)]
  if (getFunction)
    return ['functions', named(functions(spark), getFunction.functionName, 'UNRESOLVED_ROUTINE', 'function')]
  return listColumns && ['columns', columns(spark, find, qualified(listColumns))]
}

function createTable(message: Decoded<'CreateExternalTable'>, spark: SparkSession): Relation {
  const { tableName, schema, source, path = message.options.path } = message
  const options = withOptions({}, { ...message.options, path: path && absolutePath(path) })
  const fields = schema?.struct?.fields.length ? fieldsFromMessage(schema) : undefined
  const format = (source ?? spark.conf.get('spark.sql.sources.default')).toLowerCase()
  ask(spark, {
    kind: 'createTable',
    name: nameParts(tableName),
    mode: 'error',
    format,
    options,
    partitionBy: [],
    fields,
  })
  return spark.table(tableName).relation
}

function change(message: Decoded<'Catalog'>, spark: SparkSession): void {
  const { catalog } = spark
  const { setCurrentCatalog, setCurrentDatabase, cacheTable, uncacheTable, refreshTable, recoverPartitions } = message
  if (setCurrentDatabase) catalog.setCurrentDatabase(lastPart(setCurrentDatabase.dbName))
  else if (cacheTable) {
    const level = cacheTable.storageLevel && levelName(cacheTable.storageLevel)
    ask(spark, { kind: 'cacheTable', name: nameParts(cacheTable.tableName), lazy: true, level })
  } else if (uncacheTable) catalog.uncacheTable(uncacheTable.tableName)
  else if (message.clearCache) catalog.clearCache()
  // A table's folders are listed for each query, so a refresh finds its partitions too.
  else if (refreshTable ?? recoverPartitions) catalog.refreshTable((refreshTable ?? recoverPartitions)!.tableName)
  else if (!setCurrentCatalog) unsupported('refreshByPath. Use refreshTable or unpersist')
  else if (setCurrentCatalog.catalogName !== CATALOG)
    fail('CATALOG_NOT_FOUND', `There is no catalog \`${setCurrentCatalog.catalogName}\`, only \`${CATALOG}\`.`)
}

export function catalogResult(message: Decoded<'Catalog'>, spark: SparkSession, find: FindStored): Relation {
  const { catalog } = spark
  const listed = listing(message, spark, find)
  if (listed) return { kind: 'local', fields: spark.backend.parseSchema(COLUMNS[listed[0]]), rows: listed[1] }
  if (message.currentCatalog) return oneValue('value', STRING, CATALOG)
  if (message.currentDatabase) return oneValue('value', STRING, catalog.currentDatabase())
  if (message.databaseExists) return yesOrNo(catalog.databaseExists(lastPart(message.databaseExists.dbName)))
  if (message.tableExists) return yesOrNo(catalog.tableExists(qualified(message.tableExists)))
  if (message.functionExists) return yesOrNo(catalog.functionExists(message.functionExists.functionName))
  if (message.isCached) return yesOrNo(catalog.isCached(message.isCached.tableName))
  if (message.dropTempView) return yesOrNo(catalog.dropTempView(message.dropTempView.viewName))
  if (message.dropGlobalTempView) return yesOrNo(catalog.dropGlobalTempView(message.dropGlobalTempView.viewName))
  const created = message.createTable ?? message.createExternalTable
  if (created) return createTable(created, spark)
  change(message, spark)
  return NOTHING
}
