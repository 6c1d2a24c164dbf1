// DuckDB and Spark read a few of Parquet's older layouts differently. The file's own schema tells which is which.
import { sql, type Sql } from '../../plan/sql-text'
import { BOOLEAN, INT, STRING } from '../../plan/types'
import type { DuckdbType, EngineServices } from '../format'

/** A timestamp in Impala's old form, which is an instant. */
export const INT96 = 'INT96'
/** A struct of one field, which DuckDB gives as that field's bare value. */
export const UNWRAPPED = 'UNWRAPPED'

interface SchemaNode {
  readonly name: string
  readonly physical: string | null
  readonly converted: string | null
  readonly hasLogicalType: boolean
  readonly isRepeated: boolean
  readonly children: readonly SchemaNode[]
}

function elementOf(list: SchemaNode): SchemaNode {
  if (list.isRepeated && list.converted !== 'LIST') return { ...list, isRepeated: false }
  const [repeated] = list.children
  const isElement =
    repeated.children.length !== 1 || repeated.name === 'array' || repeated.name === `${list.name}_tuple`
  return isElement ? { ...repeated, isRepeated: false } : repeated.children[0]
}

function corrected(type: DuckdbType, node: SchemaNode | undefined): DuckdbType {
  if (!node) return type
  const withChildren = (nodeOf: (name: string, place: number) => SchemaNode | undefined): DuckdbType => ({
    ...type,
    children: type.children.map(({ name, type: inner }, place) => ({
      name,
      type: corrected(inner, nodeOf(name, place)),
    })),
  })
  const [only] = node.children
  const isStructOfOne = !node.isRepeated && node.children.length === 1 && !node.converted && !node.hasLogicalType
  if (isStructOfOne && type.children[0]?.name !== only.name) {
    return { id: UNWRAPPED, children: [{ name: only.name, type: corrected(type, only) }] }
  }
  if (type.id === 'LIST') return withChildren(() => elementOf(node))
  if (type.id === 'MAP') return withChildren((_, place) => only?.children[place])
  if (type.id !== 'TIMESTAMP') return withChildren((name) => node.children.find((child) => child.name === name))
  return node.physical === INT96
    ? { ...type, id: INT96 }
    : node.hasLogicalType
      ? type
      : { ...type, id: 'TIMESTAMP_UTC' }
}

/** The columns that DuckDB reads from `reader`, corrected by the schema of the file in `path`. */
export async function storedColumns(
  reader: Sql,
  path: Sql,
  { columnsOf, query }: EngineServices,
): Promise<DuckdbType['children']> {
  const columns = await columnsOf(sql`FROM ${reader}`)
  const rows = await query(
    sql`SELECT name, type, converted_type, logical_type IS NOT NULL, repetition_type = 'REPEATED', num_children FROM parquet_schema(${path})`,
    [STRING, STRING, STRING, BOOLEAN, BOOLEAN, INT],
  )
  let next = 0
  const read = (): SchemaNode => {
    const [name, physical, converted, hasLogicalType, isRepeated, count] = rows[next++]
    const children = Array.from({ length: Number(count) }, read)
    return { name, physical, converted, hasLogicalType, isRepeated, children } as SchemaNode
  }
  const { children } = read()
  return columns.map(({ name, type }) => ({
    name,
    type: corrected(
      type,
      children.find((child) => child.name === name),
    ),
  }))
}
