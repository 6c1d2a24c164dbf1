import { inspect } from 'node:util'
import { type Cell, SAVED_ROWS, type TableColumn, type TableOutput } from '../../notebook/table'
import { DataFrame } from '../api/dataframe'
import type { Rows } from '../plan/backend'
import { formatValue } from '../plan/format-value'
import { jsonWriter } from '../plan/json-write'
import { type Field, isNested, typeName } from '../plan/types'
import type { Value } from '../plan/value'
import type { Kernel } from './kernel'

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

/** Runs a DataFrame for its first rows. The handle leads to all of them. */
export function tableOf(
  frame: DataFrame<unknown>,
  kernel: Kernel,
  handle = kernel.handles.add(frame, kernel.work.run?.paragraphId),
): TableOutput {
  const result = kernel.engine.collect(frame.limit(SAVED_ROWS + 1).relation)
  const rows = cellsOf({ ...result, rows: result.rows.slice(0, SAVED_ROWS) })
  return { kind: 'table', columns: columnsOf(result.fields), rows, truncated: result.rows.length > SAVED_ROWS, handle }
}

/** Shows the value of a paragraph's last expression. A DataFrame is only described: nothing runs until asked. */
export function display(value: unknown, kernel: Kernel): void {
  if (!(value instanceof DataFrame))
    return kernel.print(`${typeof value === 'string' ? value : inspect(value, { depth: 4 })}\n`)
  const columns = columnsOf(kernel.engine.schema(value.relation))
  // A statement such as CREATE VIEW has run already, and has nothing to show.
  if (columns.length > 0)
    kernel.emit({ kind: 'dataframe', columns, handle: kernel.handles.add(value, kernel.work.run?.paragraphId) })
}
