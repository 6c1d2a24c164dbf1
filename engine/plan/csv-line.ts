import { flag, invalidOption } from './options'
import type { Options } from './source'

export interface CsvDialect {
  readonly separator: string
  /** Empty when quoting is off. */
  readonly quote: string
  readonly escape: string
  readonly trimStart: boolean
  readonly trimEnd: boolean
}

function character(options: Options, name: string, fallback: string): string {
  const text = options[name] ?? fallback
  return text === '\0' ? '' : text.length <= 1 ? text : invalidOption(name, text, 'one character')
}

const SPELLED: Record<string, string> = { t: '\t', r: '\r', b: '\b', f: '\f', u0000: '\0' }

/** Spark trims by default when it writes, and not when it reads. */
export function csvDialect(options: Options, trims = false): CsvDialect {
  const given = options.sep ?? options.delimiter ?? ','
  const separator = given.replace(/\\(u0000|.)/g, (_, mark: string) => SPELLED[mark] ?? mark)
  return {
    separator: separator || invalidOption('sep', given, 'at least one character'),
    quote: character(options, 'quote', '"'),
    escape: character(options, 'escape', '\\'),
    trimStart: flag(options, 'ignoreLeadingWhiteSpace', trims),
    trimEnd: flag(options, 'ignoreTrailingWhiteSpace', trims),
  }
}

/** `isOpen` says that the line ended inside quotes. */
export type CsvFields = (string | null)[] & { isOpen?: boolean }

/** Cuts a line into fields. One that is empty and has no quotes is null. */
export function splitCsvLine(line: string, dialect: CsvDialect): CsvFields {
  const { separator, quote, trimStart, trimEnd } = dialect
  const fields: CsvFields = []
  const quoteCode = quote.charCodeAt(0)
  for (let at = 0; ; at += separator.length) {
    if (trimStart) at = skipBlanks(line, at, separator)
    if (line.charCodeAt(at) === quoteCode) at = readQuoted(line, at, dialect, fields)
    else {
      const start = at
      at = endOfField(line, at, separator)
      let end = at
      while (trimEnd && end > start && line.charCodeAt(end - 1) <= 32) end--
      fields.push(end > start ? line.slice(start, end) : null)
    }
    if (at >= line.length) return fields
  }
}

/**
 * Cuts lines as `splitCsvLine` does, but may leave out the fields that are not wanted. The array that it gives is used
 * again for the next line.
 */
export function csvLineSplitter(dialect: CsvDialect, wanted: readonly number[]): (line: string) => CsvFields {
  const { separator, quote, trimStart, trimEnd } = dialect
  if (separator.length > 1 || trimStart || trimEnd) return (line) => splitCsvLine(line, dialect)
  const [separatorCode, quoteCode] = [separator.charCodeAt(0), quote ? quote.charCodeAt(0) : -1]
  const isWanted = new Uint8Array(wanted.reduce((most, place) => Math.max(most, place + 1), 0))
  for (const place of wanted) isWanted[place] = 1
  const fields: CsvFields = []
  return (line) => {
    let count = 0
    for (let at = 0, start = 0; at <= line.length; at++) {
      const code = at < line.length ? line.charCodeAt(at) : separatorCode
      if (code === quoteCode) return splitCsvLine(line, dialect)
      if (code !== separatorCode) continue
      fields[count] = count < isWanted.length && isWanted[count] === 1 && at > start ? line.slice(start, at) : null
      count++
      start = at + 1
    }
    if (fields.length !== count) fields.length = count
    return fields
  }
}

function endOfField(line: string, from: number, separator: string): number {
  const end = line.indexOf(separator, from)
  return end < 0 ? line.length : end
}

function skipBlanks(line: string, at: number, separator: string): number {
  while (line.charCodeAt(at) <= 32 && !line.startsWith(separator, at)) at++
  return at
}

/** Adds the field, and gives where it ends. */
function readQuoted(
  line: string,
  opening: number,
  { separator, quote, escape }: CsvDialect,
  fields: CsvFields,
): number {
  let [text, start] = ['', opening + 1]
  for (let at = start; at < line.length; at++) {
    const mark = line[at]
    if (mark !== quote && mark !== escape) continue
    const next = line[at + 1]
    if (next === quote || (mark === escape && next === escape)) {
      text += line.slice(start, at)
      start = ++at
    } else if (mark === quote) {
      const after = skipBlanks(line, at + 1, separator)
      const end = endOfField(line, after, separator)
      // With more text after the closing quote, the quotes were part of the value.
      fields.push(end === after ? text + line.slice(start, at) : quote + text + line.slice(start, end))
      return end
    }
  }
  fields.push(text + line.slice(start))
  fields.isOpen = true
  return line.length
}

/** Gives the text of a field in a CSV file, in quotes if it needs them. */
export function csvFieldWriter(options: Options): (text: string | null) => string {
  const { separator, quote, escape, trimStart, trimEnd } = csvDialect(options, true)
  const [quoteAll, escapeQuotes] = [flag(options, 'quoteAll'), flag(options, 'escapeQuotes', true)]
  const { nullvalue: nullText = '', emptyvalue: emptyText = quote + quote } = options
  return (value) => {
    if (value === null) return quoteAll ? quote + nullText + quote : nullText
    let [start, end] = [0, value.length]
    while (trimStart && start < end && value.charCodeAt(start) <= 32) start++
    while (trimEnd && end > start && value.charCodeAt(end - 1) <= 32) end--
    const text = value.slice(start, end)
    if (text === '') return emptyText
    const hasQuote = escapeQuotes ? text.includes(quote) : text.startsWith(quote)
    if (!quote || !(quoteAll || hasQuote || text.includes(separator) || /[\r\n]/.test(text))) return text
    const mark = escape || quote
    return (
      quote +
      (mark === quote ? text : text.replaceAll(mark, () => mark + mark)).replaceAll(quote, () => mark + quote) +
      quote
    )
  }
}
