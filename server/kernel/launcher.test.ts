import { expect, onTestFinished, test, vi } from 'vitest'
import { textOf } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

// With nothing on the PATH there is no bubblewrap.
vi.stubEnv('PATH', '/nowhere')

async function team(settings) {
  const server = await TestServer.start(settings)
  onTestFinished(() => server.stop())
  return { ada: await server.addUser('ada'), admin: server.admin }
}

test('with no sandbox, only the admin runs code, and anyone runs Markdown', async () => {
  const { ada, admin } = await team()
  const note = await ada.createNote('1 + 1', '%md fine')
  await expect(note.run(0)).rejects.toThrow('only the admin may run code')
  await expect(ada.rest('POST', `/job/${note.note.id}`)).rejects.toThrow('FORBIDDEN')
  expect((await note.run(1)).status).toBe('FINISHED')
  expect(textOf(await (await admin.createNote('1 + 1')).run(0))).toBe('2\n')
})

test('the admin may choose to trust every account', async () => {
  const { ada } = await team({ trustAll: true })
  expect(textOf(await (await ada.createNote('1 + 1')).run(0))).toBe('2\n')
})
