// Works out a file's format, encoding and dialect from its first bytes.
import { Buffer } from 'node:buffer'
import { csvDialect, splitCsvLine } from '../../plan/csv-line'
import { JsonParser } from '../../plan/json-parse'
import type { DataFile, Options, ReadSpec } from '../../plan/source'
import { fail } from '../../plan/errors'
import { aboutFile } from '../file-errors'
import type { Warn } from '../format'
import { listFiles } from '../listing'
import { readContents } from '../text/bytes'
import { decoderFor, encodingName, markedEncoding } from '../text/encodings'

const HEAD_BYTES = 4 * 2 ** 20
const SAMPLE_LINES = 300
/** Where two fit equally well, the one that is rarer in ordinary text wins. */
const SEPARATORS = ['\t', ';', '|', ',']

function headOf({ path }: DataFile): { bytes: Buffer; isAll: boolean } {
  const chunks: Buffer[] = []
  let length = 0
  for (const chunk of readContents(path, {})) {
    chunks.push(chunk)
    if ((length += chunk.length) >= HEAD_BYTES) break
  }
  return { bytes: Buffer.concat(chunks), isAll: length < HEAD_BYTES }
}

function binaryFormat(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 16)
  if (start.startsWith('PAR1')) return 'parquet'
  if (start.startsWith('ORC') && bytes.subarray(0, 256).some((byte) => byte < 9)) return 'orc'
  if (start.startsWith('PK\x03\x04')) return 'xlsx'
  if (start.startsWith('\xd0\xcf\x11\xe0'))
    throw new Error('it is an old Excel file, or one with a password. Save it as .xlsx without one')
  if (start.startsWith('SQLite format 3'))
    throw new Error("it is a SQLite database. Read a table with spark.read.jdbc('jdbc:sqlite:PATH', 'TABLE')")
  return undefined
}

function guessEncoding(bytes: Buffer, path: string, warn: Warn): string {
  const text = decoderFor('utf-8')(bytes)
  const broken = text.split('\ufffd').length - 1
  // A few stray bytes among good UTF-8 are told of when the lines are read.
  if (broken === 0 || (text.match(/[\u0080-\ufffc]/g)?.length ?? 0) >= broken) return 'utf-8'
  warn(`${path} is not UTF-8, and was read as windows-1252. If its letters look wrong, set the option \`encoding\`.`)
  return 'windows-1252'
}

function parses(text: string, parser = new JsonParser()): boolean {
  try {
    return typeof parser.parse(text) === 'object' && !parser.hasMore
  } catch {
    return false
  }
}

function jsonOptions(text: string, lines: readonly string[], isAll: boolean, path: string): Options | undefined {
  const isNamed = /\.(json|jsonl|ndjson)(\.gz)?$/i.test(path)
  const lenient = { allowcomments: 'true', allowunquotedcontrolchars: 'true' }
  const wholeLines = lines.filter((line) => parses(line)).length
  if (/^\s*[[{]/.test(lines[0]) && parses(lines[0]) && wholeLines * 2 >= lines.length) return lenient
  if (!isNamed && !(/^\s*[[{]/.test(text) && (isAll ? parses(text) : /^\s*(\[\s*)?\{\s*"/.test(text)))) return undefined
  const isOneValue = isAll && parses(text, new JsonParser(lenient))
  const hasRecordLines = !isOneValue && lines.some((line) => line.startsWith('{') && parses(line))
  // One broken value leaves no rows to show, so it is an error that gives its line.
  return hasRecordLines ? lenient : { ...lenient, multiline: 'true', mode: 'FAILFAST' }
}

function dialectOptions(text: string, lines: readonly string[], given: Options): Options {
  const quote =
    given.quote ?? (!text.includes('"') && /(^|[,;\t|])'[^'\n]*'(?=[,;\t|])/m.test(lines.join('\n')) ? "'" : '"')
  // A backslash before a closing quote is the end of a Windows path, and no escape.
  const escape = given.escape ?? (/\\"[^,;\t|\r\n"]/.test(text) ? '\\' : quote)
  const common = { quote, escape, multiline: 'true', ignoreleadingwhitespace: 'true' }
  const fitOf = (sep: string): number => {
    const dialect = csvDialect({ ...common, sep })
    const counts = new Map<number, number>()
    for (const line of lines) {
      const { length } = splitCsvLine(line, dialect)
      counts.set(length, (counts.get(length) ?? 0) + 1)
    }
    const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]
    const isDecimalComma =
      sep === ',' && lines.slice(1).every((line) => /^-?[\d. ]+(,\d+)?$/.test(line)) && !lines[0].includes(',')
    return width > 1 && !isDecimalComma
      ? count + width / 1e6
      : ((lines.length - (counts.get(1) ?? 0)) *
          Number(!isDecimalComma && splitCsvLine(lines[0], dialect).length > 1)) /
          2
  }
  const fits = SEPARATORS.map(fitOf)
  const best = Math.max(...fits)
  // A file of one column gets a separator that it does not have.
  const found =
    best > 0
      ? SEPARATORS[fits.findIndex((fit) => Math.floor(fit) >= Math.floor(best) && fit > 0)]
      : text.includes(',')
        ? '\x1f'
        : ','
  return { ...common, sep: given.sep ?? given.delimiter ?? /^sep=(.)$/i.exec(lines[0])?.[1] ?? found }
}

function detect(file: DataFile, given: Options, warn: Warn): { format: string; options?: Options } {
  const { bytes, isAll } = headOf(file)
  const format = binaryFormat(bytes)
  if (format) return { format }
  const named = given.encoding ?? given.charset
  const encoding =
    markedEncoding(bytes) ?? (named === undefined ? guessEncoding(bytes, file.path, warn) : encodingName(named))
  const text = decoderFor(encoding)(bytes).replace(/^\ufeff/, '')
  // eslint-disable-next-line no-control-regex -- control characters are what tells binary data from text
  if ((text.slice(0, 4096).match(/[\x01-\x08\x0e-\x1a]/g)?.length ?? 0) > 8)
    throw new Error('it is neither text, Excel, Parquet nor ORC')
  const lines = text
    .split(/\r\n?|\n/, SAMPLE_LINES * 2)
    .filter((line) => line.trim() !== '')
    .slice(0, SAMPLE_LINES)
  if (lines.length === 0) throw new Error('it is empty')
  const json = jsonOptions(text, lines, isAll, file.path)
  if (json) return { format: 'auto-json', options: { encoding, ...json } }
  if (lines.every((line) => /^[+-]?[\d.]+( \d+:\S+)+\s*$/.test(line))) return { format: 'libsvm' }
  if (/^\s*<(\?xml|!doctype|html)/i.test(text))
    throw new Error('it is XML or HTML, which is not read as a table. spark.read.text gives its lines')
  const options = dialectOptions(text, lines, given)
  const hasColumns = lines.filter((line) => line.includes(options.sep)).length * 2 > lines.length
  return !hasColumns && /\.(txt|log|md)(\.gz)?$/i.test(file.path)
    ? { format: 'text', options: { encoding } }
    : { format: 'auto-csv', options: { encoding, ...options } }
}

/** The read that `spark.read.auto` stands for. Options that the user gave go before what was worked out. */
export function detectRead(spec: ReadSpec, warn: Warn): ReadSpec {
  const files = listFiles(spec.paths, spec)
  const file =
    files.find(({ size }) => size > 0) ??
    files[0] ??
    fail('UNABLE_TO_INFER_SCHEMA', `There are no files in ${spec.paths.join(', ')}.`)
  try {
    const { format, options } = detect(file, spec.options, warn)
    return { ...spec, format, options: { ...options, ...spec.options } }
  } catch (error) {
    throw aboutFile(file.path, error)
  }
}
