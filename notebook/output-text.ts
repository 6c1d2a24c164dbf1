import { shownText, type Output, type OutputOf } from './output'
import { tableText } from './table-text'

/** An output for a reader who has only text. */
export function outputText(output: Output): string {
  switch (output.kind) {
    case 'text':
      return shownText(output)
    case 'warning':
      return `Warning: ${output.message.replace(/\s*\n\s*/g, ' ')}\n`
    case 'error':
      return errorText(output)
    case 'markdown':
      return `${output.source.trim()}\n`
    case 'html':
      return `${output.html.trim()}\n`
    case 'image':
      return `[An image, ${output.mime}]\n`
    case 'table':
      return tableText(output)
    case 'dataframe':
      return `[${output.columns.map(({ name, type }) => `${name}: ${type}`).join(', ')}]\n`
    case 'plan':
      return output.tabs.map(({ title, text }) => `== ${title} ==\n${text.trimEnd()}\n`).join('\n')
    case 'estimate':
      return estimateText(output)
    case 'foreign':
      return `[${output.type} output, which Gondola does not draw]\n`
  }
}

export function cutTableNotice({ rows }: OutputOf<'table'>): string {
  return `Only the first ${rows.length.toLocaleString('en-US')} rows of the result are here.`
}

function errorText({ message, line, stack }: OutputOf<'error'>): string {
  const [first, ...rest] = message.trimEnd().split('\n')
  const place = line === undefined || first.includes(`(line ${line})`) ? '' : ` (line ${line})`
  return `${[first + place, ...rest, ...(stack ? [stack.trimEnd()] : [])].join('\n')}\n`
}

function estimateText({ label, status, mean, low, high, confidence }: OutputOf<'estimate'>): string {
  if (status === 'exact') return `${label}: ${mean}\n`
  const interval = `${low ?? '-Infinity'} to ${high ?? 'Infinity'}`
  return `${label}: about ${mean ?? 'unknown'} (${interval}, at confidence ${confidence})\n`
}
