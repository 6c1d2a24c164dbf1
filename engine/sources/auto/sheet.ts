import type { Options } from '../../plan/source'
import type { Split, Warn } from '../format'

/** A value whose type the file states, as a spreadsheet does. Its text is plain: `1234.5`, `2024-03-04`, `true`. */
export interface TypedCell {
  readonly text: string
}

export type SheetCell = string | TypedCell | null

export interface SheetRow {
  /** Counts from 1. */
  readonly line: number
  readonly cells: SheetCell[]
}

/** Gives the rows of a file that holds a table as people lay one out. */
export type RowReader = (split: Split, options: Options, warn?: Warn) => Iterable<SheetRow>

export const textOf = (cell: SheetCell | undefined): string => (typeof cell === 'string' ? cell : (cell?.text ?? ''))

export const filledCount = ({ cells }: SheetRow): number =>
  cells.reduce((count, cell) => count + Number(cell !== null), 0)

export function tidy(cell: SheetCell): SheetCell {
  if (typeof cell !== 'string') return cell ?? null
  // Fixed-width exports pad with NUL, and macOS stores an accent apart from its letter.
  return (/[^ -~]/.test(cell) ? cell.replace(/\0+$/, '').normalize() : cell).trim() || null
}

/** The rows that are not empty, with no space around their values and no empty cells at their ends. */
export function* tidyRows(rows: Iterable<SheetRow>): Generator<SheetRow> {
  for (const { line, cells } of rows) {
    const tidied = Array.from(cells, tidy)
    while (tidied.at(-1) === null) tidied.pop()
    if (tidied.length > 0) yield { line, cells: tidied }
  }
}
