import { cellText, type TableFilter, type TableOutput, type TableView } from '../../notebook/table'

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

/** A width in pixels for each column that fits its header and its first values. */
export function fittingWidths({ columns, rows }: TableOutput): number[] {
  return columns.map(({ name, type }, at) => {
    const longest = Math.max(4, ...rows.slice(0, 200).map((row) => cellText(row[at] ?? null)?.length ?? 0))
    const header = Math.max(name.length * 7.5 + 16, Math.min(type.length, 16) * 6.5)
    return Math.round(Math.min(380, Math.max(header + 40, longest * 7.6 + 24)))
  })
}
