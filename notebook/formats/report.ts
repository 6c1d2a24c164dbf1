import { chartSettingsOf, withCharts } from '../chart-rows'
import { valueOfForm } from '../form-values'
import type { Note, Paragraph } from '../note'
import { outputText } from '../output-text'
import { parsePrefix } from '../prefix'
import { publicNote } from '../public-view'
import { Html, markup } from './html'
import { renderMarkdown } from './render-markdown'
import { chartHtml } from './report-chart'
import { tableHtml } from './report-table'

const PAGE_WIDTH = 1040
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

// eslint-disable-next-line no-control-regex
const COLOUR_CODES = /\x1b\[[\d;]*m/g

const STYLE = new Html(`
:root { color-scheme: light dark; --faint: light-dark(#5f6673, #a0a7b4); --line: light-dark(#e2e5ea, #333842); --well: light-dark(#f6f7f9, #1e2128) }
body { font: 15px/1.55 system-ui, sans-serif; max-width: ${PAGE_WIDTH}px; margin: 0 auto; padding: 24px 16px 64px }
main { display: grid; grid-template-columns: repeat(12, minmax(0, 1fr)); gap: 24px }
section { min-width: 0; overflow-wrap: break-word } section > h2 { font-size: 16px; margin: 0 0 8px }
pre { font: 13px/1.45 ui-monospace, monospace; margin: 0 0 8px; overflow: auto }
pre.code, .prose pre { background: var(--well); padding: 10px 12px; border-radius: 6px }
pre.error { color: light-dark(#b42318, #ff9c92); white-space: pre-wrap }
.rows { max-height: 420px; overflow: auto; border: 1px solid var(--line); border-radius: 6px } .prose { overflow: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums } .rows table { width: 100% }
th, td { text-align: left; padding: 4px 10px; border-bottom: 1px solid var(--line) } .rows td { white-space: pre }
th { position: sticky; top: 0; background: var(--well) } .number { text-align: right }
td i, .notice, summary { color: var(--faint); font-size: 13px }
img, svg { max-width: 100% } iframe { width: 100%; height: 320px; border: 0; background: white; resize: vertical }
figure { margin: 0; text-align: center } svg text { font-size: 12px; fill: var(--faint) } .grid { stroke: var(--line) }
figcaption span { display: inline-block; margin: 0 8px; font-size: 13px }
figcaption b { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px }
.big { display: inline-block; margin: 8px 24px; color: var(--faint) } .big b { display: block; font-size: 40px; color: CanvasText }
@media (max-width: 700px) { main { display: block } section { margin-bottom: 24px } }
`)

/** One HTML file that loads nothing and runs nothing. */
export function writeReport(note: Note, code: boolean): string {
  const { path, paragraphs } = publicNote(note, { hideCode: !code })
  const sections = paragraphs.map((shown, at) => sectionOf(withCharts(shown), formValuesOf(note.paragraphs[at])))
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${path}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${path}</h1>
${code && formValuesOf(note)}
<main>
${sections}</main>
</body>
</html>
`.source
}

/** The code shows a form's default, and the results may come from another value. */
function formValuesOf({ forms, params }: Pick<Note, 'forms' | 'params'>): Html | false {
  const shown = forms.filter(({ kind, hidden }) => kind !== 'password' && !hidden)
  const values = shown.map((form) => `${form.label ?? form.name}: ${valueOfForm(form, params)}`)
  return values.length > 0 && markup`<p class="notice">${values.join(' · ')}</p>`
}

function sectionOf(paragraph: Paragraph, formValues: Html | false): Html | false {
  const { title, text, config, outputs } = paragraph
  const showCode = text.trim() !== '' && !(parsePrefix(text).language === 'md' && outputs.length > 0)
  if (!showCode && outputs.length === 0) return false
  const heading = title !== '' && markup`<h2>${title}</h2>`
  const code = showCode && markup`<pre class="code" tabindex="0">${text.trim()}</pre>${formValues}`
  const shown = outputs.map((_, index) => outputHtml(paragraph, index))
  return markup`<section style="grid-column: span ${config.width}">${heading}${code}${shown}</section>\n`
}

function outputHtml(paragraph: Paragraph, index: number): Html {
  const output = paragraph.outputs[index]
  switch (output.kind) {
    case 'markdown':
      return markup`<div class="prose">${new Html(renderMarkdown(output.source))}</div>`
    case 'html':
      return markup`<iframe title="HTML output" sandbox srcdoc="${output.html}"></iframe>`
    case 'image':
      return markup`<img alt="Image output" src="data:${output.mime};base64,${output.base64}">`
    case 'table': {
      if (!output.chart || !chartSettingsOf(paragraph, index)) return tableHtml(output)
      const width = Math.max(360, Math.round((PAGE_WIDTH * paragraph.config.width) / 12))
      return markup`${chartHtml(output.chart, width)}<details><summary>Rows</summary>${tableHtml(output)}</details>`
    }
    default:
      return markup`<pre class="${output.kind}" tabindex="0">${outputText(output).replace(COLOUR_CODES, '')}</pre>`
  }
}
