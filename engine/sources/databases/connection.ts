import type { DataType } from '../../plan/types'

export interface DatabaseColumn {
  readonly name: string
  readonly type: DataType
  /** The database compares its values with a literal as Spark would, or lets more of them pass. */
  readonly isComparable: boolean
}

/** A value on its way from or to a driver. Anything that has no exact form in JavaScript goes as text. */
export type DriverValue = null | string | number | bigint | boolean | Uint8Array

export interface Dialect {
  quoteName(name: string): string
  /** The marker of a parameter, which counts from 1. */
  parameter(number: number): string
  /** Undefined for a type that the database cannot hold. */
  columnType(type: DataType): string | undefined
  /** Whether CREATE and DROP can be rolled back. */
  readonly hasTransactionalDdl: boolean
  /** The most rows in one INSERT. */
  readonly rowsPerInsert?: number
}

export interface Connection {
  readonly dialect: Dialect
  describe(select: string): Promise<DatabaseColumn[]>
  /** Gives some rows at a time, and holds no more than those. */
  stream(select: string): AsyncIterable<DriverValue[][]>
  run(statement: string, parameters?: DriverValue[]): Promise<void>
  transaction(step: 'begin' | 'commit' | 'rollback'): Promise<void>
  close(): Promise<void>
}

export interface Login {
  /** Without `jdbc:`. */
  readonly url: string
  readonly user?: string
  readonly password?: string
  readonly writes: boolean
}

export const FETCH_ROWS = 2048
export const CONNECT_TIMEOUT_MS = 15_000

export const doubleQuoted = (name: string): string => `"${name.replaceAll('"', '""')}"`

const STANDARD_TYPES: Partial<Record<DataType['kind'], string>> = {
  boolean: 'BOOLEAN',
  tinyint: 'SMALLINT',
  smallint: 'SMALLINT',
  int: 'INTEGER',
  bigint: 'BIGINT',
  float: 'REAL',
  double: 'DOUBLE PRECISION',
  string: 'TEXT',
  binary: 'BLOB',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
  timestamp_ntz: 'TIMESTAMP',
}

/** Standard SQL's names for Spark's types, but for those that a database names otherwise. */
export function columnTypes(own: typeof STANDARD_TYPES = {}): Dialect['columnType'] {
  return (type) =>
    type.kind === 'decimal' ? `DECIMAL(${type.precision},${type.scale})` : (own[type.kind] ?? STANDARD_TYPES[type.kind])
}

/** The parts of a URL such as `postgresql://host:5432/name?user=me`. */
export function serverOf({ url, user, password }: Login): {
  host: string
  port?: number
  database: string
  user?: string
  password?: string
  parameters: URLSearchParams
} {
  if (!URL.canParse(url)) throw new Error('The URL is not like jdbc:postgresql://host:5432/database.')
  const parsed = new URL(url)
  const { hostname, port, pathname, searchParams: parameters } = parsed
  return {
    host: hostname.replace(/^\[|\]$/g, '') || 'localhost',
    port: Number(port) || undefined,
    database: decodeURIComponent(pathname.replace(/^\//, '')),
    user: user ?? parameters.get('user') ?? (decodeURIComponent(parsed.username) || undefined),
    password: password ?? parameters.get('password') ?? (decodeURIComponent(parsed.password) || undefined),
    parameters,
  }
}

/** For a driver that cannot bind a bigint. */
export const bigintAsText = (value: DriverValue): DriverValue => (typeof value === 'bigint' ? String(value) : value)
