/** `df.show()` and a DataFrame's HTML, which the server draws. */
import { shownCells, showText } from '../../../api/show'
import type { LocalBackend } from '../../../local/local-backend'
import type { Rows } from '../../../plan/backend'
import { rowsOf } from '../../../plan/batch'
import { intConstant } from '../../../plan/build-expression'
import type { Relation } from '../../../plan/relation'
import { STRING } from '../../../plan/types'
import type { Value } from '../../../plan/value'
import { whileRunning } from '../errors'
import { oneValue } from './statistics'

interface Wanted {
  readonly numRows: number
  readonly truncate: number
  readonly vertical?: boolean
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => ENTITIES[mark])

function html(result: Rows, count: number, truncate: number): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>\n`
  const head = line(
    'th',
    result.fields.map(({ name }) => name),
  )
  const body = shownCells(result, count, truncate).map((cells) => line('td', cells))
  const more = result.rows.length > count ? `only showing top ${count} row${count === 1 ? '' : 's'}\n` : ''
  return `<table border='1'>\n${head}${body.join('')}</table>\n${more}`
}

export async function shown(
  input: Relation,
  as: 'text' | 'html',
  wanted: Wanted,
  engine: LocalBackend,
): Promise<Relation> {
  const { numRows, truncate, vertical = false } = wanted
  const count = Math.max(0, Math.min(numRows, 2 ** 31 - 2))
  const { fields, run } = await engine.stream({ kind: 'limit', input, count: intConstant(count + 1) })
  const result = { fields, rows: [] as Value[][], zone: engine.getSetting('spark.sql.session.timeZone')! }
  await whileRunning(() => run(async (batch) => void result.rows.push(...rowsOf(batch))))
  if (as === 'html') return oneValue('html_string', STRING, html(result, count, truncate))
  return oneValue('show_string', STRING, showText(result, count, truncate, vertical))
}
