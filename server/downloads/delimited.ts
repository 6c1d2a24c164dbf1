import { cellText, familyOf } from '../../notebook/cells'
import type { Cell, TableColumn } from '../../notebook/table'

const FORMULA = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r\n]/

/** CSV or TSV, with the BOM that tells Excel it is UTF-8. NULL is an empty field, and an empty string is `""`. */
export async function* delimitedFile(
  columns: TableColumn[],
  batches: AsyncIterable<Cell[][]>,
  separator: string,
): AsyncGenerator<Uint8Array> {
  const numeric = columns.map(({ type }) => familyOf(type) === 'number')
  const field = (text: string | null, isNumber = false): string => {
    if (text === null) return ''
    // The apostrophe makes a spreadsheet take the cell as text.
    const safe = FORMULA.test(text) && !(isNumber && !Number.isNaN(Number(text))) ? `'${text}` : text
    // A spreadsheet may split on any of these, whichever the file was written with.
    return safe === '' || /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
  }
  yield Buffer.from(`\ufeff${columns.map(({ name }) => field(name)).join(separator)}\r\n`)
  for await (const rows of batches) {
    const lines = rows.map(
      (row) => `${row.map((value, at) => field(cellText(value), numeric[at])).join(separator)}\r\n`,
    )
    yield Buffer.from(lines.join(''))
  }
}
