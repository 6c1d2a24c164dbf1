import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest'
import { gondola, isAlive, serverProcess, startGondola } from '../testing/command-line'
import { textOf, until } from '../testing/test-client'
import { scratchFolder } from '../testing/test-server'

let cwd
beforeEach(() => void (cwd = scratchFolder()))
afterEach(() => rmSync(cwd, { recursive: true, force: true }))

const place = (env) => ({ cwd, env: { GONDOLA_HOME: path.join(cwd, 'home'), ...env } })
const call = (line, env) => gondola(line.split(' '), place(env))
const write = (...texts) =>
  writeFileSync(
    path.join(cwd, 'a.zpln'),
    JSON.stringify({ paragraphs: texts.map((text) => ({ text, status: 'FINISHED' })) }),
  )
const read = (name) => readFileSync(path.join(cwd, name), 'utf8')
const statuses = () => JSON.parse(read('out.zpln')).paragraphs.map(({ status }) => status)
const onUnix = test.skipIf(process.platform === 'win32')

test('--version and --help answer', async () => {
  expect((await call('--version')).stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`)
  expect(await call('run --help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--keep-going') })
})

test.each([
  ['frobnicate', 'no command "frobnicate"'],
  ['--port 99999', '--port takes a number'],
  ['run', 'Usage: gondola run'],
  ['run a.zpln --fast', '--fast'],
  ['run missing.zpln', 'no file missing.zpln'],
  ['run a.zpln --param oops', 'NAME=VALUE'],
  ['run a.zpln --output none/out.zpln', 'its folder is missing'],
  ['convert a.zpln a.docx', 'must end in'],
])('gondola %s is a wrong call, and says why', async (line, reason) => {
  write('1')
  expect(await call(line)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(reason) })
})

test('run prints each output, with parameters in the forms', async () => {
  write("console.log(z.textbox('n', '1'))", "%sql select ${n=1} * 2 as twice, '${who}' as who")
  expect(await call("run a.zpln --param n=21 --param who=O'Brien")).toEqual({
    code: 0,
    stdout: "21\ntwice\twho\n42\tO'Brien\n",
    stderr: '',
  })
})

test('run stops at a failure unless told to keep going, and writes the output either way', async () => {
  write("throw new Error('out of tea')", "'after'")
  expect(await call('run a.zpln --output out.zpln')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('out of tea'),
  })
  expect(statuses()).toEqual(['ERROR', 'READY'])
  expect(await call('run a.zpln --output out.zpln --keep-going')).toMatchObject({ code: 1, stdout: 'after\n' })
  expect(statuses()).toEqual(['ERROR', 'FINISHED'])
})

test('a kernel that runs out of memory is reported in a line, and the next paragraph gets a new one', async () => {
  write('const held = []\nwhile (true) held.push(Array(1e5).fill(0.5))', '1 + 1')
  const { stdout, stderr } = await call('run a.zpln --keep-going', { NODE_OPTIONS: '--max-old-space-size=100' })
  expect([stdout, stderr]).toEqual(['2\n', expect.stringContaining('The kernel ran out of memory')])
})

test('the welcome note runs as it is, and its report has its charts', async () => {
  const { code, stderr } = await gondola(['run', path.resolve('examples/welcome.md'), '--output', 'out.html'], place())
  expect([code, stderr.replace(/^Warning: Only the first.*\n/m, '')]).toEqual([0, ''])
  expect(read('out.html').match(/<svg role="img"/g)).toHaveLength(2)
})

onUnix('Ctrl+C during a run aborts it and leaves no kernel', async () => {
  write('console.log(process.pid); while (true) {}')
  const { child, sofar, ended } = startGondola(['run', 'a.zpln', '--output', 'out.zpln'], place())
  const pid = Number(await until(() => sofar.stdout))
  child.kill('SIGINT')
  expect([(await ended).code, statuses(), isAlive(pid)]).toEqual([130, ['ABORT'], false])
})

onUnix.each(['SIGINT', 'SIGKILL'])(
  'after %s, the server leaves no process, and what ran comes back aborted',
  async (signal) => {
    const first = await serverProcess(cwd)
    onTestFinished(() => first.stop('SIGKILL'))
    const note = await first.admin.createNote('%sh sleep 600 & echo $! $PPID; wait')
    await note.startUntilPrinted(0)
    await note.type(0, ' ')
    const pids = textOf(note.note.paragraphs[0]).split(' ').map(Number)
    expect(pids.map(isAlive)).toEqual([true, true])
    await first.stop(signal)
    await until(() => !pids.some(isAlive))

    const second = await serverProcess(cwd)
    onTestFinished(() => second.stop('SIGKILL'))
    expect((await second.admin.open(note.note.id)).note.paragraphs[0].status).toBe('ABORT')
  },
)

test('preview prints the schema and the rows of a data file', async () => {
  writeFileSync(path.join(cwd, "it's.csv"), 'name;n\nsun;1\nmoon;2\n')
  const { code, stdout } = await call("preview it's.csv")
  expect([code, stdout]).toEqual([0, expect.stringMatching(/n: integer[^]*\|moon *\|2/)])
})

test('the log is JSON, and holds no token', async () => {
  const server = await serverProcess(cwd, { GONDOLA_LOG: 'info' })
  const token = server.admin.headers.authorization.slice(-48)
  for (const route of [`/?token=${token}`, `/api/share/${token}`]) await server.admin.fetch('GET', route)
  const { stderr } = await server.stop('SIGTERM')
  const lines = stderr.split('\n').filter((line) => line.startsWith('{'))
  expect(lines.map((line) => JSON.parse(line).path)).toEqual(['/', '/api/share/SECRET'])
  expect(stderr).not.toContain(token)
})
