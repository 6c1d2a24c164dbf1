import { withCharts } from '../chart-rows'
import { DEFAULT_LIMITS, type Limits } from '../limits'
import { newNoteId, newParagraphId, withUnixLines, type Note, type Paragraph } from '../note'
import { reduceParagraph } from '../paragraph-state'
import { parsePrefix } from '../prefix'
import { fillTemplate } from '../templates/fill'
import { TemplateError } from '../templates/parse'
import { FormatError, isFields } from './fields'
import { readJupyter } from './jupyter-read'
import { readMarkdownFile } from './markdown-file'
import { readZeppelin } from './zeppelin-read'

const DEEPEST = 1000

/** Reads a note in any format. Markdown is known by its file name, and the JSON formats by their shape. */
export function readNote(bytes: Uint8Array, fileName: string, limits: Limits = DEFAULT_LIMITS): Note {
  if (bytes.length > limits.importedNote) {
    throw new FormatError(`The file is over the limit of ${limits.importedNote} bytes for a note.`)
  }
  const text = decode(bytes)
  const note = /\.(md|markdown)$/i.test(fileName) ? readMarkdownFile(withUnixLines(text)) : readJson(text)
  if (note.paragraphs.length > limits.paragraphs) {
    throw new FormatError(`The note has ${note.paragraphs.length} paragraphs. The limit is ${limits.paragraphs}.`)
  }
  const ids = new Set<string>()
  const paragraphs = note.paragraphs.map((paragraph, at) => {
    if (paragraph.text.length > limits.paragraphText) {
      throw new FormatError(`Paragraph ${at + 1} is over the limit of ${limits.paragraphText} characters.`)
    }
    const id = /^[\w-]{1,100}$/.test(paragraph.id) && !ids.has(paragraph.id) ? paragraph.id : newParagraphId()
    ids.add(id)
    const detached = reduceParagraph({ ...paragraph, id, text: withUnixLines(paragraph.text) }, { type: 'detached' })
    return withCharts(withMarkdown(detached, note))
  })
  const path = note.path.trim() || fileName.replace(/^.*[\\/]|\.\w+$/g, '')
  return { ...note, id: note.id || newNoteId(), path, paragraphs }
}

function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1]
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8'
  const text = new TextDecoder(encoding).decode(bytes)
  if (text.trim() === '') throw new FormatError('The file is empty.')
  if (text.includes('\0')) throw new FormatError('The file is not text, so it is not a note.')
  return text
}

function readJson(text: string): Note {
  let file: unknown
  try {
    file = JSON.parse(text)
  } catch (error) {
    throw new FormatError(`The file is not a note, because it is not JSON: ${(error as Error).message}`)
  }
  if (isDeeperThan(file, DEEPEST)) throw new FormatError(`The file is nested deeper than the limit of ${DEEPEST}.`)
  if (isFields(file) && Array.isArray(file.paragraphs)) return readZeppelin(file)
  if (isFields(file) && Array.isArray(file.cells ?? file.worksheets)) return readJupyter(file)
  throw new FormatError('The file is not a note: it has no list of "paragraphs" (Zeppelin) or of "cells" (Jupyter).')
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth === 0 || Object.values(value).some((inner) => isDeeperThan(inner, depth - 1))
}

/** Markdown is drawn from its source: HTML that another program made of it could be shown only in a frame. */
function withMarkdown(paragraph: Paragraph, note: Note): Paragraph {
  const { language, start } = parsePrefix(paragraph.text)
  if (language !== 'md' || paragraph.outputs.some(({ kind }) => kind !== 'html')) return paragraph
  try {
    const { code } = fillTemplate(paragraph.text.slice(start), 'md', { paragraph: paragraph.params, note: note.params })
    return code.trim() === '' ? paragraph : { ...paragraph, outputs: [{ kind: 'markdown', source: code.trim() }] }
  } catch (error) {
    if (error instanceof TemplateError) return paragraph
    throw error
  }
}
