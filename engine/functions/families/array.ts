import { fail } from '../../plan/errors'
import { XorShiftRandom } from '../../plan/random'
import { type Sql, sql } from '../../plan/sql-text'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { compareValues, type Value, valueKey } from '../../plan/value'
import {
  type BindSite,
  type Entry,
  type Family,
  firstType,
  macro,
  scalar,
  type Site,
  type SqlSite,
} from '../core/entry'
import { literalSql } from '../core/literal-sql'
import { checkedLength } from '../core/numbers'
import * as P from '../core/parameters'
import { any, array, elementOf, int, oneOf, optional, plain, rest } from '../core/parameters'
import { allToCommon, listTypes, requireOrderable, widerType } from '../core/widening'
import { sequence } from './sequence'

type List = readonly Value[]

/** The element type that holds the array's elements and the value at `place`. */
function withElement(site: BindSite, place = 1): DataType[] {
  const { element, containsNull } = site.types[0] as T.ArrayOf
  const wider =
    widerType(element, site.types[place], site.ansi, 'refuse') ??
    site.mismatch(
      'ARRAY_FUNCTION_DIFF_TYPES',
      `the array holds ${listTypes([element])}, and the value is ${listTypes([site.types[place]])}.`,
    )
  return site.types.map((type, i) => (i === 0 ? T.arrayOf(wider, containsNull) : i === place ? wider : type))
}

function withSoughtElement(site: BindSite): DataType[] {
  if (site.types[1].kind === 'void') site.mismatch('NULL_TYPE', 'the value cannot be an untyped NULL.')
  const types = withElement(site)
  requireOrderable(site, types[1])
  return types
}

function twoArrays(site: BindSite): DataType[] {
  const wider =
    widerType(site.types[0], site.types[1], site.ansi, 'refuse') ??
    site.mismatch('BINARY_ARRAY_DIFF_TYPES', `the arrays are ${listTypes(site.types)}.`)
  return [requireOrderable(site, wider), wider]
}

const unique = (values: List): Value[] => [...new Map(values.map((value) => [valueKey(value), value])).values()]

function among(values: List, isKept = true): (value: Value) => boolean {
  const keys = new Set(values.map(valueKey))
  return (value) => keys.has(valueKey(value)) === isKept
}

function setOperation(doc: string, js: (a: List, b: List) => Value): Entry {
  return scalar({ doc, args: { left: array, right: array }, unify: twoArrays, returns: firstType, js })
}

function extreme(name: 'min' | 'max', doc: string): Entry {
  return scalar({
    doc,
    args: { array },
    returns: (site) => requireOrderable(site, elementOf(site.types[0])),
    nullable: true,
    sql: ([values], { type }) =>
      T.isNested(type) ? undefined : name === 'min' ? sql`list_min(${values})` : sql`list_max(${values})`,
    js: (values: List) =>
      values
        .filter((value) => value !== null)
        .sort(compareValues)
        .at(name === 'min' ? 0 : -1) ?? null,
  })
}

const meetsNull = ({ args }: Site): boolean =>
  args.some(({ nullable, type }) => nullable || (type.kind === 'array' && type.containsNull))
const withNulls = ({ types }: BindSite): DataType => T.arrayOf(elementOf(types[0]))
const lengthSql = (values: Sql, { types }: SqlSite): Sql =>
  sql`CAST(${types[0].kind === 'map' ? sql`cardinality(${values})` : sql`len(${values})`} AS INTEGER)`

function outside(errorClass: string, index: number, { length }: List, instead: string): never {
  fail(errorClass, `The index ${index} is outside an array of ${length} elements. Use ${instead} to get NULL instead.`)
}

function elementAt(strict: boolean, doc: string): Entry {
  return scalar({
    doc,
    args: { collection: oneOf(array, P.map), key: plain(any) },
    unify(site) {
      const [collection, key] = site.types
      if (collection.kind === 'map') return site.types
      if (!P.strict(P.integral).accepts(key) && !P.int.convert(key))
        site.mismatch('UNEXPECTED_INPUT_TYPE', 'the index must be INT.')
      return [collection, T.INT]
    },
    expand: (args, { types, call }) => (types[0].kind === 'map' ? call('$map_item', ...args) : undefined),
    returns: ({ types }) => elementOf(types[0]),
    nullable: true,
    sql: ([values, index], site) =>
      sql`CASE WHEN ${index} = 0 OR abs(CAST(${index} AS BIGINT)) > len(${values}) THEN ${site.js()} ELSE list_extract(${values}, ${index}) END`,
    prepare:
      ({ ansi }) =>
      (values: List, index: number) => {
        if (index === 0)
          fail('INVALID_INDEX_OF_ZERO', 'The first element is at 1 and the last at -1. There is none at 0.')
        if (Math.abs(index) <= values.length) return values.at(index > 0 ? index - 1 : index)!
        return strict && ansi ? outside('INVALID_ARRAY_INDEX_IN_ELEMENT_AT', index, values, 'try_element_at') : null
      },
  })
}

function inserted(values: List | null, place: number | null, value: Value): Value {
  if (values === null || place === null) return null
  if (place === 0) fail('INVALID_INDEX_OF_ZERO', 'The first place is 1 and the last is -1. There is none at 0.')
  const padding: List = Array(checkedLength(Math.max(0, Math.abs(place) - 1 - values.length))).fill(null)
  if (place > 0) return [...values, ...padding].toSpliced(place - 1, 0, value)
  return [...padding, ...values].toSpliced(padding.length + values.length + place + 1, 0, value)
}

function shuffled(values: List, random = Math.random): Value[] {
  return values
    .map((value) => [random(), value] as const)
    .sort((a, b) => a[0] - b[0])
    .map(([, value]) => value)
}

export const ARRAY: Family = {
  array: scalar({
    doc: 'An array of the values.',
    args: { values: rest(any) },
    unify: allToCommon,
    returns: ({ types, args }) =>
      T.arrayOf(
        types[0] ?? T.VOID,
        args.some(({ nullable }) => nullable),
      ),
    nullable: false,
    sql: (values, { type }) => (values.length > 0 ? sql`[${values}]` : literalSql([], type)),
    takesNull: true,
    js: (...values: Value[]) => values,
  }),
  $array_item: scalar({
    doc: 'The element at an index from 0.',
    args: { array, index: P.integral },
    label: ([values, index]) => `${values}[${index}]`,
    returns: ({ types }) => elementOf(types[0]),
    nullable: true,
    sql: ([values, index], site) =>
      sql`CASE WHEN ${index} < 0 OR ${index} >= len(${values}) THEN ${site.ansi ? site.js() : sql`NULL`} ELSE list_extract(${values}, CAST(${index} AS BIGINT) + 1) END`,
    prepare:
      ({ ansi }) =>
      (values: List, index: number) =>
        String(index) in values ? values[index] : ansi ? outside('INVALID_ARRAY_INDEX', index, values, 'get') : null,
  }),
  get: scalar({
    doc: 'The element at an index from 0, or NULL if there is none.',
    args: { array, index: int },
    returns: ({ types }) => elementOf(types[0]),
    nullable: true,
    sql: ([values, index]) =>
      sql`list_extract(${values}, CASE WHEN ${index} >= 0 THEN CAST(${index} AS BIGINT) + 1 END)`,
  }),
  element_at: elementAt(true, "An array's element, counted from 1 or back from -1, or a map's value."),
  try_element_at: elementAt(false, 'Like `element_at`, but NULL for an index outside the array.'),
  size: scalar({
    doc: 'The number of elements in an array or map. With ANSI off, -1 for NULL.',
    aliases: ['cardinality'],
    args: { collection: oneOf(array, P.map) },
    returns: T.INT,
    sql: ([values], site) => (site.ansi ? lengthSql(values, site) : sql`coalesce(${lengthSql(values, site)}, -1)`),
  }),
  array_size: scalar({
    doc: 'The number of elements.',
    args: { array },
    returns: T.INT,
    sql: ([values], site) => lengthSql(values, site),
  }),
  array_contains: scalar({
    doc: 'Whether the array has the value. NULL if it has not, but has a NULL.',
    args: { array, value: plain(any) },
    unify: withSoughtElement,
    returns: T.BOOLEAN,
    nullable: meetsNull,
    sql: ([values, value]) =>
      sql`(list_contains(${values}, ${value}) OR CASE WHEN list_count(${values}) = len(${values}) THEN false END)`,
  }),
  array_position: scalar({
    doc: 'Where the value first stands, from 1, or 0.',
    args: { array, value: plain(any) },
    unify: withSoughtElement,
    returns: T.BIGINT,
    js: (values: List, value: Value) => BigInt(values.findIndex(among([value])) + 1),
  }),
  array_remove: scalar({
    doc: 'The array without the elements that equal the value.',
    args: { array, value: plain(any) },
    unify: (site) => withElement(site).map((type) => requireOrderable(site, type)),
    returns: firstType,
    js: (values: List, value: Value) => values.filter(among([value], false)),
  }),
  array_append: scalar({
    doc: 'The array with a value added at its end.',
    args: { array, value: plain(any) },
    unify: withElement,
    returns: withNulls,
    sql: ([values, value]) => sql`CASE WHEN ${values} IS NOT NULL THEN list_concat(${values}, [${value}]) END`,
  }),
  array_prepend: macro({
    doc: 'The array with a value added at its start.',
    args: { array, value: plain(any) },
    expand: ([values, value], { call }) => call('array_insert', values, literal(T.INT, 1), value),
  }),
  array_insert: scalar({
    doc: 'The array with a value put at a place, counted from 1 or back from -1. A gap is filled with NULL.',
    args: { array, place: P.strict(int), value: plain(any) },
    unify: (site) => withElement(site, 2),
    returns: withNulls,
    takesNull: true,
    js: inserted,
  }),
  array_compact: scalar({
    doc: 'The array without its NULLs.',
    args: { array },
    returns: ({ types }) => T.arrayOf(elementOf(types[0]), false),
    sql: ([values], { lambda }) => sql`list_filter(${values}, ${lambda((value) => sql`${value} IS NOT NULL`)})`,
  }),
  array_distinct: scalar({
    doc: 'The array with each element once.',
    args: { array },
    returns: (site) => requireOrderable(site, site.types[0]),
    js: unique,
  }),
  array_union: setOperation('The elements of either array, each once.', (a, b) => unique([...a, ...b])),
  array_intersect: setOperation('The elements of both arrays, each once.', (a, b) => unique(a.filter(among(b)))),
  array_except: setOperation('The elements that only the first array has, each once.', (a, b) =>
    unique(a.filter(among(b, false))),
  ),
  arrays_overlap: scalar({
    doc: 'Whether the arrays share an element. NULL if they do not, but have elements and a NULL.',
    args: { left: array, right: array },
    unify: twoArrays,
    returns: T.BOOLEAN,
    nullable: meetsNull,
    js: (a: List, b: List) =>
      a.filter(among(b)).some((value) => value !== null) ||
      (a.length * b.length > 0 && [...a, ...b].includes(null) ? null : false),
  }),
  array_min: extreme('min', 'The least element.'),
  array_max: extreme('max', 'The greatest element.'),
  array_join: scalar({
    doc: 'The strings joined by a delimiter. NULLs are skipped, or replaced.',
    args: { array: P.of(T.arrayOf(T.STRING)), delimiter: P.text, nullReplacement: optional(P.text) },
    returns: T.STRING,
    js: (values: List, delimiter: string, replacement?: string) =>
      values.flatMap((value) => value ?? replacement ?? []).join(delimiter),
  }),
  array_repeat: scalar({
    doc: 'An array that has the value some number of times.',
    args: { value: any, count: int },
    returns: ({ args }) => T.arrayOf(args[0].type, args[0].nullable),
    nullable: ({ args }) => args[1].nullable,
    takesNull: true,
    js: (value: Value, count: number | null) =>
      count === null ? null : Array(checkedLength(Math.max(count, 0))).fill(value),
  }),
  arrays_zip: scalar({
    doc: "An array of structs, each with the arrays' elements at one place.",
    args: { arrays: rest(array) },
    returns: ({ args }) =>
      T.arrayOf(
        T.structOf(args.map((one, i) => T.field(one.kind === 'attribute' ? one.name : String(i), elementOf(one.type)))),
        false,
      ),
    js: (...arrays: List[]) =>
      Array.from({ length: Math.max(0, ...arrays.map(({ length }) => length)) }, (_, i) =>
        arrays.map((values) => values[i] ?? null),
      ),
  }),
  flatten: scalar({
    doc: "The elements of an array's arrays, or NULL if one of them is NULL.",
    args: { arrays: array },
    returns: (site) =>
      elementOf(site.types[0]).kind === 'array'
        ? elementOf(site.types[0])
        : site.mismatch('UNEXPECTED_INPUT_TYPE', 'it takes an array of arrays.'),
    nullable: true,
    sql: ([arrays]) => sql`CASE WHEN list_count(${arrays}) = len(${arrays}) THEN flatten(${arrays}) END`,
  }),
  slice: scalar({
    doc: 'Some elements from a place, counted from 1 or back from -1.',
    args: { array, start: int, length: int },
    returns: firstType,
    js(values: List, start: number, length: number) {
      if (start === 0)
        fail(
          'INVALID_PARAMETER_VALUE.START',
          'A slice starts at 1 or later, or at -1 or earlier. It cannot start at 0.',
        )
      if (length < 0) fail('INVALID_PARAMETER_VALUE.LENGTH', `A slice's length cannot be negative: ${length}.`)
      const from = start > 0 ? start - 1 : values.length + start
      return from < 0 ? [] : values.slice(from, from + length)
    },
  }),
  sort_array: scalar({
    doc: 'The array sorted upwards with NULL first, or downwards with NULL last.',
    args: { array, ascending: optional(P.constant(P.strict(P.boolean)), true) },
    returns: (site) => requireOrderable(site, site.types[0]),
    js: (values: List, ascending: boolean) =>
      values.toSorted((a, b) => (ascending ? compareValues(a, b) : compareValues(b, a))),
  }),
  shuffle: scalar({
    doc: "The array in a random order. A seed makes it repeatable, though not in Spark's order.",
    args: { array, seed: optional(P.constant(P.strict(P.integral))) },
    label: ([values]) => `shuffle(${values})`,
    expand: ([values, seed], { call, cast }) => seed && call('$shuffle', values, call('rand', cast(seed, T.BIGINT))),
    returns: firstType,
    volatile: true,
    js: (values: List) => shuffled(values),
  }),
  $shuffle: scalar({
    doc: 'The array in the order that a number from 0 up to 1 stands for.',
    args: { array, draw: P.double },
    returns: firstType,
    js(values: List, draw: number) {
      const random = new XorShiftRandom(BigInt(draw * 2 ** 53))
      return shuffled(values, () => random.nextDouble())
    },
  }),
  sequence,
}
