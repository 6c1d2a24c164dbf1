import { binOf } from './bins'
import { profileOf } from './column-profile'
import { keyOf, NULL_KEY, OTHER_KEY } from './row-source'
import type { ColumnSummary, Dimension, Group, Measure, RowSource, Top } from './row-source'
import { cellText, familyOf, numberOf, type TypeFamily } from './cells'
import type { Cell, ColumnProfile, TableFilter, TableOutput, TableView } from './table'

type Rows = Pick<TableOutput, 'columns' | 'rows'>

/** The saved rows that pass the view's filters, in its order. As in Spark, NULL is the least value. */
export function viewRows({ columns, rows }: Rows, { sort = [], filters = [], search }: TableView): Cell[][] {
  const familyAt = (column: number): TypeFamily => familyOf(columns[column]?.type ?? '')
  const textAt = (row: Cell[], column: number): string | null => cellText(row[column] ?? null)
  const kept = rows.filter(
    (row) =>
      filters.every((filter) => passes(textAt(row, filter.column), filter, familyAt(filter.column))) &&
      (!search || row.some((value) => holds(cellText(value), search))),
  )
  return kept.sort((a, b) => {
    for (const { column, descending } of sort) {
      const order = compare(textAt(a, column), textAt(b, column), familyAt(column))
      if (order !== 0) return descending ? -order : order
    }
    return 0
  })
}

export function profileRows(table: Rows, column: number): ColumnProfile {
  return profileOf(savedRows(table), column)
}

export function savedRows({ columns, rows }: Rows): RowSource {
  const families = columns.map(({ type }) => familyOf(type))
  const text = (row: Cell[], column: number): string | null => cellText(row[column] ?? null)
  const number = (row: Cell[], column: number): number | undefined => numberOf(text(row, column), families[column])

  function summary(column: number): ColumnSummary {
    const texts = rows.map((row) => text(row, column)).filter((value) => value !== null)
    texts.sort((a, b) => compare(a, b, families[column]))
    const { min, max } = measure(rows, column)
    return {
      rows: rows.length,
      nulls: rows.length - texts.length,
      distinct: new Set(texts).size,
      min: texts.at(0) ?? null,
      max: texts.at(-1) ?? null,
      range: min === null || max === null ? undefined : [min, max],
    }
  }

  function measure(members: Cell[][], column: number): Measure {
    const numbers = members.map((row) => number(row, column)).filter((value) => value !== undefined)
    const fold = (step: (a: number, b: number) => number): number | null =>
      numbers.length === 0 ? null : numbers.reduce((a, b) => step(a, b))
    const count = members.filter((row) => text(row, column) !== null).length
    return { count, numbers: numbers.length, sum: fold((a, b) => a + b), min: fold(Math.min), max: fold(Math.max) }
  }

  function keyFunction(dimension: Dimension): (row: Cell[]) => string {
    if (dimension.kind === 'bins') {
      return (row) => {
        const value = number(row, dimension.column)
        return value === undefined ? NULL_KEY : String(binOf(value, dimension.bins))
      }
    }
    const kept = dimension.keep && new Set(dimension.keep)
    return (row) => {
      const key = keyOf(dimension.columns.map((column) => text(row, column)))
      return !kept || kept.has(key) ? key : OTHER_KEY
    }
  }

  function group(dimensions: Dimension[], measured: number[], top?: Top): Group[] {
    const keyFunctions = dimensions.map(keyFunction)
    const found = new Map<string, { keys: string[]; members: Cell[][] }>()
    for (const row of rows) {
      const keys = keyFunctions.map((key) => key(row))
      const id = JSON.stringify(keys)
      const entry = found.get(id) ?? { keys, members: [] }
      entry.members.push(row)
      found.set(id, entry)
    }
    const groups = [...found.values()].map(({ keys, members }) => ({
      keys,
      rows: members.length,
      measures: measured.map((column) => measure(members, column)),
    }))
    if (!top) return groups
    const size = ({ rows, measures }: Group): number => (top.by === 'rows' ? rows : Math.abs(measures[0].sum ?? 0))
    return groups.sort((a, b) => size(b) - size(a) || compare(a.keys[0], b.keys[0], 'text')).slice(0, top.count)
  }

  function sample(picked: number[], count: number): ReturnType<RowSource['sample']> {
    const step = Math.ceil(rows.length / count)
    const some = rows.filter((_, index) => index % step === 0)
    return { rows: some.map((row) => picked.map((column) => text(row, column))), total: rows.length }
  }

  return { columns, summary, group, sample }
}

function holds(text: string | null, part: string): boolean {
  return text !== null && text.toLowerCase().includes(part.toLowerCase())
}

function passes(text: string | null, { operator, value }: TableFilter, family: TypeFamily): boolean {
  if (operator === 'null' || operator === 'not-null') return (text === null) === (operator === 'null')
  if (operator === 'contains') return holds(text, value)
  if (text === null || (family === 'number' && numberOf(value, family) === undefined)) return false
  const order = compare(text, value, family)
  return { '=': !order, '!=': !!order, '<': order < 0, '<=': order <= 0, '>': order > 0, '>=': order >= 0 }[operator]
}

function compare(a: string | null, b: string | null, family: TypeFamily): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null)
  const order = <T>(x: T, y: T): number => (x < y ? -1 : x > y ? 1 : 0)
  if (family === 'time') return order(numberOf(a, family), numberOf(b, family))
  if (family !== 'number') return order(a, b)
  // A double cannot tell large whole numbers apart.
  if (a.length > 15 && /^-?\d+$/.test(a) && /^-?\d+$/.test(b)) return order(BigInt(a), BigInt(b))
  // As in Spark, NaN is greater than every number.
  return order(Number.isNaN(+a), Number.isNaN(+b)) || order(+a, +b)
}
