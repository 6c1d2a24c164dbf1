import { cellText, familyOf } from '../../notebook/cells'
import type { Cell, TableColumn } from '../../notebook/table'

/** `column` counts the columns that are shown. */
export interface Place {
  row: number
  column: number
}

export interface Selection {
  anchor: Place
  head: Place
}

type KeyPress = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey'>

const PAGE_ROWS = 12

export function boundsOf({ anchor, head }: Selection): { top: number; bottom: number; left: number; right: number } {
  return {
    top: Math.min(anchor.row, head.row),
    bottom: Math.max(anchor.row, head.row),
    left: Math.min(anchor.column, head.column),
    right: Math.max(anchor.column, head.column),
  }
}

/** The selection after a key, as in a spreadsheet, or undefined when the key moves nothing. `end` is the last cell. */
export function selectionAfter({ anchor, head }: Selection, press: KeyPress, end: Place): Selection | undefined {
  const far = press.ctrlKey || press.metaKey
  if (far && press.key.toLowerCase() === 'a') return { anchor: end, head: { row: 0, column: 0 } }
  const step = far ? Infinity : 1
  const moves: Record<string, [number, number]> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-PAGE_ROWS, 0],
    PageDown: [PAGE_ROWS, 0],
    Home: [far ? -Infinity : 0, -Infinity],
    End: [far ? Infinity : 0, Infinity],
  }
  const move = moves[press.key]
  if (!move) return undefined
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, value))
  const next = { row: within(head.row + move[0], end.row), column: within(head.column + move[1], end.column) }
  return { anchor: press.shiftKey ? anchor : next, head: next }
}

/** Cells as a spreadsheet pastes them. Text that it would take for a formula gets an apostrophe in front. */
export function clipboardText(columns: TableColumn[], rows: Cell[][], withHeader: boolean): string {
  const field = (text: string, isNumber: boolean): string => {
    const inert = !isNumber && /^[=+\-@\t\r]/.test(text) ? `'${text}` : text
    return /[\t\n\r]|^"/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
  }
  const lines = rows.map((row) =>
    row.map((value, at) => field(cellText(value) ?? '', familyOf(columns[at].type) === 'number')),
  )
  if (withHeader) lines.unshift(columns.map(({ name }) => field(name, false)))
  return lines.map((line) => line.join('\t')).join('\n')
}
