import type { Buffer } from 'node:buffer'
import { posix } from 'node:path'
import { SaxesParser } from 'saxes'
import type { DataFile, Options } from '../../plan/source'
import { decoderFor } from '../text/encodings'
import { openZip } from './zip'

type Attributes = Record<string, string>

export interface XmlHandler {
  open?(name: string, attributes: Attributes): void
  /** `text` is what came since the last tag that opened. */
  close?(name: string, text: string): void
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1)

/** Parses a part of a workbook, and pauses after each chunk. Entities of the file's own are never expanded. */
export function* parseXml(chunks: Iterable<Buffer>, { open, close }: XmlHandler): Generator<void> {
  const [parser, decode] = [new SaxesParser(), decoderFor('utf-8')]
  let text = ''
  parser.on('opentag', ({ name, attributes }) => {
    text = ''
    open?.(localName(name), attributes)
  })
  parser.on('text', (more) => (text += more))
  parser.on('cdata', (more) => (text += more))
  parser.on('closetag', ({ name }) => close?.(localName(name), text))
  parser.on('error', () => {
    throw new Error('it is cut short or corrupt: its XML is broken')
  })
  for (const chunk of chunks) yield void parser.write(decode(chunk))
  yield void parser.close()
}

/** XML cannot hold every character, so Excel spells some as `_x000D_`. */
export const unescapeText = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))

/** What a cell's number format says that its number is. `digits` pads a code such as 007. */
export type NumberStyle = { kind: 'number'; digits?: number } | { kind: 'date' | 'time' }

function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return { kind: 'time' }
    return { kind: (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number' }
  }
  const letters = code.replace(/"[^"]*"|\\.|_.|\[(?![hms]+\])[^\]]*\]|general/gi, '')
  if (/[dy]|mmm/i.test(letters)) return { kind: 'date' }
  return /[hs]/i.test(letters)
    ? { kind: 'time' }
    : { kind: 'number', digits: /^00+$/.test(code) ? code.length : undefined }
}

export interface Workbook {
  readonly sheets: readonly { name: string; isHidden: boolean; chunks(): Iterable<Buffer> }[]
  readonly strings: readonly string[]
  readonly styles: readonly NumberStyle[]
  /** Its days count from 1904, as on old Macs. */
  readonly from1904: boolean
}

const MOST_STRING_BYTES = 2 ** 30

export function openWorkbook(file: DataFile, options: Options): Workbook {
  const entry = openZip(file, options)
  const parse = (name: string, handler: XmlHandler): void => {
    const chunks = entry(name)
    if (chunks) Array.from(parseXml(chunks, handler))
  }
  const targets = new Map<string, string>()
  parse('xl/_rels/workbook.xml.rels', {
    open: (name, { Id, Target }) =>
      name === 'Relationship' && targets.set(Id, posix.resolve('/xl', Target ?? '').slice(1)),
  })

  const sheets: Workbook['sheets'][number][] = []
  let from1904 = false
  parse('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= /^(1|true)$/.test(attributes.date1904)
      const target =
        name === 'sheet' && targets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '')
      if (!target || target.includes('chartsheets/')) return
      sheets.push({
        name: attributes.name,
        isHidden: /hidden/i.test(attributes.state ?? ''),
        chunks: () => entry(target) ?? [],
      })
    },
  })
  if (sheets.length === 0) throw new Error('it is a zip file, but not an .xlsx workbook')

  const [codes, styles] = [new Map<string, string>(), [] as NumberStyle[]]
  let isInCellStyles = false
  parse('xl/styles.xml', {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt' && !codes.has(numFmtId)) codes.set(numFmtId, formatCode)
      if (name === 'xf' && isInCellStyles) styles.push(styleOf(Number(numFmtId), codes.get(numFmtId)))
      isInCellStyles ||= name === 'cellXfs'
    },
    close: (name) => (isInCellStyles &&= name !== 'cellXfs'),
  })

  const strings: string[] = []
  let [text, isPhonetic, bytes] = ['', false, 0]
  parse('xl/sharedStrings.xml', {
    open: (name) => (isPhonetic ||= name === 'rPh'),
    close(name, content) {
      if (name === 't' && !isPhonetic) text += content
      if (name === 'rPh') isPhonetic = false
      if (name !== 'si') return
      if ((bytes += 32 + text.length) > MOST_STRING_BYTES) throw new Error('it has more than 1 GiB of distinct text')
      strings.push(unescapeText(text))
      text = ''
    },
  })
  return { sheets, strings, styles, from1904 }
}
