import type { Batch } from '../../plan/batch'
import { csvDialect, type CsvFields, csvLineSplitter, splitCsvLine } from '../../plan/csv-line'
import { csvValueReader } from '../../plan/csv-values'
import { flag } from '../../plan/options'
import { type Field, typeSql } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { Scan, Split } from '../format'
import { BadRows, corruptColumnOf, modeOf, refuseOnlyCorruptColumn } from '../text/bad-rows'
import { CHUNK_BYTES } from '../text/bytes'
import { wholeLines } from '../text/lines'
import { plainLineReader } from './plain-lines'
import { firstRecords, readRecords } from './records'
import { isPlainUtf8 } from './regular'

/** Columns are matched by place, so a header with other names may mean that they are in another order. */
function checkHeader(
  names: CsvFields,
  fields: readonly Field[],
  { path }: Split,
  { options, warn, facts }: Scan,
): void {
  const expected = (facts as { header?: CsvFields }).header ?? fields.map(({ name }) => name)
  const lower = (list: CsvFields): string[] => list.map((name) => name?.toLowerCase() ?? '')
  const [found, wanted] = [lower(names), lower(expected)]
  if (found.join('\n') === wanted.join('\n')) return
  const problem = `its header is [${names.join(', ')}], but the schema has [${expected.join(', ')}]`
  if (!flag(options, 'enforceSchema', true)) throw new Error(problem)
  const isRenaming =
    found.length === wanted.length && found.every((name, i) => !wanted.includes(name) || wanted[i] === name)
  if (!isRenaming)
    warn(
      `In ${path}, ${problem}. Columns are matched by place. Set the option \`enforceSchema\` to false to make this an error.`,
    )
}

/** Less than this is not worth reading in two ways. */
const FEWEST_PLAIN_BYTES = 4096

/** Plain lines are read as bytes. From the first chunk with any other line, the rest of the split is read as text. */
export function* readCsv(split: Split, scan: Scan): Generator<Batch> {
  refuseOnlyCorruptColumn(scan)
  const { fields, options } = scan
  const badRows = new BadRows(split, scan)
  const head = split.start === 0 ? { ...split, end: 0 } : undefined
  const readPlain =
    split.end - split.start >= FEWEST_PLAIN_BYTES &&
    corruptColumnOf(fields, options) < 0 &&
    isPlainUtf8(split, options) &&
    plainLineReader(scan)
  if (!readPlain || (head && firstRecords(head, options).length === 0))
    return yield* readAsText(split, 0, scan, badRows)
  if (head) yield* readAsText(head, 0, scan, badRows)
  let lines = head ? 1 : 0
  for (const { piece, bytes } of wholeLines(split, CHUNK_BYTES)) {
    const batch = bytes && readPlain(bytes)
    if (!batch) return yield* readAsText({ ...piece, end: split.end }, lines, scan, badRows)
    lines += batch.length
    yield batch
  }
}

function* readAsText(split: Split, linesBefore: number, scan: Scan, badRows: BadRows): Generator<Batch> {
  const { options } = scan
  const dialect = csvDialect(options)
  const corrupt = corruptColumnOf(scan.fields, options)
  const fields = scan.fields.filter((_, place) => place !== corrupt)
  const { nullvalue: nullText = '', emptyvalue: emptyText = '' } = options

  const wanted = scan.columns.map((place) =>
    place === corrupt ? -1 : corrupt >= 0 && place > corrupt ? place - 1 : place,
  )
  // Spark looks only at the columns that a query needs, and counts the fields only when it needs them all.
  const prunes = flag(options, 'columnPruning', !flag(options, 'multiLine'))
  const parsed = prunes ? wanted.filter((place) => place >= 0) : fields.map((_, place) => place)
  const readers = fields.map(({ type }) => csvValueReader(type, scan))
  const splitLine = csvLineSplitter(dialect, parsed)
  const values = new Array<Value>(fields.length).fill(null)
  const countsFields = new Set(parsed).size === fields.length
  const isLenient = modeOf(options) !== 'FAILFAST' && modeOf(options) !== 'DROPMALFORMED'

  let awaitsHeader = split.start === 0 && flag(options, 'header')
  for (const { texts, lines } of readRecords(split, scan)) {
    if (awaitsHeader) checkHeader(splitCsvLine(texts[0], dialect), fields, split, scan)
    const first = Number(awaitsHeader)
    awaitsHeader = false
    const columns: Value[][] = wanted.map(() => [])
    let length = parsed.length === 0 ? texts.length - first : 0
    for (let row = first; row < texts.length && parsed.length > 0; row++) {
      const cells = splitLine(texts[row])
      let problem: string | undefined
      for (const place of parsed) {
        const cell = cells[place] === '' ? emptyText : (cells[place] ?? null)
        const value = cell === null || cell === nullText ? null : readers[place](cell)
        if (value === undefined)
          problem ??= `'${cell!.slice(0, 60)}' in \`${fields[place].name}\` is not ${typeSql(fields[place].type)}`
        values[place] = value ?? null
      }
      if (cells.length !== fields.length) {
        const advice = cells.isOpen
          ? ', and a quote is still open (for line breaks in values, set the option `multiLine`)'
          : ''
        const miscount = `there are ${cells.length} fields and not ${fields.length}${advice}`
        if (countsFields) problem = miscount
        else if (isLenient) badRows.keeps(linesBefore + lines[row], miscount)
      }
      if (problem !== undefined && !badRows.keeps(linesBefore + lines[row], problem)) continue
      for (let i = 0; i < wanted.length; i++)
        columns[i].push(wanted[i] >= 0 ? values[wanted[i]] : problem === undefined ? null : texts[row])
      length++
    }
    yield { length, columns }
  }
}
