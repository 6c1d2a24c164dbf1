import { cellText, familyOf } from '../../notebook/cells'
import type { TableFilter, TableOutput, TableView } from '../../notebook/table'

export const OPERATORS: Readonly<Record<TableFilter['operator'], string>> = {
  contains: 'contains',
  '=': '=',
  '!=': '≠',
  '<': '<',
  '<=': '≤',
  '>': '>',
  '>=': '≥',
  null: 'is NULL',
  'not-null': 'is not NULL',
}

export function takesValue(operator: TableFilter['operator']): boolean {
  return operator !== 'null' && operator !== 'not-null'
}

/** A click on a header goes from ascending to descending to unsorted. With `keepOthers` it adds to the sort. */
export function withNextSort(view: TableView, column: number, keepOthers: boolean): TableView {
  const sort = (view.sort ?? []).filter((key) => keepOthers || key.column === column)
  const at = sort.findIndex((key) => key.column === column)
  if (at < 0) return { ...view, sort: [...sort, { column, descending: false }] }
  return { ...view, sort: sort[at].descending ? sort.toSpliced(at, 1) : sort.with(at, { column, descending: true }) }
}

/** A width in pixels for each column that fits its header and its saved values. */
export function fittingWidths({ columns, rows, truncated }: TableOutput): number[] {
  return columns.map(({ name, type }, at) => {
    const longest = rows.reduce((most, row) => Math.max(most, cellText(row[at] ?? null)?.length ?? 0), 4)
    // Later rows often have longer numbers, and a number that is cut short misleads.
    const spare = truncated ? 4 : 0
    const values = (longest + spare) * (familyOf(type) === 'text' && longest > 12 ? 7.4 : 8.4) + 22
    const header = Math.max(name.length * 7.5 + 16, Math.min(type.length, 16) * 6.5) + 40
    return Math.round(Math.min(380, Math.max(header, values)))
  })
}
