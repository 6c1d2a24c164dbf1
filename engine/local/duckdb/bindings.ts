import { createRequire } from 'node:module'
import type * as Bindings from '@duckdb/node-bindings'
import { DUCKDB_NAMES } from '../../plan/sql-text'
import type { DataType } from '../../plan/types'
import type { DuckdbType } from '../../sources/format'

/** DuckDB's C API. The classes of `@duckdb/node-api` would slow a kernel's start, and cost a call for each value. */
export const duckdb = createRequire(import.meta.url)('@duckdb/node-bindings') as typeof Bindings

/** The type that `duckdbType` spells in SQL. */
export function logicalType(type: DataType): Bindings.LogicalType {
  switch (type.kind) {
    case 'decimal':
      return duckdb.create_decimal_type(type.precision, type.scale)
    case 'array':
      return duckdb.create_list_type(logicalType(type.element))
    case 'map':
      return duckdb.create_map_type(logicalType(type.key), logicalType(type.value))
    case 'struct': {
      const members = type.fields.length > 0 ? type.fields.map((field) => field.type) : [{ kind: 'boolean' } as const]
      return duckdb.create_struct_type(
        members.map(logicalType),
        members.map((_, i) => `f${i}`),
      )
    }
    default:
      return duckdb.create_logical_type(duckdb.Type[DUCKDB_NAMES[type.kind] as keyof typeof Bindings.Type])
  }
}

export function describeType(type: Bindings.LogicalType): DuckdbType {
  const id = duckdb.Type[duckdb.get_type_id(type)]
  const child = (inner: Bindings.LogicalType, name = '') => ({ name, type: describeType(inner) })
  switch (id) {
    case 'DECIMAL':
      return { id, precision: duckdb.decimal_width(type), scale: duckdb.decimal_scale(type), children: [] }
    case 'LIST':
      return { id, children: [child(duckdb.list_type_child_type(type))] }
    case 'MAP':
      return { id, children: [child(duckdb.map_type_key_type(type)), child(duckdb.map_type_value_type(type))] }
    case 'STRUCT': {
      const member = (_: unknown, i: number) =>
        child(duckdb.struct_type_child_type(type, i), duckdb.struct_type_child_name(type, i))
      return { id, children: Array.from({ length: duckdb.struct_type_child_count(type) }, member) }
    }
    default:
      return { id, children: [] }
  }
}

/** How many bytes DuckDB gives each value of a decimal type. */
export function decimalWidth(precision: number): 2 | 4 | 8 | 16 {
  return precision <= 4 ? 2 : precision <= 9 ? 4 : precision <= 18 ? 8 : 16
}
