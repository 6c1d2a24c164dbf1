import { familyOf, numberOf } from '../../notebook/cells'
import type { TextRow } from '../../notebook/packed-rows'
import type { TableColumn } from '../../notebook/table'
import { type WriteText, ZipWriter } from './zip-writer'

/** Excel's limits: rows in a sheet below the header, characters in a cell, and digits in a number. */
const [SHEET_ROWS, CELL_LENGTH, DIGITS] = [1_048_575, 32_767, 15]

/** Excel's day number of 1970-01-01, and the first day that it counts rightly, 1900-03-01. */
const [UNIX_DAY, FIRST_DAY] = [25_569, 61]

/** Places in the style sheet's list of cell formats. */
const STYLES = { header: 1, date: 2, timestamp: 3 }

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`
const TYPES = 'application/vnd.openxmlformats-officedocument.spreadsheetml'

const STYLE_SHEET = `<styleSheet ${MAIN}>
<numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/><numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>
<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf/><xf fontId="1" applyFont="1"/><xf numFmtId="164" applyNumberFormat="1"/><xf numFmtId="165" applyNumberFormat="1"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`

/** A workbook, written as the rows come. What does not fit one sheet goes on in the next. Text is never a formula. */
export async function* excelFile(
  columns: TableColumn[],
  batches: AsyncIterable<TextRow[]> | Iterable<TextRow[]>,
  total: number,
  sheetRows = SHEET_ROWS,
): AsyncGenerator<Uint8Array> {
  const zip = new ZipWriter()
  for (const [name, text] of Object.entries(packageFiles(Math.ceil(total / sheetRows) || 1)))
    yield* await zip.open(name)(XML + text, true)

  const cells = columns.map(({ type }) => cellWriter(type))
  const [head, tail] = [XML + sheetHead(columns), '</sheetData></worksheet>']
  let [count, text] = [0, head]
  const openSheet = (): WriteText => zip.open(`xl/worksheets/sheet${count / sheetRows + 1}.xml`)
  let write = openSheet()
  for await (const rows of batches) {
    for (const row of rows) {
      if (count > 0 && count % sheetRows === 0) {
        yield* await write(text + tail, true)
        write = openSheet()
        text = head
      }
      text += '<row>'
      for (let at = 0; at < row.length; at++) text += row[at] === null ? '<c/>' : cells[at](row[at]!)
      text += '</row>'
      count++
    }
    yield* await write(text)
    text = ''
  }
  yield* await write(text + tail, true)
  yield* zip.end()
}

function sheetHead(columns: TableColumn[]): string {
  const frozen =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>'
  const header = columns.map(({ name }) => textCell(name, ` s="${STYLES.header}"`)).join('')
  return `<worksheet ${MAIN}>${frozen}<sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData><row>${header}</row>`
}

function cellWriter(type: string): (text: string) => string {
  const family = familyOf(type)
  if (family === 'boolean') return (text) => `<c t="b"><v>${Number(text === 'true')}</v></c>`
  if (family === 'time') {
    const start = `<c s="${type === 'date' ? STYLES.date : STYLES.timestamp}"><v>`
    return (text) => {
      const day = (numberOf(text, family) ?? -Infinity) / 86_400_000 + UNIX_DAY
      return day < FIRST_DAY ? textCell(text) : `${start}${day}</v></c>`
    }
  }
  if (family !== 'number') return (text) => textCell(text)
  const isExact = type !== 'double' && type !== 'float'
  return (text) => {
    const number = numberOf(text, family)
    // An exact number that Excel would round, such as a long id, stays text.
    const rounded = isExact && text.length > DIGITS && text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length > DIGITS
    return number === undefined || rounded ? textCell(text) : `<c><v>${number}</v></c>`
  }
}

function textCell(text: string, style = ''): string {
  const escaped = (text.length > CELL_LENGTH ? `${text.slice(0, CELL_LENGTH - 1)}…` : text)
    // XML cannot hold control characters. Excel spells them `_x0001_`, and so must have that spelling itself escaped.
    .replace(
      /_(?=x[\da-f]{4}_)|[^\t\n -\ufffd]/gi,
      (found) => `_x${found.charCodeAt(0).toString(16).padStart(4, '0')}_`,
    )
    .replace(/[&<>]/g, (found) => `&#${found.charCodeAt(0)};`)
  return `<c t="inlineStr"${style}><is><t xml:space="preserve">${escaped}</t></is></c>`
}

function packageFiles(sheetCount: number): Record<string, string> {
  const each = (xml: (sheet: number) => string): string =>
    Array.from({ length: sheetCount }, (_, at) => xml(at + 1)).join('')
  const part = (name: string, type: string): string =>
    `<Override PartName="/xl/${name}.xml" ContentType="${TYPES}.${type}+xml"/>`
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}.xml"/>`
  const relations = (list: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>`
  const parts =
    part('workbook', 'sheet.main') + part('styles', 'styles') + each((n) => part(`worksheets/sheet${n}`, 'worksheet'))
  const sheets = each((n) => `<sheet name="Sheet${n}" sheetId="${n}" r:id="s${n}"/>`)
  return {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${parts}</Types>`,
    '_rels/.rels': relations(relation('book', 'officeDocument', 'xl/workbook')),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${sheets}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      relation('styles', 'styles', 'styles') + each((n) => relation(`s${n}`, 'worksheet', `worksheets/sheet${n}`)),
    ),
    'xl/styles.xml': STYLE_SHEET,
  }
}
