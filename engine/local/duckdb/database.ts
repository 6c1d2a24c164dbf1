import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import type * as Bindings from '@duckdb/node-bindings'
import { type Batch, rowsOf } from '../../plan/batch'
import type { Operator } from '../../plan/job'
import { castSql, type HostFunction, raw, type Sql, sql } from '../../plan/sql-text'
import type { DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { DuckdbType } from '../../sources/format'
import { scratchFile } from '../scratch'
import { type PackedBatch, unpackStrings } from '../serial/packed-text'
import { describeType, duckdb, logicalType } from './bindings'
import { explainFailure } from './failures'
import { Feed, vectorSized } from './feeds'
import { registerHostFunction } from './host-functions'
import { takeProfile } from './profile'
import { readPackedChunk } from './read-vector'
import { writeChunk } from './write-vector'

export interface Statement {
  readonly sql: Sql
  readonly functions?: readonly HostFunction[]
  /** They are closed when the statement ends. */
  readonly feeds?: readonly Feed[]
}

export interface Query extends Statement {
  readonly types: readonly DataType[]
}

export interface Watcher {
  readonly signal?: AbortSignal
  onProgress?(fraction: number): void
  onProfile?(root: Operator): void
}

interface Lease {
  readonly connection: Bindings.Connection
  /** Where its profiles go, if it makes any. */
  readonly profile?: string
}

const WATCH_MS = 100

/** A Parquet footer is parsed on one thread before a query can start, so it is kept for as long as its file is unchanged. */
const GLOBAL_SETTINGS = `SET GLOBAL TimeZone = 'UTC'; SET GLOBAL max_expression_depth = 100000;
  SET GLOBAL parquet_metadata_cache = true`

export const columnName = (place: number): Sql => raw(`field${place}`)

/** The query with its columns named by place and cast: a vector is read as raw memory, so its type must be certain. */
export function typedSelect({ sql: query, types }: Query): Sql {
  if (types.length === 0) return sql`SELECT NULL AS field0 FROM (${query})`
  const columns = types.map((type, i) => sql`${castSql(columnName(i), type)} AS ${columnName(i)}`)
  return sql`SELECT ${columns} FROM (${query}) AS result(${types.map((_, i) => columnName(i))})`
}

/** The kernel's one DuckDB database. It lives in memory and spills to the scratch folder. */
export class Database {
  private readonly idle: Lease[] = []
  private readonly registered = new Set<string>()
  private busy = 0
  private isClosed = false

  private constructor(
    private readonly handle: Bindings.Database,
    private readonly own: Bindings.Connection,
    private readonly scratchFolder: string,
  ) {}

  static async open(scratchFolder: string, threads: number, memoryMb?: number): Promise<Database> {
    const config = duckdb.create_config()
    const settings = {
      threads: String(threads),
      temp_directory: path.join(scratchFolder, 'duckdb'),
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      ...(memoryMb && { memory_limit: `${Math.floor(memoryMb)}MiB` }),
    }
    for (const [name, value] of Object.entries(settings)) duckdb.set_config(config, name, value)
    const handle = await duckdb.open(':memory:', config)
    const own = await duckdb.connect(handle)
    await duckdb.query(own, GLOBAL_SETTINGS)
    Feed.register(own)
    return new Database(handle, own, scratchFolder)
  }

  /** The query's rows. DuckDB computes only a little ahead of what is taken. */
  async *stream(query: Query, watcher?: Watcher): AsyncGenerator<Batch, void> {
    for await (const batch of this.streamPacked(query, watcher)) yield unpackStrings(batch)
  }

  /** The same, for rows that go on to another thread. */
  async *streamPacked(query: Query, watcher: Watcher = {}): AsyncGenerator<PackedBatch, void> {
    const { connection, fail, release } = await this.begin(query, watcher)
    let finished = false
    try {
      const { text } = typedSelect(query)
      const prepared = await duckdb.prepare(connection, text)
      const result = await duckdb.execute_prepared_streaming(prepared)
      for (let chunk; (chunk = await duckdb.fetch_chunk(result)) && duckdb.data_chunk_get_size(chunk) > 0;) {
        yield readPackedChunk(chunk, query.types)
      }
      watcher.signal?.throwIfAborted()
      if (duckdb.result_return_type(result) === duckdb.ResultType.INVALID) {
        // A stream that fails just ends, and the bindings give no way to its message. Running it again does.
        if (!query.feeds?.some((feed) => feed.error)) await duckdb.query(connection, `EXPLAIN ANALYZE ${text}`)
        throw new Error('The query failed partway, and ran well when it was tried again. Run it once more.')
      }
      finished = true
    } catch (error) {
      throw fail(error)
    } finally {
      await release(finished)
    }
  }

  async rows(query: Query, watcher?: Watcher): Promise<Value[][]> {
    const rows: Value[][] = []
    for await (const batch of this.stream(query, watcher)) rows.push(...rowsOf(batch))
    return rows
  }

  async run(statement: Statement, watcher: Watcher = {}): Promise<void> {
    const { connection, fail, release } = await this.begin(statement, watcher)
    let finished = false
    try {
      await duckdb.query(connection, statement.sql.text)
      finished = true
    } catch (error) {
      throw fail(error)
    } finally {
      await release(finished)
    }
  }

  register(functions: readonly HostFunction[]): void {
    for (const host of functions) {
      if (!this.registered.has(host.name)) registerHostFunction(this.own, host)
      this.registered.add(host.name)
    }
  }

  /** The names and types of a query's columns, without running it. */
  async columnsOf(select: Sql): Promise<DuckdbType['children']> {
    const prepared = await duckdb.prepare(this.own, select.text)
    return Array.from({ length: duckdb.prepared_statement_column_count(prepared) }, (_, i) => ({
      name: duckdb.prepared_statement_column_name(prepared, i),
      type: describeType(duckdb.prepared_statement_column_logical_type(prepared, i)),
    }))
  }

  /** Adds rows to a table of the main schema. They can be read once `close` has been called. */
  async appender(
    table: string,
    types: readonly DataType[],
  ): Promise<{ append(batch: PackedBatch): void; close(): void }> {
    const connection = await duckdb.connect(this.handle)
    const appender = duckdb.appender_create(connection, null, table)
    const chunk = duckdb.create_data_chunk(types.map(logicalType))
    return {
      append(batch) {
        for (const piece of vectorSized(() => [batch])) {
          duckdb.data_chunk_reset(chunk)
          writeChunk(chunk, piece, types)
          duckdb.append_data_chunk(appender, chunk)
        }
      },
      close() {
        duckdb.appender_close_sync(appender)
        duckdb.disconnect_sync(connection)
      },
    }
  }

  /** Waits for the statements that are under way, such as the drop of a table, and refuses any more. */
  async close(): Promise<void> {
    this.isClosed = true
    while (this.busy > 0) await setTimeout(WATCH_MS)
    for (const { connection } of this.idle.splice(0)) duckdb.disconnect_sync(connection)
    duckdb.disconnect_sync(this.own)
    duckdb.close_sync(this.handle)
  }

  private async lease(profiled: boolean): Promise<Lease> {
    const place = this.idle.findIndex(({ profile }) => (profile !== undefined) === profiled)
    if (place >= 0) return this.idle.splice(place, 1)[0]
    const connection = await duckdb.connect(this.handle)
    if (!profiled) return { connection }
    const profile = `${scratchFile(this.scratchFolder, 'profile')}.json`
    const settings = sql`SET enable_progress_bar = true; SET enable_progress_bar_print = false;
      SET enable_profiling = 'json'; SET profiling_output = ${profile}`
    await duckdb.query(connection, settings.text)
    return { connection, profile }
  }

  private async begin(
    { sql: statement, functions = [], feeds = [] }: Statement,
    { signal, onProgress, onProfile }: Watcher,
  ) {
    if (this.isClosed) throw new Error('The session has ended.')
    this.register(functions)
    this.busy++
    const lease = await this.lease(onProfile !== undefined)
    const { connection, profile } = lease
    const interrupt = (): void => duckdb.interrupt(connection)
    signal?.addEventListener('abort', interrupt)
    // An interrupt that comes before the query has started is forgotten, so it is repeated.
    const timer = setInterval(() => {
      if (signal?.aborted) return interrupt()
      const { percentage } = duckdb.query_progress(connection)
      if (percentage > 0) onProgress?.(Math.min(1, percentage / 100))
    }, WATCH_MS)

    const fail = (error: unknown): unknown => {
      if (signal?.aborted) return signal.reason
      return feeds.find((feed) => feed.error)?.error ?? explainFailure((error as Error).message, statement.text)
    }
    const release = async (finished: boolean): Promise<void> => {
      clearInterval(timer)
      signal?.removeEventListener('abort', interrupt)
      // Ends a stream that was left early. It may wait for a feed, so it must not happen on this thread.
      if (!finished) await duckdb.query(connection, 'SELECT 1').catch(() => undefined)
      for (const feed of feeds) feed.close()
      const root = profile && takeProfile(profile)
      if (root && finished) onProfile?.(root)
      this.idle.push(lease)
      this.busy--
    }
    return { connection, fail, release }
  }
}
