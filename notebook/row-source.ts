import type { TableColumn } from './table'

/** Control characters mark what no cell's text should be taken for. */
export const NULL_KEY = '\x1e'
export const OTHER_KEY = '\x1d'
export const KEY_SEPARATOR = '\x1f'

/** `count` ranges of equal width. The last one also holds its upper end. */
export interface Bins {
  start: number
  width: number
  count: number
}

/** Gives each row a key to be grouped by. */
export type Dimension =
  /** The cells' texts, joined by `KEY_SEPARATOR`. A key that is not in `keep` becomes `OTHER_KEY`. */
  | { kind: 'labels'; columns: number[]; keep?: string[] }
  /** The number of the cell's bin, or `NULL_KEY` for a cell that is not a finite number. */
  | { kind: 'bins'; column: number; bins: Bins }

/** `count` is of the cells that are not NULL. The rest are over those that are finite numbers. */
export interface Measure {
  count: number
  numbers: number
  sum: number | null
  min: number | null
  max: number | null
}

export interface Group {
  keys: string[]
  rows: number
  measures: Measure[]
}

/** Keeps the `count` largest groups: by the size of the first measure's sum, or by rows. Keys break ties. */
export interface Top {
  count: number
  by: 'sum' | 'rows'
}

export interface ColumnSummary {
  rows: number
  nulls: number
  distinct: number
  min: string | null
  max: string | null
  /** The least and greatest finite number, where there is one. */
  range?: [number, number]
}

/**
 * What charts and profiles need to know of a result. The saved rows answer in the page or the server,
 * and the whole result answers in the kernel, so both are drawn by the same rules.
 */
export interface RowSource {
  columns: TableColumn[]
  summary(column: number): ColumnSummary
  group(dimensions: Dimension[], measured: number[], top?: Top): Group[]
  /** At most `count` rows from all over the result, and how many it has. */
  sample(columns: number[], count: number): { rows: (string | null)[][]; total: number }
}

export function labelOfKey(key: string): string {
  return key === OTHER_KEY ? 'Other' : key.replaceAll(NULL_KEY, 'NULL').replaceAll(KEY_SEPARATOR, ', ')
}

export function keyOf(texts: (string | null)[]): string {
  return texts.map((text) => text ?? NULL_KEY).join(KEY_SEPARATOR)
}
