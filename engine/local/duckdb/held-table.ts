import { duckdbType, identifier, raw, type Sql, sql } from '../../plan/sql-text'
import { BIGINT, type DataType, INT } from '../../plan/types'
import type { Resources } from '../jobs/resources'
import type { PackedBatch } from '../serial/packed-text'
import { columnName, type Database, type Query, type Statement, typedSelect } from './database'

let lastId = 0

/** Rows that DuckDB holds for the engine, each with the number of its partition. It goes when no one uses it. */
export class HeldTable {
  readonly name = `held_${++lastId}`
  /** How many partitions its rows were written by. 0 if one query wrote them all, in order. */
  partitions = 0
  rows = 0
  private users = 0

  /** With `attachment`, the table has a database of its own, which is named like it. */
  constructor(
    private readonly database: Database,
    readonly types: readonly DataType[],
    private readonly attachment?: { detach(): Promise<void> },
  ) {}

  get table(): Sql {
    return this.attachment ? sql`${identifier(this.name)}.main.cached` : identifier(this.name)
  }

  private get columns(): Sql[] {
    return this.types.length > 0 ? this.types.map((_, i) => columnName(i)) : [raw('NULL')]
  }

  retain(resources: Resources): this {
    this.users++
    resources.add(() => {
      if (--this.users > 0) return
      void (this.attachment?.detach() ?? this.database.run({ sql: sql`DROP TABLE IF EXISTS ${this.table}` })).catch(
        () => {},
      )
    })
    return this
  }

  /** The statement that fills the table with a query's result. */
  fillWith(query: Query): Statement {
    return {
      ...query,
      sql: sql`CREATE OR REPLACE TABLE ${this.table} AS SELECT *, 0 AS part FROM (${typedSelect(query)})`,
    }
  }

  /** Makes the table empty, and gives a way to add the batches of any partition. */
  async open(partitions: number): Promise<{ append(partition: number, batch: PackedBatch): void; close(): void }> {
    const columns = this.types.map((type, i) => sql`${columnName(i)} ${duckdbType(type)}`)
    await this.database.run({ sql: sql`CREATE OR REPLACE TABLE ${this.table} (${[...columns, raw('part INTEGER')]})` })
    const { append, close } = await this.database.appender(this.name, [...this.types, INT])
    Object.assign(this, { partitions, rows: 0 })
    return {
      append: (partition, { length, columns }) => {
        this.rows += length
        append({ length, columns: [...columns, new Int32Array(length).fill(partition)] })
      },
      close,
    }
  }

  async countRows(): Promise<void> {
    const [[rows]] = await this.database.rows({ sql: sql`SELECT count(*) FROM ${this.table}`, types: [BIGINT] })
    this.rows = Number(rows)
  }

  /** Tasks write at the same time, so the order of partitions costs a sort. */
  select(ordered: boolean): Sql {
    return sql`SELECT ${this.columns} FROM ${this.table}${raw(ordered && this.partitions > 1 ? ' ORDER BY part, rowid' : '')}`
  }

  selectPartition(partition: number): Sql {
    return sql`SELECT ${this.columns} FROM ${this.table} WHERE part = ${partition}`
  }

  selectRows(from: number, to: number): Sql {
    return sql`SELECT ${this.columns} FROM ${this.table} WHERE rowid >= ${from} AND rowid < ${to}`
  }
}
