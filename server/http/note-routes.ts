// Zeppelin's routes for whole notes.
import { z } from 'zod'
import { markup } from '../../notebook/formats/html'
import { zeppelinNote } from '../../notebook/formats/zeppelin-write'
import { createParagraph, withUnixLines, type Note } from '../../notebook/note'
import { ROLES, type Role } from '../../notebook/sharing'
import type { SearchHit } from '../../notebook/socket-messages'
import { noSuchNote } from '../access/rights'
import { checkedPath, UNTITLED } from '../notes/paths'
import { textTooLong } from '../notes/shared-text'
import type { Call, NoteCall } from '../operations/operation'
import { perform } from '../operations/perform'
import { membersOf, setRoles } from '../operations/sharing'
import { Refusal } from '../refusal'
import { newParagraph, paragraphFrom } from './paragraph-routes'
import { pathPart, readJson, route, type Http, type Route } from './route'

const optionalText = z.string().max(1000).nullish()

/** Zeppelin took `name` up to 0.12.0, and takes `notePath` since. */
const named = z.object({ name: optionalText, notePath: optionalText })
const pathIn = ({ name, notePath }: z.infer<typeof named>): string | undefined =>
  (notePath ?? name)?.trim() || undefined

const users = z.array(z.string()).nullish()
const permissions = z.object({ owners: users, writers: users, runners: users, readers: users })

const noteJson = (note: Note): object => ({ ...zeppelinNote(note), path: `/${note.path}` })

async function listed({ library, user }: Call): Promise<{ id: string; path: string }[]> {
  return (await library.list(user)).map(({ id, path, trashed }) => ({
    id,
    path: `${trashed ? '/~Trash' : ''}/${path}`,
  }))
}

async function create({ library, user, settings: { limits } }: Call, http: Http): Promise<string> {
  const schema = named.extend({
    addingEmptyParagraph: z.boolean().nullish(),
    paragraphs: z.array(newParagraph).nullish(),
  })
  const body = await readJson(http, schema, limits.importedNote)
  const paragraphs = (body.paragraphs ?? [])
    .map(paragraphFrom)
    .map((one) => ({ ...one, text: withUnixLines(one.text) }))
  if (body.addingEmptyParagraph) paragraphs.push(createParagraph())
  if (paragraphs.length > limits.paragraphs)
    throw new Refusal('limit', `A note may have at most ${limits.paragraphs} paragraphs.`)
  if (paragraphs.some(({ text }) => text.length > limits.paragraphText)) throw textTooLong(limits.paragraphText)
  return library.create(user.id, { path: UNTITLED, paragraphs, forms: [], params: {} }, pathIn(body))
}

async function searchResult(
  { library, user }: Call,
  { noteId, path, paragraphId, title, snippet }: SearchHit,
): Promise<object> {
  const { live } = await library.open(user, noteId, 'reader')
  // Zeppelin's snippet is HTML.
  const parts = snippet.map(({ text, match }) => (match ? markup`<B>${text}</B>` : markup`${text}`))
  return {
    id: paragraphId ? `${noteId}/paragraph/${paragraphId}` : noteId,
    name: path,
    snippet: markup`${parts}`.source,
    text: live.note.paragraphs.find(({ id }) => id === paragraphId)?.text ?? '',
    header: title,
  }
}

/** An empty list means nobody, where in Zeppelin it means everybody. A user in several lists gets the highest role. */
async function setPermissions(call: NoteCall, http: Http): Promise<void> {
  const lists = await readJson(http, permissions)
  const known = await call.accounts.list()
  const roles = new Map<string, Role | null>([...call.live.access.members.keys()].map((id) => [id, null]))
  for (const role of ROLES) {
    for (const email of lists[`${role}s`] ?? []) {
      const user = known.find((one) => (one.email ?? one.name).toLowerCase() === email.toLowerCase())
      if (!user) throw new Refusal('invalid', `No account has the email ${email}.`)
      if (user.id !== call.live.access.ownerId) roles.set(user.id, role)
    }
  }
  await setRoles(call, roles)
}

const noteOf = ({ live }: NoteCall): { noteId: string } => ({ noteId: live.id })
const revisionOf = (call: NoteCall, http: Http) => ({ ...noteOf(call), revisionId: pathPart(http, 'revisionId') })

export const noteRoutes: Route[] = [
  route('GET /api/notebook', 'user', listed),
  route('POST /api/notebook', 'user', create),
  route('GET /api/notebook/capabilities', 'user', () => ({ isRevisionSupported: true })),

  route('GET /api/notebook/search', 'user', async (call, http) => {
    const hits = await perform(call, 'notes:search', { query: http.req.query('q') ?? '' })
    return Promise.all(hits.slice(0, 20).map((hit) => searchResult(call, hit)))
  }),

  route('POST /api/notebook/getByPath', 'user', async (call, http) => {
    const wanted = `/${checkedPath(pathIn(await readJson(http, named)) ?? '')}`
    const found = (await listed(call)).find(({ path }) => path === wanted)
    if (!found) throw noSuchNote()
    return noteJson((await call.library.open(call.user, found.id, 'reader')).live.note)
  }),

  route('GET /api/notebook/:noteId', 'reader', ({ live }) => noteJson(live.note)),
  route('DELETE /api/notebook/:noteId', 'owner', (call) => perform(call, 'note:delete', noteOf(call))),

  route('POST /api/notebook/:noteId', 'reader', async (call, http) => {
    const body = await readJson(http, named.extend({ revisionId: optionalText }))
    const request = { ...noteOf(call), path: pathIn(body), revisionId: body.revisionId || undefined }
    return (await perform(call, 'note:clone', request)).noteId
  }),

  route('PUT /api/notebook/:noteId/rename', 'owner', async (call, http) =>
    perform(call, 'note:rename', { ...noteOf(call), path: pathIn(await readJson(http, named)) ?? '' }),
  ),

  route('PUT /api/notebook/:noteId/clear', 'writer', (call) => perform(call, 'note:clear', noteOf(call))),

  route('GET /api/notebook/:noteId/permissions', 'reader', async (call) => {
    const members = await membersOf(call)
    const holders = (role: Role): string[] =>
      members.filter((one) => one.role === role).map(({ user }) => user.email ?? user.name)
    return Object.fromEntries(ROLES.map((role) => [`${role}s`, holders(role)]))
  }),
  route('PUT /api/notebook/:noteId/permissions', 'owner', setPermissions),

  route('GET /api/notebook/:noteId/revision', 'reader', async (call) => {
    const revisions = await perform(call, 'revisions:list', noteOf(call))
    return revisions.map(({ id, message, createdAt }) => ({ id, message, time: Math.floor(createdAt / 1000) }))
  }),

  route('POST /api/notebook/:noteId/revision', 'writer', async (call, http) => {
    const { commitMessage } = await readJson(http, z.object({ commitMessage: z.string().min(1) }))
    return (await perform(call, 'revision:create', { ...noteOf(call), message: commitMessage })).revisionId
  }),

  route('GET /api/notebook/:noteId/revision/:revisionId', 'reader', async (call, http) =>
    noteJson(await perform(call, 'revision:get', revisionOf(call, http))),
  ),

  route('PUT /api/notebook/:noteId/revision/:revisionId', 'writer', (call, http) =>
    perform(call, 'revision:restore', revisionOf(call, http)),
  ),
]
