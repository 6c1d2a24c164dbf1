import type { TextRow } from '../../../notebook/packed-rows'
import type { Cell, TableColumn } from '../../../notebook/table'
import type { Rows } from '../../plan/backend'
import { formatValue } from '../../plan/format-value'
import { jsonWriter } from '../../plan/json-write'
import { type Field, isNested, typeName } from '../../plan/types'
import type { Value } from '../../plan/value'

export const columnsOf = (fields: readonly Field[]): TableColumn[] =>
  fields.map(({ name, type }) => ({ name, type: typeName(type) }))

/** Rows as a table shows them: each value as Spark casts it to string. */
export function cellsOf({ fields, rows, zone }: Rows): Cell[][] {
  const spellers = fields.map(({ type }) => {
    const json = isNested(type) ? jsonWriter(type, { zone, options: { ignorenullfields: 'false' } }) : undefined
    return (value: Value): Cell => {
      if (value === null) return null
      const text = formatValue(value, type, zone)
      return json ? { text, json: json(value) } : text
    }
  })
  return rows.map((row) => spellers.map((spell, i) => spell(row[i])))
}

/** One of the rows, without the JSON of its nested values. */
export const textsOf = (row: readonly Value[], { fields, zone }: Rows): TextRow =>
  fields.map(({ type }, i) => (row[i] === null ? null : formatValue(row[i], type, zone)))
