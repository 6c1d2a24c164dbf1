import { csvDialect, type CsvFields, csvFieldWriter, splitCsvLine } from '../../plan/csv-line'
import { csvValueWriter, widerCsvType } from '../../plan/csv-values'
import { flag, wholeNumber } from '../../plan/options'
import type { DataFile, Options } from '../../plan/source'
import { type DataType, field, isNested, STRING, VOID } from '../../plan/types'
import { unreadable } from '../file-errors'
import type { Format, Warn } from '../format'
import { whole } from '../splits'
import { corruptColumnOf, refuseTypes } from '../text/bad-rows'
import { canCutLines } from '../text/lines'
import { compressionExtension, lineWriter } from '../text/text-file-writer'
import { readCsv } from './read-csv'
import { firstRecords } from './records'
import { isPlainUtf8, nativeCsv } from './regular'
import { type CsvSurvey, type CsvSurveyRequest, surveyCsv } from './survey'

interface Facts {
  /** The header that the names came from. */
  readonly header?: CsvFields
  /** Known when inference has seen every line, of the files as they were then. */
  readonly regular?: { readonly isRegular: boolean; readonly stamp: string }
}

const MOST_COLUMNS = 20_480
const OTHER_SEPARATORS = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' }

const isUnsupported = (type: DataType): boolean => isNested(type) || type.kind === 'interval'
const stampOf = (files: readonly DataFile[]): string => files.map(({ size, modified }) => `${size}@${modified}`).join()

/** A blank name becomes `_c` and its place, and each repeated name gets its place. */
export function columnNames(header: CsvFields, nullText?: string): string[] {
  const counts = new Map<string | undefined, number>()
  for (const name of header) counts.set(name?.toLowerCase(), (counts.get(name?.toLowerCase()) ?? 0) + 1)
  return header.map((name, i) =>
    !name || name === nullText ? `_c${i}` : counts.get(name.toLowerCase())! > 1 ? `${name}${i}` : name,
  )
}

function warnOfWrongSeparator(path: string, records: readonly string[], options: Options, warn: Warn): void {
  const dialect = csvDialect(options)
  if (splitCsvLine(records[0], dialect).length > 1) return
  for (const [separator, name] of Object.entries(OTHER_SEPARATORS)) {
    const widths = records.slice(0, 20).map((record) => splitCsvLine(record, { ...dialect, separator }).length)
    if (widths.filter((width) => width > 1).length * 2 <= widths.length || separator === dialect.separator) continue
    const spelled = separator === '\t' ? '\\t' : separator
    return warn(
      `${path} was read as one column, but it is full of ${name}. Set the option \`sep\` to '${spelled}', or use spark.read.auto.`,
    )
  }
}

export const csv: Format = {
  async describe({ files, options, schema, zone }, { survey, warn }) {
    if (schema) {
      refuseTypes('CSV', schema, isUnsupported)
      corruptColumnOf(schema, options)
      return { fields: schema, facts: {} }
    }
    let records: string[] = []
    const file = files.find((candidate) => (records = firstRecords(whole(candidate), options)).length > 0)
    if (!file) {
      warn(`${files[0].path} is empty, so the DataFrame has no columns.`)
      return { fields: [], facts: {} }
    }
    warnOfWrongSeparator(file.path, records, options, warn)
    const first = splitCsvLine(records[0], csvDialect(options))
    const most = wholeNumber(options, 'maxColumns') ?? MOST_COLUMNS
    if (first.length > most)
      throw unreadable(file.path, `line 1 has ${first.length} columns, and the option \`maxColumns\` allows ${most}.`)
    const header = flag(options, 'header') ? first : undefined
    const names = columnNames(header ?? first.map(() => null), options.nullvalue)
    if (!flag(options, 'inferSchema'))
      return { fields: names.map((name) => field(name, STRING)), facts: { header } satisfies Facts }

    const request: CsvSurveyRequest = { options, zone, types: names.map(() => VOID), header: header && records[0] }
    const surveys = (await survey(files, request)) as CsvSurvey[]
    const fields = names.map((name, i) => {
      const type = surveys.reduce((wider, { types }) => widerCsvType(wider, types[i], request), VOID)
      return field(name, type.kind === 'void' ? STRING : type)
    })
    const regular = { isRegular: surveys.every(({ isRegular }) => isRegular), stamp: stampOf(files) }
    return { fields, facts: { header, regular } satisfies Facts }
  },

  canSplit: (file, options) => !flag(options, 'multiLine') && canCutLines(file, options),
  survey: (split, request) => surveyCsv(split, request as CsvSurveyRequest),
  read: readCsv,

  native: {
    read: nativeCsv,
    check(files, { fields, options, zone, facts }) {
      if (
        !flag(options, 'enforceSchema', true) ||
        corruptColumnOf(fields, options) >= 0 ||
        !files.every((file) => isPlainUtf8(file, options))
      )
        return false
      const { regular } = facts as Facts
      if (regular?.stamp === stampOf(files)) return regular.isRegular
      const request: CsvSurveyRequest = { options, zone, types: fields.map(({ type }) => type), onlyCheck: true }
      return { request, isRegular: (result) => (result as CsvSurvey).isRegular }
    },
  },

  output: {
    extension({ fields, options }) {
      refuseTypes('CSV', fields, (type) => isUnsupported(type) || type.kind === 'binary' || type.kind === 'void')
      return `.${options.extension ?? 'csv'}${compressionExtension(options)}`
    },
    open(path, write) {
      const { fields, options } = write
      const [quote, { separator }] = [csvFieldWriter(options), csvDialect(options)]
      const spellers = fields.map(({ type }) => csvValueWriter(type, write))
      const header = flag(options, 'header') ? fields.map(({ name }) => quote(name)).join(separator) : undefined
      return lineWriter(
        path,
        options,
        (row) => row.map((value, i) => quote(value === null ? null : spellers[i](value))).join(separator),
        header,
      )
    },
  },
}
