import { call, cubeSets, rollupSets, STAR } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { Relation, RowOperator, SetOperator } from '../plan/relation'
import type { Row } from '../plan/row'
import { closureRef } from './closures'
import { Column, type ColumnOrName, type ColumnOrValue, nameExpression, valueExpression } from './column'
import { checkFraction, joinTypeOf, type JoinTypeName, rowCount, seedOf, splitBounds } from './dataframe-arguments'
import { Dataset } from './dataset'
import { type Aggregates, GroupedData } from './grouped-data'
import { NaFunctions } from './na-functions'
import { fieldsOf } from './schema'
import { StatFunctions, summarize } from './stat-functions'
import type { StructType } from './struct-type'
import { type Columns, expressionsOf, orderingsOf } from './window'
import { DataFrameWriter } from './writer'

type WithoutInput<R> = R extends { input: Relation } ? Omit<R, 'input'> : never
type Step = WithoutInput<Relation>
type Names = readonly (string | readonly string[])[]

function columnOf(value: Column, method: string): Expression {
  if (value instanceof Column) return value.expression
  throw new TypeError(
    `${method} takes a column. Use col(name) for a column of the DataFrame, or lit(value) for a value.`,
  )
}

/** A table that is computed only when an action asks for its rows. Each method here gives a new one. */
export class DataFrame<T = Row> extends Dataset<T> {
  /** Saves its rows: `df.write.mode('overwrite').parquet('out')`. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this)
  }

  /** Drops, fills or replaces missing values. */
  get na(): NaFunctions {
    return new NaFunctions(this)
  }

  /** Correlation, quantiles, cross tables and other statistics. */
  get stat(): StatFunctions {
    return new StatFunctions(this)
  }

  /** A step that may change the columns. */
  #then(step: Step): DataFrame {
    return new DataFrame(this.session, { ...step, input: this.relation })
  }

  /** A step that keeps the columns. */
  #keep(step: Step): DataFrame<T> {
    return new DataFrame(this.session, { ...step, input: this.relation }, this.shape)
  }

  /** One of its columns. Unlike `col(name)`, it tells the sides of a join apart. */
  col(name: string): Column {
    return new Column(nameExpression(name, this.relation.planId))
  }

  /** These columns, or expressions over them. */
  select(...columns: Columns): DataFrame {
    return this.#then({ kind: 'project', items: expressionsOf(columns) })
  }

  /** Like `select`, with each expression in SQL. */
  selectExpr(...expressions: Names): DataFrame {
    return this.#then({ kind: 'project', items: expressions.flat().map((sql) => ({ kind: 'text', sql })) })
  }

  /** The rows for which a column, SQL text or a function is true. */
  filter(condition: Column | string | ((row: T) => unknown)): DataFrame<T> {
    if (typeof condition === 'function') return this.#withClosure('filter', condition)
    return this.#keep({
      kind: 'filter',
      condition: typeof condition === 'string' ? { kind: 'text', sql: condition } : columnOf(condition, 'filter'),
    })
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame<T> {
    return this.filter(condition)
  }

  /** Adds a column, or replaces the one with this name. */
  withColumn(name: string, value: Column): DataFrame {
    return this.#then({ kind: 'withColumns', columns: [[name, columnOf(value, 'withColumn')]] })
  }

  /** Adds or replaces several columns at once. */
  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return this.#then({
      kind: 'withColumns',
      columns: Object.entries(columns).map(([name, value]) => [name, columnOf(value, 'withColumns')]),
    })
  }

  /** Renames a column. Does nothing if there is none of that name. */
  withColumnRenamed(name: string, newName: string): DataFrame {
    return this.#then({ kind: 'rename', names: [[name, newName]] })
  }

  /** Renames several columns: `{ old: 'new' }`. */
  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    return this.#then({ kind: 'rename', names: Object.entries(names) })
  }

  /** Without these columns. A name that it does not have is ignored. */
  drop(...columns: Columns): DataFrame {
    return this.#then({
      kind: 'drop',
      columns: columns.flat().map((one) => (typeof one === 'string' ? one : columnOf(one, 'drop'))),
    })
  }

  /** The same rows as `Row`s, with new names for all the columns if any are given. */
  toDF(...names: Names): DataFrame {
    return names.flat().length > 0 ? this.#then({ kind: 'toDF', names: names.flat() }) : this.select('*')
  }

  /** Under a name, through which its columns can be told from those of another: `col('a.id')`. */
  as(name: string): DataFrame<T> {
    return this.#keep({ kind: 'alias', name })
  }

  /** The same as `as`. */
  alias(name: string): DataFrame<T> {
    return this.as(name)
  }

  /** Sorted by these columns. `column.desc()` sorts downwards. */
  orderBy(...columns: Columns): DataFrame<T> {
    return this.#keep({ kind: 'sort', order: orderingsOf(columns), global: true })
  }

  /** The same as `orderBy`. */
  sort(...columns: Columns): DataFrame<T> {
    return this.orderBy(...columns)
  }

  /** With each partition sorted. */
  sortWithinPartitions(...columns: Columns): DataFrame<T> {
    return this.#keep({ kind: 'sort', order: orderingsOf(columns), global: false })
  }

  /** The first `count` rows, as a new DataFrame. Nothing runs until an action. */
  limit(count: number): DataFrame<T> {
    return this.#keep({ kind: 'limit', count: rowCount(count) })
  }

  /** Without the first `count` rows. */
  offset(count: number): DataFrame<T> {
    return this.#keep({ kind: 'offset', count: rowCount(count) })
  }

  /** Each row once. */
  distinct(): DataFrame<T> {
    return this.dropDuplicates()
  }

  /** One row for each value of these columns, or of all. */
  dropDuplicates(...names: Names): DataFrame<T> {
    return this.#keep({ kind: 'distinct', columns: names.length > 0 ? names.flat() : undefined })
  }

  /** Groups the rows by these columns. */
  groupBy(...columns: Columns): GroupedData {
    return new GroupedData(this, { kind: 'keys', keys: expressionsOf(columns) })
  }

  /** Groups by these columns, then by all but the last, and so on down to a grand total. */
  rollup(...columns: Columns): GroupedData {
    const keys = expressionsOf(columns)
    return new GroupedData(this, { kind: 'sets', keys, sets: rollupSets(keys.map((key) => [key])) })
  }

  /** Groups by every choice of these columns. */
  cube(...columns: Columns): GroupedData {
    const keys = expressionsOf(columns)
    if (keys.length > 12) fail('GROUPING_SIZE_LIMIT_EXCEEDED', 'A cube can have at most 12 columns.')
    return new GroupedData(this, { kind: 'sets', keys, sets: cubeSets(keys.map((key) => [key])) })
  }

  /** Groups by each of these sets of the columns. */
  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...columns: Columns): GroupedData {
    return new GroupedData(this, { kind: 'sets', keys: expressionsOf(columns), sets: sets.map(expressionsOf) })
  }

  /** Aggregates of all the rows. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates)
  }

  /** Joined with another, on a condition or on the columns of these names. */
  join(
    right: DataFrame<unknown>,
    on?: Column | string | readonly string[],
    joinType: JoinTypeName = 'inner',
  ): DataFrame {
    const criteria =
      on === undefined ? {} : on instanceof Column ? { condition: on.expression } : { using: [on].flat() }
    return new DataFrame(this.session, {
      kind: 'join',
      left: this.relation,
      right: right.relation,
      type: joinTypeOf(joinType),
      ...criteria,
    })
  }

  /** Every row with every row of another. */
  crossJoin(right: DataFrame<unknown>): DataFrame {
    return this.join(right, undefined, 'cross')
  }

  #combine(operator: SetOperator, all: boolean, other: DataFrame<T>, byName?: 'exact' | 'allowMissing'): DataFrame<T> {
    return new DataFrame(
      this.session,
      { kind: 'setOperation', operator, all, left: this.relation, right: other.relation, byName },
      this.shape,
    )
  }

  /** Its rows, then the other's, with columns matched by place. Duplicates stay. */
  union(other: DataFrame<T>): DataFrame<T> {
    return this.#combine('union', true, other)
  }

  /** The same as `union`. */
  unionAll(other: DataFrame<T>): DataFrame<T> {
    return this.union(other)
  }

  /** Like `union`, with columns matched by name. If allowed, a missing column is NULL. */
  unionByName(other: DataFrame<T>, allowMissingColumns = false): DataFrame<T> {
    return this.#combine('union', true, other, allowMissingColumns ? 'allowMissing' : 'exact')
  }

  /** The rows that both have, each once. */
  intersect(other: DataFrame<T>): DataFrame<T> {
    return this.#combine('intersect', false, other)
  }

  /** The rows that both have, as often as both have them. */
  intersectAll(other: DataFrame<T>): DataFrame<T> {
    return this.#combine('intersect', true, other)
  }

  /** The rows that the other lacks, each once. */
  except(other: DataFrame<T>): DataFrame<T> {
    return this.#combine('except', false, other)
  }

  /** Its rows, less one for each equal row of the other. */
  exceptAll(other: DataFrame<T>): DataFrame<T> {
    return this.#combine('except', true, other)
  }

  /** Turns columns into rows: one for each of `values`, with that column's name and value. Null means all but the ids. */
  unpivot(
    ids: readonly ColumnOrName[],
    values: readonly ColumnOrName[] | null,
    variableName: string,
    valueName: string,
  ): DataFrame {
    const groups = values?.map((value) => ({ columns: [nameExpression(value)] }))
    return this.#then({
      kind: 'unpivot',
      ids: expressionsOf(ids),
      groups,
      variableName,
      valueNames: [valueName],
      keepNulls: true,
    })
  }

  /** The same as `unpivot`. */
  melt(...args: Parameters<DataFrame['unpivot']>): DataFrame {
    return this.unpivot(...args)
  }

  /** The count, mean, standard deviation, least and greatest value of these columns, or of all. */
  describe(...names: Names): DataFrame {
    return summarize(names.length > 0 ? this.select(names.flat()) : this, ['count', 'mean', 'stddev', 'min', 'max'])
  }

  /** Like `describe` with the quartiles, or just these statistics, such as `'count'` and `'90%'`. */
  summary(...statistics: readonly string[]): DataFrame {
    return summarize(
      this,
      statistics.length > 0 ? statistics : ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'],
    )
  }

  /** About this fraction of the rows. The same seed picks the same rows. */
  sample(fraction: number, seed?: number | bigint): DataFrame<T>
  sample(withReplacement: boolean, fraction: number, seed?: number | bigint): DataFrame<T>
  sample(first: boolean | number, second?: number | bigint, seed?: number | bigint): DataFrame<T> {
    if (typeof first !== 'boolean') return this.sample(false, first, second)
    return this.#keep({
      kind: 'sample',
      lower: 0,
      upper: checkFraction(Number(second), first),
      withReplacement: first,
      seed: seedOf(seed),
    })
  }

  /** Its rows dealt at random into parts of about these relative sizes. */
  randomSplit(weights: readonly number[], seed?: number | bigint): DataFrame<T>[] {
    const shared = { kind: 'sample', withReplacement: false, seed: seedOf(seed), sorted: true } as const
    return splitBounds(weights).map(([lower, upper]) => this.#keep({ ...shared, lower, upper }))
  }

  /** Shuffled into this many partitions, by these columns if any are given. */
  repartition(first: number | ColumnOrName, ...columns: Columns): DataFrame<T> {
    const [partitions, by] = typeof first === 'number' ? [first, columns] : [undefined, [first, ...columns]]
    return this.#keep({ kind: 'repartition', partitions, by: expressionsOf(by), shuffle: true })
  }

  /** In at most this many partitions, with no shuffle. */
  coalesce(numPartitions: number): DataFrame<T> {
    return this.#keep({ kind: 'repartition', partitions: numPartitions, by: [], shuffle: false })
  }

  /** With a hint for the planner. The embedded engine follows `repartition` and `coalesce`, and picks its own joins. */
  hint(name: string, ...parameters: readonly ColumnOrValue[]): DataFrame<T> {
    return this.#keep({
      kind: 'hint',
      name,
      args: parameters.map((one) => (typeof one === 'string' ? nameExpression(one) : valueExpression(one))),
    })
  }

  /** What a function makes of it, so that your own steps can be chained. */
  transform<R>(step: (frame: this) => R): R {
    return step(this)
  }

  /** Each row as JSON text. */
  toJSON(): DataFrame<string> {
    const rows = this.select(new Column(call('to_json', call('struct', STAR))).as('value'))
    return new DataFrame(this.session, rows.relation, 'value')
  }

  #withClosure<U>(operator: RowOperator, body: (input: never) => unknown, schema?: StructType | string): DataFrame<U> {
    const fields = schema === undefined ? undefined : fieldsOf(this.session, schema)
    const relation: Relation = {
      kind: 'mapRows',
      input: this.relation,
      operator,
      closure: closureRef(body),
      shape: this.shape,
      fields,
    }
    return new DataFrame(this.session, relation, fields ? 'row' : this.shape)
  }

  /** What a function makes of each row: a row, an array or an object. With no schema, the columns stay the same. */
  map(body: (row: T) => unknown): DataFrame<T>
  map(body: (row: T) => unknown, schema: StructType | string): DataFrame
  map(body: (row: T) => unknown, schema?: StructType | string): DataFrame<unknown> {
    return this.#withClosure('map', body, schema)
  }

  /** Like `map`, for a function that gives any number of rows. */
  flatMap(body: (row: T) => Iterable<unknown>): DataFrame<T>
  flatMap(body: (row: T) => Iterable<unknown>, schema: StructType | string): DataFrame
  flatMap(body: (row: T) => Iterable<unknown>, schema?: StructType | string): DataFrame<unknown> {
    return this.#withClosure('flatMap', body, schema)
  }

  /** Like `flatMap`, for a function of all the rows of a partition. */
  mapPartitions(body: (rows: Iterable<T>) => Iterable<unknown>): DataFrame<T>
  mapPartitions(body: (rows: Iterable<T>) => Iterable<unknown>, schema: StructType | string): DataFrame
  mapPartitions(body: (rows: Iterable<T>) => Iterable<unknown>, schema?: StructType | string): DataFrame<unknown> {
    return this.#withClosure('mapPartitions', body, schema)
  }
}
