// Finds the table in a sheet: what lies above it, its header, and what lies below it.
import { flag, wholeNumber } from '../../plan/options'
import type { Options } from '../../plan/source'
import type { Warn } from '../format'
import { filledCount, type SheetCell, type SheetRow, textOf } from './sheet'
import { ALWAYS_MISSING, looksTyped, MISSING_IF_TYPED, plainNumber } from './spellings'

export interface Layout {
  readonly header?: readonly SheetCell[]
  /** The first line that may hold data. */
  readonly firstLine: number
  readonly width: number
}

/** How many rows at the start are looked at, and how many at the end. */
export const [HEAD_ROWS, FOOT_ROWS] = [100, 5]
const MOST_ROWS_ABOVE = 30

const isTyped = (cell: SheetCell | undefined): boolean =>
  Boolean(cell) && (typeof cell !== 'string' || looksTyped(cell))
const isMissing = (cell: SheetCell | undefined): boolean =>
  !cell || ALWAYS_MISSING.test(textOf(cell)) || MISSING_IF_TYPED.test(textOf(cell))
const isAllText = ({ cells }: SheetRow): boolean => !cells.some(isTyped)
const preview = ({ cells }: SheetRow): string => cells.map(textOf).filter(Boolean).join(', ').slice(0, 50)
const linesOf = (rows: readonly SheetRow[]): string =>
  rows.length > 1 ? `lines ${rows[0].line} to ${rows.at(-1)!.line}` : `line ${rows[0].line}`

/** The columns in which nearly all values are numbers, dates or booleans. */
function typedColumns(rows: readonly SheetRow[]): number[] {
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length))
  return Array.from({ length: width }, (_, place) => place).filter((place) => {
    const present = rows.map(({ cells }) => cells[place]).filter((cell) => !isMissing(cell))
    return present.length > 0 && present.filter(isTyped).length >= present.length * 0.8
  })
}

function tableStart(rows: readonly SheetRow[]): number {
  const counts = rows.map(filledCount).sort((a, b) => a - b)
  // Not the very fullest row, which may just be broken.
  const full = counts[Math.floor((counts.length - 1) * (counts.length > 3 ? 0.8 : 1))]
  const isFull = (row: SheetRow): boolean =>
    filledCount(row) + Number(row.cells[0] === null && row.cells[1] !== null) > full * 0.7
  const first = Math.max(0, rows.slice(0, MOST_ROWS_ABOVE).findIndex(isFull))
  const typed = typedColumns(rows.slice(Math.max(first + 1, rows.length >> 1)))
  const namesTypedColumns = (row: SheetRow): boolean =>
    isFull(row) && isAllText(row) && typed.every((place) => !isMissing(row.cells[place]))
  // Above a narrow table, the details of an export are as wide as it. The header is then the last row of names.
  const later = rows.slice(0, Math.min(MOST_ROWS_ABOVE, rows.length - 1)).findLastIndex((row, i) => {
    if (i <= first || typed.length === 0 || !namesTypedColumns(row) || isAllText(rows[i + 1])) return false
    const above = rows[i - 1].cells
    const isUnderGroupNames =
      i === first + 1 &&
      isAllText(rows[first]) &&
      (new Set(above).size < above.length || above.length < row.cells.length)
    return (
      isUnderGroupNames ||
      (row.line > rows[i - 1].line + 1 && rows.slice(0, i).every(({ cells }) => !isTyped(cells[0])))
    )
  })
  return Math.max(first, later)
}

function isHeader([first, ...rest]: readonly SheetRow[], warn: Warn): boolean {
  const typed = typedColumns(rest).filter((place) => first.cells[place])
  if (typed.length === 0) {
    const recurs = first.cells.some((cell, place) => cell && rest.some(({ cells }) => cells[place] === cell))
    if (recurs)
      warn(
        `Line ${first.line} was taken as the header, though some of its values come again below. If it is data, set the option \`header\` to false.`,
      )
    return true
  }
  if (!typed.every((place) => isTyped(first.cells[place]))) return true
  const years = typed.map((place) => Number(textOf(first.cells[place])))
  const areYears =
    years.length > 1 &&
    years.every((year, i) => year >= 1800 && year <= 2200 && Number.isInteger(year) && (i === 0 || year > years[i - 1]))
  warn(
    `Line ${first.line} (${preview(first)}) was taken as ${areYears ? 'the header' : 'data, not as a header'}. To change that, set the option \`header\` to ${!areYears}.`,
  )
  return areYears
}

/** `head` is the first rows that are not empty. */
export function findLayout(head: readonly SheetRow[], options: Options, warn: Warn): Layout {
  const skipped = wholeNumber(options, 'skipRows')
  const start = skipped === undefined && head.length > 0 ? tableStart(head) : 0
  const rows = head.slice(start)
  if (start > 0)
    warn(
      `Left out ${linesOf(head.slice(0, start))} (${preview(head[0])}) as a title above the table. The option \`skipRows\` sets how many lines to skip.`,
    )
  if (rows.length === 0) return { firstLine: 1, width: 0 }
  const [first, second] = rows
  const width = Math.max(...rows.map(({ cells }) => cells.length))
  if (!('header' in options ? flag(options, 'header') : isHeader(rows, warn))) return { firstLine: first.line, width }

  const typed = typedColumns(rows.slice(2))
  const looksLikeUnits =
    second && typed.length > 0 && isAllText(second) && typed.some((place) => !isMissing(second.cells[place]))
  if (!flag(options, 'unitsRow', Boolean(looksLikeUnits)) || !second)
    return { header: first.cells, firstLine: first.line + 1, width }
  if (!('unitsrow' in options))
    warn(
      `Left out line ${second.line} (${preview(second)}) as a row of units. If it is data, set the option \`unitsRow\` to false.`,
    )
  return { header: first.cells, firstLine: second.line + 1, width }
}

const TOTAL = /^(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|totale|totaal|totalt|suma|итого|合计|合計):?$/i

export interface Body {
  readonly rows: number
  /** The fewest cells that any row had filled. */
  readonly fewestFilled: number
  /** The sum of each column's plain numbers. */
  readonly sums: readonly number[]
}

export const numberIn = (cell: SheetCell | undefined): number =>
  Number(plainNumber(textOf(cell), '.') ?? plainNumber(textOf(cell), ',') ?? 0)

/** How many of the last rows are totals or notes, and no part of the table. `body` tells of the rows before them. */
export function findFooter(foot: readonly SheetRow[], body: Body, options: Options, warn: Warn): number {
  const given = wholeNumber(options, 'skipFooter')
  if (given !== undefined) return Math.max(0, given)
  let kept = foot.length
  const isFooter = (row: SheetRow, above: readonly SheetRow[]): boolean => {
    if (body.rows + above.length < 2) return false
    const fewest = Math.min(body.fewestFilled, ...above.filter((one) => filledCount(one) > 1).map(filledCount))
    if (
      filledCount(row) === 1 &&
      isAllText(row) &&
      (textOf(row.cells[0]).startsWith('```') || (fewest > 2 && fewest < Infinity && row.cells.length === 1))
    )
      return true
    const sumOf = (place: number): number =>
      above.reduce((sum, { cells }) => sum + numberIn(cells[place]), body.sums[place] ?? 0)
    const sums = row.cells.filter(
      (cell, place) => numberIn(cell) !== 0 && Math.abs(numberIn(cell) / sumOf(place) - 1) < 1e-6,
    ).length
    return row.cells.some((cell) => TOTAL.test(textOf(cell)))
      ? !above.some(({ cells }) => cells.some((cell) => TOTAL.test(textOf(cell))))
      : sums > 0 && sums === filledCount(row) && sums < fewest && body.rows + above.length > 2
  }
  while (kept > 0 && isFooter(foot[kept - 1], foot.slice(0, kept - 1))) kept--
  const footer = foot.slice(kept)
  if (footer.length > 0)
    warn(
      `Left out ${linesOf(footer)} (${preview(footer[0])}) as totals or notes below the table. To keep all rows, set the option \`skipFooter\` to 0.`,
    )
  return footer.length
}
