import { createParagraph, nameOf, type Note, type Paragraph } from './note'
import type { Output } from './output'
import type { LinkOptions } from './sharing'

type Shown = Pick<LinkOptions, 'hideCode' | 'paragraphId'>

/** What a link or a report shows of a note. It is built from a list of what may be seen, so nothing else gets in. */
export function publicNote(note: Note, shown: Shown): Note {
  const paragraphs = sharedParagraphs(note, shown).map((paragraph) => publicParagraph(paragraph, shown))
  return { id: note.id, path: nameOf(note.path), paragraphs, forms: [], params: {} }
}

export function sharedParagraphs({ paragraphs }: Note, { paragraphId }: Shown): Paragraph[] {
  return paragraphs.filter(({ id }) => paragraphId === undefined || id === paragraphId)
}

export function publicParagraph(paragraph: Paragraph, shown: Shown): Paragraph {
  const { id, title, text, config, status, startedAt, finishedAt, outputs } = paragraph
  const hideCode = shown.hideCode || config.hideCode
  return createParagraph({
    id,
    title: config.showTitle ? title : '',
    text: hideCode ? '' : text,
    config: { ...config, hideCode, charts: config.hideOutput ? {} : config.charts },
    status,
    startedAt,
    finishedAt,
    outputs: config.hideOutput ? [] : outputs.flatMap((output) => publicOutput(output, hideCode)),
  })
}

function publicOutput(output: Output, hideCode: boolean): Output[] {
  if (output.kind === 'table' || output.kind === 'dataframe') return [{ ...output, handle: undefined }]
  if (!hideCode) return [output]
  // Errors and plans quote the code, and a comment in Markdown is never drawn.
  if (output.kind === 'error') return [{ kind: 'error', message: 'This paragraph failed.' }]
  if (output.kind === 'markdown') return [{ ...output, source: output.source.replace(/<!--[^]*?-->/g, '') }]
  if (output.kind === 'foreign') return [{ ...output, data: '' }]
  return output.kind === 'plan' ? [] : [output]
}
