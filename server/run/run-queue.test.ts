import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { isAlive } from '../testing/command-line'
import { textOf, until } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

let server
beforeAll(async () => void (server = await TestServer.start()))
afterAll(() => server.stop())

const ask = (...args) => server.admin.ask(...args)
const statuses = (paragraphs) => paragraphs.map(({ status }) => status)
const SPIN = "console.log('spinning'); while (true) {}"

async function noteOf(...texts) {
  const note = await server.admin.createNote(...texts)
  onTestFinished(() => ask('note:delete', note.ref))
  return note
}

test('run all goes in order, skips what is disabled, and stops at the first failure', async () => {
  const note = await noteOf(
    'const order = [1]',
    'order.push(2)',
    'order.join()',
    "throw new Error('No')",
    'order.length',
  )
  await ask('paragraph:edit', { ...note.at(1), config: { enabled: false } })
  const paragraphs = await note.runAll()
  expect(statuses(paragraphs)).toEqual(['FINISHED', 'READY', 'FINISHED', 'ERROR', 'READY'])
  expect(textOf(paragraphs[2])).toBe('1\n')
})

test('cancel stops an endless loop, empties the queue, and keeps the variables', async () => {
  const note = await noteOf('const kept = 42', SPIN, 'kept')
  await ask('note:run', note.ref)
  await until(() => note.note.paragraphs[1].outputs.length > 0)
  await ask('paragraph:cancel', note.at(1))
  expect(statuses(await note.settled())).toEqual(['FINISHED', 'ABORT', 'READY'])
  expect(textOf(await note.run(2))).toBe('42\n')
})

test('Markdown does not wait behind a running paragraph, and a second tab sees the run', async () => {
  const note = await noteOf(SPIN, '%md now')
  await note.startUntilPrinted(0)
  expect((await note.run(1)).status).toBe('FINISHED')
  const tab = await server.client(server.admin.headers).open(note.note.id)
  expect(tab.note.paragraphs).toEqual(note.note.paragraphs)
  expect(tab.note.paragraphs[0].status).toBe('RUNNING')
})

test('an endless print loop keeps its head and tail, the page agrees, and the server still answers', async () => {
  const note = await noteOf("for (let n = 0; ; n++) console.log('line', n, 'x'.repeat(200))")
  await note.startUntilPrinted(0)
  await until(() => note.note.paragraphs[0].outputs[0].cut?.omitted > 2_000_000)
  expect((await server.admin.fetch('GET', '/api/health')).status).toBe(200)
  await ask('paragraph:cancel', note.at(0))
  const [{ outputs, status }] = await note.settled()
  const [{ text, cut }] = outputs
  expect([status, text.slice(0, 7), text.length + cut.tail.length]).toEqual(['ABORT', 'line 0 ', 1_000_000])
  expect((await ask('note:open', note.ref)).note.paragraphs[0].outputs).toEqual(outputs)
})

test('one huge print, or endless forms, cost no variables', async () => {
  const note = await noteOf(
    "const kept = 1; console.log('x'.repeat(1.3e8))",
    'for (let n = 0; ; n++) z.textbox(`f${n}`)',
    'kept',
  )
  expect((await note.run(0)).outputs[0].cut.omitted).toBe(1.3e8 + 1 - 1_000_000)
  expect(textOf(await note.run(1))).toContain('at most 200 forms')
  expect(textOf(await note.run(2))).toBe('1\n')
})

test('a kernel that dies is reported and replaced, and other notes keep theirs', async () => {
  const [note, other] = [await noteOf('process.exit(7)', '1 + 1'), await noteOf('const safe = 5', 'safe')]
  await other.run(0)
  expect(textOf(await note.run(0))).toMatch(/^The kernel exited with code 7/)
  expect([textOf(await note.run(1)), textOf(await other.run(1))]).toEqual(['2\n', '5\n'])
})

test.skipIf(process.platform === 'win32')('a kernel that does not answer a cancel is ended', async () => {
  const note = await noteOf('console.log(process.pid); while (true) {}', '1')
  await note.startUntilPrinted(0)
  process.kill(Number(textOf(note.note.paragraphs[0])), 'SIGSTOP')
  await ask('paragraph:cancel', note.at(0))
  expect(textOf((await note.settled())[0])).toContain('did not stop when asked')
  expect((await note.run(1)).status).toBe('FINISHED')
})

test('restart ends the process, aborts what ran, and forgets the variables', async () => {
  const note = await noteOf('const gone = process.pid; gone', SPIN, 'typeof gone')
  const pid = Number(textOf(await note.run(0)))
  await note.startUntilPrinted(1)
  await ask('kernel:restart', note.ref)
  expect([isAlive(pid), note.note.paragraphs[1].status]).toEqual([false, 'ABORT'])
  expect(textOf(await note.run(2))).toBe('undefined\n')
})

test('z.run queues another paragraph, which sees what z.put stored', async () => {
  const note = await noteOf("z.put('n', 6); z.run(1)", "z.get('n') * 7")
  await note.run(0)
  await until(() => textOf(note.note.paragraphs[1]) === '42\n')
})

test('a form that the code no longer makes goes away', async () => {
  const note = await noteOf("if (z.select('mode', ['more', 'less']) === 'more') z.textbox('extra')")
  const names = () => note.note.paragraphs[0].forms.map(({ name }) => name)
  await note.run(0)
  expect(names()).toEqual(['mode', 'extra'])
  await ask('paragraph:params', { ...note.at(0), params: { mode: 'less' } })
  await note.settled()
  expect(names()).toEqual(['mode'])
})

test('a changed choice of the note runs the paragraphs that use it, and goes when none does', async () => {
  const note = await noteOf('%md $${size=s,s|l}', '%md other', "z.noteSelect('size', ['s', 'l'])")
  const [, untouched] = await note.runAll()
  await ask('note:params', { ...note.ref, params: { size: 'l' } })
  expect((await note.settled()).map(textOf)).toEqual(['l\n', 'other\n', 'l\n'])
  expect(note.note.paragraphs[1]).toBe(untouched)
  for (const index of [2, 0]) await ask('paragraph:remove', note.at(index))
  await note.run(0)
  expect(note.note.forms).toEqual([])
})

test('a password in SQL is in no plan or error', async () => {
  const note = await noteOf(
    "%sql select id from range(5) where string(id) != '${password:key}'; select int('${key}' || id) from range(1)",
  )
  await note.run(0)
  await ask('paragraph:params', { ...note.at(0), params: { key: "it's hunter3" } })
  const paragraph = await note.run(0)
  const plan = await ask('dataframe:plan', { ...note.at(0), output: 0 })
  expect([textOf(paragraph), plan.tabs[0].text]).toEqual([
    expect.stringContaining('••••'),
    expect.stringContaining('••••'),
  ])
  expect(JSON.stringify([paragraph, plan])).not.toContain('hunter3')
})

test('a password reaches the code, and no browser, export or row of the store', async () => {
  const note = await noteOf("z.password('key').length + z.notePassword('shared').length")
  await note.run(0)
  await ask('paragraph:params', { ...note.at(0), params: { key: 'hunter2' } })
  await ask('note:params', { ...note.ref, params: { shared: 'hunter22' } })
  expect(textOf(await note.run(0))).toBe('15\n')
  const { db } = server.running.services
  const exported = await server.admin.rest('GET', `/export/${note.note.id}`)
  const everything = [server.admin.received, exported, await db.note.findMany(), await db.paragraph.findMany()]
  expect(JSON.stringify(everything)).not.toContain('hunter2')
})

test.skipIf(process.platform === 'win32')('the shell streams, and cancel ends its children', async () => {
  const note = await noteOf('%sh sleep 600 & echo $!; wait')
  await note.startUntilPrinted(0)
  const pid = Number(textOf(note.note.paragraphs[0]))
  expect(isAlive(pid)).toBe(true)
  await ask('paragraph:cancel', note.at(0))
  expect(statuses(await note.settled())).toEqual(['ABORT'])
  await until(() => !isAlive(pid))
})

test('an idle kernel ends, and kernels past the cap are refused by name', async () => {
  const small = await TestServer.start({ kernelIdle: 500, maxKernels: 1 })
  onTestFinished(() => small.stop())
  const [busy, next] = [await small.admin.createNote(SPIN), await small.admin.createNote('1')]
  await busy.startUntilPrinted(0)
  expect(textOf(await next.run(0))).toContain('GONDOLA_MAX_KERNELS')
  await small.admin.ask('note:cancel', busy.ref)
  await until(async () => (await small.admin.ask('note:open', busy.ref)).kernel === 'none')
  await small.admin.ask('paragraph:add', { ...busy.ref, index: 1, text: '1' })
  expect(textOf(await busy.run(1))).toMatch(/^Warning: The kernel was stopped because it was idle.*\n1\n$/)
})
