import { fieldSql, type Sql, sql, structSql } from '../../plan/sql-text'
import type { DataType } from '../../plan/types'

/** DuckDB puts a NULL inside an array or struct last, and Spark puts it first, so each part gets a flag before it. */
export function sortKeySql(value: Sql, type: DataType, depth = 0): Sql {
  const flagged = (part: Sql, partType: DataType): Sql[] => [
    sql`${part} IS NOT NULL`,
    sortKeySql(part, partType, depth + 1),
  ]
  if (type.kind === 'array') {
    const element = sql`element${depth}`
    return sql`list_transform(${value}, lambda ${element}: ${structSql(flagged(element, type.element))})`
  }
  if (type.kind !== 'struct') return value
  const parts = type.fields.flatMap((field, i) => flagged(fieldSql(value, i), field.type))
  return sql`CASE WHEN ${value} IS NOT NULL THEN ${structSql(parts)} END`
}
