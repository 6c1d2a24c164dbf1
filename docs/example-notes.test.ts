import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll, expect, test } from 'vitest'

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-test-'))
afterAll(() => fs.rmSync(home, { recursive: true, force: true }))

test.each([
  ['limit-and-take.md', ['4 rows computed', '160 rows computed', 'CollectLimit 4', 'LocalLimit 4']],
  ['counting-and-sampling.md', ['664579']],
  ['caching.md', ['InMemoryTableScan']],
])('%s runs, and shows what its text says', { timeout: 180_000 }, (name, shown) => {
  const args = [path.resolve('dist/cli.js'), 'run', path.resolve('examples', name)]
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: home,
    env: { ...process.env, GONDOLA_HOME: home },
    encoding: 'utf8',
  })
  expect(status, stdout + stderr).toBe(0)
  for (const text of shown) expect(stdout).toContain(text)
})
