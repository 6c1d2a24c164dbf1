import { fieldSql, type Sql, sql, structSql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { compareValues, type Value } from '../../plan/value'
import { type BindSite, type Entry, type Family, firstType, macro, scalar, type SqlSite } from '../core/entry'
import { literalSql } from '../core/literal-sql'
import {
  any,
  array,
  boolean,
  elementOf,
  int,
  keyOf,
  lambda,
  map,
  optional,
  type Parameter,
  valueOf,
} from '../core/parameters'
import { listTypes, requireOrderable, sameShape, widerType } from '../core/widening'
import { checkedMap, eachEntry } from './map'

const ofElement = lambda(([values]) => [elementOf(values)])
const ofElementAndIndex = lambda(([values]) => [elementOf(values), T.INT], 1)
const ofEntry = lambda(([entries]) => [keyOf(entries), valueOf(entries)])
const giving = (result: Parameter, parameter: Parameter): Parameter => ({ ...result, lambda: parameter.lambda })

/** A DuckDB lambda that calls the one in argument 1. DuckDB counts from 1. */
const withIndex = (site: SqlSite): Sql =>
  site.lambda((value, index) => site.apply(1, value, sql`CAST(${index} - 1 AS INTEGER)`))
const firstIsNullable = ({ args }: { args: BindSite['args'] }): boolean => args[0].nullable

function quantifier(decisive: boolean, doc: string): Entry {
  return scalar({
    doc,
    args: { array, test: giving(boolean, ofElement) },
    returns: T.BOOLEAN,
    nullable: true,
    sql([values], site) {
      const verdict = site.lambda(
        (all) =>
          sql`CASE WHEN list_contains(${all}, ${decisive}) THEN ${decisive} WHEN list_count(${all}) = len(${all}) THEN ${!decisive} END`,
      )
      return sql`list_transform([list_transform(${values}, ${withIndex(site)})], ${verdict})[1]`
    },
  })
}

function sortedByComparator(values: Sql, site: SqlSite): Sql {
  const { type, lambda: make } = site
  const row = (a: Sql): Sql => sql`list_transform(${values}, ${make((b) => site.apply(1, a, b))})`
  const evaluate = (elements: Value[], orders: (number | null)[][]): Value =>
    elements
      .map((_, i) => i)
      .sort((i, j) => orders[i][j] ?? 0)
      .map((i) => elements[i])
  const orders = sql`list_transform(${values}, ${make((a) => row(a))})`
  const checked = sql`CASE WHEN list_count(flatten(${orders})) < len(${values}) * len(${values}) THEN ${site.fail('COMPARATOR_RETURNS_NULL', 'The comparator gave NULL.')} ELSE ${orders} END`
  return site.host({ key: 'array_sort', args: [type, T.arrayOf(T.arrayOf(T.INT))], returns: type, evaluate }, [
    values,
    checked,
  ])
}

function commonKey([left, right]: readonly DataType[]): DataType {
  return widerType(keyOf(left), keyOf(right), false, 'promote') ?? keyOf(left)
}

export const LAMBDA: Family = {
  transform: scalar({
    doc: 'What a function makes of each element, and of its index if it takes one.',
    args: { array, change: ofElementAndIndex },
    returns: ({ args }) => T.arrayOf(args[1].type, args[1].nullable),
    nullable: firstIsNullable,
    sql: ([values], site) => sql`list_transform(${values}, ${withIndex(site)})`,
  }),
  filter: scalar({
    doc: 'The elements for which a function is true.',
    args: { array, test: giving(boolean, ofElementAndIndex) },
    returns: firstType,
    nullable: firstIsNullable,
    sql: ([values], site) => sql`list_filter(${values}, ${withIndex(site)})`,
  }),
  exists: quantifier(true, 'Whether a function is true for any element.'),
  forall: quantifier(false, 'Whether a function is true for every element.'),
  aggregate: scalar({
    doc: 'Folds the elements into one value, from a first one, and may pass the result through a last function.',
    aliases: ['reduce'],
    args: {
      array,
      initial: any,
      merge: lambda(([values, initial]) => [T.asNullable(initial), elementOf(values)]),
      finish: optional(lambda(([, initial]) => [T.asNullable(initial)])),
    },
    returns(site) {
      const [, initial, merged, finished] = site.types
      if (!sameShape(initial, merged))
        site.mismatch(
          'UNEXPECTED_INPUT_TYPE',
          `the first value and the merged one differ: ${listTypes([initial, merged])}.`,
        )
      return finished ?? T.asNullable(initial)
    },
    nullable: true,
    sql([values, initial], site) {
      // DuckDB folds values of one type, so the running value and the element ride in one struct.
      const [blankState, blankElement] = [site.types[1], elementOf(site.types[0])].map((type) => literalSql(null, type))
      const elements = sql`list_transform(${values}, ${site.lambda((value) => structSql([blankState, value]))})`
      const step = site.lambda((state, next) =>
        structSql([site.apply(2, fieldSql(state, 0), fieldSql(next, 1)), blankElement]),
      )
      const folded = fieldSql(
        sql`list_reduce(list_concat([${structSql([initial, blankElement])}], ${elements}), ${step})`,
        0,
      )
      const result = site.args[3]
        ? sql`list_transform([${folded}], ${site.lambda((state) => site.apply(3, state))})[1]`
        : folded
      return sql`CASE WHEN ${values} IS NOT NULL THEN ${result} END`
    },
  }),
  zip_with: scalar({
    doc: 'What a function makes of the elements of two arrays at each place. The shorter is padded with NULL.',
    args: { left: array, right: array, merge: lambda((arrays) => arrays.map(elementOf)) },
    returns: ({ types }) => T.arrayOf(types[2]),
    sql([left, right], site) {
      const merge = site.lambda((pair) =>
        site.apply(2, sql`struct_extract(${pair}, 1)`, sql`struct_extract(${pair}, 2)`),
      )
      return sql`CASE WHEN ${left} IS NOT NULL AND ${right} IS NOT NULL THEN list_transform(list_zip(${left}, ${right}), ${merge}) END`
    },
  }),
  array_sort: scalar({
    doc: 'The array sorted upwards with NULL last, or by a function that compares two elements.',
    args: {
      array,
      compare: optional(
        giving(
          int,
          lambda(([values]) => [elementOf(values), elementOf(values)]),
        ),
      ),
    },
    returns: (site) => (site.args.length > 1 ? site.types[0] : requireOrderable(site, site.types[0])),
    nullable: firstIsNullable,
    sql: ([values], site) => (site.args.length > 1 ? sortedByComparator(values, site) : undefined),
    js: (values: Value[]) =>
      values.toSorted((a, b) => (a === null || b === null ? compareValues(b, a) : compareValues(a, b))),
  }),
  map_filter: scalar({
    doc: 'The entries for which a function of the key and the value is true.',
    args: { map, test: giving(boolean, ofEntry) },
    returns: firstType,
    nullable: firstIsNullable,
    sql([entries], site) {
      const test = site.lambda((entry) => site.apply(1, fieldSql(entry, 0), fieldSql(entry, 1)))
      return sql`map_from_entries(list_filter(${eachEntry(entries, site, (key, value) => structSql([key, value]))}, ${test}))`
    },
  }),
  transform_keys: scalar({
    doc: 'The map with each key replaced by what a function makes of the key and the value.',
    args: { map, change: ofEntry },
    returns: (site) => checkedMap(site, site.types[1], valueOf(site.types[0])),
    nullable: firstIsNullable,
    sql: ([entries], site) =>
      sql`map(${eachEntry(entries, site, (key, value) => site.apply(1, key, value))}, map_values(${entries}))`,
  }),
  transform_values: scalar({
    doc: 'The map with each value replaced by what a function makes of the key and the value.',
    args: { map, change: ofEntry },
    returns: ({ types }) => T.mapOf(keyOf(types[0]), types[1]),
    nullable: firstIsNullable,
    sql: ([entries], site) =>
      sql`map(map_keys(${entries}), ${eachEntry(entries, site, (key, value) => site.apply(1, key, value))})`,
  }),
  map_zip_with: macro({
    doc: 'For each key of either map, what a function makes of the key and the two values.',
    args: { left: map, right: map, merge: lambda((maps) => [commonKey(maps), ...maps.map(valueOf)]) },
    expand([left, right, merge], site) {
      const { call, cast } = site
      const keyTypes = [keyOf(left.type), keyOf(right.type)]
      if (!widerType(keyTypes[0], keyTypes[1], false))
        site.mismatch('MAP_ZIP_WITH_DIFF_TYPES', `the keys are ${listTypes(keyTypes)}.`)
      const key = commonKey([left.type, right.type])
      const [a, b] = [left, right].map((entries) => cast(entries, T.mapOf(key, valueOf(entries.type))))
      const keys = call('array_union', call('map_keys', a), call('map_keys', b))
      const merged = site.lambda([key], (one) =>
        call('$apply', merge, one, call('$map_item', a, one), call('$map_item', b, one)),
      )
      return call('map_from_arrays', keys, call('transform', keys, merged))
    },
  }),
  $apply: scalar({
    doc: "A lambda's result for these values.",
    args: { body: any, values: { ...any, rest: 0 } },
    returns: firstType,
    nullable: true,
    sql: ([, ...values], site) => site.apply(0, ...values),
  }),
}
