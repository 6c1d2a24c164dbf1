// Notes, tables and data, in and out as files.
import { Readable } from 'node:stream'
import { z } from 'zod'
import { FormatError } from '../../notebook/formats/fields'
import { NOTE_FORMATS, type NoteFormat } from '../../notebook/formats/format'
import { readNote } from '../../notebook/formats/read-note'
import { writeNote } from '../../notebook/formats/write-note'
import { nameOf } from '../../notebook/note'
import { downloadFormat, tableView, type DownloadFormat } from '../../notebook/table'
import { tableFile } from '../downloads/table-file'
import { saveFile } from '../files/working-folder'
import { workingFolderOf } from '../operations/files'
import type { Call, NoteCall } from '../operations/operation'
import { parse } from '../operations/perform'
import { tableAt } from '../operations/results'
import { Refusal } from '../refusal'
import { paragraphIn } from './paragraph-routes'
import { bodyOf, parseJson, readBytes, route, type Http, type Route } from './route'

const MIME_TYPES: Record<NoteFormat | DownloadFormat, string> = {
  zpln: 'application/json',
  ipynb: 'application/x-ipynb+json',
  md: 'text/markdown; charset=utf-8',
  html: 'text/html; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  parquet: 'application/vnd.apache.parquet',
}

function attachment(body: BodyInit, name: string, format: keyof typeof MIME_TYPES): Response {
  const file = `${name.slice(0, 120).replace(/[\p{C}\\/:*?"<>|]/gu, '_')}.${format}`
  const encoded = encodeURIComponent(file).replace(/['()]/g, (found) => `%${found.charCodeAt(0).toString(16)}`)
  const disposition = `attachment; filename="${file.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${encoded}`
  return new Response(body, { headers: { 'content-type': MIME_TYPES[format], 'content-disposition': disposition } })
}

async function importNote({ library, user, settings: { limits } }: Call, http: Http): Promise<string> {
  const bytes = await readBytes(http, limits.importedNote)
  try {
    const note = readNote(bytes, http.req.query('fileName') ?? '', limits)
    const path = http.req.query('notePath') || undefined
    // A path that ends with a slash names the folder to import into.
    if (path?.endsWith('/')) return await library.create(user.id, { ...note, path: path + nameOf(note.path) })
    return await library.create(user.id, note, path)
  } catch (error) {
    throw error instanceof FormatError ? new Refusal('invalid', error.message) : error
  }
}

async function* whileAllowed(chunks: AsyncIterable<Uint8Array>, http: Http): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    await http.var.recheck?.()
    yield chunk
  }
}

async function download(call: NoteCall, http: Http): Promise<Response> {
  const { live } = call
  const query = z.object({
    format: downloadFormat,
    output: z.coerce.number().int().optional(),
    view: z.string().default(''),
  })
  const { format, output, view } = parse(query, http.req.query())
  const { id: paragraphId, title, outputs } = paragraphIn(call, http)
  const table = tableAt(live, {
    paragraphId,
    output:
      output ??
      Math.max(
        0,
        outputs.findIndex(({ kind }) => kind === 'table'),
      ),
  })
  const chunks = await tableFile(live, table, parseJson(view, tableView), format)
  return attachment(
    Readable.toWeb(Readable.from(whileAllowed(chunks, http), { objectMode: false })) as ReadableStream,
    title || nameOf(live.note.path),
    format,
  )
}

export const fileRoutes: Route[] = [
  route('POST /api/notebook/import', 'user', importNote),
  route('GET /api/notebook/export/:noteId', 'reader', ({ live }) => writeNote(live.note, 'zpln')),

  route('GET /api/notebook/:noteId/file', 'reader', ({ live: { note } }, http) => {
    const { format, code } = parse(
      z.object({ format: z.enum(NOTE_FORMATS), code: z.stringbool().default(true) }),
      http.req.query(),
    )
    return attachment(writeNote(note, format, { code }), nameOf(note.path), format)
  }),

  route('PUT /api/notebook/:noteId/files', 'writer', (call, http) => {
    const { path, overwrite } = parse(
      z.object({ path: z.string(), overwrite: z.stringbool().default(false) }),
      http.req.query(),
    )
    return saveFile(workingFolderOf(call), path, bodyOf(http, call.settings.limits.upload), overwrite)
  }),

  route('GET /api/notebook/:noteId/paragraph/:paragraphId/download', 'reader', download),
]
