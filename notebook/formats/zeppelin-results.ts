import { svgSource } from '../directives'
import type { Output } from '../output'
import { cutTableNotice, outputText } from '../output-text'
import { markup } from './html'
import { renderMarkdown } from './render-markdown'

/** An item of Zeppelin's `results.msg`. */
export interface Message {
  type: string
  data: string
}

/** An estimate is progress, not a result, so it has no message. A cut table is followed by a warning. */
export function messagesOf(output: Output): Message[] {
  switch (output.kind) {
    case 'estimate':
      return []
    case 'markdown':
      return [{ type: 'HTML', data: `<div class="markdown-body">\n${renderMarkdown(output.source)}\n</div>` }]
    case 'html':
      return [{ type: 'HTML', data: output.html }]
    case 'image':
      if (output.mime === 'image/png') return [{ type: 'IMG', data: output.base64 }]
      if (output.mime === 'image/svg+xml') return [{ type: 'SVG', data: svgSource(output.base64) }]
      return [{ type: 'HTML', data: markup`<img src="data:${output.mime};base64,${output.base64}">`.source }]
    case 'table': {
      const table = { type: 'TABLE', data: output.source ?? outputText(output) }
      return output.truncated ? [table, { type: 'TEXT', data: `Warning: ${cutTableNotice(output)}\n` }] : [table]
    }
    case 'foreign':
      return [{ type: output.type, data: output.data }]
    default:
      return [{ type: 'TEXT', data: outputText(output) }]
  }
}
