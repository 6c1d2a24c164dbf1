import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest'
import { Prisma } from '../../prisma/generated/client'
import { gondola, serverProcess } from '../testing/command-line'
import { textOf, until } from '../testing/test-client'
import { PASSWORD, scratchFolder, TestServer } from '../testing/test-server'
import { openDatabase } from './database'
import { connect, storeFile } from './sqlite'

let folder
beforeEach(() => void (folder = scratchFolder()))
afterEach(() => rmSync(folder, { recursive: true, force: true }))

async function started(start) {
  const server = await start
  onTestFinished(() => server.stop('SIGKILL'))
  return server
}

test('twenty kills at random moments during editing lose no acknowledged edit', { timeout: 300_000 }, async () => {
  const acknowledged = []
  let [noteId, typed] = [undefined, 0]
  for (const delay of [...fc.sample(fc.integer({ min: 0, max: 200 }), { seed: 7, numRuns: 20 }), undefined]) {
    const server = await started(serverProcess(folder))
    noteId ??= (await server.admin.createNote('')).note.id
    const note = await server.admin.open(noteId)
    expect(note.note.paragraphs[0].text.split(' ')).toEqual(expect.arrayContaining(acknowledged))
    if (delay === undefined) break

    const typeOne = async () => {
      const word = `w${typed++}`
      await note.type(0, ` ${word}`)
      acknowledged.push(word)
    }
    await typeOne()
    const typist = async () => {
      for (;;) await typeOne()
    }
    const typists = Promise.allSettled([typist(), typist(), typist()])
    await sleep(delay)
    await server.stop('SIGKILL')
    await typists
  }
  expect(acknowledged.length).toBeGreaterThan(40)
})

test('a full disk refuses the edit as not saved, and saves it when there is room again', async () => {
  const server = await started(TestServer.start())
  const { db } = server.running.services
  const note = await server.admin.createNote('start ')
  // SQLite fails at this limit just as it does when the disk is full.
  await db.$queryRawUnsafe('PRAGMA max_page_count = 1')
  await expect(note.type(0, 'x'.repeat(100_000))).rejects.toThrow("not-saved: Not saved: the server's disk is full.")
  expect((await server.admin.fetch('GET', '/api/health')).status).toBe(507)

  await db.$queryRawUnsafe('PRAGMA max_page_count = 1000000')
  await until(() => server.admin.received.some(([name, message]) => name === 'note:storage' && !message.fault))
  await server.restart()
  expect((await server.admin.open(note.note.id)).note.paragraphs[0].text).toHaveLength(100_006)
})

test('a backup taken during editing restores in a new home', async () => {
  const server = await started(TestServer.start())
  const note = await server.admin.createNote('before')
  const [target, env] = [storeFile(path.join(folder, 'home')), { GONDOLA_HOME: server.settings.home }]
  mkdirSync(path.dirname(target))
  let ended
  void gondola(['backup', target], { env }).then((result) => (ended = result))
  while (!ended) await note.type(0, '.')
  expect(ended.code).toBe(0)
  expect(await gondola(['backup', target], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already exists'),
  })

  const restored = await started(serverProcess(folder))
  expect((await restored.admin.open(note.note.id)).note.paragraphs[0].text).toMatch(/^before\.*$/)
})

test('a store from a newer version is refused and left as it was', async () => {
  await (await openDatabase(folder)).$disconnect()
  const client = connect(storeFile(folder))
  await client.execute(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('x', 'x', '29990101000000_later')",
  )
  await client.execute('PRAGMA wal_checkpoint(TRUNCATE)')
  client.close()
  const before = readFileSync(storeFile(folder))
  const { code, stderr } = await gondola(['--port', '0', '--no-open'], { env: { GONDOLA_HOME: folder } })
  expect([code, stderr]).toEqual([1, expect.stringContaining('saved by a newer Gondola')])
  expect(readFileSync(storeFile(folder)).equals(before)).toBe(true)
})

test('a store made by 0.1.0 opens whole, and its notes run on this machine', async () => {
  const dump = readFileSync(new URL('testing/store-0.1.0.sql', import.meta.url), 'utf8')
  const client = connect(storeFile(folder))
  onTestFinished(() => client.close())
  await client.executeMultiple(`PRAGMA foreign_keys = OFF; ${dump}`)
  const tables = [...dump.matchAll(/CREATE TABLE "([A-Z]\w+)"/g)].map(([, name]) => name)
  const contents = () => Promise.all(tables.map(async (name) => (await client.execute(`SELECT * FROM "${name}"`)).rows))
  const before = await contents()
  await (await openDatabase(folder)).$disconnect()
  expect(before.flat()).toHaveLength(16)
  expect(await contents()).toMatchObject(before)

  const server = await started(TestServer.start({ home: folder }))
  const admin = await server.session('sign-in', { email: 'admin@example.org', password: PASSWORD })
  const weekly = await admin.open('B9NRQFT3R')
  expect(weekly.note).toMatchObject({ path: 'Sales/Weekly', schedule: { cron: '0 3 1 1 *', enabled: true } })
  expect(weekly.note.paragraphs.map(textOf)).toEqual(['Größe of North\n', 'id\n0\n1\n'])
  expect(String(weekly.text(1))).toBe('%sql select id from range(2) order by id')
  expect(await weekly.run(1)).toMatchObject({ status: 'FINISHED', outputs: [{ rows: [['0'], ['1']] }] })
  await admin.ask('cluster:save', { name: 'New', url: 'sc://localhost' })
  await admin.ask('engine:set', { ...weekly.ref, engine: 'New' })
})

test('a second server on the same store, or the same port, is told why it cannot start', async () => {
  const server = await started(TestServer.start())
  const sameHome = await gondola(['--port', '0', '--no-open'], { env: { GONDOLA_HOME: server.settings.home } })
  expect([sameHome.code, sameHome.stderr]).toEqual([1, expect.stringContaining('Another Gondola is already using')])
  const { port } = new URL(server.origin)
  const samePort = await gondola(['--port', port, '--no-open'], { env: { GONDOLA_HOME: folder } })
  expect([samePort.code, samePort.stderr]).toEqual([1, expect.stringContaining(`Port ${port} is taken`)])
})

test('the migrations make every column of the schema, and no other', async () => {
  const db = await openDatabase(folder)
  for (const model of Object.values(Prisma.ModelName)) {
    const columns = await db.$queryRaw`SELECT name FROM pragma_table_info(${model})`
    expect(columns.map(({ name }) => name).sort()).toEqual(Object.keys(Prisma[`${model}ScalarFieldEnum`]).sort())
  }
  await db.$disconnect()
})
