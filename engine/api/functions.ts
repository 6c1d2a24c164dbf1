import type { Parameter } from '../functions/core/parameters'
import { callableNames, entryOf } from '../functions/table'
import { call, constant, textConstant } from '../plan/build-expression'
import type { Expression } from '../plan/expression'
import { BIGINT } from '../plan/types'
import { Column, type ColumnOrName, type ColumnOrValue, nameExpression, valueExpression } from './column'
import type { DataFrame } from './dataframe'
import { seedOf } from './dataframe-arguments'
import type { TableFunctions } from './function-types'
import { StructType } from './struct-type'
import { udf } from './udf'
import { type Columns, expressionsOf } from './window'

let lastLambda = 0

function lambdaOf(body: (...parameters: Column[]) => unknown): Expression {
  const parameters = Array.from({ length: body.length }, () => `x_${++lastLambda}`)
  return { kind: 'lambda', parameters, body: valueExpression(body(...parameters.map(col))) }
}

const isOptions = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && value.constructor?.name === 'Object'

function argumentOf(given: unknown, parameter: Parameter | undefined): Expression {
  if (typeof given === 'function') return lambdaOf(given as () => unknown)
  if (given instanceof StructType) return textConstant(given.toDDL())
  if (isOptions(given))
    return call(
      'map',
      ...Object.entries(given)
        .flat()
        .map((part) => textConstant(String(part))),
    )
  return typeof given === 'string' && !parameter?.plain ? nameExpression(given) : valueExpression(given)
}

function fromTable(name: string): (...args: readonly unknown[]) => Column {
  const parameters = Object.values(entryOf(name)!.args)
  const parameterAt = (place: number): Parameter | undefined => parameters[Math.min(place, parameters.length - 1)]
  return (...given) => {
    const args = given.slice(0, given.findLastIndex((one) => one !== undefined) + 1)
    const spread = args.flatMap((one, i) => (parameterAt(i)?.rest !== undefined && Array.isArray(one) ? one : [one]))
    return new Column({ kind: 'call', name, args: spread.map((one, i) => argumentOf(one, parameterAt(i))) })
  }
}

/** A column by its name. A name that has a dot goes in backticks. */
export const col = (name: string): Column => new Column(nameExpression(name))

/** A value as a column. */
export const lit = (value: ColumnOrValue): Column => new Column(valueExpression(value))

/** An expression in SQL, such as `expr('price * 1.25')`. */
export const expr = (sql: string): Column => new Column({ kind: 'text', sql })

const columnOf = (column: ColumnOrName): Column => new Column(nameExpression(column))
const distinct = (name: string, columns: Columns): Column =>
  new Column({ ...call(name, ...expressionsOf(columns)), distinct: true })
const seeded = (name: string, seed?: number | bigint): Column => new Column(call(name, constant(BIGINT, seedOf(seed))))

function trimmed(name: string, column: ColumnOrName, characters?: Column | string): Column {
  return new Column(
    call(name, ...(characters === undefined ? [] : [valueExpression(characters)]), nameExpression(column)),
  )
}

function offset(
  name: string,
  column: ColumnOrName,
  rows: number,
  otherwise: ColumnOrValue,
  ignoreNulls: boolean,
): Column {
  return new Column({
    ...call(name, nameExpression(column), valueExpression(rows), valueExpression(otherwise)),
    ignoreNulls,
  })
}

/** The functions that SQL lacks, or whose arguments differ from SQL's. */
const API_FUNCTIONS = {
  /** A column by its name. A name that has a dot goes in backticks. */
  col,
  /** The same as `col`. */
  column: col,
  /** A value as a column. */
  lit,
  /** The same as `lit`. */
  typedLit: lit,
  /** An expression in SQL, such as `expr('price * 1.25')`. */
  expr,
  /** Makes a function of columns out of one of values: `F.udf((n) => n * 2, 'double')`. */
  udf,
  /** Calls a function by its name, such as one registered with `spark.udf`. */
  call_function: (name: string, ...columns: Columns): Column => new Column(call(name, ...expressionsOf(columns))),
  /** The value where the condition is true. Go on with `.when` and `.otherwise`. */
  when: (condition: Column, value: ColumnOrValue): Column =>
    new Column(call('when', valueExpression(condition), valueExpression(value))),
  /** The value with its sign changed. */
  negate: (column: ColumnOrName): Column => new Column(call('negative', nameExpression(column))),
  /** How many different values, or tuples of values, there are that have no NULL. */
  count_distinct: (...columns: Columns): Column => distinct('count', columns),
  /** The same as `count_distinct`. */
  countDistinct: (...columns: Columns): Column => distinct('count', columns),
  /** The sum of the different values. */
  sum_distinct: (column: ColumnOrName): Column => distinct('sum', [column]),
  /** The same as `sum_distinct`. */
  sumDistinct: (column: ColumnOrName): Column => distinct('sum', [column]),
  /** A random number from 0 up to 1. A seed makes it repeatable. */
  rand: (seed?: number | bigint): Column => seeded('rand', seed),
  /** A random number from the standard normal distribution. */
  randn: (seed?: number | bigint): Column => seeded('randn', seed),
  /** The text without spaces, or these characters, at both ends. */
  trim: (column: ColumnOrName, characters?: Column | string): Column => trimmed('trim', column, characters),
  /** The text without spaces, or these characters, at its start. */
  ltrim: (column: ColumnOrName, characters?: Column | string): Column => trimmed('ltrim', column, characters),
  /** The text without spaces, or these characters, at its end. */
  rtrim: (column: ColumnOrName, characters?: Column | string): Column => trimmed('rtrim', column, characters),
  /** The value some rows before this one in the window. */
  lag: (column: ColumnOrName, rows = 1, otherwise: ColumnOrValue = null, ignoreNulls = false): Column =>
    offset('lag', column, rows, otherwise, ignoreNulls),
  /** The value some rows after this one in the window. */
  lead: (column: ColumnOrName, rows = 1, otherwise: ColumnOrValue = null, ignoreNulls = false): Column =>
    offset('lead', column, rows, otherwise, ignoreNulls),
  /** The value in the frame's row at this place, from 1. */
  nth_value: (column: ColumnOrName, place: number, ignoreNulls = false): Column =>
    new Column({ ...call('nth_value', nameExpression(column), valueExpression(place)), ignoreNulls }),
  /** Sorts upwards, with NULL first. */
  asc: (column: ColumnOrName): Column => columnOf(column).asc(),
  /** Sorts upwards, with NULL first. */
  asc_nulls_first: (column: ColumnOrName): Column => columnOf(column).asc_nulls_first(),
  /** Sorts upwards, with NULL last. */
  asc_nulls_last: (column: ColumnOrName): Column => columnOf(column).asc_nulls_last(),
  /** Sorts downwards, with NULL last. */
  desc: (column: ColumnOrName): Column => columnOf(column).desc(),
  /** Sorts downwards, with NULL first. */
  desc_nulls_first: (column: ColumnOrName): Column => columnOf(column).desc_nulls_first(),
  /** Sorts downwards, with NULL last. */
  desc_nulls_last: (column: ColumnOrName): Column => columnOf(column).desc_nulls_last(),
  /** Hints that a DataFrame is small enough to send to every task of a join. */
  broadcast: <T>(frame: DataFrame<T>): DataFrame<T> => frame.hint('broadcast'),
}

export type Functions = Omit<TableFunctions, keyof typeof API_FUNCTIONS> & typeof API_FUNCTIONS

const tableFunctions = callableNames().filter((name) => /^[a-z]/.test(name))

/** Spark's functions. A string is a column's name, except where a function takes a pattern, a format or a value. */
export const F = {
  ...Object.fromEntries(tableFunctions.map((name) => [name, fromTable(name)])),
  ...API_FUNCTIONS,
} as Functions
