import { svgSource } from '../directives'
import { nameOf, type Note, type Paragraph } from '../note'
import type { Output } from '../output'
import { outputText } from '../output-text'
import { parsePrefix } from '../prefix'
import type { Fields } from './fields'
import { OWN_MIME } from './jupyter-read'
import { tableHtml } from './report-table'
import { noteSettings, paragraphSettings } from './settings'

export function jupyterNotebook(note: Note): Fields {
  return {
    cells: note.paragraphs.map(cellOf),
    metadata: {
      title: nameOf(note.path),
      kernelspec: { name: 'gondola', display_name: 'Gondola', language: 'typescript' },
      language_info: { name: 'typescript', file_extension: '.ts' },
      gondola: noteSettings(note),
    },
    nbformat: 4,
    nbformat_minor: 4,
  }
}

function cellOf(paragraph: Paragraph): Fields {
  const { text, outputs } = paragraph
  const gondola = paragraphSettings(paragraph)
  const { language, start } = parsePrefix(text)
  // A Markdown cell has no outputs, and an imported one may have some that its source does not give.
  if (language === 'md' && outputs.every(({ kind }) => kind === 'markdown')) {
    const body = text.slice(start).replace(/^[ \t]*\n?/, '')
    const prefix = text.slice(0, text.length - body.length)
    return { cell_type: 'markdown', metadata: { gondola: { ...gondola, prefix } }, source: linesOf(body) }
  }
  const cell = { cell_type: 'code', metadata: { gondola }, execution_count: null }
  return { ...cell, source: linesOf(text), outputs: outputs.map(outputOf) }
}

function outputOf(output: Output): Fields {
  const text = outputText(output)
  if (output.kind === 'text') return { output_type: 'stream', name: 'stdout', text: linesOf(text) }
  const rich = richData(output)
  const whole = output.kind === 'image' || output.kind === 'html'
  const own = whole ? {} : { [OWN_MIME]: { ...output, handle: undefined } }
  return { output_type: 'display_data', metadata: {}, data: { 'text/plain': linesOf(text), ...rich, ...own } }
}

function richData(output: Output): Fields {
  switch (output.kind) {
    case 'table':
      return { 'text/html': tableHtml(output).source }
    case 'html':
      return { 'text/html': output.html }
    case 'markdown':
      return { 'text/markdown': output.source }
    case 'image':
      return { [output.mime]: output.mime === 'image/svg+xml' ? svgSource(output.base64) : output.base64 }
    default:
      return {}
  }
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? []
}
