import type { Command } from '../plan/command'
import { orNull } from '../plan/errors'
import { nameParts } from './column'
import { DataFrame } from './dataframe'
import type { SparkSession } from './session'

/** The session's views, and the warehouse's databases and tables: `spark.catalog`. */
export class Catalog {
  readonly #session: SparkSession

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session
  }

  #run(command: Command): DataFrame {
    return new DataFrame(this.#session, this.#session.backend.execute(command))
  }

  #dropView(name: readonly string[], database: string): boolean {
    const views = this.#run({ kind: 'show', what: 'views', database: database || undefined }).collect()
    const exists = views.some(
      (view) =>
        view.isTemporary && view.namespace === database && view.viewName.toLowerCase() === name.at(-1)!.toLowerCase(),
    )
    if (exists) this.#run({ kind: 'drop', what: 'view', name, ifExists: true })
    return exists
  }

  /** The database in which a table with no prefix is looked for. */
  currentDatabase(): string {
    return this.#session.sql('select current_database()').first().get(0)
  }

  setCurrentDatabase(name: string): void {
    this.#run({ kind: 'use', name })
  }

  /** A row with its `name` for each database. */
  listDatabases(pattern?: string): DataFrame {
    return this.#run({ kind: 'show', what: 'databases', pattern }).toDF('name')
  }

  /** A row with its `name`, `database` and `isTemporary` for each table and view. */
  listTables(database?: string, pattern?: string): DataFrame {
    return this.#run({ kind: 'show', what: 'tables', database, pattern }).selectExpr(
      'tableName as name',
      "nullif(namespace, '') as database",
      'isTemporary',
    )
  }

  /** A row with its `name`, `dataType` and `nullable` for each column of a table or view. */
  listColumns(table: string): DataFrame {
    return this.#session.createDataFrame(
      this.#session.table(table).schema.fields,
      'name string, dataType string, nullable boolean',
    )
  }

  /** A row with its `name` for each function. */
  listFunctions(pattern?: string): DataFrame {
    return this.#run({ kind: 'show', what: 'functions', pattern }).toDF('name')
  }

  databaseExists(name: string): boolean {
    return this.listDatabases()
      .collect()
      .some((database) => database.name === name.toLowerCase())
  }

  /** Whether there is a table or view of this name, which may start with its database. */
  tableExists(name: string): boolean {
    const parts = nameParts(name.toLowerCase())
    const tables = orNull(() => this.listTables(parts.at(-2)).collect()) ?? []
    return tables.some(
      (table) => table.name.toLowerCase() === parts.at(-1) && (parts.length === 1 || table.database !== null),
    )
  }

  functionExists(name: string): boolean {
    return this.listFunctions()
      .collect()
      .some((one) => one.name === name.toLowerCase())
  }

  /** Drops a temporary view, and says whether there was one. */
  dropTempView(name: string): boolean {
    return this.#dropView([name], '')
  }

  /** Drops a view of the `global_temp` database, and says whether there was one. */
  dropGlobalTempView(name: string): boolean {
    return this.#dropView(['global_temp', name], 'global_temp')
  }

  /** Keeps a table's rows once they are first read. */
  cacheTable(name: string): void {
    this.#run({ kind: 'cacheTable', name: nameParts(name), lazy: true })
  }

  isCached(name: string): boolean {
    return this.#session.backend.storageLevelOf({ kind: 'table', name: nameParts(name) }) !== 'NONE'
  }

  uncacheTable(name: string): void {
    this.#run({ kind: 'uncacheTable', name: nameParts(name), ifExists: false })
  }

  /** Drops the cached rows of every DataFrame and table. */
  clearCache(): void {
    this.#run({ kind: 'clearCache' })
  }

  /** Forgets what was cached of a table whose files have changed. */
  refreshTable(name: string): void {
    this.#run({ kind: 'refresh', name: nameParts(name) })
  }
}
