import type { Connection } from '@duckdb/node-bindings'
import { type Batch, BATCH_ROWS, sliceBatch } from '../../plan/batch'
import { type Sql, sql } from '../../plan/sql-text'
import { BOOLEAN, type DataType } from '../../plan/types'
import type { PackedBatch } from '../serial/packed-text'
import { duckdb, logicalType } from './bindings'
import { writeChunk } from './write-vector'

/** Batches from JavaScript that a query reads as a table, as fast as it takes them. */
export class Feed {
  private static readonly all = new Map<number, Feed>()
  private static lastId = 0

  /** What a read threw. DuckDB would pass on only its text. */
  error?: unknown
  private readonly id = ++Feed.lastId
  private readonly reads: Iterator<PackedBatch>[] = []

  /** `open` is called for each scan, and a query may scan one feed several times. */
  constructor(
    private readonly types: readonly DataType[],
    private readonly open: () => Iterable<PackedBatch>,
    private readonly expectedRows: number,
  ) {
    Feed.all.set(this.id, this)
  }

  get select(): Sql {
    return sql`SELECT * FROM gondola_feed(${this.id})`
  }

  close(): void {
    Feed.all.delete(this.id)
    for (const read of this.reads) read.return?.()
  }

  static register(connection: Connection): void {
    const table = duckdb.create_table_function()
    duckdb.table_function_set_name(table, 'gondola_feed')
    duckdb.table_function_add_parameter(table, logicalType({ kind: 'int' }))
    duckdb.table_function_set_bind(table, (info) => {
      const feed = Feed.all.get(duckdb.get_int32(duckdb.bind_get_parameter(info, 0)))
      if (!feed) return duckdb.bind_set_error(info, 'The rows of this query are gone.')
      const types = feed.types.length > 0 ? feed.types : [BOOLEAN]
      types.forEach((type, i) => duckdb.bind_add_result_column(info, `field${i}`, logicalType(type)))
      duckdb.bind_set_cardinality(info, Math.ceil(feed.expectedRows), false)
      duckdb.bind_set_bind_data(info, feed)
    })
    duckdb.table_function_set_init(table, (info) => {
      const feed = duckdb.init_get_bind_data(info) as Feed
      const read = vectorSized(feed.open)
      feed.reads.push(read)
      duckdb.init_set_init_data(info, { read })
    })
    duckdb.table_function_set_function(table, (info, output) => {
      const feed = duckdb.function_get_bind_data(info) as Feed
      try {
        const next = (duckdb.function_get_init_data(info) as { read: Iterator<PackedBatch> }).read.next()
        if (next.done) duckdb.data_chunk_set_size(output, 0)
        else writeChunk(output, next.value, feed.types)
      } catch (error) {
        feed.error = error
        duckdb.function_set_error(info, String(error))
      }
    })
    duckdb.register_table_function(connection, table)
    duckdb.destroy_table_function_sync(table)
  }
}

export function* vectorSized(open: () => Iterable<PackedBatch>): Generator<PackedBatch> {
  for (const batch of open()) {
    // Only a batch that fits in a vector has packed columns, and such a one is not cut.
    for (let start = 0; start < batch.length; start += BATCH_ROWS)
      yield sliceBatch(batch as Batch, start, start + BATCH_ROWS)
  }
}
