import type { Rows } from '../plan/backend'
import { formatValue } from '../plan/format-value'
import { escapeControls } from '../plan/schema-json'

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0)
const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 3)

function padded(text: string, width: number, toRight = false): string {
  const space = ' '.repeat(width - widthOf(text))
  return toRight ? space + text : text + space
}

function cut(text: string, length: number): string {
  if (length <= 0 || text.length <= length) return text
  return length < 4 ? text.slice(0, length) : `${text.slice(0, length - 3)}...`
}

function grid(names: readonly string[], rows: readonly string[][], toRight: boolean): string[] {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i])]))
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`
  const line = (cells: readonly string[]): string =>
    `|${cells.map((cell, i) => padded(cell, widths[i], toRight)).join('|')}|`
  return [rule, line(names), rule, ...rows.map(line), rule]
}

function records(names: readonly string[], rows: readonly string[][]): string[] {
  const [nameWidth, cellWidth] = [widest(names), widest(rows.flat())]
  return rows.flatMap((row, i) => [
    `-RECORD ${i}`.padEnd(nameWidth + cellWidth + 5, '-'),
    ...row.map((cell, place) => ` ${padded(names[place], nameWidth)} | ${padded(cell, cellWidth)} `),
  ])
}

export function shownCells({ fields, rows, zone }: Rows, count: number, truncate: number): string[][] {
  return rows
    .slice(0, count)
    .map((row) => fields.map(({ type }, i) => cut(escapeControls(formatValue(row[i], type, zone, 'show')), truncate)))
}

/** The text of `show`. A row past `count` says that there are more. */
export function showText({ fields, rows, zone }: Rows, count: number, truncate: number, vertical: boolean): string {
  const names = fields.map(({ name }) => escapeControls(name))
  const cells = shownCells({ fields, rows, zone }, count, truncate)
  if (vertical && cells.length === 0) return '(0 rows)'
  const footer = rows.length > count ? `only showing top ${count} row${count === 1 ? '' : 's'}` : ''
  return [...(vertical ? records(names, cells) : grid(names, cells, truncate > 0)), footer].join('\n')
}
