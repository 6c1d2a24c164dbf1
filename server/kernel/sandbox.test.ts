import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { rootCertificates } from 'node:tls'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { storeFile } from '../storage/sqlite'
import { serverProcess } from '../testing/command-line'
import { TestClient, textOf } from '../testing/test-client'
import { accountOf, scratchFolder, TestServer } from '../testing/test-server'
import { sandboxWorks } from './sandbox'

async function printed(client, code) {
  const note = await client.createNote(code)
  const text = textOf(await note.run(0)).trim()
  await client.ask('note:delete', note.ref)
  return text
}

/** Code that tells, for each file, whether the kernel can do this with it. */
const tries = (call, files) => `import fs from 'node:fs'
${JSON.stringify(files)}.map((file) => { try { fs.${call}; return 'yes' } catch { return 'no' } }).join()`
const reads = (...files) => tries('readFileSync(file)', files)
const writes = (...files) => tries("appendFileSync(file, '')", files)

describe.skipIf(!sandboxWorks())('with two accounts, a kernel', () => {
  let server, ada, files
  beforeAll(async () => {
    // The store is inside the admin's folder, as it is when Gondola is started in a home folder.
    server = await TestServer.start((scratch) => ({
      home: path.join(scratch, 'work', '.gondola'),
      dataFolders: [path.join(scratch, 'data')],
      kernelMemory: 600 * 2 ** 20,
    }))
    const { home, folder, dataFolders } = server.settings
    mkdirSync(dataFolders[0])
    ada = await server.addUser('ada')
    const adaFolder = server.running.services.launcher.workspaceOf((await ada.ask('session:get', {})).user.id).folder
    mkdirSync(adaFolder, { recursive: true })
    const own = {
      admin: path.join(folder, 'a.txt'),
      ada: path.join(adaFolder, 'b.txt'),
      data: path.join(dataFolders[0], 'c.txt'),
    }
    for (const file of Object.values(own)) writeFileSync(file, 'text')
    files = { ...own, store: storeFile(home), secret: path.join(home, 'secret') }
    symlinkSync(files.store, path.join(adaFolder, 'link'))
    for (const file of Object.values(files)) expect(readFileSync(file).length).toBeGreaterThan(0)
  })
  afterAll(() => server.stop())

  test('reads its owner’s files and the data, and not the store or others’ files, by any path', async () => {
    const { store, secret, admin, data } = files
    const code = reads('b.txt', data, store, secret, admin, 'link', '../../../gondola.db')
    expect(await printed(ada, code)).toBe('yes,yes,no,no,no,no,no')
  })

  test('of the admin does not see the store either, though it lies in the admin’s folder', async () => {
    expect(await printed(server.admin, reads('a.txt', files.store, files.secret, files.ada))).toBe('yes,no,no,no')
  })

  test('writes in its own folder, and not in the data or in Gondola’s code', async () => {
    expect(await printed(ada, writes('new.txt', files.data, path.resolve('dist/cli.js')))).toBe('yes,no,no')
  })

  test('runs queries, and has none of the server’s environment', async () => {
    vi.stubEnv('SOME_KEY', 'secret')
    onTestFinished(() => vi.unstubAllEnvs())
    const code =
      '[spark.range(5).count(), sc.range(0, 4).map((n) => n * 2).count(), typeof process.env.SOME_KEY].join()'
    expect(await printed(ada, code)).toBe('5,4,undefined')
  })

  test("has the server's extra certificate authority, and nothing beside it", async () => {
    const [authority, key] = ['authority.pem', 'authority.key'].map((name) => path.join(server.scratch, name))
    for (const file of [authority, key]) writeFileSync(file, rootCertificates[0])
    vi.stubEnv('NODE_EXTRA_CA_CERTS', authority)
    onTestFinished(() => vi.unstubAllEnvs())
    expect(await printed(ada, `${reads(authority, key)} + process.env.NODE_EXTRA_CA_CERTS`)).toBe(`yes,no${authority}`)
  })

  test('is ended when it goes over the memory cap', async () => {
    const code =
      'const held = []\nwhile (held.length < 40) { held.push(Buffer.alloc(2 ** 25, 1)); sleep(30) }\nsleep(30000)'
    expect(await printed(ada, code)).toMatch(/The kernel ran out of memory.*600 MB/)
  })
})

test.skipIf(!sandboxWorks())(
  "a kernel has the libraries that the server's Node loaded, and nothing beside them",
  async () => {
    const [folder, libraries] = [scratchFolder(), scratchFolder()]
    const original = process.report.getReport().sharedObjects.find((file) => /\/libm\.so/.test(file))
    const [library, other] = [path.basename(original), 'other.so'].map((name) => path.join(libraries, name))
    for (const file of [library, other]) copyFileSync(original, file)
    const { admin, stop } = await serverProcess(folder, { LD_LIBRARY_PATH: libraries })
    const clients = []
    onTestFinished(async () => {
      for (const client of clients) client.close()
      await stop('SIGTERM')
      for (const made of [folder, libraries]) rmSync(made, { recursive: true })
    })
    const session = async (route, body) => {
      clients.push(new TestClient(admin.origin, { cookie: await admin.sessionCookie(route, body) }))
      return clients.at(-1)
    }
    const { url } = await (await session('set-up', accountOf('admin'))).ask('user:invite', {})
    const ada = await session('join', { invitation: url.split('/').at(-1), ...accountOf('ada') })
    const isLoaded = `fs.readFileSync('/proc/self/maps', 'utf8').includes(${JSON.stringify(library)})`
    expect(await printed(ada, `${reads(library, other)} + ',' + ${isLoaded}`)).toBe('yes,no,true')
  },
)
