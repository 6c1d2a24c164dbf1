import { fail } from '../../plan/errors'
import { formatValue } from '../../plan/format-value'
import { type Sql, sql, structSql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { compareValues, type Entry, type Value, valueKey } from '../../plan/value'
import {
  type BindSite,
  type Evaluate,
  type Family,
  firstType,
  macro,
  scalar,
  type SqlTools,
  type TypedSite,
} from '../core/entry'
import { any, array, elementOf, keyOf, map, plain, rest, valueOf } from '../core/parameters'
import { allToCommon, listTypes, requireCommon, widerType } from '../core/widening'

export function checkedMap(site: BindSite, key: DataType, value: DataType, valueContainsNull = true): DataType {
  if (T.hasMap(key)) site.mismatch('INVALID_MAP_KEY_TYPE', "a map's key cannot hold a map.")
  return T.mapOf(key, value, valueContainsNull)
}

/** For a function that gives a map's entries: refuses keys that are NULL or repeat. */
export function building(entriesOf: (...values: never[]) => readonly Entry[] | null): (site: TypedSite) => Evaluate {
  return ({ type, zone }) =>
    (...values) => {
      const entries = entriesOf(...values)
      const seen = new Set<string>()
      for (const [key] of entries ?? []) {
        if (key === null) fail('NULL_MAP_KEY', 'A map key cannot be NULL.')
        if (seen.has(valueKey(key)))
          fail('DUPLICATED_MAP_KEY', `A map has the key ${formatValue(key, keyOf(type), zone)} twice.`)
        seen.add(valueKey(key))
      }
      return entries
    }
}

/** SQL for a list with something for each entry of a map. */
export function eachEntry(entries: Sql, { lambda }: SqlTools, body: (key: Sql, value: Sql) => Sql): Sql {
  return sql`list_transform(map_entries(${entries}), ${lambda((entry) => body(sql`struct_extract(${entry}, 'key')`, sql`struct_extract(${entry}, 'value')`))})`
}

function withSortedMaps(value: Value, type: DataType): Value {
  if (value === null || !T.isNested(type)) return value
  const parts = value as Value[]
  if (type.kind === 'array') return parts.map((element) => withSortedMaps(element, type.element))
  if (type.kind === 'struct') return parts.map((part, i) => withSortedMaps(part, type.fields[i].type))
  return (value as Entry[]).map(([key, mapped]) => [key, withSortedMaps(mapped, type.value)]).sort(compareValues)
}

const every = <E>(items: readonly E[], start: 0 | 1): E[] => items.filter((_, i) => i % 2 === start)

export const MAP: Family = {
  map: scalar({
    doc: 'A map of keys and values, in turn.',
    aliases: ['create_map'],
    args: { keysAndValues: rest(any) },
    label: 'map',
    unify(site) {
      if (site.args.length % 2 === 1) fail('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', '`map` takes keys and values in pairs.')
      const common = [requireCommon(site, every(site.types, 0)), requireCommon(site, every(site.types, 1))]
      return site.types.map((_, i) => common[i % 2])
    },
    returns: (site) =>
      checkedMap(
        site,
        site.types[0] ?? T.VOID,
        site.types[1] ?? T.VOID,
        every(site.args, 1).some(({ nullable }) => nullable),
      ),
    nullable: false,
    sql: (args) => (args.length > 0 ? sql`map([${every(args, 0)}], [${every(args, 1)}])` : undefined),
    takesNull: true,
    prepare: building((...values: Value[]) => every(values, 0).map((key, i) => [key, values[2 * i + 1]])),
  }),
  $map_item: scalar({
    doc: 'The value for a key, or NULL.',
    args: { map, key: any },
    label: ([entries, key]) => `${entries}[${key}]`,
    unify(site) {
      const [key, given] = [keyOf(site.types[0]), site.types[1]]
      const wider =
        widerType(key, given, site.ansi, 'refuse') ??
        (key.kind === 'string' || given.kind === 'string' ? key : undefined)
      if (!wider || (T.isNested(given) && key.kind === 'string'))
        site.mismatch('MAP_FUNCTION_DIFF_TYPES', `the keys are ${listTypes([key])}, not ${listTypes([given])}.`)
      return [{ ...(site.types[0] as T.MapOf), key: wider! }, wider!]
    },
    returns: ({ types }) => valueOf(types[0]),
    nullable: true,
    sql: ([entries, key]) => sql`map_extract_value(${entries}, ${key})`,
  }),
  $sort_maps: scalar({
    doc: 'The value with the entries of each map in it in the order of their keys.',
    args: { value: any },
    returns: firstType,
    prepare:
      ({ type }) =>
      (value: Value) =>
        withSortedMaps(value, type),
  }),
  map_keys: scalar({
    doc: 'The keys, as an array.',
    args: { map },
    returns: ({ types }) => T.arrayOf(keyOf(types[0])),
    sql: ([entries]) => sql`map_keys(${entries})`,
  }),
  map_values: scalar({
    doc: 'The values, as an array.',
    args: { map },
    returns: ({ types }) => T.arrayOf(valueOf(types[0])),
    sql: ([entries]) => sql`map_values(${entries})`,
  }),
  map_entries: scalar({
    doc: 'The entries, as an array of structs of `key` and `value`.',
    args: { map },
    returns({ types: [type] }) {
      const { key, value, valueContainsNull } = type as T.MapOf
      return T.arrayOf(T.structOf([T.field('key', key, false), T.field('value', value, valueContainsNull)]), false)
    },
    sql: ([entries], site) => eachEntry(entries, site, (key, value) => structSql([key, value])),
    js: (entries: Entry[]) => entries,
  }),
  map_contains_key: macro({
    doc: 'Whether the map has the key.',
    args: { map, key: plain(any) },
    expand([entries, key], site) {
      if (!widerType(keyOf(entries.type), key.type, site.ansi, 'refuse'))
        site.mismatch('MAP_FUNCTION_DIFF_TYPES', `the keys are not ${listTypes([key.type])}.`)
      return site.call('array_contains', site.call('map_keys', entries), key)
    },
  }),
  map_from_arrays: scalar({
    doc: 'A map of an array of keys and one of values.',
    args: { keys: array, values: array },
    returns: (site) =>
      checkedMap(site, elementOf(site.types[0]), elementOf(site.types[1]), (site.types[1] as T.ArrayOf).containsNull),
    prepare: building((keys: Value[], values: Value[]) => {
      if (keys.length !== values.length)
        fail('INVALID_PARAMETER_VALUE', `There are ${keys.length} keys but ${values.length} values.`)
      return keys.map((key, i) => [key, values[i]])
    }),
  }),
  map_from_entries: scalar({
    doc: 'A map of an array of structs, each a key and a value.',
    args: { entries: array },
    returns(site) {
      const entry = elementOf(site.types[0])
      if (entry.kind !== 'struct' || entry.fields.length !== 2)
        return site.mismatch('UNEXPECTED_INPUT_TYPE', 'it takes an array of structs with two fields.')
      return checkedMap(site, entry.fields[0].type, entry.fields[1].type, entry.fields[1].nullable)
    },
    nullable: true,
    prepare: building((entries: (Entry | null)[]) => (entries.includes(null) ? null : (entries as Entry[]))),
  }),
  map_concat: scalar({
    doc: 'The entries of all the maps.',
    args: { maps: rest(map) },
    unify: allToCommon,
    returns: ({ types }) => types[0] ?? T.mapOf(T.STRING, T.STRING),
    prepare: building((...maps: Entry[][]) => maps.flat()),
  }),
}
