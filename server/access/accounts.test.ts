import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { gondola } from '../testing/command-line'
import { until } from '../testing/test-client'
import { PASSWORD, TestServer } from '../testing/test-server'

let server
beforeEach(async () => void (server = await TestServer.start()))
afterEach(() => server.stop())

const statusOf = async (client) => (await client.fetch('GET', '/api/notebook')).status
const signIn = (name, password = PASSWORD) => server.session('sign-in', { email: `${name}@example.org`, password })
const idOf = async (client) => (await client.ask('session:get', {})).user.id

test('the printed link becomes a cookie that outlives a restart, while its token does not', async () => {
  const byToken = server.admin.headers
  const response = await fetch(server.running.link, { redirect: 'manual' })
  expect(response.headers.get('location')).toBe('/')
  const [cookie] = response.headers.getSetCookie()
  expect(cookie).toMatch(/HttpOnly.*SameSite/)
  await server.restart()
  expect(await statusOf(server.client({ cookie: cookie.split(';')[0] }))).toBe(200)
  expect(await statusOf(server.client(byToken))).toBe(401)
})

test('a wrong token gets no cookie, and a page then leads to sign-in', async () => {
  expect((await server.client().fetch('GET', '/?token=wrong')).headers.getSetCookie()).toEqual([])
  expect((await server.client().fetch('GET', '/notes/A')).headers.get('location')).toBe('/sign-in?next=%2Fnotes%2FA')
})

test('the store holds no token, link, invitation or password as it is', async () => {
  const printed = new URL(server.running.link).searchParams.get('token')
  await server.addUser('ada')
  const { secret } = await server.admin.ask('token:create', { name: 'Script' })
  const { ref } = await server.admin.createNote()
  const urls = [
    await server.admin.ask('user:invite', {}),
    await server.admin.ask('link:create', { ...ref, hideCode: true }),
  ]
  const { home } = server.settings
  const files = readdirSync(home).filter((name) => name.startsWith('gondola.db'))
  const stored = files.map((name) => readFileSync(path.join(home, name), 'latin1')).join('')
  expect(stored).toContain('ada@example.org')
  for (const hidden of [printed, secret, PASSWORD, ...urls.map(({ url }) => url.slice(-48))])
    expect(stored).not.toContain(hidden)
})

test('the admin keeps the notes made so far, and the printed link stops working', async () => {
  const byToken = server.admin
  await expect(byToken.ask('user:invite', {})).rejects.toThrow('Make your own account first')
  const ada = await server.addUser('ada')
  expect(await statusOf(byToken)).toBe(401)
  expect((await server.admin.ask('notes:list', {})).map(({ path }) => path)).toEqual(['Welcome'])
  expect(await ada.ask('notes:list', {})).toEqual([])
  await server.restart()
  expect(server.running.link).not.toContain('token')
  expect(await statusOf(server.admin)).toBe(200)
})

test('an invitation makes one account, and a refused try does not use it up', async () => {
  await server.addUser('ada')
  const invitation = (await server.admin.ask('user:invite', {})).url.slice(-48)
  const join = (name, password = PASSWORD) =>
    server.session('join', { invitation, name, email: `${name}@example.org`, password })
  await expect(join('ADA')).rejects.toThrow('already has an account')
  await expect(join('bo', 'short')).rejects.toThrow('at least 10 characters')
  const tries = await Promise.allSettled([join('bo'), join('cy')])
  expect(tries.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected'])
  expect(await statusOf(server.client({ authorization: `Bearer ${invitation}` }))).toBe(401)
})

test('signing out, and changing the password, cut off open sockets', async () => {
  const first = await server.addUser('ada')
  const [second, third] = [await signIn('ada'), await signIn('ada')]
  await Promise.all([first, second, third].map(idOf))
  await first.fetch('POST', '/api/account/sign-out')
  await until(() => first.socket.disconnected)
  expect(await statusOf(second)).toBe(200)

  await expect(server.session('password', { current: 'not this one', next: 'a new password' }, second)).rejects.toThrow(
    'wrong',
  )
  const renewed = await server.session('password', { current: PASSWORD, next: 'a new password' }, second)
  await until(() => third.socket.disconnected)
  expect([await statusOf(third), await statusOf(renewed)]).toEqual([401, 200])
  await expect(signIn('ada')).rejects.toThrow('wrong')
  expect(await statusOf(await signIn('ada', 'a new password'))).toBe(200)
})

test('after ten wrong passwords, even sent at once, an account is closed for a while', async () => {
  await server.addUser('ada')
  const guess = (password) =>
    server.client().fetch('POST', '/api/account/sign-in', { email: 'ada@example.org', password })
  const statuses = (await Promise.all(Array.from({ length: 12 }, (_, n) => guess(`guess ${n}`)))).map(
    ({ status }) => status,
  )
  expect(statuses.sort()).toEqual([...Array(10).fill(401), 429, 429])
  expect((await guess(PASSWORD)).status).toBe(429)
  expect(await statusOf(await signIn('admin'))).toBe(200)
})

test('a revoked API token stops working at once', async () => {
  const { token, secret } = await server.admin.ask('token:create', { name: 'Script' })
  const script = server.client({ authorization: `Bearer ${secret}` })
  await idOf(script)
  await server.admin.ask('token:revoke', { tokenId: token.id })
  await until(() => script.socket.disconnected)
  expect(await statusOf(script)).toBe(401)
})

test("a removed user is cut off, and the admin gets the user's notes, unshared and unscheduled", async () => {
  const [ada, bo] = [await server.addUser('ada'), await server.addUser('bo')]
  const { noteId } = await ada.ask('note:create', { path: 'Plans' })
  await ada.ask('member:set', { noteId, userId: await idOf(bo), role: 'writer' })
  await ada.ask('schedule:set', { noteId, schedule: { cron: '0 3 1 1 *', enabled: true, releaseKernel: false } })
  await server.admin.ask('user:remove', { userId: await idOf(ada) })
  await until(() => ada.socket.disconnected)
  await expect(signIn('ada')).rejects.toThrow('wrong')
  expect(await bo.ask('notes:list', {})).toEqual([])
  expect((await server.admin.ask('notes:list', {}))[0]).toMatchObject({ path: 'From ada/Plans', scheduled: false })
})

test('gondola reset-password works beside a running server, and ends the old sessions', async () => {
  const ada = await server.addUser('ada')
  const env = { GONDOLA_HOME: server.settings.home }
  const { stdout } = await gondola(['reset-password', 'Ada@example.org'], { env })
  expect(await statusOf(ada)).toBe(401)
  expect(await statusOf(await signIn('ada', stdout.trim().split(' ').at(-1)))).toBe(200)
  expect((await gondola(['reset-password', 'none@example.org'], { env })).code).toBe(2)
})
