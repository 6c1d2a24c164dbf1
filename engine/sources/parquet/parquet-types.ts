// Between Spark's types and the types that DuckDB gives the columns of a Parquet file.
import { fail } from '../../plan/errors'
import {
  castSql,
  duckdbType,
  fieldSql,
  type HostFunction,
  identifier,
  raw,
  type Sql,
  sql,
  structSql,
} from '../../plan/sql-text'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import type { DuckdbType } from '../format'
import { rebaseDays, rebaseInstant } from '../julian'
import { INT96, UNWRAPPED } from './stored-types'

const PLAIN: Record<string, DataType> = {
  BOOLEAN: T.BOOLEAN,
  TINYINT: T.TINYINT,
  SMALLINT: T.SMALLINT,
  INTEGER: T.INT,
  BIGINT: T.BIGINT,
  UTINYINT: T.SMALLINT,
  USMALLINT: T.INT,
  UINTEGER: T.BIGINT,
  UBIGINT: T.decimal(20, 0),
  FLOAT: T.FLOAT,
  DOUBLE: T.DOUBLE,
  BLOB: T.BINARY,
  DATE: T.DATE,
  TIMESTAMP: T.TIMESTAMP_NTZ,
  TIMESTAMP_MS: T.TIMESTAMP_NTZ,
  TIMESTAMP_NS: T.TIMESTAMP_NTZ,
  TIMESTAMP_TZ: T.TIMESTAMP,
  TIMESTAMP_UTC: T.TIMESTAMP,
  [INT96]: T.TIMESTAMP,
  SQLNULL: T.INT,
}

const isVector = ({ children }: DuckdbType): boolean =>
  children.map(({ name }) => name).join() === 'type,size,indices,values'

/** A type that Spark lacks, such as TIME or UUID, is read as its text. */
export function sparkTypeOf(type: DuckdbType): DataType {
  const inner = (place: number): DataType => sparkTypeOf(type.children[place].type)
  switch (type.id) {
    case 'DECIMAL':
      return T.decimal(type.precision!, type.scale!)
    case 'LIST':
      return T.arrayOf(inner(0))
    case 'MAP':
      return T.mapOf(inner(0), inner(1))
    case UNWRAPPED:
    case 'STRUCT':
      return isVector(type) ? T.VECTOR : T.structOf(type.children.map(({ name }, i) => T.field(name, inner(i))))
    default:
      return PLAIN[type.id] ?? T.STRING
  }
}

export const REBASE_FUNCTIONS: HostFunction[] = [
  { name: 'rebase_days', args: [T.DATE], returns: T.DATE, evaluate: ([days]) => days && rebaseDays(days as number) },
  {
    name: 'rebase_instant',
    args: [T.TIMESTAMP, T.STRING],
    returns: T.TIMESTAMP,
    evaluate: ([micros, zone]) => micros && rebaseInstant(micros as bigint, zone as string),
  },
]

export interface Conversion {
  readonly column: string
  /** The writer's time zone, if it used the Julian calendar. */
  readonly legacy?: { readonly zone: string; readonly dates: boolean; readonly int96: boolean }
}

function isReadableAs(stored: DataType, wanted: DataType): boolean {
  if (stored.kind === wanted.kind) return true
  if (T.isIntegral(stored)) return T.isNumeric(wanted) || T.isAnsiInterval(wanted) || wanted.kind === 'void'
  if (T.isDatetime(stored)) return T.isTimestamp(wanted)
  return stored.kind === 'float'
    ? wanted.kind === 'double'
    : [stored, wanted].every(({ kind }) => kind === 'string' || kind === 'binary')
}

/** A value of a file as the engine holds one of the wanted type. Struct fields match by name, and missing ones are NULL. */
export function fromStored(value: Sql, stored: DuckdbType, wanted: DataType, how: Conversion, depth = 0): Sql {
  const natural = sparkTypeOf(stored)
  if (!isReadableAs(natural, wanted)) {
    fail(
      'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
      `The column \`${how.column}\` holds ${T.typeSql(natural)}, and cannot be read as ${T.typeSql(wanted)}.`,
    )
  }
  const element = raw(`e${depth}`)
  const inner = (part: Sql, place: number, type: DataType): Sql =>
    fromStored(part, stored.children[place].type, type, how, depth + 1)
  if (wanted.kind === 'array')
    return sql`list_transform(${value}, lambda ${element}: ${inner(element, 0, wanted.element)})`
  if (wanted.kind === 'map') {
    const entry = sql`struct_pack(key := ${inner(sql`${element}.key`, 0, wanted.key)}, value := ${inner(sql`${element}.value`, 1, wanted.value)})`
    return sql`map_from_entries(list_transform(map_entries(${value}), lambda ${element}: ${entry}))`
  }
  if (wanted.kind === 'struct') {
    const members = wanted.fields.map(({ name, type }) => {
      const place = stored.children.findIndex((child) => child.name.toLowerCase() === name.toLowerCase())
      if (place < 0) return castSql(raw('NULL'), type)
      return inner(
        stored.id === UNWRAPPED ? value : sql`struct_extract(${value}, ${stored.children[place].name})`,
        place,
        type,
      )
    })
    if (stored.id === UNWRAPPED) return structSql(members)
    if (wanted.vector) members[0] = sql`CAST(coalesce(${members[0]}, len(${members[2]})) AS INTEGER)`
    return sql`CASE WHEN ${value} IS NOT NULL THEN ${structSql(members)} END`
  }
  if (natural.kind === 'binary' && wanted.kind === 'string') return sql`decode(${value})`
  if (natural.kind === 'string' && wanted.kind === 'binary') return sql`encode(${value})`
  const cast = stored.id === 'TIMESTAMP_TZ' ? sql`make_timestamp(epoch_us(${value}))` : castSql(value, wanted)
  if (wanted.kind === 'date' && how.legacy?.dates)
    return sql`CASE WHEN ${cast} < DATE '1582-10-15' THEN rebase_days(${cast}) ELSE ${cast} END`
  if (natural.kind === 'timestamp' && how.legacy?.[stored.id === INT96 ? 'int96' : 'dates']) {
    return sql`CASE WHEN ${cast} < TIMESTAMP '1900-01-01' THEN rebase_instant(${cast}, ${how.legacy.zone}) ELSE ${cast} END`
  }
  return cast
}

/** A value of the engine as it goes into a file: with its fields' own names, and a timestamp marked as an instant. */
export function toStored(value: Sql, type: DataType, depth = 0): Sql {
  const element = raw(`e${depth}`)
  if (!T.containsType(type, ({ kind }) => kind === 'struct' || kind === 'timestamp')) return value
  switch (type.kind) {
    case 'array':
      return sql`list_transform(${value}, lambda ${element}: ${toStored(element, type.element, depth + 1)})`
    case 'map': {
      const [key, member] = [
        toStored(sql`${element}.key`, type.key, depth + 1),
        toStored(sql`${element}.value`, type.value, depth + 1),
      ]
      return sql`map_from_entries(list_transform(map_entries(${value}), lambda ${element}: struct_pack(key := ${key}, value := ${member})))`
    }
    case 'struct': {
      const members = type.fields.map(
        (field, i) => sql`${identifier(field.name)} := ${toStored(fieldSql(value, i), field.type, depth + 1)}`,
      )
      // Spark ML's vector begins with 1 if it is dense, and 0 if it is sparse.
      if (type.vector) members.unshift(sql`"type" := CAST(${fieldSql(value, 1)} IS NULL AS ${duckdbType(T.TINYINT)})`)
      return sql`CASE WHEN ${value} IS NOT NULL THEN struct_pack(${members}) END`
    }
    default:
      return sql`make_timestamptz(epoch_us(${value}))`
  }
}
