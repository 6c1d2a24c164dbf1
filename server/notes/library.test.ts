import { afterAll, beforeAll, expect, test } from 'vitest'
import { textOf, until } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

let server
beforeAll(async () => void (server = await TestServer.start()))
afterAll(() => server.stop())

const ask = (name, request = {}) => server.admin.ask(name, request)
const pathOf = async (noteId) => (await ask('notes:list')).find(({ id }) => id === noteId)?.path
const texts = ({ paragraphs }) => paragraphs.map(({ text }) => text)

test('the first start makes a welcome note, and a later one does not bring it back', async () => {
  const [welcome] = await ask('notes:list')
  expect(welcome.path).toBe('Welcome')
  await ask('note:delete', { noteId: welcome.id })
  await server.restart()
  expect(await ask('notes:list')).toEqual([])
})

test('text, order, settings and output are all there after a restart', async () => {
  const open = await server.admin.createNote('%md one', '%md two', '%md three')
  await open.type(0, ' and a half 🚡')
  await ask('paragraph:move', { ...open.at(2), index: 0 })
  await ask('paragraph:remove', open.at(2))
  await ask('paragraph:edit', { ...open.at(0), title: 'Third', config: { width: 4 } })
  await open.run(1)
  await server.restart()

  const { paragraphs } = (await server.admin.open(open.note.id)).note
  expect(texts({ paragraphs })).toEqual(['%md three', '%md one and a half 🚡'])
  expect(paragraphs[0]).toMatchObject({ title: 'Third', config: { width: 4, enabled: true } })
  expect(paragraphs[1].status).toBe('FINISHED')
  expect(textOf(paragraphs[1])).toBe('one and a half 🚡\n')
})

test('a deleted paragraph comes back in its place', async () => {
  const open = await server.admin.createNote('a', 'b', 'c')
  const middle = open.at(1)
  await ask('paragraph:remove', middle)
  expect(texts(open.note)).toEqual(['a', 'c'])
  await ask('paragraph:undo-remove', middle)
  expect(texts(open.note)).toEqual(['a', 'b', 'c'])
  await expect(ask('paragraph:undo-remove', middle)).rejects.toThrow('not-found')
})

test('notes made at once with no name get different ones', async () => {
  const made = await Promise.all([1, 2, 3].map(() => ask('note:create')))
  expect(new Set(await Promise.all(made.map(({ noteId }) => pathOf(noteId)))).size).toBe(3)
})

test.each(['../up', 'a/../b', 'ends/', 'x'.repeat(255), 'tab\there'])('the name %j is refused', async (path) => {
  await expect(ask('note:create', { path })).rejects.toThrow('invalid')
})

test('a taken name is refused, and a trashed note frees its name and is restored under another', async () => {
  const first = await ask('note:create', { path: '/Sales / Weekly' })
  await expect(ask('note:create', { path: 'Sales/Weekly' })).rejects.toThrow('conflict')
  await ask('note:trash', first)
  await ask('note:create', { path: 'Sales/Weekly' })
  await ask('note:restore', first)
  expect(await pathOf(first.noteId)).toBe('Sales/Weekly 2')
})

test('renaming a folder moves all its notes, or none when a name is taken', async () => {
  const ids = []
  for (const path of ['Old/a', 'Old/deep/b', 'Older/c', 'Taken/deep/b'])
    ids.push((await ask('note:create', { path })).noteId)
  await expect(ask('folder:rename', { from: 'Old', to: 'Taken' })).rejects.toThrow('conflict')
  await ask('folder:rename', { from: 'Old', to: 'New' })
  expect(await Promise.all(ids.map(pathOf))).toEqual(['New/a', 'New/deep/b', 'Older/c', 'Taken/deep/b'])
})

test('a clone has the text and a schedule that is off, and is edited apart', async () => {
  const open = await server.admin.createNote('shared')
  await ask('schedule:set', { ...open.ref, schedule: { cron: '0 3 1 1 *', enabled: true, releaseKernel: false } })
  const copy = await server.admin.open((await ask('note:clone', open.ref)).noteId)
  await copy.type(0, ' no more')
  expect(copy.note.schedule).toMatchObject({ cron: '0 3 1 1 *', enabled: false })
  expect(texts((await ask('note:open', open.ref)).note)).toEqual(['shared'])
})

test('search finds all the words, in any case and inside names, and leaves out the trash', async () => {
  const open = await server.admin.createNote(
    'df.createOrReplaceTempView("ÅRSTALL")',
    'only a tempview',
    '100% [of] a*b',
  )
  const found = async (query) => (await ask('notes:search', { query })).map(({ paragraphId }) => paragraphId)
  expect(await found('tempview årstall')).toEqual([open.at(0).paragraphId])
  expect(await found('"[of] a*b"')).toEqual([open.at(2).paragraphId])
  expect(await found("1_0 ' or 1=1 --")).toEqual([])
  const [hit] = await ask('notes:search', { query: 'årstall' })
  expect(hit.snippet.filter(({ match }) => match)).toEqual([{ text: 'ÅRSTALL', match: true }])
  await ask('note:trash', open.ref)
  expect(await found('årstall')).toEqual([])
})

test('editing keeps the note as it was, and a restore can itself be undone', async () => {
  const open = await server.admin.createNote('first')
  await open.type(0, ' draft')
  const { revisionId } = await ask('revision:create', { ...open.ref, message: 'Reviewed' })
  await open.type(0, ' spoiled')
  await ask('paragraph:add', { ...open.ref, index: 1, text: 'extra' })
  await ask('revision:restore', { ...open.ref, revisionId })
  expect(texts(open.note)).toEqual(['first draft'])
  expect(open.text(0).toString()).toBe('first draft')

  const revisions = await ask('revisions:list', open.ref)
  const contents = await Promise.all(revisions.map(({ id }) => ask('revision:get', { ...open.ref, revisionId: id })))
  expect(revisions.map(({ automatic }) => automatic)).toEqual([true, false, true])
  expect(contents.map(texts)).toEqual([['first draft spoiled', 'extra'], ['first draft'], ['first']])
})

test('edits made apart merge, and both sides end with the same text', async () => {
  const one = await server.admin.createNote('start')
  const other = await server.client(server.admin.headers).open(one.note.id)
  const updates = [one.typeOffline(0, ' left'), other.typeOffline(0, ' right')]
  await Promise.all(
    [one, other].map(({ client, ref }, at) => client.ask('text:update', { ...ref, update: updates[at] })),
  )
  await until(() => one.text(0).toString() === other.text(0).toString())
  expect(one.text(0).toString()).toMatch(/^start( left right| right left)$/)
})

test('many small edits are merged in the store and read back whole', async () => {
  const open = await server.admin.createNote('')
  for (let i = 0; i < 520; i++) await open.type(0, String(i % 10))
  expect(await server.running.services.db.textUpdate.count({ where: open.ref })).toBeLessThan(50)
  await server.restart()
  expect(texts((await ask('note:open', open.ref)).note)).toEqual(['0123456789'.repeat(52)])
})
