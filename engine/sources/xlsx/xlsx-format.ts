import { formatDate, formatLocalTime } from '../../plan/format-value'
import type { Options } from '../../plan/source'
import type { SheetCell, SheetRow } from '../auto/sheet'
import { sheetFormat } from '../auto/sheet-format'
import type { Format, Split, Warn } from '../format'
import { openWorkbook, parseXml, unescapeText, type Workbook } from './workbook'

const MOST_COLUMNS = 16_384
const DAY_MS = 86_400_000
const LAST_DAY = 2_958_465

function chooseSheet({ sheets }: Workbook, options: Options, warn?: Warn): Workbook['sheets'][number] {
  const names = sheets.map(({ name }) => `'${name}'`).join(', ')
  const wanted = options.sheet
  if (wanted === undefined) {
    const hasCells = ({ chunks }: Workbook['sheets'][number]): boolean => {
      for (const chunk of chunks()) if (/<(\w+:)?(v|is)[ >]/.test(chunk.toString('latin1'))) return true
      return false
    }
    const filled = sheets.filter((sheet) => !sheet.isHidden && hasCells(sheet))
    if (filled.length > 1)
      warn?.(`Read the sheet '${filled[0].name}'. For another of ${names}, set the option \`sheet\`.`)
    return filled[0] ?? sheets[0]
  }
  const found =
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    sheets[/^\d+$/.test(wanted) ? Number(wanted) : -1]
  if (!found) throw new Error(`it has no sheet '${wanted}'. Its sheets are ${names}`)
  return found
}

function numberCell(text: string, style: number, { styles, from1904 }: Workbook): SheetCell {
  const [value, { kind, ...rest }] = [Number(text), styles[style] ?? { kind: 'number' }]
  if (kind === 'number' || !(value >= 0 && value <= LAST_DAY)) {
    if ('digits' in rest && rest.digits && /^\d+$/.test(text)) return text.padStart(rest.digits, '0')
    // Excel shows 15 digits, and stores the noise beyond them.
    return { text: /^-?\d+$/.test(text) ? text : String(Number(value.toPrecision(15))) }
  }
  const millis = Math.round(value * DAY_MS)
  if (kind === 'time') {
    const seconds = Math.round(millis / 1000)
    return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60]
      .map((part) => String(part).padStart(2, '0'))
      .join(':')
  }
  // Excel takes 1900 for a leap year, so its days before March 1900 are one off.
  const since1970 = millis - (from1904 ? 24_107 : value < 61 ? 25_568 : 25_569) * DAY_MS
  return { text: millis % DAY_MS === 0 ? formatDate(since1970 / DAY_MS) : formatLocalTime(BigInt(since1970) * 1000n) }
}

const columnOf = (reference: string): number =>
  [...reference.replace(/\d+$/, '')].reduce((place, letter) => place * 26 + letter.charCodeAt(0) - 64, 0) - 1

function* readRows(split: Split, options: Options, warn?: Warn): Generator<SheetRow> {
  const workbook = openWorkbook(split, options)
  const rows: SheetRow[] = []
  let row: SheetRow = { line: 0, cells: [] }
  let cell = { place: -1, type: '', style: 0, text: '', hasFormula: false }
  let hasWarned = false
  const valueOf = ({ type, text, style }: typeof cell): SheetCell => {
    if (text === '') return null
    if (type === 's') return workbook.strings[Number(text)] ?? null
    if (type === 'b') return { text: String(text === '1') }
    return type === 'n' ? numberCell(text, style, workbook) : unescapeText(text)
  }
  const parsing = parseXml(chooseSheet(workbook, options, warn).chunks(), {
    open(name, { r, t = 'n', s }) {
      if (name === 'row') [row, cell.place] = [{ line: r ? Number(r) : row.line + 1, cells: [] }, -1]
      if (name === 'c')
        cell = { place: r ? columnOf(r) : cell.place + 1, type: t, style: Number(s ?? 0), text: '', hasFormula: false }
      if (name === 'f') cell.hasFormula = true
    },
    close(name, text) {
      if (name === 'v' || name === 't') cell.text += text
      if (name === 'row') rows.push(row)
      if (name !== 'c') return
      if (!(cell.place >= 0 && cell.place < MOST_COLUMNS))
        throw new Error(`row ${row.line} has a cell outside the sheet`)
      if (cell.text !== '') row.cells[cell.place] = valueOf(cell)
      else if (cell.hasFormula && cell.type === 'n' && !hasWarned) {
        hasWarned = true
        warn?.(
          `Row ${row.line} has a formula that was never calculated, and was read as NULL. Open and save the file in a spreadsheet.`,
        )
      }
    },
  })
  while (!parsing.next().done) yield* rows.splice(0)
}

export const xlsx: Format = sheetFormat(readRows)
