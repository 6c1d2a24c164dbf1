import { fail } from '../plan/errors'
import type { Options, SaveMode as Mode } from '../plan/source'
import { nameParts } from './column'
import type { DataFrame } from './dataframe'
import { type OptionValue, type OptionValues, withOptions } from './io-options'
import { absolutePath } from './paths'

/** What a write does when there is data already. */
export const SaveMode = { Append: 'append', Overwrite: 'overwrite', ErrorIfExists: 'error', Ignore: 'ignore' } as const

const MODES: Record<string, Mode> = {
  append: 'append',
  overwrite: 'overwrite',
  ignore: 'ignore',
  error: 'error',
  errorifexists: 'error',
  default: 'error',
}

/** Writes files and tables, as in `df.write.mode('overwrite').parquet('out')`. */
export class DataFrameWriter {
  readonly #frame: DataFrame<unknown>
  #format = 'parquet'
  #mode: Mode = 'error'
  #options: Options = {}
  #partitionBy: readonly string[] = []

  constructor(frame: DataFrame<unknown>) {
    this.#frame = frame
  }

  /** `parquet`, `csv`, `json`, `orc`, `text`, `libsvm`, `jdbc` or `odbc`. */
  format(name: string): this {
    this.#format = name.toLowerCase()
    return this
  }

  /** What to do when there is data already. The default is to fail. */
  mode(mode: Mode | 'errorifexists' | 'default'): this {
    const name = String(mode).toLowerCase()
    this.#mode = Object.hasOwn(MODES, name)
      ? MODES[name]
      : fail('INVALID_SAVE_MODE', `The save mode "${mode}" is invalid. Use "append", "overwrite", "ignore" or "error".`)
    return this
  }

  /** Sets an option of the format, such as `header` or `compression`. */
  option(name: string, value: OptionValue): this {
    return this.options({ [name]: value })
  }

  /** Sets several options. */
  options(values: OptionValues): this {
    this.#options = withOptions(this.#options, values)
    return this
  }

  /** Writes a `key=value` folder for each value of these columns. */
  partitionBy(...columns: (string | readonly string[])[]): this {
    this.#partitionBy = columns.flat()
    return this
  }

  /** Writes a folder of files in the format that was set. If it fails, what was there stays whole. */
  save(path: string | undefined = this.#options.path, options?: OptionValues): void {
    const write = {
      format: this.#format,
      mode: this.#mode,
      options: withOptions(this.#options, options),
      partitionBy: this.#partitionBy,
    }
    this.#frame.session.backend.execute({
      kind: 'write',
      query: this.#frame.relation,
      write: { ...write, path: path === undefined ? path : absolutePath(path) },
    })
  }

  csv(path: string, options?: OptionValues): void {
    this.format('csv').save(path, options)
  }

  json(path: string, options?: OptionValues): void {
    this.format('json').save(path, options)
  }

  parquet(path: string, options?: OptionValues): void {
    this.format('parquet').save(path, options)
  }

  orc(path: string, options?: OptionValues): void {
    this.format('orc').save(path, options)
  }

  /** Writes the only column, which must be a string, as lines. */
  text(path: string, options?: OptionValues): void {
    this.format('text').save(path, options)
  }

  /** Writes a table of SQLite, PostgreSQL or MySQL, in one transaction. */
  jdbc(url: string, table: string, properties: OptionValues = {}): void {
    this.format('jdbc').save(undefined, { ...properties, url, dbtable: table })
  }

  /** Keeps the rows as a table in the warehouse, which outlives the kernel. */
  saveAsTable(name: string): void {
    const { session, relation: query } = this.#frame
    const { path } = this.#options
    const options = path === undefined ? this.#options : { ...this.#options, path: absolutePath(path) }
    session.backend.execute({
      kind: 'createTable',
      name: nameParts(name),
      query,
      mode: this.#mode,
      format: this.#format,
      options,
      partitionBy: this.#partitionBy,
    })
  }

  /** Adds the rows to a table, matching columns by place. The mode `overwrite` replaces its rows. */
  insertInto(name: string): void {
    const { session, relation: query } = this.#frame
    session.backend.execute({ kind: 'insert', name: nameParts(name), query, overwrite: this.#mode === 'overwrite' })
  }
}
