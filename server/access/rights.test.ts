import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import * as awareness from 'y-protocols/awareness'
import * as Y from 'yjs'
import { requests } from '../../notebook/socket-messages'
import { ROUTES } from '../http/api'
import { PASSWORD, TestServer } from '../testing/test-server'

// Who is let through, written out here and not read from the server's own tables.
const OWNER = ['owner']
const WRITER = [...OWNER, 'writer']
const RUNNER = [...WRITER, 'runner']
const READER = [...RUNNER, 'reader']
const USER = [...READER, 'stranger', 'admin']
const ADMIN = ['admin']
const EVERYONE = [...USER, 'link', 'nobody']

const chart = { kind: 'bar', keys: ['a'], groups: [], values: [{ column: 'a', aggregate: 'count' }] }

/** Each request is also sent the ids of a new note, of its paragraph, and of its revision, link and comment. */
const SOCKET = {
  'session:get': [USER],
  'notes:list': [USER],
  'notes:search': [USER, { query: 'x' }],
  'note:create': [USER],
  'note:open': [READER],
  'note:close': [READER],
  'note:rename': [OWNER, { path: 'Renamed' }],
  'note:clone': [READER],
  'note:trash': [OWNER],
  'note:restore': [OWNER],
  'note:delete': [OWNER],
  'note:run': [RUNNER],
  'note:cancel': [RUNNER],
  'note:clear': [WRITER],
  'note:params': [RUNNER, { params: {} }],
  'folder:rename': [USER, { from: 'None', to: 'Other' }, 'not-found'],
  'paragraph:add': [WRITER, { index: 0 }],
  'paragraph:clone': [WRITER],
  'paragraph:move': [WRITER, { index: 0 }],
  'paragraph:remove': [WRITER, undefined, 'not-found'],
  'paragraph:undo-remove': [WRITER, undefined, 'not-found'],
  'paragraph:edit': [WRITER, { title: 'Title' }],
  'paragraph:params': [RUNNER, { params: {} }],
  'paragraph:run': [RUNNER],
  'paragraph:cancel': [RUNNER],
  'paragraph:clear': [WRITER],
  'text:update': [WRITER, { update: Y.encodeStateAsUpdate(new Y.Doc()) }],
  'awareness:update': [READER, { update: awareness.encodeAwarenessUpdate({}, [], new Map()) }],
  'files:list': [WRITER, { folder: '' }],
  'files:preview': [WRITER, { path: 'none.csv' }, 'not-found'],
  'kernel:restart': [RUNNER],
  'kernel:inventory': [WRITER],
  'kernel:complete': [WRITER, { code: 'x' }],
  'engine:set': [WRITER, { engine: 'local' }],
  'clusters:list': [USER],
  'cluster:save': [ADMIN, { name: 'One', url: 'sc://localhost' }],
  'cluster:remove': [ADMIN, { name: 'None' }, 'not-found'],
  'cluster:test': [ADMIN, { name: 'None' }, 'not-found'],
  'table:page': [READER, { view: {}, offset: 0, limit: 1 }],
  'table:profile': [READER, { column: 0 }],
  'table:chart': [WRITER, { settings: chart }],
  'dataframe:preview': [RUNNER, undefined, 'stale'],
  'dataframe:plan': [READER, undefined, 'stale'],
  'revisions:list': [READER],
  'revision:create': [WRITER, { message: 'Named' }],
  'revision:get': [READER],
  'revision:restore': [WRITER],
  'schedule:set': [OWNER, { schedule: null }],
  'schedule:runs': [READER],
  'sharing:get': [READER],
  'member:set': [OWNER, { userId: 'none', role: 'reader' }, 'not-found'],
  'link:create': [OWNER, { hideCode: true }],
  'link:revoke': [OWNER],
  'link:open': [['link']],
  'comment:add': [READER, { text: 'Why?' }],
  'comment:resolve': [WRITER, { resolved: true }],
  'users:list': [USER],
  'user:invite': [ADMIN],
  'user:remove': [ADMIN, { userId: 'none' }, 'not-found'],
  'tokens:list': [USER],
  'token:create': [USER, { name: 'Script' }],
  'token:revoke': [USER, { tokenId: 'none' }, 'not-found'],
}

const N = '/api/notebook/:noteId'
const P = `${N}/paragraph/:paragraphId`
const HTTP = {
  'GET /api/health': [EVERYONE],
  'GET /api/account': [EVERYONE],
  'POST /api/account/sign-in': [EVERYONE, { email: 'reader@example.org', password: PASSWORD }],
  'POST /api/account/invitation': [EVERYONE, { invitation: 'none' }],
  'POST /api/account/join': [EVERYONE, {}, 400],
  'POST /api/account/set-up': [ADMIN, {}, 400],
  'POST /api/account/password': [USER, {}, 400],
  'POST /api/account/sign-out': [USER],
  'GET /api/clusters': [USER],
  'POST /api/clusters': [ADMIN, { name: 'Two', url: 'sc://localhost' }],
  'PUT /api/clusters/:name': [ADMIN, {}, 404],
  'DELETE /api/clusters/:name': [ADMIN, undefined, 404],
  'POST /api/clusters/:name/test': [ADMIN, undefined, 404],
  'GET /api/notebook': [USER],
  'POST /api/notebook': [USER],
  'GET /api/notebook/capabilities': [USER],
  'GET /api/notebook/search': [USER],
  'POST /api/notebook/getByPath': [USER, {}, 400],
  'POST /api/notebook/import': [USER, { paragraphs: [] }],
  'GET /api/notebook/jobmanager': [USER],
  'GET /api/notebook/jobmanager/:time': [USER],
  'GET /api/notebook/export/:noteId': [READER],
  'POST /api/notebook/job/:noteId': [RUNNER],
  'GET /api/notebook/job/:noteId': [READER],
  'DELETE /api/notebook/job/:noteId': [RUNNER],
  'POST /api/notebook/job/:noteId/:paragraphId': [RUNNER],
  'GET /api/notebook/job/:noteId/:paragraphId': [READER],
  'DELETE /api/notebook/job/:noteId/:paragraphId': [RUNNER],
  'POST /api/notebook/run/:noteId/:paragraphId': [RUNNER],
  'POST /api/notebook/cron/:noteId': [OWNER, { cron: '0 3 1 1 *' }],
  'GET /api/notebook/cron/:noteId': [READER],
  'DELETE /api/notebook/cron/:noteId': [OWNER],
  [`GET ${N}`]: [READER],
  [`POST ${N}`]: [READER],
  [`DELETE ${N}`]: [OWNER],
  [`GET ${N}/file`]: [READER, '?format=md'],
  [`PUT ${N}/rename`]: [OWNER, { name: 'Renamed by REST' }],
  [`GET ${N}/engine`]: [READER],
  [`PUT ${N}/engine`]: [WRITER, { engine: null }],
  [`PUT ${N}/clear`]: [WRITER],
  [`PUT ${N}/files`]: [WRITER, undefined, 400],
  [`GET ${N}/permissions`]: [READER],
  [`PUT ${N}/permissions`]: [OWNER],
  [`GET ${N}/revision`]: [READER],
  [`POST ${N}/revision`]: [WRITER, { commitMessage: 'Named' }],
  [`GET ${N}/revision/:revisionId`]: [READER],
  [`PUT ${N}/revision/:revisionId`]: [WRITER],
  [`POST ${N}/paragraph`]: [WRITER],
  [`POST ${N}/paragraph/next`]: [WRITER],
  [`GET ${P}`]: [READER],
  [`PUT ${P}`]: [WRITER],
  [`DELETE ${P}`]: [WRITER, undefined, 404],
  [`PUT ${P}/config`]: [WRITER],
  [`POST ${P}/move/:index`]: [WRITER],
  [`GET ${P}/download`]: [READER, '?format=csv'],
}

/** The owner comes last, because some of its requests end the note. */
const CALLERS = ['nobody', 'link', 'admin', 'stranger', 'reader', 'runner', 'writer', 'owner']
const HIDDEN = /no such note/

let server
const clients = {}
const userIds = {}

beforeAll(async () => {
  // The one paragraph is Markdown, so no kernel starts.
  server = await TestServer.start({ trustAll: true })
  for (const name of ['owner', 'writer', 'runner', 'reader', 'stranger']) clients[name] = await server.addUser(name)
  clients.admin = server.admin
  // With tokens, so that signing out does not end the sessions that the other cases use.
  for (const [name, client] of Object.entries(clients)) {
    const { secret } = await client.ask('token:create', { name })
    userIds[name] = (await client.ask('session:get', {})).user.id
    clients[name] = server.client({ authorization: `Bearer ${secret}` })
  }
})
afterAll(() => server.stop())

async function newNote() {
  const { owner } = clients
  const paragraphs = [{ id: 'p', text: '%md x', results: { msg: [{ type: 'TABLE', data: 'a\n1\n' }] } }]
  const ids = { noteId: await owner.rest('POST', '/import', { paragraphs }), paragraphId: 'p' }
  for (const role of ['writer', 'runner', 'reader'])
    await owner.ask('member:set', { ...ids, userId: userIds[role], role })
  const { revisionId } = await owner.ask('revision:create', { ...ids, message: 'First' })
  const { link, url } = await owner.ask('link:create', { noteId: ids.noteId, hideCode: false })
  await owner.ask('comment:add', { ...ids, text: 'Look' })
  const [comment] = (await owner.ask('note:open', ids)).comments
  const secret = url.split('/').at(-1)
  clients.link = server.client({ authorization: `Bearer ${secret}` }, secret)
  clients.nobody = server.client()
  return { ...ids, revisionId, linkId: link.id, commentId: comment.id, output: 0 }
}

test('the tables name every socket request and every route', () => {
  expect(Object.keys(SOCKET).sort()).toEqual(Object.keys(requests).sort())
  expect(Object.keys(HTTP).sort()).toEqual(ROUTES.map(({ method, path }) => `${method} ${path}`).sort())
})

describe('over the socket', () => {
  test.each(Object.entries(SOCKET))('%s is for those in its row only', async (name, [allowed, extra, laterRefusal]) => {
    const request = { ...(await newNote()), ...extra }
    const outcomes = {}
    for (const caller of CALLERS) {
      const { ok, code, message } = await clients[caller].attempt(name, request)
      const barred = code === 'unauthorized' || code === 'forbidden' || HIDDEN.test(message)
      outcomes[caller] = barred ? 'barred' : ok || code === laterRefusal ? 'let through' : message
    }
    expect(outcomes).toEqual(expected(allowed))
  })
})

describe('over HTTP', () => {
  test.each(Object.entries(HTTP))('%s is for those in its row only', async (name, [allowed, extra, laterStatus]) => {
    const parts = { ...(await newNote()), index: 0, time: 0, name: 'None' }
    const [method, pattern] = name.split(' ')
    const route = pattern.replace(/:(\w+)/g, (_, part) => parts[part]) + (method === 'GET' ? (extra ?? '') : '')
    const outcomes = {}
    for (const caller of CALLERS) {
      const response = await clients[caller].fetch(method, route, method === 'GET' ? undefined : extra)
      const [{ ok, status }, text] = [response, await response.text()]
      const barred = status === 401 || status === 403 || HIDDEN.test(text)
      outcomes[caller] = barred ? 'barred' : ok || status === laterStatus ? 'let through' : text
    }
    expect(outcomes).toEqual(expected(allowed))
  })
})

function expected(allowed) {
  return Object.fromEntries(CALLERS.map((caller) => [caller, allowed.includes(caller) ? 'let through' : 'barred']))
}
