import { execFile } from 'node:child_process'
import path from 'node:path'
import { promisify } from 'node:util'
import { afterAll, expect, test } from 'vitest'
import { packageFolder } from '../../../server/installation'
import { clientPython } from '../../python/environment'
import { startConnect } from './testing/connect-command'

const python = await clientPython()
const server = await startConnect()
afterAll(() => server.stop())

const run = (script, args, env = {}) =>
  promisify(execFile)(python, [script, ...args], { env: { ...process.env, ...env }, maxBuffer: 1 << 26 })
const CASES = path.join(import.meta.dirname, 'testing', 'client_cases.py')

test('a PySpark script gets its data, errors and functions from gondola connect', async () => {
  const { stderr } = await run(CASES, [], { SPARK_REMOTE: server.url })
  expect(stderr).toMatch(/Ran \d\d+ tests.*\n\nOK\n$/)
  await expect.poll(() => server.sofar.stdout).toContain('printed by a function')
})

test.runIf(process.env.GONDOLA_TEST_SPARK)('Spark gives that script the same answers', async () => {
  const classes = ['Data', 'Frames', 'Storage', 'Errors', 'Functions']
  const { stderr } = await run(CASES, classes, { SPARK_REMOTE: process.env.GONDOLA_TEST_SPARK })
  expect(stderr).toMatch(/Ran \d\d+ tests.*\n\nOK\n/)
})

test("at least 80% of PySpark's own doctests pass", async () => {
  const { stdout } = await run(path.join(packageFolder, 'scripts', 'pyspark_doctests.py'), [server.url, '--json'])
  const modules = Object.values(JSON.parse(stdout))
  const total = (count) => modules.reduce((sum, counts) => sum + counts[count], 0)
  expect(total('docstrings')).toBeGreaterThan(600)
  expect(total('passed') / total('docstrings'), stdout).toBeGreaterThanOrEqual(0.8)
})
