import type { Paragraph } from '../../notebook/note'
import { parsePrefix } from '../../notebook/prefix'

export interface Caption {
  text: string
  kind: 'heading' | 'title' | 'code'
}

/** A line that stands for a paragraph: its title, else its Markdown heading, else the start of its code. */
export function captionOf({ title }: Pick<Paragraph, 'title'>, text: string): Caption {
  if (title) return { text: title, kind: 'title' }
  const { language, start } = parsePrefix(text)
  const body = text.slice(start, start + 2000).trim()
  const heading = language === 'md' && /^#{1,6} +(.+)/m.exec(body)?.[1]
  if (heading) return { text: heading, kind: 'heading' }
  return { text: body.split('\n')[0] || 'Empty', kind: language === 'md' ? 'title' : 'code' }
}
