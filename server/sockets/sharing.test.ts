import { once } from 'node:events'
import { request } from 'node:http'
import { afterAll, beforeAll, expect, test } from 'vitest'
import * as awareness from 'y-protocols/awareness'
import * as Y from 'yjs'
import { TestNote, textOf, until } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

let server, ada, bo, boId
beforeAll(async () => {
  server = await TestServer.start({ trustAll: true })
  ada = await server.addUser('ada')
  bo = await server.addUser('bo')
  boId = (await bo.ask('session:get', {})).user.id
})
afterAll(() => server.stop())

const share = ({ ref }, role) => ada.ask('member:set', { ...ref, userId: boId, role })
const lastOf = (client, event) => client.received.findLast(([name]) => name === event)?.[1]

async function openLink({ ref }, options) {
  const { link, url } = await ada.ask('link:create', { ...ref, hideCode: false, ...options })
  const client = server.client({}, url.slice(-48))
  const opened = await client.ask('link:open', {})
  return {
    link,
    client,
    view: new TestNote(client, opened.note),
    everything: () => JSON.stringify([opened, client.received]),
  }
}

test('a note is in nobody else’s list or search until it is shared, not even the admin’s', async () => {
  const note = await ada.createNote('quarterly zebras')
  const hits = async (client) => (await client.ask('notes:search', { query: 'zebras' })).length
  expect([await hits(ada), await hits(bo), await hits(server.admin)]).toEqual([1, 0, 0])
  await share(note, 'reader')
  expect(await hits(bo)).toBe(1)
  expect(await bo.ask('notes:list', {})).toMatchObject([{ id: note.note.id, role: 'reader' }])
})

test('taking a right away acts at once on an open socket', async () => {
  const note = await ada.createNote('%md one')
  await share(note, 'writer')
  const theirs = await bo.open(note.note.id)
  await theirs.type(0, ' two')
  await share(note, 'reader')
  await expect(bo.ask('paragraph:remove', theirs.at(0))).rejects.toThrow('forbidden')
  expect(lastOf(bo, 'note:role')).toEqual({ ...note.ref, role: 'reader' })

  await share(note, null)
  await note.type(0, ' secret')
  await note.run(0)
  await bo.ask('session:get', {})
  expect(lastOf(bo, 'note:role').role).toBeNull()
  expect([theirs.text(0).toString(), theirs.note.paragraphs[0].outputs]).toEqual(['%md one two', []])
})

test('a request that began before a right was taken away is refused when its body arrives', async () => {
  const note = await ada.createNote('safe')
  await share(note, 'writer')
  const { noteId, paragraphId } = note.at(0)
  const headers = { ...bo.headers, expect: '100-continue' }
  const sent = request(`${server.origin}/api/notebook/${noteId}/paragraph/${paragraphId}`, { method: 'PUT', headers })
  const answered = once(sent, 'response')
  await once(sent, 'continue')
  // The server says to continue before it has checked the right, so this gives the first check time to pass.
  await bo.rest('GET', `/${noteId}`)
  await share(note, 'reader')
  sent.end('{"text": "late"}')
  const [response] = await answered
  expect([response.resume().statusCode, note.text(0).toString()]).toEqual([403, 'safe'])
})

test('a run says who asked for it, and a changed select runs again', async () => {
  const note = await ada.createNote('%md Size ${size=s,s|m|l}')
  await share(note, 'runner')
  await note.run(0)
  await bo.ask('paragraph:params', { ...note.at(0), params: { size: 'l' } })
  await until(() => textOf(note.note.paragraphs[0]) === 'Size l\n')
  expect(note.note.paragraphs[0].ranBy).toBe('bo')
})

test('others see who is here under the name that the server knows, and see them leave', async () => {
  const note = await ada.createNote('')
  await share(note, 'reader')
  const [seen, sent] = [new awareness.Awareness(new Y.Doc()), new awareness.Awareness(new Y.Doc())]
  ada.socket.on('awareness:update', ({ update }) => awareness.applyAwarenessUpdate(seen, update, 'server'))
  const tab = server.client(bo.headers)
  await tab.open(note.note.id)
  sent.setLocalState({ user: { name: 'admin' }, cursor: 3 })
  await tab.ask('awareness:update', { ...note.ref, update: awareness.encodeAwarenessUpdate(sent, [sent.clientID]) })
  expect(await until(() => seen.getStates().get(sent.clientID))).toEqual({ user: { id: boId, name: 'bo' }, cursor: 3 })
  tab.close()
  await until(() => !seen.getStates().has(sent.clientID))
  for (const one of [seen, sent]) one.destroy()
})

test('a comment reaches the others, and its author may resolve it', async () => {
  const note = await ada.createNote('')
  await share(note, 'reader')
  await bo.ask('comment:add', { ...note.at(0), text: 'Is this right?' })
  const [comment] = (await until(() => lastOf(ada, 'comments:changed'))).comments
  expect(comment).toMatchObject({ author: { name: 'bo' }, text: 'Is this right?', resolved: false })
  await bo.ask('comment:resolve', { ...note.ref, commentId: comment.id, resolved: true })
  await until(() => lastOf(ada, 'comments:changed').comments[0].resolved)
})

test('a link that hides code follows the note, and is sent nothing that it hides', async () => {
  const note = await ada.createNote('%md Hello ${who=world} <!-- HUSH -->', '%HUSH', '%md HUSH')
  await ada.ask('note:rename', { ...note.ref, path: 'HUSH folder/Report' })
  await ada.ask('paragraph:edit', { ...note.at(2), title: 'HUSH', config: { hideOutput: true } })
  const { view, everything } = await openLink(note, { hideCode: true })
  await note.type(1, ' HUSH again')
  await ada.ask('paragraph:add', { ...note.ref, index: 3, text: 'HUSH' })
  await ada.ask('comment:add', { ...note.at(0), text: 'HUSH' })
  for (const index of [2, 1, 0]) await note.run(index)
  await until(() => textOf(view.note.paragraphs[0]) === 'Hello world\n')
  expect(view.note.paragraphs.map(({ status }) => status)).toEqual(['FINISHED', 'ERROR', 'FINISHED', 'READY'])
  expect(everything()).not.toMatch(/HUSH|\b(ada|who)\b/)
})

test('a link to one paragraph follows its typing and gets no other', async () => {
  const note = await ada.createNote('HUSH', 'shown')
  const { view, everything } = await openLink(note, note.at(1))
  await note.type(0, ' HUSH')
  await note.type(1, ' live')
  await until(() => view.note.paragraphs[0].text === 'shown live')
  expect(everything()).not.toContain('HUSH')
})

test('a link to a revision shows the note as it was', async () => {
  const note = await ada.createNote('then')
  const revision = await ada.ask('revision:create', { ...note.ref, message: 'Then' })
  await note.type(0, ' and now')
  expect((await openLink(note, revision)).view.note.paragraphs[0].text).toBe('then')
})

test.each([
  ['is revoked', (note, link) => ada.ask('link:revoke', { ...note.ref, linkId: link.id })],
  ['has its note trashed', (note) => ada.ask('note:trash', note.ref)],
  [
    'expires',
    async (_, { id }) => {
      await server.running.services.db.link.update({ where: { id }, data: { expiresAt: new Date() } })
      await server.running.services.recheckRights()
    },
  ],
])('a link that %s is cut off and does not open again', async (_, end) => {
  const note = await ada.createNote('text')
  const { link, client } = await openLink(note, { expiresAt: Date.now() + 3_600_000 })
  await end(note, link)
  await until(() => client.socket.disconnected)
  await expect(server.client({}, client.link).ask('link:open', {})).rejects.toThrow('unauthorized')
})
