import { familyOf } from '../../notebook/cells'
import type { TextRow } from '../../notebook/packed-rows'
import type { TableColumn } from '../../notebook/table'

const FORMULA = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r\n]/
/** Most cells need neither an apostrophe nor quotes, and one test tells so. */
const PLAIN = /^\w[^",;\t\r\n]*$/

/** CSV or TSV, with the BOM that tells Excel it is UTF-8. NULL is an empty field, and an empty string is `""`. */
export async function* delimitedFile(
  columns: TableColumn[],
  batches: AsyncIterable<TextRow[]> | Iterable<TextRow[]>,
  separator: string,
): AsyncGenerator<Uint8Array> {
  const numeric = columns.map(({ type }) => familyOf(type) === 'number')
  const field = (text: string | null, isNumber = false): string => {
    if (text === null) return ''
    if (PLAIN.test(text)) return text
    // The apostrophe makes a spreadsheet take the cell as text.
    const safe = FORMULA.test(text) && !(isNumber && !Number.isNaN(Number(text))) ? `'${text}` : text
    // A spreadsheet may split on any of these, whichever the file was written with.
    return safe === '' || /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
  }
  yield Buffer.from(`\ufeff${columns.map(({ name }) => field(name)).join(separator)}\r\n`)
  for await (const rows of batches) {
    let lines = ''
    for (const row of rows) {
      for (let at = 0; at < row.length; at++) lines += (at > 0 ? separator : '') + field(row[at], numeric[at])
      lines += '\r\n'
    }
    yield Buffer.from(lines)
  }
}
