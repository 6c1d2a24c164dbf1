import type { Options } from '../plan/source'
import type { Field } from '../plan/types'
import { DataFrame } from './dataframe'
import { type OptionValue, type OptionValues, withOptions } from './io-options'
import { absolutePath } from './paths'
import { fieldsOf } from './schema'
import type { SparkSession } from './session'
import type { StructType } from './struct-type'

/** Files, folders or globs, one by one or in a list. The last may be an object of options. */
export type Paths = (string | readonly string[] | OptionValues)[]

/** Reads files and databases, as in `spark.read.option('header', true).csv('data.csv')`. */
export class DataFrameReader {
  readonly #session: SparkSession
  #format = 'parquet'
  #options: Options = {}
  #schema?: readonly Field[]

  constructor(session: SparkSession) {
    this.#session = session
  }

  /** `csv`, `json`, `parquet`, `orc`, `text`, `libsvm`, `xlsx`, `jdbc`, `odbc` or `auto`. */
  format(name: string): this {
    this.#format = name.toLowerCase()
    return this
  }

  /** Sets an option of the format, such as `header`, `sep`, `inferSchema`, `nullValue` or `mode`. */
  option(name: string, value: OptionValue): this {
    return this.options({ [name]: value })
  }

  /** Sets several options. */
  options(values: OptionValues): this {
    this.#options = withOptions(this.#options, values)
    return this
  }

  /** Gives the columns, as a `StructType` or as text such as `'name string, age int'`. Nothing is then inferred. */
  schema(schema: StructType | string): this {
    this.#schema = fieldsOf(this.#session, schema)
    return this
  }

  /** Reads in the format that was set. Files are listed, and the schema is found, now. */
  load(...given: Paths): DataFrame {
    const parts = given.flat()
    if (
      parts.some(
        (part) =>
          (typeof part === 'object' && part !== null && 'getNumPartitions' in part) || part instanceof DataFrame,
      )
    ) {
      throw new TypeError('A reader takes paths. To parse a column of text, use F.from_json or F.from_csv.')
    }
    let options = this.#options
    for (const part of parts) if (typeof part === 'object') options = withOptions(options, part)
    const { path, basepath, ...rest } = options
    const named = parts.filter((part) => typeof part !== 'object')
    const paths = (named.length === 0 && path !== undefined ? [path] : named).map(absolutePath)
    options = basepath === undefined ? rest : { ...rest, basepath: absolutePath(basepath) }
    const read = { format: this.#format, paths, options, schema: this.#schema }
    return new DataFrame(this.#session, this.#session.backend.pin({ kind: 'read', read }))
  }

  /** Reads CSV with Spark's defaults: commas, no header, and every column a string. */
  csv(...paths: Paths): DataFrame {
    return this.format('csv').load(...paths)
  }

  /** Reads JSON, one value on each line unless the option `multiLine` is set. */
  json(...paths: Paths): DataFrame {
    return this.format('json').load(...paths)
  }

  parquet(...paths: Paths): DataFrame {
    return this.format('parquet').load(...paths)
  }

  orc(...paths: Paths): DataFrame {
    return this.format('orc').load(...paths)
  }

  /** Reads lines into the column `value`. */
  text(...paths: Paths): DataFrame {
    return this.format('text').load(...paths)
  }

  /** Reads lines as a Dataset of strings: `map` and `collect` get the lines themselves. */
  textFile(...paths: Paths): DataFrame<string> {
    return new DataFrame(this.#session, this.text(...paths).select('value').relation, 'value')
  }

  /** Works out the format, encoding, separator, header and types, and warns where the file is ambiguous. */
  auto(...paths: Paths): DataFrame {
    return this.format('auto').load(...paths)
  }

  /** Reads a table of SQLite, PostgreSQL or MySQL. `properties` may have `user` and `password`. */
  jdbc(url: string, table: string, properties: OptionValues = {}): DataFrame {
    return this.format('jdbc').load({ ...properties, url, dbtable: table })
  }

  /** The table or view with this name. */
  table(name: string): DataFrame {
    return this.#session.table(name)
  }
}
