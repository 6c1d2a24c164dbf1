import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../notebook/limits'
import { TestServer } from '../testing/test-server'

let server, ref, folder, outside
beforeAll(async () => {
  server = await TestServer.start((scratch) => ({
    home: path.join(scratch, 'work', 'store'),
    limits: { ...DEFAULT_LIMITS, upload: 1000 },
  }))
  ref = (await server.admin.createNote()).ref
  folder = server.settings.folder
  outside = path.join(server.scratch, 'outside')
  for (const made of [outside, path.join(folder, 'data')]) mkdirSync(made)
  writeFileSync(path.join(outside, 'private.txt'), 'private')
  symlinkSync(outside, path.join(folder, 'link'), 'junction')
})
afterAll(() => server.stop())

const list = (folder) => server.admin.ask('files:list', { ...ref, folder })
const address = (query) => `/api/notebook/${ref.noteId}/files?${new URLSearchParams(query)}`
const upload = async (query, body = 'a,b\n') => (await server.admin.fetch('PUT', address(query), body)).status

test('an upload is listed, and replaces a file only when asked to', async () => {
  expect(await upload({ path: 'data/blå.csv' })).toBe(200)
  expect(await upload({ path: 'data/blå.csv' }, 'second')).toBe(409)
  expect((await list('data')).entries).toMatchObject([{ name: 'blå.csv', folder: false, bytes: 4 }])
  expect(await upload({ path: 'data/blå.csv', overwrite: true }, 'third')).toBe(200)
  expect(readFileSync(path.join(folder, 'data', 'blå.csv'), 'utf8')).toBe('third')
})

test.each(['..', '../outside', 'data/../../outside', '..\\outside', '/', 'link', 'store'])(
  'the folder %s is refused',
  async (name) => {
    await expect(list(name)).rejects.toThrow(/^(invalid|not-found)/)
    expect([400, 404]).toContain(await upload({ path: `${name}/new.txt` }))
    expect([readdirSync(outside), existsSync(path.join(folder, 'store', 'new.txt'))]).toEqual([['private.txt'], false])
  },
)

test('a link is neither listed nor written through', async () => {
  expect((await list('')).entries.map(({ name }) => name)).not.toContain('link')
  expect(await upload({ path: 'link', overwrite: true })).toBe(409)
})

test('an upload over the limit leaves nothing behind, even when its length was not declared', async () => {
  const before = readdirSync(folder)
  const body = new Blob(['x'.repeat(5000)]).stream()
  const sent = { method: 'PUT', headers: server.admin.headers, body, duplex: 'half' }
  expect((await fetch(server.origin + address({ path: 'big.txt' }), sent)).status).toBe(413)
  expect(readdirSync(folder)).toEqual(before)
})

test('a preview has the rows of a file and the warnings about it, and follows no link', async () => {
  const preview = (path) => server.admin.ask('files:preview', { ...ref, path })
  await upload({ path: 'days.csv' }, 'day;n\n03/04/2024;1\n05/06/2024;2\n')
  const { table, warnings } = await preview('days.csv')
  expect([table.columns.map(({ name }) => name), table.rows.map(([, n]) => n)]).toEqual([
    ['day', 'n'],
    ['1', '2'],
  ])
  expect(warnings).toEqual([expect.stringContaining('dateFormat')])
  for (const path of ['link', 'link/private.txt', 'store/gondola.db'])
    await expect(preview(path)).rejects.toThrow('not-found')
})
