import { once } from 'node:events'
import { request } from 'node:http'
import { afterAll, beforeAll, expect, test } from 'vitest'
import * as Y from 'yjs'
import { DEFAULT_LIMITS } from '../../notebook/limits'
import { until } from '../testing/test-client'
import { TestServer } from '../testing/test-server'
import { Addresses } from './addresses'

let server
beforeAll(async () => {
  server = await TestServer.start({
    limits: { ...DEFAULT_LIMITS, paragraphText: 100, paragraphs: 3, importedNote: 2000 },
  })
})
afterAll(() => server.stop())

/** `fetch` would tidy the path and set the Host itself. */
async function statusOf(path, headers) {
  const { port } = server.running.services.addresses
  const sent = request({ host: '127.0.0.1', port, path, headers: { ...server.admin.headers, ...headers } }).end()
  const [response] = await once(sent, 'response')
  response.resume()
  return response.statusCode
}

const POLLING = '/socket.io/?EIO=4&transport=polling'

test.each(['/api/notebook', POLLING])('%s answers its own origin and no other', async (path) => {
  expect(await statusOf(path, { origin: server.origin })).toBe(200)
  for (const origin of ['http://other.example', 'null', 'http://127.0.0.1:1', `${server.origin}.other.example`]) {
    expect(await statusOf(path, { origin })).toBeGreaterThanOrEqual(400)
  }
})

test.each(['/', '/api/health', POLLING])('%s refuses a Host that is not the server’s', async (path) => {
  expect([400, 403]).toContain(await statusOf(path, { host: 'other.example' }))
})

test('a WebSocket from another origin is refused, even with the token', async () => {
  const foreign = server.client({ ...server.admin.headers, origin: 'http://other.example' })
  await expect(foreign.ask('session:get', {})).rejects.toThrow('unauthorized')
})

test('behind a proxy, the public name is taken with its own scheme only', () => {
  const addresses = new Addresses({ host: '127.0.0.1', publicUrl: new URL('https://notes.example.org') })
  const passes = (host, origin) => addresses.refuse({ headers: { host, origin } }) === undefined
  expect(passes('notes.example.org', 'https://notes.example.org')).toBe(true)
  expect(passes('127.0.0.1:8090', 'https://notes.example.org')).toBe(true)
  expect(passes('notes.example.org', 'http://notes.example.org')).toBe(false)
  expect(passes('notes.example.org.other.example')).toBe(false)
  expect(addresses.localOnly).toBe(false)
})

test('the token link never redirects to another site', async () => {
  expect((await server.client().fetch('GET', '//other.example/?token=x')).headers.get('location')).toBe(
    '/other.example/',
  )
})

test('a path with .. gets no further than the page that it names', async () => {
  const anonymous = { authorization: '' }
  expect(await statusOf('/_next/static/../../notes/A', anonymous)).toBe(303)
  expect(await statusOf('/generated/%2e%2e/api/notebook', anonymous)).toBe(401)
  expect(await statusOf('/api/notebook/..%2F..%2Fsecret')).toBe(404)
})

test('a malformed request is refused with its cause, and the socket lives on', async () => {
  const { admin } = server
  const note = await admin.createNote('text')
  expect(await admin.attempt('note:open', { noteId: 7 })).toMatchObject({
    code: 'invalid',
    message: expect.stringContaining('noteId'),
  })
  expect(await admin.attempt('note:open', null)).toMatchObject({ code: 'invalid' })
  expect(await admin.attempt('constructor', {})).toMatchObject({ code: 'invalid' })
  expect(await admin.attempt('paragraph:edit', { ...note.at(0), config: { width: 13 } })).toMatchObject({
    code: 'invalid',
  })
  for (const name of ['text:update', 'awareness:update']) {
    expect(await admin.attempt(name, { ...note.ref, update: new Uint8Array([9, 9, 9]) })).toMatchObject({
      code: 'invalid',
    })
  }
  const doc = new Y.Doc()
  doc.getMap('other').set('key', { not: 'text' })
  expect(await admin.attempt('text:update', { ...note.ref, update: Y.encodeStateAsUpdate(doc) })).toMatchObject({
    code: 'invalid',
  })
  await note.type(0, ' still')
})

test('each limit is refused by name, and nothing changes', async () => {
  const { admin } = server
  const note = await admin.createNote('x'.repeat(99), '', '')
  await note.type(0, 'y')
  await expect(note.type(0, 'z')).rejects.toThrow('at most 100 characters')
  await expect(admin.ask('paragraph:add', { ...note.ref, index: 0 })).rejects.toThrow('at most 3 paragraphs')
  await expect(admin.rest('POST', '/import', { paragraphs: [], name: 'x'.repeat(3000) })).rejects.toThrow(
    'limit of 2,000 bytes',
  )
  const { paragraphs } = (await admin.ask('note:open', note.ref)).note
  expect(paragraphs.map(({ text }) => text.length)).toEqual([100, 0, 0])
})

test('an oversize socket message ends that socket only', async () => {
  const client = server.client(server.admin.headers)
  await client.ask('session:get', {})
  client.socket.emit('notes:search', { query: 'x'.repeat(600_000) })
  await until(() => client.socket.disconnected)
  expect(await server.admin.ask('notes:search', { query: 'absent' })).toEqual([])
})
