/** Spark's data types, as plain data. */
export type AtomicKind =
  | 'void'
  | 'boolean'
  | 'tinyint'
  | 'smallint'
  | 'int'
  | 'bigint'
  | 'float'
  | 'double'
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'interval'

export const YEAR_MONTH_UNITS = ['year', 'month'] as const
export const DAY_TIME_UNITS = ['day', 'hour', 'minute', 'second'] as const
export type YearMonthUnit = (typeof YEAR_MONTH_UNITS)[number]
export type DayTimeUnit = (typeof DAY_TIME_UNITS)[number]

export interface Decimals {
  readonly kind: 'decimal'
  readonly precision: number
  readonly scale: number
}

export interface YearMonth {
  readonly kind: 'yearMonth'
  readonly start: YearMonthUnit
  readonly end: YearMonthUnit
}

export interface DayTime {
  readonly kind: 'dayTime'
  readonly start: DayTimeUnit
  readonly end: DayTimeUnit
}

export interface ArrayOf {
  readonly kind: 'array'
  readonly element: DataType
  readonly containsNull: boolean
}

export interface MapOf {
  readonly kind: 'map'
  readonly key: DataType
  readonly value: DataType
  readonly valueContainsNull: boolean
}

export interface StructOf {
  readonly kind: 'struct'
  readonly fields: readonly Field[]
  /** Marks the struct that stands for Spark ML's vector. */
  readonly vector?: true
}

export type DataType = { readonly kind: AtomicKind } | Decimals | YearMonth | DayTime | ArrayOf | MapOf | StructOf

export interface Field {
  readonly name: string
  readonly type: DataType
  readonly nullable: boolean
}

export const VOID: DataType = { kind: 'void' }
export const BOOLEAN: DataType = { kind: 'boolean' }
export const TINYINT: DataType = { kind: 'tinyint' }
export const SMALLINT: DataType = { kind: 'smallint' }
export const INT: DataType = { kind: 'int' }
export const BIGINT: DataType = { kind: 'bigint' }
export const FLOAT: DataType = { kind: 'float' }
export const DOUBLE: DataType = { kind: 'double' }
export const STRING: DataType = { kind: 'string' }
export const BINARY: DataType = { kind: 'binary' }
export const DATE: DataType = { kind: 'date' }
export const TIMESTAMP: DataType = { kind: 'timestamp' }
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' }
export const CALENDAR_INTERVAL: DataType = { kind: 'interval' }
export const YEAR_MONTH: YearMonth = { kind: 'yearMonth', start: 'year', end: 'month' }
export const DAY_TIME: DayTime = { kind: 'dayTime', start: 'day', end: 'second' }

export const MAX_PRECISION = 38

export const decimal = (precision: number, scale: number): Decimals => ({ kind: 'decimal', precision, scale })
export const arrayOf = (element: DataType, containsNull = true): ArrayOf => ({ kind: 'array', element, containsNull })
export const structOf = (fields: readonly Field[]): StructOf => ({ kind: 'struct', fields })
export const field = (name: string, type: DataType, nullable = true): Field => ({ name, type, nullable })

export function mapOf(key: DataType, value: DataType, valueContainsNull = true): MapOf {
  return { kind: 'map', key, value, valueContainsNull }
}

/** A dense vector has no `indices`. */
export const VECTOR: StructOf = {
  kind: 'struct',
  vector: true,
  fields: [field('size', INT), field('indices', arrayOf(INT, false)), field('values', arrayOf(DOUBLE, false))],
}

const INTEGRAL_BITS: Partial<Record<DataType['kind'], number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 }

/** The width of an integral type, and 0 for any other. */
export const bitsOf = (type: DataType): number => INTEGRAL_BITS[type.kind] ?? 0
export const isIntegral = (type: DataType): boolean => bitsOf(type) > 0
export const isFloating = (type: DataType): boolean => type.kind === 'float' || type.kind === 'double'
export const isNumeric = (type: DataType): boolean => isIntegral(type) || isFloating(type) || type.kind === 'decimal'
export const isTimestamp = (type: DataType): boolean => type.kind === 'timestamp' || type.kind === 'timestamp_ntz'
export const isDatetime = (type: DataType): boolean => type.kind === 'date' || isTimestamp(type)
export const isAnsiInterval = (type: DataType): boolean => type.kind === 'yearMonth' || type.kind === 'dayTime'

export function isNested(type: DataType): type is ArrayOf | MapOf | StructOf {
  return type.kind === 'array' || type.kind === 'map' || type.kind === 'struct'
}

/** Whether `type`, or any type inside it, passes the test. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  if (test(type)) return true
  if (type.kind === 'array') return containsType(type.element, test)
  if (type.kind === 'map') return containsType(type.key, test) || containsType(type.value, test)
  return type.kind === 'struct' && type.fields.some((inner) => containsType(inner.type, test))
}

export const hasMap = (type: DataType): boolean => containsType(type, ({ kind }) => kind === 'map')

export function isOrderable(type: DataType): boolean {
  return !containsType(type, ({ kind }) => kind === 'map' || kind === 'interval')
}

/** The same type with NULL allowed at every level, as files are read. */
export function asNullable(type: DataType): DataType {
  if (type.kind === 'array') return arrayOf(asNullable(type.element))
  if (type.kind === 'map') return mapOf(asNullable(type.key), asNullable(type.value))
  if (type.kind !== 'struct' || type.vector) return type
  return structOf(type.fields.map((inner) => field(inner.name, asNullable(inner.type))))
}

/** Spark's short spelling: `int`, `array<string>`, `struct<a:bigint>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`
    case 'yearMonth':
    case 'dayTime':
      return type.start === type.end ? `interval ${type.start}` : `interval ${type.start} to ${type.end}`
    case 'array':
      return `array<${typeName(type.element)}>`
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`
    case 'struct':
      if (type.vector) return 'vector'
      return `struct<${type.fields.map((inner) => `${inner.name}:${typeName(inner.type)}`).join(',')}>`
    default:
      return type.kind
  }
}

export function quoteIfNeeded(name: string): string {
  return /^[a-zA-Z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``
}

/** The spelling in SQL text and in errors: `INT`, `ARRAY<STRING>`, `STRUCT<a: BIGINT>`. */
export function typeSql(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${typeSql(type.element)}>`
  if (type.kind === 'map') return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`
  if (type.kind !== 'struct') return typeName(type).toUpperCase()
  const fields = type.fields.map(
    (inner) => `${quoteIfNeeded(inner.name)}: ${typeSql(inner.type)}${inner.nullable ? '' : ' NOT NULL'}`,
  )
  return `STRUCT<${fields.join(', ')}>`
}

/** Equal but for nullability and the case of field names. */
export function sameType(a: DataType, b: DataType): boolean {
  return a === b || (a.kind === b.kind && typeName(a).toLowerCase() === typeName(b).toLowerCase())
}
