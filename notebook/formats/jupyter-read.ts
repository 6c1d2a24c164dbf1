import { outputsOfBundle } from '../mime-bundle'
import { createParagraph, type Note, type Paragraph } from '../note'
import { output, type Output } from '../output'
import { parsePrefix } from '../prefix'
import { fieldsOf, isFields, listOf, textOf, valid, type Fields } from './fields'
import { readNoteSettings, readParagraphSettings } from './settings'

/** The type under which a cell's output holds Gondola's own form of it. */
export const OWN_MIME = 'application/vnd.gondola.output+json'

const CELL_MAGIC = /^%%(?:(sql)|bash|sh)[ \t]*\n/

export function readJupyter(file: Fields): Note {
  const metadata = fieldsOf(file.metadata)
  const language = textOf(fieldsOf(metadata.kernelspec).language) || textOf(fieldsOf(metadata.language_info).name)
  // Before version 4, the cells were in worksheets.
  const cells = listOf(file.cells ?? listOf(file.worksheets).flatMap((sheet) => fieldsOf(sheet).cells))
  return {
    id: '',
    path: textOf(metadata.title) || textOf(metadata.name),
    paragraphs: cells.filter(isFields).map((cell) => readCell(cell, language.toLowerCase() || 'python')),
    ...readNoteSettings(fieldsOf(metadata.gondola)),
  }
}

function readCell(cell: Fields, language: string): Paragraph {
  const source = joined(cell.source ?? cell.input)
  const own = fieldsOf(cell.metadata).gondola
  const settings = readParagraphSettings(own)
  if (cell.cell_type !== 'code') {
    const heading = cell.cell_type === 'heading' ? `${'#'.repeat(Math.min(6, Math.abs(Number(cell.level)) || 1))} ` : ''
    const body = cell.cell_type === 'raw' ? `~~~~\n${source}\n~~~~` : heading + withAttachments(source, cell)
    const text = (textOf(fieldsOf(own).prefix) || '%md\n') + body
    return createParagraph({ ...settings, text, config: { hideCode: own === undefined, ...settings.config } })
  }
  const outputs = listOf(cell.outputs).map(fieldsOf).flatMap(readOutput)
  const failed = outputs.some(({ kind }) => kind === 'error')
  const scala = language === 'scala' && parsePrefix(source).prefix === ''
  return createParagraph({
    ...settings,
    text: withPrefix(source, language),
    config: { scala, ...settings.config },
    status: failed ? 'ERROR' : outputs.length > 0 ? 'FINISHED' : 'READY',
    outputs,
  })
}

/** Zeppelin calls all its exports Scala, and keeps each prefix in the cell, as Gondola does. */
function withPrefix(source: string, language: string): string {
  if (['typescript', 'javascript', 'scala'].includes(language) || source.trim() === '') return source
  const magic = CELL_MAGIC.exec(source)
  if (magic) return `%${magic[1] ?? 'sh'}\n${source.slice(magic[0].length)}`
  if (/^i?python/.test(language)) return `%python\n${source}`
  return `%${language === 'bash' ? 'sh' : language.replace(/\W/g, '')}\n${source}`
}

function withAttachments(source: string, cell: Fields): string {
  return source.replace(/\(attachment:([^)\s]+)/g, (whole, name: string) => {
    const [image] = Object.entries(fieldsOf(fieldsOf(cell.attachments)[name]))
    return image ? `(data:${image[0]};base64,${joined(image[1]).replace(/\s/g, '')}` : whole
  })
}

function readOutput(stored: Fields): Output[] {
  if (stored.output_type === 'stream') return [{ kind: 'text', text: joined(stored.text) }]
  if (stored.output_type === 'error' || stored.output_type === 'pyerr') {
    const message = [stored.ename, stored.evalue].map(textOf).filter(Boolean).join(': ')
    return [{ kind: 'error', message }]
  }
  const old = { 'text/plain': stored.text, 'text/html': stored.html, 'image/png': stored.png }
  const data: Fields = isFields(stored.data) ? stored.data : old
  const own = valid(output, data[OWN_MIME])
  if (own.length > 0) return own
  const shown = outputsOfBundle(Object.fromEntries(Object.entries(data).map(([mime, value]) => [mime, joined(value)])))
  if (shown.length > 0) return shown
  const [other] = Object.entries(fieldsOf(stored.data))
  return other ? [{ kind: 'foreign', type: other[0], data: joined(other[1]) || JSON.stringify(other[1]) }] : []
}

/** Jupyter keeps text as one string or as a list of lines. */
function joined(value: unknown): string {
  return Array.isArray(value) ? value.map(textOf).join('') : textOf(value)
}
