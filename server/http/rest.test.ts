import { afterAll, beforeAll, expect, test } from 'vitest'
import { until } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

let server
beforeAll(async () => void (server = await TestServer.start()))
afterAll(() => server.stop())

const rest = (...args) => server.admin.rest(...args)
const textsOf = async (id) => (await rest('GET', `/${id}`)).paragraphs.map(({ text }) => text)

test('replies have Zeppelin’s envelope, with the name of the HTTP status', async () => {
  const reply = async (...args) => {
    const response = await server.admin.fetch(...args)
    return [response.status, await response.json()]
  }
  expect(await reply('POST', '/api/notebook/', { name: '/Team/Once' })).toEqual([
    200,
    { status: 'OK', message: '', body: expect.stringMatching(/^\w{9}$/) },
  ])
  expect(await reply('POST', '/api/notebook', { notePath: 'Team/Once' })).toMatchObject([409, { status: 'CONFLICT' }])
  expect(await reply('GET', '/api/notebook/NONE')).toMatchObject([404, { status: 'NOT_FOUND' }])
  expect(await reply('POST', '/api/notebook', '{')).toMatchObject([400, { status: 'BAD_REQUEST' }])
})

test('a script makes, finds, renames, clones and deletes a note', async () => {
  const id = await rest('POST', '', {
    name: 'A/First',
    paragraphs: [{ title: 'T', text: 'one\r\ntwo', config: { colWidth: 6.0 } }],
  })
  expect(await rest('POST', '/getByPath', { notePath: '/A/First' })).toMatchObject({
    id,
    name: 'First',
    path: '/A/First',
    paragraphs: [{ title: 'T', text: 'one\ntwo', status: 'READY', config: { colWidth: 6, title: true } }],
  })
  await rest('PUT', `/${id}/rename`, { name: 'B/Second' })
  const copy = await rest('POST', `/${id}`, { name: 'B/Copy' })
  await rest('DELETE', `/${id}`)
  expect((await rest('GET', '')).filter(({ path }) => path.startsWith('/B/'))).toEqual([{ id: copy, path: '/B/Copy' }])
})

test('a script edits paragraphs, and an open page sees it', async () => {
  const open = await server.admin.createNote('a', 'b')
  const id = open.note.id
  const added = await rest('POST', `/${id}/paragraph`, { text: 'c 🚡', index: 0 })
  await rest('PUT', `/${id}/paragraph/${added}`, { text: 'c 🚠', title: 'Third' })
  await rest('POST', `/${id}/paragraph/${added}/move/2`)
  const configured = await rest('PUT', `/${id}/paragraph/${added}/config`, { editorHide: true })
  expect(configured).toMatchObject({ title: 'Third', config: { editorHide: true, colWidth: 12 } })
  await rest('DELETE', `/${id}/paragraph/${open.note.paragraphs.find(({ text }) => text === 'a').id}`)
  expect(await textsOf(id)).toEqual(['b', 'c 🚠'])
  await until(() => open.note.paragraphs.length === 2 && open.text(1).toString() === 'c 🚠')
  await expect(rest('POST', `/${id}/paragraph/${added}/move/2`)).rejects.toThrow('BAD_REQUEST')
})

test('a paragraph runs with parameters, which stay, while those of a whole run do not', async () => {
  const { noteId, paragraphId } = (
    await server.admin.createNote('%md Hello **${who=world}**', '%cobol', '%md later')
  ).at(0)
  const result = await rest('POST', `/run/${noteId}/${paragraphId}`, { params: { who: 'Oslo' } })
  expect(result).toEqual({
    code: 'SUCCESS',
    msg: [{ type: 'HTML', data: expect.stringContaining('<strong>Oslo</strong>') }],
  })

  await rest('POST', `/job/${noteId}?blocking=true`, { params: { who: 'Bergen' } })
  const { settings, results } = await rest('GET', `/${noteId}/paragraph/${paragraphId}`)
  expect(results.msg[0].data).toContain('Bergen')
  expect(settings).toMatchObject({
    params: { who: 'Oslo' },
    forms: { who: { type: 'TextBox', defaultValue: 'world' } },
  })
  expect(await rest('GET', `/job/${noteId}`)).toMatchObject({
    isRunning: false,
    paragraphs: [
      { status: 'FINISHED', progress: '100' },
      { status: 'ERROR', errorMessage: expect.stringContaining('%cobol') },
      { status: 'READY' },
    ],
  })
})

test('an export is a JSON string that imports again, with its schedule off', async () => {
  const id = await rest('POST', '', { name: 'Nightly', paragraphs: [{ text: '%sql select 1' }] })
  await rest('POST', `/cron/${id}`, { cron: '0 0 3 1 1 ?', releaseResource: true })
  expect(await rest('GET', `/cron/${id}`)).toEqual({ cron: '0 0 3 1 1 ?', releaseResource: true })
  const copy = await rest('POST', '/import', await rest('GET', `/export/${id}`))
  expect(await rest('GET', `/${copy}`)).toMatchObject({ path: '/Nightly 2', paragraphs: [{ text: '%sql select 1' }] })
  expect(await rest('GET', `/cron/${copy}`)).toEqual({})
  await expect(rest('POST', '/import', 'a,b\n1,2')).rejects.toThrow('not JSON')
  await expect(rest('POST', `/cron/${id}`, { cron: '61 * * * *' })).rejects.toThrow('is not a schedule')
})

test('revisions are listed in seconds, read and restored', async () => {
  const open = await server.admin.createNote('old')
  const id = open.note.id
  const revision = await rest('POST', `/${id}/revision`, { commitMessage: 'Kept' })
  const [{ time, ...listed }] = await rest('GET', `/${id}/revision`)
  expect(listed).toEqual({ id: revision, message: 'Kept' })
  expect(Math.abs(time - Date.now() / 1000)).toBeLessThan(600)
  await open.type(0, ' and new')
  await rest('PUT', `/${id}/revision/${revision}`)
  expect(await textsOf(id)).toEqual(['old'])
})

test('a search hit has a snippet in which the user’s text stays text', async () => {
  const { noteId, paragraphId } = (await server.admin.createNote('<b>walrus</b>')).at(0)
  expect(await rest('GET', '/search?q=walrus')).toMatchObject([
    { id: `${noteId}/paragraph/${paragraphId}`, snippet: '&lt;b&gt;<B>walrus</B>&lt;/b&gt;', text: '<b>walrus</b>' },
  ])
})

test('a file’s name cannot break out of its header', async () => {
  const id = await rest('POST', '', { name: 'Blå "bær"; x=1' })
  const { headers } = await server.admin.fetch('GET', `/api/notebook/${id}/file?format=md`)
  expect(headers.get('content-disposition')).toBe(
    `attachment; filename="Bl_ _b_r__ x_1.md"; filename*=UTF-8''Bl%C3%A5%20_b%C3%A6r_%3B%20x%3D1.md`,
  )
})

test('permissions are set by email, and an empty list means nobody', async () => {
  const ada = await server.addUser('ada')
  const id = await rest('POST', '', {})
  await rest('PUT', `/${id}/permissions`, { readers: ['ada@example.org'], runners: ['ada@example.org'], owners: [] })
  expect(await ada.rest('GET', `/${id}/permissions`)).toEqual({
    owners: ['admin@example.org'],
    writers: [],
    runners: ['ada@example.org'],
    readers: [],
  })
  await expect(rest('PUT', `/${id}/permissions`, { readers: ['none@example.org'] })).rejects.toThrow('No account')
  await rest('PUT', `/${id}/permissions`, { readers: [], runners: [], writers: [], owners: [] })
  await expect(ada.rest('GET', `/${id}`)).rejects.toThrow('NOT_FOUND')
})
