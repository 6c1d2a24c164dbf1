import { rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { gondola } from '../../../server/testing/command-line'
import { scratchFolder } from '../../../server/testing/test-server'

function runWith(env) {
  const cwd = scratchFolder()
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }))
  writeFileSync(path.join(cwd, 'a.zpln'), JSON.stringify({ paragraphs: [{ text: '%pyspark\n1' }, { text: '2 + 2' }] }))
  return gondola(['run', 'a.zpln', '--keep-going'], { cwd, env: { GONDOLA_HOME: cwd, XDG_CACHE_HOME: cwd, ...env } })
}

test('with no Python, the paragraph says what to install and the rest of the note runs', async () => {
  expect(await runWith({ PATH: '/nowhere', GONDOLA_PYTHON: '' })).toMatchObject({
    code: 1,
    stdout: '4\n',
    stderr: expect.stringContaining('Install Python from python.org'),
  })
})

test('a GONDOLA_PYTHON that is not there is named', async () => {
  const { stdout, stderr } = await runWith({ GONDOLA_PYTHON: '/nowhere/python' })
  expect([stdout, stderr]).toEqual(['4\n', expect.stringContaining('/nowhere/python: there is no such program')])
})
