// A regular line is one that DuckDB's reader and Spark's read alike. One expression can tell, for a whole line.
import { csvDialect } from '../../plan/csv-line'
import { flag, type Spelling } from '../../plan/options'
import type { DataFile, Options } from '../../plan/source'
import { duckdbType, type HostFunction, identifier, type Sql, sql } from '../../plan/sql-text'
import { timeZone, toInstant } from '../../plan/time-zone'
import { type DataType, STRING, TIMESTAMP_NTZ } from '../../plan/types'
import { filePaths } from '../duckdb-files'
import type { NativeRead, Scan } from '../format'
import { totalSize } from '../splits'
import { canCutLines } from '../text/lines'

const quoted = (text: string): string =>
  text.replace(/[^\w]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)

const DAY = String.raw`[12]\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)`
const LEAP_DAY = String.raw`(?:19(?:0[48]|[2468][048]|[13579][26])|20(?:[02468][048]|[13579][26]))-02-29`
const DATE = `(?:${DAY}|${LEAP_DAY})`
const TIMESTAMP = String.raw`${DATE}(?:[ T](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?)?`

/** Spellings that are certain to be values of a type. */
function spellingsOf(type: DataType, { options }: Spelling): string {
  switch (type.kind) {
    case 'tinyint':
      return String.raw`-?(?:\d\d?|1[01]\d)`
    case 'smallint':
      return String.raw`-?[12]?\d{1,4}`
    case 'int':
      return String.raw`-?(?:\d{1,9}|1\d{9}|20\d{8}|21[0-3]\d{7})`
    case 'bigint':
      return String.raw`-?(?:\d{1,18}|[1-8]\d{18})`
    case 'float':
    case 'double':
      return String.raw`-?\d{1,25}(?:\.\d+)?(?:[eE](?:-\d\d?|\+?\d))?`
    case 'decimal':
      return String.raw`-?${type.precision > type.scale ? `\\d{1,${type.precision - type.scale}}` : '0'}${type.scale > 0 ? `(?:\\.\\d{1,${type.scale}})?` : ''}`
    case 'boolean':
      return 'true|false|TRUE|FALSE|True|False'
    case 'date':
      return options.dateformat === undefined ? DATE : '(?!)'
    case 'timestamp':
    case 'timestamp_ntz':
      return options.timestampformat === undefined && options.timestampntzformat === undefined ? TIMESTAMP : '(?!)'
    default:
      return '(?!)'
  }
}

const WIDEST = 500
export const LONGEST_LINE = 250_000
/** Smaller than DuckDB's own, of which it holds several for each thread. */
const BUFFER_BYTES = 4_000_000
const SMALLEST_BUFFER = 32_768

function hasRegularDialect({ options }: Spelling): boolean {
  const { separator, quote, escape, trimStart, trimEnd } = csvDialect(options)
  const odd = ['comment', 'linesep', 'emptyvalue', 'locale', 'nanvalue', 'positiveinf', 'negativeinf'].some(
    (name) => name in options,
  )
  const nullText = options.nullvalue ?? ''
  const isNullPlain = !nullText.includes(separator) && !/["\\]/.test(nullText)
  return (
    /^[,;|\t]$/.test(separator) &&
    quote === '"' &&
    /^["\\]$/.test(escape) &&
    !trimStart &&
    !trimEnd &&
    !odd &&
    isNullPlain
  )
}

export function isPlainUtf8(file: DataFile, options: Options): boolean {
  return /^utf-?8$/i.test(options.encoding ?? options.charset ?? 'utf8') && canCutLines(file, options)
}

/** Matches a line that is regular and has only values of these types. Undefined if no line can be. */
export function regularLinePattern(types: readonly DataType[], spelling: Spelling): string | undefined {
  if (!hasRegularDialect(spelling) || types.length > WIDEST) return undefined
  const { options } = spelling
  const separator = quoted(csvDialect(options).separator)
  const nullText = options.nullvalue ? quoted(options.nullvalue) : undefined
  // With another spelling for null, `""` is an empty string to Spark and null to DuckDB.
  const inQuotes = String.raw`"(?:[^"\\\n\0\ufffd]|"")${nullText ? '+' : '*'}"`
  const fieldOf = (type: DataType): string => {
    if (type.kind === 'string') return String.raw`(?:[^"${separator}\0\ufffd]*|${inQuotes})`
    const value = `(?:${spellingsOf(type, spelling)}${nullText ? `|${nullText}` : ''})`
    return `(?:${value}|"${value}${nullText ? '' : '?'}"|)`
  }
  return types.map(fieldOf).join(separator)
}

export function regularLineTest(
  types: readonly DataType[],
  spelling: Spelling,
): ((line: string) => boolean) | undefined {
  const source = regularLinePattern(types, spelling)
  if (source === undefined) return undefined
  const pattern = new RegExp(`^${source}$`)
  return (line) => line.length < LONGEST_LINE && pattern.test(line)
}

export const isRegularHeader = (line: string, width: number, spelling: Spelling): boolean =>
  regularLineTest(new Array(width).fill(STRING), { ...spelling, options: { ...spelling.options, nullvalue: '' } })?.(
    line,
  ) ?? false

const TO_INSTANT: HostFunction = {
  name: 'csv_instant',
  args: [TIMESTAMP_NTZ, STRING],
  returns: TIMESTAMP_NTZ,
  evaluate: ([local, zone]) => (local === null ? null : toInstant(local as bigint, timeZone(zone as string))),
}

/** DuckDB's reader, for files whose every line is regular. */
export function nativeCsv(
  files: readonly DataFile[],
  { fields, columns, options, zone }: Scan,
): NativeRead | undefined {
  if (fields.length < 2) return undefined
  const written = options.timezone ?? zone
  const select = (place: number): Sql => {
    const column = identifier(`field${place}`)
    const isLocal = fields[place].type.kind === 'timestamp' && !/^(Etc\/)?(UTC|GMT)$/.test(written)
    return isLocal ? sql`csv_instant(${column}, ${written})` : column
  }
  const types = fields.map(({ type }, i) => sql`${`field${i}`}: ${duckdbType(type).text}`)
  const nulls = [...new Set(['', options.nullvalue ?? ''])].map((text) => sql`${text}`)
  const buffer = Math.min(BUFFER_BYTES, Math.max(SMALLEST_BUFFER, totalSize(files) + 1024))
  return {
    columns: columns.map(select),
    functions: [TO_INSTANT],
    from: sql`read_csv(${filePaths(files)}, auto_detect = false, hive_partitioning = false, strict_mode = false,
      header = ${flag(options, 'header')}, delim = ${csvDialect(options).separator}, quote = '"', escape = '"',
      buffer_size = ${buffer}, max_line_size = ${Math.min(buffer, 4 * LONGEST_LINE)}, nullstr = [${nulls}], columns = {${types}})`,
  }
}
