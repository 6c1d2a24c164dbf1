import type { Backend } from '../plan/backend'
import { fromPublicRow } from '../plan/convert-values'
import { INSPECT } from '../plan/public-values'
import type { Relation } from '../plan/relation'
import { Catalog } from './catalog'
import { type ColumnOrValue, nameParts, valueExpression } from './column'
import { DataFrame } from './dataframe'
import { DataFrameReader } from './reader'
import { RuntimeConfig } from './runtime-config'
import { fieldsFor, isNameList, type Schema } from './schema'
import { SparkContext } from './spark-context'
import { readTypesWith } from './struct-type'
import { UdfRegistration } from './udf'

type Whole = number | bigint

function whole(value: Whole, name: string): bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return BigInt(value)
  throw new RangeError(`A range's ${name} must be a whole number, not ${value}.`)
}

/** Where DataFrames come from: `spark`. */
export class SparkSession {
  /** The session's settings. */
  readonly conf: RuntimeConfig
  /** Its views, tables and databases. */
  readonly catalog: Catalog
  /** Registers your functions for SQL. */
  readonly udf: UdfRegistration
  /** Where RDDs come from: `sc`. */
  readonly sparkContext: SparkContext

  /** @internal */
  constructor(readonly backend: Backend) {
    this.conf = new RuntimeConfig(backend)
    this.catalog = new Catalog(this)
    this.udf = new UdfRegistration(backend)
    this.sparkContext = new SparkContext(this)
    readTypesWith((ddl) => backend.parseType(ddl))
  }

  /** The cluster's version of Spark, or the one whose answers the embedded engine gives. */
  get version(): string {
    return this.backend.version()
  }

  /** Reads files or a database: `spark.read.option('header', true).csv('data.csv')`. */
  get read(): DataFrameReader {
    return new DataFrameReader(this)
  }

  /** A DataFrame with no columns and no rows. */
  get emptyDataFrame(): DataFrame {
    return new DataFrame(this, { kind: 'local', fields: [], rows: [] })
  }

  #pinned(relation: Relation): DataFrame {
    return new DataFrame(this, this.backend.pin(relation))
  }

  /** The result of a SQL statement. A command runs now, and a query when an action asks. `args` fills `:name` or `?`. */
  sql(text: string, args?: Readonly<Record<string, ColumnOrValue>> | readonly ColumnOrValue[]): DataFrame {
    if (typeof text !== 'string') throw new TypeError('spark.sql takes the text of a statement.')
    const parameters =
      args && Object.fromEntries(Object.entries(args).map(([name, value]) => [name, valueExpression(value)]))
    return new DataFrame(this, this.backend.sql(text, parameters))
  }

  /** A table or view. */
  table(name: string): DataFrame {
    return this.#pinned({ kind: 'table', name: nameParts(name) })
  }

  /** The numbers from `start` up to, but not including, `end`, as the column `id`. One argument is the end. */
  range(start: Whole, end?: Whole, step: Whole = 1, numPartitions?: number): DataFrame {
    const bounds = { start: end === undefined ? 0n : whole(start, 'start'), end: whole(end ?? start, 'end') }
    return new DataFrame(this, { kind: 'range', ...bounds, step: whole(step, 'step'), partitions: numPartitions })
  }

  /** A DataFrame of arrays, objects or rows. Types that no schema gives are inferred from all the rows. */
  createDataFrame(data: Iterable<unknown>, schema?: Schema): DataFrame {
    if (typeof data !== 'object' || !(Symbol.iterator in data)) {
      throw new TypeError('createDataFrame takes an array of rows. For an RDD, use rdd.toDF().')
    }
    const given = [...data]
    const read = fieldsFor(this, given, schema)
    const rows = given.map(fromPublicRow(read, this.conf.get('spark.sql.session.timeZone')))
    const fields = isNameList(schema) ? read.map((field, i) => ({ ...field, name: schema[i] })) : read
    return this.#pinned({ kind: 'local', fields, rows })
  }

  /** @internal */
  [INSPECT](): string {
    return `SparkSession (Spark ${this.version})`
  }
}
