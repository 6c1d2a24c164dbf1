import { cellText } from './cells'
import type { TableOutput } from './table'

const GUESSES = [
  { type: 'bigint', pattern: /^-?(0|[1-9]\d{0,17})$/ },
  { type: 'double', pattern: /^(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|NaN|-?Infinity)$/ },
  { type: 'date', pattern: /^\d{4}-\d\d-\d\d$/ },
  { type: 'timestamp', pattern: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?$/ },
]

/** Zeppelin's table text: a header line, then rows, with tabs between cells and no quoting. */
export function tableText({ columns, rows }: Pick<TableOutput, 'columns' | 'rows'>): string {
  const lines = [columns.map(({ name }) => name), ...rows.map((row) => row.map((value) => cellText(value) ?? 'null'))]
  return lines.map((cells) => `${cells.map((text) => text.replace(/[\t\n\r]/g, ' ')).join('\t')}\n`).join('')
}

/** Reads Zeppelin's table text. It has no types, so they are guessed, and it spells NULL as `null`. */
export function parseTableText(text: string): TableOutput {
  const [header, ...lines] = text.replace(/\r?\n$/, '').split(/\r?\n/)
  const comment = lines.findIndex((line, at) => at > 0 && (line === '' || line.includes('<!--TABLE_COMMENT-->')))
  const cells = (comment < 0 ? lines : lines.slice(0, comment)).map((line) => line.split('\t'))
  const names = header.split('\t')
  const width = cells.reduce((most, row) => Math.max(most, row.length), names.length)
  const rows = cells.map((row) =>
    Array.from({ length: width }, (_, at) => (row[at] === 'null' ? null : (row[at] ?? null))),
  )
  const columns = Array.from({ length: width }, (_, at) => {
    const values = rows.map((row) => row[at]).filter((value) => value !== null)
    const guess = values.length > 0 && GUESSES.find(({ pattern }) => values.every((value) => pattern.test(value)))
    return { name: names[at] ?? '', type: guess ? guess.type : 'string' }
  })
  return { kind: 'table', columns, rows, truncated: false }
}
