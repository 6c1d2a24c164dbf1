import { afterAll, beforeAll, expect, test } from 'vitest'
import { until } from '../testing/test-client'
import { TestServer } from '../testing/test-server'
import { nextRunOf } from './schedules'

let server
beforeAll(async () => void (server = await TestServer.start()))
afterAll(() => server.stop())

const wednesday = new Date(2025, 0, 15, 10, 2, 0)

test.each([
  ['30 7 * * 1', new Date(2025, 0, 20, 7, 30)],
  ['0 30 7 ? * 1', new Date(2025, 0, 19, 7, 30)],
  ['0 30 7 ? * MON-FRI', new Date(2025, 0, 16, 7, 30)],
  ['0 0/5 * * * ?', new Date(2025, 0, 15, 10, 5)],
  ['0 0 12 L * ?', new Date(2025, 0, 31, 12)],
  ['0 0 12 ? * 6#3', new Date(2025, 0, 17, 12)],
  ['0 0 0 1 1 ? 2030', new Date(2030, 0, 1)],
])('%s is read as cron or Quartz reads it', (cron, next) => expect(nextRunOf(cron, wednesday)).toEqual(next))

test.each(['', 'daily', '* * * *', '0 0 30 2 *', '99 * * * *', '0 0 0 1 1 ? 2001'])('%j is refused', (cron) => {
  expect(() => nextRunOf(cron)).toThrow(/schedule/)
})

test('a schedule runs as the owner, keeps its outcomes, and goes on after a restart', async () => {
  const note = await server.admin.createNote('%md fine', '%cobol')
  const runs = async () => (await server.admin.ask('schedule:runs', note.ref)).runs
  await server.admin.ask('schedule:set', {
    ...note.ref,
    schedule: { cron: '* * * * * ?', enabled: true, releaseKernel: false },
  })
  const failed = await until(async () => (await runs()).find(({ outcome }) => outcome === 'failed'))
  expect(failed.message).toContain('Paragraph 2: There is no interpreter %cobol')
  expect(note.note.paragraphs[0].ranBy).toBe('Admin (on schedule)')

  await server.restart()
  await server.admin.ask('paragraph:remove', note.at(1))
  await until(async () => (await runs())[0].outcome === 'finished')
  await server.admin.ask('note:trash', note.ref)
  expect((await server.admin.ask('schedule:runs', note.ref)).next).toBeUndefined()
})
