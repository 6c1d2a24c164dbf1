// What every data format gives the engine. A format reads in JavaScript, or through DuckDB, or both.
import type { Batch } from '../plan/batch'
import type { Spelling } from '../plan/options'
import type { PlanOf } from '../plan/plan'
import type { DataFile, Options, SaveMode } from '../plan/source'
import type { HostFunction, Sql } from '../plan/sql-text'
import type { DataType, Field } from '../plan/types'
import type { Value } from '../plan/value'

/** A range of a file's bytes. */
export interface Split extends DataFile {
  readonly start: number
  readonly end: number
}

/** Of the warnings with one topic, a paragraph shows the first. Each message is its own topic unless one is given. */
export type Warn = (message: string, topic?: string) => void

/** A type as DuckDB names it. A list has one child, and a map two. */
export interface DuckdbType {
  readonly id: string
  readonly precision?: number
  readonly scale?: number
  readonly children: readonly { readonly name: string; readonly type: DuckdbType }[]
}

export interface EngineServices {
  readonly warn: Warn
  /** Runs a job that calls the format's `survey` for every split of the files, and gives the results in order. */
  survey(files: readonly DataFile[], request: unknown): Promise<unknown[]>
  query(select: Sql, types: readonly DataType[]): Promise<Value[][]>
  parseSchema(ddl: string): readonly Field[]
  columnsOf(select: Sql): Promise<DuckdbType['children']>
}

export interface Read extends Spelling {
  readonly files: readonly DataFile[]
  /** The user's, without the columns of `key=value` folders. */
  readonly schema?: readonly Field[]
}

export interface Description {
  readonly fields: readonly Field[]
  readonly facts?: unknown
}

export interface Scan extends Spelling {
  /** All the columns inside the files. */
  readonly fields: readonly Field[]
  /** The places of those that are wanted, in the order in which they are. */
  readonly columns: readonly number[]
  readonly facts: unknown
  readonly warn: Warn
}

/** The parts of a SELECT that reads files with DuckDB's own reader. */
export interface NativeRead {
  readonly from: Sql
  readonly columns: readonly Sql[]
  readonly functions?: readonly HostFunction[]
}

export interface NativeReader {
  /** Undefined where DuckDB would not give Spark's answer. */
  read(files: readonly DataFile[], scan: Scan): NativeRead | undefined
  /**
   * For a format that DuckDB reads rightly only when the files are regular: true if they are known to be, false if
   * they are known not to be, and else the request for a survey whose results `isRegular` judges.
   */
  check?(files: readonly DataFile[], scan: Scan): boolean | { request: unknown; isRegular(result: unknown): boolean }
  /** The runs of rows that a file can be cut into, each with the byte that decides which split it belongs to. */
  rowGroups?(file: DataFile, services: EngineServices): Promise<{ byte: number; rows: number }[]>
}

export interface Write extends Spelling {
  readonly fields: readonly Field[]
}

export interface FileWriter {
  write(batch: Batch): void
  close(): void
}

export interface FileOutput {
  /** Such as `.snappy.parquet`. It also checks the options and the columns. */
  extension(write: Write): string
  open?(path: string, write: Write): FileWriter
  /** The statement with which DuckDB writes the rows of a query whose columns are `field0`, `field1` and so on. */
  copy?(select: Sql, path: string, write: Write): Sql
}

/** A table in a database, which is read and written over a connection. */
export interface TableAccess {
  read(scan: PlanOf<'scan'>, signal: AbortSignal): AsyncIterable<Batch>
  write(batches: AsyncIterable<Batch>, mode: SaveMode, write: Write): Promise<void>
}

export interface Format {
  describe(read: Read, services: EngineServices): Promise<Description>
  canSplit?(file: DataFile, options: Options): boolean
  /** Runs on a task thread or the engine thread, so it must not wait for anything. */
  read?(split: Split, scan: Scan): Iterable<Batch>
  survey?(split: Split, request: unknown): unknown
  readonly native?: NativeReader
  readonly output?: FileOutput
  readonly table?: TableAccess
}
