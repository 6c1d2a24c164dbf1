import { svgImage } from './directives'
import type { Output } from './output'

/** The richest form that a note can show of a value that Jupyter or IPython gives in several MIME types. */
export function outputsOfBundle(bundle: Partial<Record<string, string>>): Output[] {
  for (const mime of ['image/png', 'image/jpeg', 'image/gif'] as const) {
    if (bundle[mime]) return [{ kind: 'image', mime, base64: bundle[mime].replace(/\s/g, '') }]
  }
  if (bundle['image/svg+xml']) return [svgImage(bundle['image/svg+xml'])]
  if (bundle['text/html']) return [{ kind: 'html', html: bundle['text/html'] }]
  const markdown = bundle['text/markdown'] || bundle['text/latex']
  if (markdown) return [{ kind: 'markdown', source: markdown }]
  return bundle['text/plain'] ? [{ kind: 'text', text: bundle['text/plain'] }] : []
}
