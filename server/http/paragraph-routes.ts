// Zeppelin's routes for paragraphs.
import { z } from 'zod'
import { readConfig } from '../../notebook/formats/zeppelin-config'
import { messagesOf } from '../../notebook/formats/zeppelin-results'
import { zeppelinParagraph } from '../../notebook/formats/zeppelin-write'
import { createParagraph, type Paragraph } from '../../notebook/note'
import type { NoteCall } from '../operations/operation'
import { perform } from '../operations/perform'
import { Refusal } from '../refusal'
import { pathPart, readJson, route, type Http, type Route } from './route'

const config = z.record(z.string(), z.unknown())
const contents = z.object({ title: z.string().max(1000).nullish(), text: z.string().nullish() })
export const newParagraph = contents.extend({
  config: config.nullish(),
  index: z.number().int().nonnegative().nullish(),
})

export function paragraphFrom({ title, text, config }: z.infer<typeof newParagraph>): Paragraph {
  return createParagraph({
    title: title ?? '',
    text: text ?? '',
    config: { showTitle: !!title, ...readConfig(config ?? {}, []) },
  })
}

export function paragraphIn({ live }: NoteCall, http: Http): Paragraph {
  return live.paragraph(pathPart(http, 'paragraphId'))
}

const placeOf = (call: NoteCall, http: Http) => ({ noteId: call.live.id, paragraphId: paragraphIn(call, http).id })

/** JSON may spell each character with six. */
const largestBody = ({ settings }: NoteCall): number => 6 * settings.limits.paragraphText + 100_000

async function configure(call: NoteCall, http: Http): Promise<object> {
  const given = await readJson(http, config)
  const { id, outputs } = paragraphIn(call, http)
  const patch = readConfig(
    given,
    outputs.flatMap(messagesOf).map(({ type }) => type),
  )
  call.live.applyTo(id, { type: 'edited', patch: { config: patch } })
  if (patch.charts) {
    const tables = outputs.flatMap(({ kind }, output) => (kind === 'table' ? [output] : []))
    for (const [table, output] of tables.entries()) {
      const settings = patch.charts[table]
      if (settings) await perform(call, 'table:chart', { ...placeOf(call, http), output, settings })
    }
  }
  return zeppelinParagraph(paragraphIn(call, http))
}

export const paragraphRoutes: Route[] = [
  route('POST /api/notebook/:noteId/paragraph', 'writer', async (call, http) => {
    const body = await readJson(http, newParagraph, largestBody(call))
    const paragraph = paragraphFrom(body)
    call.live.insert(body.index ?? Infinity, paragraph)
    return paragraph.id
  }),

  // Zeppelin's client library keeps a note of recent statements with this, and reads the id from `message`.
  route('POST /api/notebook/:noteId/paragraph/next', 'writer', ({ live }, http) => {
    const most = Number(http.req.query('maxParagraph') ?? Infinity)
    const { paragraphs } = live.note
    if (paragraphs.length >= most) {
      const oldest = paragraphs.slice(1).find(({ status }) => ['FINISHED', 'ERROR', 'ABORT'].includes(status))
      if (!oldest) throw new Refusal('conflict', 'The note is full, and none of its paragraphs has ended.')
      live.remove(oldest.id)
    }
    const paragraph = createParagraph()
    live.insert(Infinity, paragraph)
    return http.json({ status: 'OK', message: paragraph.id })
  }),

  route('GET /api/notebook/:noteId/paragraph/:paragraphId', 'reader', (call, http) =>
    zeppelinParagraph(paragraphIn(call, http)),
  ),

  route('DELETE /api/notebook/:noteId/paragraph/:paragraphId', 'writer', (call, http) =>
    perform(call, 'paragraph:remove', placeOf(call, http)),
  ),

  route('PUT /api/notebook/:noteId/paragraph/:paragraphId', 'writer', async (call, http) => {
    const { title, text } = await readJson(http, contents, largestBody(call))
    const { id } = paragraphIn(call, http)
    if (typeof text === 'string') call.live.setText(id, text)
    if (typeof title === 'string') call.live.applyTo(id, { type: 'edited', patch: { title } })
  }),

  route('PUT /api/notebook/:noteId/paragraph/:paragraphId/config', 'writer', configure),

  route('POST /api/notebook/:noteId/paragraph/:paragraphId/move/:index', 'writer', (call, http) =>
    perform(call, 'paragraph:move', { ...placeOf(call, http), index: Number(pathPart(http, 'index')) }),
  ),
]
