import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { gondola } from '../server/testing/command-line'
import { scratchFolder } from '../server/testing/test-server'

const textOf = (page) => fs.readFileSync(path.join(import.meta.dirname, page), 'utf8')

async function expectToRun(texts) {
  const cwd = scratchFolder()
  onTestFinished(() => fs.rmSync(cwd, { recursive: true, force: true }))
  fs.writeFileSync(path.join(cwd, 'a.txt'), 'a line\n')
  fs.writeFileSync(path.join(cwd, 'page.zpln'), JSON.stringify({ paragraphs: texts.map((text) => ({ text })) }))
  const { code, stderr } = await gondola(['run', 'page.zpln', '--keep-going'], { cwd, env: { GONDOLA_HOME: cwd } })
  expect(code, stderr).toBe(0)
}

test('the Python examples of python.md run', async () => {
  const blocks = [...textOf('python.md').matchAll(/^```python\n(.*?)^```$/gms)]
  expect(blocks).not.toHaveLength(0)
  await expectToRun(blocks.map(([, code]) => `%pyspark\n${code}`))
})

test('the TypeScript calls that python-rdds.md offers run', async () => {
  const table = textOf('python-rdds.md').split('## ')[1]
  const calls = table.split('\n').flatMap((row) => row.split('|')[2]?.match(/(?<=`)\w[^`]+/g) ?? [])
  expect(calls.length).toBeGreaterThan(30)
  const forced = calls.map((call) => `(${call})?.count?.()`)
  await expectToRun(["const rdd = sc.parallelize([1, 2, 3], 2), pairs = rdd.map((n) => ['k', n])", ...forced])
})
