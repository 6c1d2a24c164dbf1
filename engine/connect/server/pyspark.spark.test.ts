import { execFile } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { packageFolder } from '../../../server/installation'
import { gondola } from '../../../server/testing/command-line'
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

test("a note's SQL and TypeScript call a Python function, whose prints and failure reach the paragraph", async () => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-note-'))
  onTestFinished(() => fs.rmSync(cwd, { recursive: true, force: true }))
  const paragraphs = [
    '%pyspark\ndef share(n):\n    print("sharing", n)\n    return 12 // n\nspark.udf.register("share", share, "int");',
    '%sql select share(4) n',
    "spark.range(6, 7).select(F.udf((n) => n + 1, 'int')(F.expr('share(id)'))).first().get(0)",
    '%sql select share(0)',
  ]
  fs.writeFileSync(path.join(cwd, 'note.zpln'), JSON.stringify({ paragraphs: paragraphs.map((text) => ({ text })) }))
  const { stdout, stderr } = await gondola(['run', 'note.zpln'], { cwd, env: { GONDOLA_HOME: path.join(cwd, 'home') } })
  expect(stdout).toBe('sharing 4\nn\n3\nsharing 6\n3\nsharing 0\n')
  expect(stderr).toMatch(/in share\n.*ZeroDivisionError/s)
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
