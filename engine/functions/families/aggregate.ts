import { divideRounded, pow10 } from '../../plan/decimal-math'
import { castSql, duckdbType, fieldSql, type Sql, sql, structSql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { compareValues, type Value, valueKey } from '../../plan/value'
import { aggregate, type BindSite, type Entry, type Family, firstType, literalAt, type SqlSite } from '../core/entry'
import { literalSql } from '../core/literal-sql'
import { ANSI_ADVICE, decimalResult, overflow, wrapSql } from '../core/numbers'
import * as P from '../core/parameters'
import { any, boolean, constant, oneOf, optional, rest } from '../core/parameters'
import { sortKeySql } from '../core/sort-key'
import { boundedDecimal, requireOrderable } from '../core/widening'

export const summable = oneOf(P.numeric, P.ansiInterval)
/** Spark sums timestamps as their seconds. */
const addend: P.Parameter = {
  ...summable,
  convert: (type) => (type.kind === 'timestamp' ? T.DOUBLE : summable.convert(type)),
}
const orderedType = (site: BindSite): DataType => requireOrderable(site, site.types[0])

function sumType({ types: [type] }: BindSite): DataType {
  if (type.kind === 'decimal') return boundedDecimal(type.precision + 10, type.scale)
  return T.isIntegral(type) ? T.BIGINT : T.isFloating(type) ? T.DOUBLE : type
}

function sumSql([value]: readonly Sql[], site: SqlSite): Sql {
  const { type, name, ansi } = site
  const total = site.over('sum', [type.kind === 'double' ? castSql(value, type) : value])
  // DuckDB's sum has 128 bits, which hold more than 38 digits, and a cast to the type that it already has checks nothing.
  if (type.kind === 'decimal' && (site.types[0] as T.Decimals).precision + 10 > T.MAX_PRECISION) {
    const detail = `The sum does not fit ${T.typeSql(type)}. For NULL instead, use try_sum.`
    const tooLarge =
      name === 'try_sum' || !ansi ? sql`NULL` : site.fail('NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION', detail)
    const largest = literalSql(pow10(type.precision) - 1n, type)
    return castSql(sql`CASE WHEN abs(${total}) > ${largest} THEN ${tooLarge} ELSE ${total} END`, type)
  }
  if (name === 'try_sum' || (!ansi && type.kind === 'decimal')) return sql`TRY_CAST(${total} AS ${duckdbType(type)})`
  return !ansi && type.kind === 'bigint' ? wrapSql(total, type) : castSql(total, type)
}

function meanType({ types: [type] }: BindSite): DataType {
  if (type.kind === 'decimal') return boundedDecimal(type.precision + 4, type.scale + 4)
  return type.kind === 'yearMonth' ? T.YEAR_MONTH : type.kind === 'dayTime' ? T.DAY_TIME : T.DOUBLE
}

function meanSql([value]: readonly Sql[], site: SqlSite): Sql {
  const { type, types, name } = site
  if (type.kind === 'double') return site.over('avg', [value])
  const scale = types[0].kind === 'decimal' ? types[0].scale : 0
  const evaluate = (total: bigint, count: bigint): Value => {
    if (type.kind === 'decimal')
      return decimalResult(
        divideRounded(total * pow10(type.scale - scale), count),
        type,
        site.ansi && name !== 'try_avg',
      )
    if (BigInt.asIntN(type.kind === 'dayTime' ? 64 : 32, total) !== total)
      return name === 'try_avg' ? null : overflow(type)
    return type.kind === 'dayTime' ? divideRounded(total, count) : Number(divideRounded(total, count))
  }
  const wide = T.decimal(T.MAX_PRECISION, scale)
  return site.host({ key: name, args: [wide, T.BIGINT], returns: type, evaluate }, [
    castSql(site.over('sum', [value]), wide),
    site.over('count', [value]),
  ])
}

function extreme(name: 'min' | 'max', doc: string): Entry {
  return aggregate({
    doc,
    args: { value: any },
    returns: orderedType,
    sql: ([value], { type, over }) =>
      T.isNested(type)
        ? over(`arg_${name}`, [value, sortKeySql(value, type)], { distinct: false })
        : over(name, [value]),
  })
}

function extremeBy(name: 'min' | 'max', doc: string): Entry {
  return aggregate({
    doc,
    args: { value: any, key: any },
    returns: (site) => (requireOrderable(site, site.types[1]), site.types[0]),
    // In a struct, so that a NULL value is not skipped.
    sql: ([value, key], { types, over }) =>
      fieldSql(over(`arg_${name}`, [structSql([value]), sortKeySql(key, types[1])]), 0),
  })
}

function picked(end: 'first' | 'last', doc: string, aliases: readonly string[]): Entry {
  return aggregate({
    doc,
    aliases,
    args: { value: any, ignoreNulls: optional(constant(P.strict(boolean))) },
    clauses: { ignoreNulls: true },
    label: ([value], { name }) => `${name}(${value})`,
    returns: firstType,
    sql([value], site) {
      const ignoreNulls = site.ignoreNulls || literalAt(site, 1) === true
      if (site.windowed) return site.over(`${end}_value`, [value], { ignoreNulls })
      return site.over(end, [value], { where: ignoreNulls ? sql`${value} IS NOT NULL` : undefined, keepsOrder: true })
    },
  })
}

function collected(distinct: boolean, doc: string, aliases?: readonly string[]): Entry {
  return aggregate({
    doc,
    aliases,
    args: { value: any },
    label: distinct ? undefined : 'collect_list',
    nullable: false,
    returns(site) {
      if (distinct && !T.isOrderable(site.types[0])) site.mismatch('UNSUPPORTED_INPUT_TYPE', 'maps cannot be compared.')
      return T.arrayOf(site.types[0], false)
    },
    sql([value], { type, over }) {
      const list = over('list', [value], {
        where: sql`${value} IS NOT NULL`,
        distinct: distinct || undefined,
        keepsOrder: true,
      })
      // A set has no order of its own, so it is given one that does not change from run to run.
      return sql`coalesce(${distinct ? sql`list_sort(${list})` : list}, ${literalSql([], type)})`
    },
  })
}

function direct(name: string, value: P.Parameter, doc: string, aliases?: readonly string[]): Entry {
  return aggregate({ doc, aliases, args: { value }, returns: firstType, sql: (args, { over }) => over(name, args) })
}

function mostFrequent(values: readonly Value[], descending: boolean): Value {
  const counts = new Map<string, [Value, number]>()
  for (const value of values) counts.set(valueKey(value), [value, (counts.get(valueKey(value))?.[1] ?? 0) + 1])
  const ranked = [...counts.values()].sort((a, b) => b[1] - a[1] || compareValues(a[0], b[0]) * (descending ? -1 : 1))
  return ranked[0]?.[0] ?? null
}

export const AGGREGATE: Family = {
  count: aggregate({
    doc: 'The number of rows in which none of the values is NULL. `count(*)` counts all rows.',
    args: { values: rest(any, 1) },
    returns: T.BIGINT,
    nullable: false,
    sql(values, { over }) {
      if (values.length === 1) return over('count', values)
      return over('count', [structSql(values)], {
        where: values.map((value) => sql`${value} IS NOT NULL`).reduce((a, b) => sql`${a} AND ${b}`),
      })
    },
  }),
  count_if: aggregate({
    doc: 'The number of rows in which the condition is true.',
    args: { condition: boolean },
    returns: T.BIGINT,
    nullable: false,
    sql: ([condition], { over }) => over('count', [sql`nullif(${condition}, false)`]),
  }),
  sum: aggregate({
    doc: `The sum. On overflow it fails, unless you ${ANSI_ADVICE}.`,
    args: { value: addend },
    returns: sumType,
    sql: sumSql,
  }),
  try_sum: aggregate({
    doc: 'The sum, or NULL if it overflows.',
    args: { value: addend },
    returns: sumType,
    sql: sumSql,
  }),
  avg: aggregate({ doc: 'The mean.', aliases: ['mean'], args: { value: addend }, returns: meanType, sql: meanSql }),
  try_avg: aggregate({
    doc: 'The mean, or NULL if it overflows.',
    args: { value: addend },
    returns: meanType,
    sql: meanSql,
  }),
  product: aggregate({
    doc: 'The product.',
    args: { value: P.double },
    returns: T.DOUBLE,
    sql: (args, { over }) => over('product', args),
  }),
  min: extreme('min', 'The least value.'),
  max: extreme('max', 'The greatest value.'),
  min_by: extremeBy('min', 'The value in the row with the least key.'),
  max_by: extremeBy('max', 'The value in the row with the greatest key.'),
  first: picked('first', 'The first value, or the first that is not NULL.', ['first_value']),
  last: picked('last', 'The last value, or the last that is not NULL.', ['last_value']),
  any_value: picked('first', 'One of the values, or one that is not NULL.', []),
  collect_list: collected(false, 'The values that are not NULL, as an array.', ['array_agg']),
  collect_set: collected(true, 'The different values that are not NULL, as an array.'),
  bool_and: direct('bool_and', boolean, 'Whether all the values are true.', ['every']),
  bool_or: direct('bool_or', boolean, 'Whether any value is true.', ['any', 'some']),
  bit_and: direct('bit_and', P.integral, 'The bits that all the values have.'),
  bit_or: direct('bit_or', P.integral, 'The bits that any value has.'),
  bit_xor: direct('bit_xor', P.integral, 'The bits that an odd number of the values have.'),
  mode: aggregate({
    doc: 'The most frequent value. Of several, the least, or the first in the order of WITHIN GROUP.',
    args: { value: optional(any), deterministic: optional(constant(boolean)) },
    clauses: { withinGroup: 'optional' },
    label: ([value = ''], site) =>
      literalAt(site, 1) ? `mode() WITHIN GROUP (ORDER BY ${value} DESC)` : `mode(${value})`,
    returns(site) {
      if (site.args.length > 0 === (site.withinGroup !== undefined))
        site.mismatch('UNEXPECTED_INPUT_TYPE', 'give the value or WITHIN GROUP, and not both.')
      return site.withinGroup?.[0].expression.type ?? site.types[0]
    },
    prepare:
      ({ withinGroup }) =>
      (rows: Value[][]) =>
        mostFrequent(
          rows.map(([value]) => value),
          withinGroup?.[0].descending ?? false,
        ),
  }),
  listagg: aggregate({
    doc: 'The values that are not NULL, joined by a delimiter.',
    aliases: ['string_agg'],
    args: { value: P.stringOrBinary, delimiter: optional(constant(P.stringOrBinary), null) },
    clauses: { withinGroup: 'optional' },
    returns: firstType,
    prepare:
      ({ type, withinGroup = [] }) =>
      (rows: Value[][]) => {
        if (rows.length === 0) return null
        const order = (a: Value[], b: Value[]): number => {
          for (const [i, { descending, nullsFirst }] of withinGroup.entries()) {
            const [x, y] = [a[i + 2], b[i + 2]]
            const difference = compareValues(x, y) * ((x === null || y === null ? !nullsFirst : descending) ? -1 : 1)
            if (difference !== 0) return difference
          }
          return 0
        }
        const parts = rows
          .toSorted(order)
          .flatMap(([value, delimiter], i) => (i > 0 ? [delimiter ?? '', value] : [value])) as string[]
        return type.kind === 'string'
          ? parts.join('')
          : new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))))
      },
  }),
  grouping: aggregate({
    doc: 'In a ROLLUP, CUBE or GROUPING SETS, 1 where this key is totalled over, and otherwise 0.',
    args: { key: any },
    returns: T.TINYINT,
    nullable: false,
  }),
  grouping_id: aggregate({
    doc: 'The `grouping` of each key, as the bits of one number.',
    args: { keys: rest(any) },
    returns: T.BIGINT,
    nullable: false,
  }),
}
