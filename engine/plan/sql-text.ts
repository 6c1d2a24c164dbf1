import type { DataType } from './types'
import type { Value } from './value'

/** A piece of DuckDB SQL. Text becomes one only through `sql`, `identifier` or `raw`, so a value cannot become syntax. */
export class Sql {
  constructor(readonly text: string) {}
}

/** For keywords and names that the engine itself chose. Never for a user's text. */
export const raw = (text: string): Sql => new Sql(text)
export const identifier = (name: string): Sql => new Sql(`"${name.replaceAll('"', '""')}"`)

export function joinSql(parts: readonly Sql[], separator = ', '): Sql {
  return new Sql(parts.map(({ text }) => text).join(separator))
}

function quote(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`
  // A NUL would end the statement's text.
  return text.includes('\0') ? `(${quoted.replaceAll('\0', "' || chr(0) || '")})` : quoted
}

type Part = Sql | readonly Sql[] | string | number | bigint | boolean

function spell(part: Part): string {
  if (part instanceof Sql) return part.text
  if (typeof part === 'string') return quote(part)
  if (typeof part === 'object') return joinSql(part).text
  return Number(part) < 0 ? `(${part})` : String(part)
}

/** Strings are quoted, and lists are joined with commas. */
export function sql(strings: TemplateStringsArray, ...parts: readonly Part[]): Sql {
  let text = strings[0]
  parts.forEach((part, i) => (text += spell(part) + strings[i + 1]))
  return new Sql(text)
}

export const DUCKDB_NAMES = {
  void: 'INTEGER',
  boolean: 'BOOLEAN',
  tinyint: 'TINYINT',
  smallint: 'SMALLINT',
  int: 'INTEGER',
  bigint: 'BIGINT',
  float: 'FLOAT',
  double: 'DOUBLE',
  string: 'VARCHAR',
  binary: 'BLOB',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
  timestamp_ntz: 'TIMESTAMP',
  interval: 'INTERVAL',
  yearMonth: 'INTEGER',
  dayTime: 'BIGINT',
}

/**
 * How DuckDB holds a Spark type. A timestamp is its instant in UTC. A struct's fields are named `f0`, `f1` and so on,
 * since Spark's names may repeat or be empty, and a struct with no fields has one that is always NULL.
 */
export function duckdbType(type: DataType): Sql {
  switch (type.kind) {
    case 'decimal':
      return sql`DECIMAL(${type.precision}, ${type.scale})`
    case 'array':
      return sql`${duckdbType(type.element)}[]`
    case 'map':
      return sql`MAP(${duckdbType(type.key)}, ${duckdbType(type.value)})`
    case 'struct':
      if (type.fields.length === 0) return sql`STRUCT(f0 BOOLEAN)`
      return sql`STRUCT(${type.fields.map((inner, i) => sql`f${i} ${duckdbType(inner.type)}`)})`
    default:
      return raw(DUCKDB_NAMES[type.kind])
  }
}

export const castSql = (value: Sql, type: DataType): Sql => sql`CAST(${value} AS ${duckdbType(type)})`

export function structSql(fields: readonly Sql[]): Sql {
  const values = fields.length > 0 ? fields : [sql`CAST(NULL AS BOOLEAN)`]
  return sql`struct_pack(${values.map((value, i) => sql`f${i} := ${value}`)})`
}

export const fieldSql = (struct: Sql, place: number): Sql => sql`struct_extract(${struct}, ${`f${place}`})`

/** A JavaScript function that DuckDB must know before it runs a query. The same name always means the same function. */
export interface HostFunction {
  readonly name: string
  readonly args: readonly DataType[]
  readonly returns: DataType
  /** Gives another result at each call, so it must be called for every row. */
  readonly volatile?: boolean
  /** Is called for NULLs too. May throw a `SparkError`. */
  readonly evaluate: (args: readonly Value[]) => Value
}
