import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { gondola, serverProcess } from '../testing/command-line'
import { refusingCluster } from '../testing/refusing-cluster'
import { textOf, until } from '../testing/test-client'
import { scratchFolder, TestServer } from '../testing/test-server'

const TOKEN = 'dapi-0123456789'
const COUNT = 'spark.range(3).count()'

async function call(client, method, route, body) {
  const reply = await (await client.fetch(method, `/api/clusters${route}`, body)).json()
  if (reply.status !== 'OK') throw new Error(`${reply.status}: ${reply.message}`)
  return reply.body
}

let server, cluster
beforeEach(async () => void (cluster = await refusingCluster()))
afterEach(() => cluster.close())

describe('on a server', () => {
  beforeEach(async () => {
    server = await TestServer.start({ trustAll: true })
    await call(server.admin, 'POST', '', { name: 'Big', url: cluster.url, token: TOKEN })
  })
  afterEach(() => server.stop())

  async function noteOnBig(...texts) {
    const note = await server.admin.createNote(...texts)
    await server.admin.rest('PUT', `/${note.note.id}/engine`, { engine: 'Big' })
    return note
  }

  test('the admin sees a cluster without its token, and others see only its name', async () => {
    await noteOnBig('')
    const ada = await server.addUser('ada')
    expect(await call(server.admin, 'GET', '')).toEqual([
      { name: 'Big', remote: false, url: cluster.url, tls: false, hasToken: true, tokenLost: false, notes: 1 },
    ])
    expect(await call(ada, 'GET', '')).toEqual([{ name: 'Big', remote: false }])
  })

  test('a bad name or URL is refused with its cause', async () => {
    const add = (name, url, token) => call(server.admin, 'POST', '', { name, url, token })
    await expect(add('big', cluster.url)).rejects.toThrow('CONFLICT: There is already a cluster')
    await expect(add('This machine', cluster.url)).rejects.toThrow('embedded engine')
    await expect(add('a/b', cluster.url)).rejects.toThrow("A cluster's name has")
    await expect(add('Other', 'localhost:15002')).rejects.toThrow("BAD_REQUEST: A cluster's URL starts with sc://")
    await expect(add('Other', cluster.url, 'two\nlines')).rejects.toThrow('printable ASCII')
  })

  test('a token for another machine turns TLS on, unless the admin says no', async () => {
    await call(server.admin, 'POST', '', { name: 'C', url: 'sc://spark.invalid', token: TOKEN })
    await call(server.admin, 'POST', '', { name: 'D', url: 'sc://spark.invalid', token: TOKEN, tls: false })
    await call(server.admin, 'PUT', '/D', { name: 'E' })
    expect((await call(server.admin, 'GET', '')).map(({ tls }) => tls)).toEqual([false, true, false])
  })

  test('an edit keeps the secrets for the same address only', async () => {
    const urlOfBig = () => server.running.services.clusters.targetOf('Big').url
    await call(server.admin, 'PUT', '/Big', { url: `${cluster.url}/;x-api-key=k3y` })
    await call(server.admin, 'PUT', '/Big', { url: `${cluster.url}/;x-api-key=***;user_id=ada` })
    expect(urlOfBig()).toBe(`${cluster.url}/;token=${TOKEN};user_id=ada;x-api-key=k3y`)
    await expect(call(server.admin, 'PUT', '/Big', { url: 'sc://spark.invalid' })).rejects.toThrow(
      'Enter the token again',
    )
    await call(server.admin, 'PUT', '/Big', { url: cluster.url, token: null })
    expect(urlOfBig()).toBe(cluster.url)
  })

  test('notes follow a renamed cluster, whether they are open or not, and so do their clones', async () => {
    const closed = await noteOnBig('')
    await server.restart()
    const open = await noteOnBig('')
    await call(server.admin, 'PUT', '/Big', { name: 'Huge' })
    await until(() => open.note.engine === 'Huge')
    const clone = await server.admin.ask('note:clone', closed.ref)
    await server.restart()
    for (const { noteId } of [closed.ref, open.ref, clone])
      expect(await server.admin.rest('GET', `/${noteId}/engine`)).toEqual({ engine: 'Huge', kernel: 'none' })
  })

  test('a move to another engine ends the kernel, and choosing the same one does not', async () => {
    const note = await server.admin.createNote('const kept = 1', 'typeof kept')
    const choose = (engine) => server.admin.ask('engine:set', { ...note.ref, engine })
    await note.run(0)
    await choose('local')
    expect(textOf(await note.run(1))).toBe('number\n')
    await expect(choose('Nowhere')).rejects.toThrow('no cluster named "Nowhere"')
    await choose('Big')
    await choose(null)
    expect(textOf(await note.run(1))).toBe('undefined\n')
  })

  test('a note whose cluster was removed runs nowhere, by hand or on its schedule', async () => {
    const note = await noteOnBig(COUNT, '%md fine')
    await call(server.admin, 'DELETE', '/Big')
    const missing = 'the cluster "Big", which this server does not have'
    expect(textOf(await note.run(0))).toContain(missing)
    expect((await note.run(1)).status).toBe('FINISHED')
    await server.admin.rest('POST', `/cron/${note.note.id}`, { cron: '* * * * * ?' })
    const failed = async () =>
      (await server.admin.ask('schedule:runs', note.ref)).runs.find(({ outcome }) => outcome === 'failed')
    expect((await until(failed)).message).toContain(missing)
  })

  test.each(['zpln', 'ipynb', 'md'])(
    'a note exported as %s still asks for its cluster when imported',
    async (format) => {
      const { note } = await noteOnBig(COUNT)
      const file = await (await server.admin.fetch('GET', `/api/notebook/${note.id}/file?format=${format}`)).text()
      await call(server.admin, 'DELETE', '/Big')
      const imported = await server.admin.open(await server.admin.rest('POST', `/import?fileName=a.${format}`, file))
      expect(textOf(await imported.run(0))).toContain('the cluster "Big", which this server does not have')
    },
  )

  test("without the home's key the token is lost, and the cluster says so until it is entered again", async () => {
    const { note } = await noteOnBig(COUNT)
    rmSync(path.join(server.settings.home, 'secret'))
    await server.restart()
    expect(textOf(await (await server.admin.open(note.id)).run(0))).toContain('The admin must enter it again')
    expect(await call(server.admin, 'GET', '')).toMatchObject([{ url: cluster.url, tokenLost: true }])
    await call(server.admin, 'PUT', '/Big', { token: TOKEN })
    expect(await call(server.admin, 'GET', '')).toMatchObject([{ hasToken: true, tokenLost: false }])
  })
})

describe('from the command line', () => {
  let folder, place
  beforeEach(() => {
    folder = scratchFolder()
    place = { cwd: folder, env: { GONDOLA_HOME: path.join(folder, 'home') } }
    writeFileSync(path.join(folder, 'a.md'), `---\ncluster: "Big"\n---\n\`\`\`ts\n${COUNT}\n\`\`\`\n`)
  })
  afterEach(() => rmSync(folder, { recursive: true, force: true }))

  test('a note that names a cluster runs only where it is told to', async () => {
    expect(await gondola(['run', 'a.md'], place)).toMatchObject({ code: 2, stderr: expect.stringContaining('--local') })
    expect(await gondola(['run', 'a.md', '--local'], place)).toMatchObject({ code: 0, stdout: '3\n' })
  })

  test('a mistaken call does not repeat the token', async () => {
    for (const args of [['--remote', `sc://localhost;token=${TOKEN}`], [`sc://localhost/;token=${TOKEN}`]]) {
      const { code, stderr } = await gondola(args, place)
      expect([code, stderr.includes(TOKEN)]).toEqual([2, false])
    }
  })

  test('run --remote sends the token from the environment to the cluster', async () => {
    const env = { ...place.env, GONDOLA_REMOTE_TOKEN: TOKEN }
    const { code, stdout, stderr } = await gondola(['run', 'a.md', '--remote', cluster.url], { ...place, env })
    expect([code, cluster.seen[0]]).toEqual([1, `Bearer ${TOKEN}`])
    expect(stdout + stderr).not.toContain(TOKEN)
  })

  test('--remote is the engine of the notes that have chosen none', async () => {
    const { admin, stop } = await serverProcess(folder, {}, ['--remote', `${cluster.url}/;token=${TOKEN}`])
    onTestFinished(() => stop('SIGTERM'))
    const note = await admin.createNote(COUNT)
    expect([(await note.run(0)).status, cluster.seen[0]]).toEqual(['ERROR', `Bearer ${TOKEN}`])
    await admin.ask('engine:set', { ...note.ref, engine: 'local' })
    expect(textOf(await note.run(0))).toBe('3\n')
    expect(await call(admin, 'GET', '')).toMatchObject([{ remote: true, url: cluster.url, hasToken: true }])
  })

  test('the token reaches the cluster, and no browser, export, revision, log, error or file', async () => {
    const { admin, stop } = await serverProcess(folder, { GONDOLA_LOG: 'debug' })
    onTestFinished(() => stop('SIGTERM'))
    await call(admin, 'POST', '', { name: 'Big', url: `${cluster.url}/;token=${TOKEN}` })
    const note = await admin.createNote(COUNT, 'JSON.stringify([process.env, process.argv])')
    await admin.ask('engine:set', { ...note.ref, engine: 'Big' })
    const tested = await call(admin, 'POST', '/Big/test')
    expect([tested.state, (await note.run(0)).status]).toEqual(['failed', 'ERROR'])
    expect(new Set(cluster.seen)).toEqual(new Set([`Bearer ${TOKEN}`]))
    expect(textOf(await note.run(1))).toContain('GONDOLA_WAREHOUSE')
    expect(await admin.rest('GET', `/${note.note.id}/engine`)).toMatchObject({ cluster: { state: 'failed' } })

    const { revisionId } = await admin.ask('revision:create', { ...note.ref, message: 'Failed' })
    const shown = [tested, admin.received, await admin.ask('clusters:list', {}), await admin.ask('note:open', note.ref)]
    shown.push(await admin.ask('revision:get', { ...note.ref, revisionId }))
    for (const format of ['zpln', 'ipynb', 'md', 'html'])
      shown.push(await (await admin.fetch('GET', `/api/notebook/${note.note.id}/file?format=${format}`)).text())
    const ended = await stop('SIGTERM')
    expect(ended.stderr).toContain('kernel started')
    const home = readdirSync(place.env.GONDOLA_HOME).filter((name) => name.startsWith('gondola.db'))
    const stored = home.map((name) => readFileSync(path.join(place.env.GONDOLA_HOME, name), 'latin1'))
    expect(stored.join()).toContain(cluster.url)
    expect(JSON.stringify([shown, ended, stored])).not.toContain(TOKEN)
  })
})
