import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { sandboxWorks } from '../../../server/kernel/sandbox'
import { textOf } from '../../../server/testing/test-client'
import { TestServer } from '../../../server/testing/test-server'
import { clientPython } from '../../python/environment'
import { writeWheel } from './testing/wheel'

const client = await clientPython()

let server
beforeEach(async () => void (server = await TestServer.start()))
afterEach(() => (vi.unstubAllEnvs(), server.stop()))

const packagesOf = (python) =>
  execFileSync(python, ['-c', 'import site; print(site.getsitepackages()[0])'], { encoding: 'utf8' }).trim()

/** Makes an environment with those of the client's packages that pass, and names it in GONDOLA_PYTHON. */
function chooseEnvironment(passes) {
  const folder = path.join(server.scratch, 'chosen')
  execFileSync(client, ['-m', 'venv', '--without-pip', folder])
  const [from, to] = [client, path.join(folder, 'bin', 'python')].map(packagesOf)
  for (const name of readdirSync(from).filter(passes)) symlinkSync(path.join(from, name), path.join(to, name))
  vi.stubEnv('GONDOLA_PYTHON', folder)
  vi.stubEnv('XDG_CACHE_HOME', path.join(server.scratch, 'cache'))
  return to
}

test('%pip adds a package to the chosen environment, for paragraphs and UDFs, and its failure fails the paragraph', async () => {
  const packages = chooseEnvironment(() => true)
  const wheel = writeWheel(server.settings.folder, 'added')
  const use =
    '%pyspark\nimport added\nfrom pyspark.sql.functions import udf\nspark.range(1).select(udf(lambda: added.ANSWER, "int")()).first()[0]'
  const note = await server.admin.createNote(
    use,
    `%pip install --no-index ${wheel}`,
    '%python\n%pip install --no-index ./none.whl',
  )
  expect(textOf(await note.run(0))).toContain('%pip install')
  expect(textOf(await note.run(1))).toContain('Successfully installed added-1.0')
  expect(textOf(await note.run(0))).toBe('42\n')
  expect(readdirSync(packages)).toContain('added.py')
  expect((await note.run(2)).status).toBe('ERROR')
})

test('an environment without the client is told what to install', async () => {
  chooseEnvironment((name) => !name.startsWith('pyspark'))
  expect(textOf(await (await server.admin.createNote('%python 1')).run(0))).toMatch(
    /It has no pyspark\. .*pip install "pyspark-client==/,
  )
})

test('an environment without IPython is left as it is, and the install shows as progress and not as output', async () => {
  const packages = chooseEnvironment((name) => !/^ipython/i.test(name))
  const paragraph = await (await server.admin.createNote('%python 1')).run(0)
  expect([textOf(paragraph), paragraph.progress]).toEqual(['1\n', undefined])
  expect(JSON.stringify(server.admin.received)).toContain('Installing IPython')
  expect(readdirSync(packages)).not.toContain('IPython')
})

test.skipIf(!sandboxWorks())(
  "in the sandbox, one user's packages are not another's, and the shared ones are read-only",
  async () => {
    vi.stubEnv('GONDOLA_PYTHON', client)
    const ada = await server.addUser('ada')
    const { folder } = server.running.services.launcher.workspaceOf((await ada.ask('session:get', {})).user.id)
    mkdirSync(folder, { recursive: true })
    const use = '%python\nimport hers\nhers.ANSWER + spark.range(1).count()'
    const writable = '%python\nimport os, pyspark\nos.access(pyspark.__file__, os.W_OK)'
    const hers = await (
      await ada.createNote(`%pip install --no-index ${writeWheel(folder, 'hers')}`, use, writable)
    ).runAll()
    expect(hers.slice(1).map(textOf)).toEqual(['43\n', 'False\n'])
    expect(textOf(await (await server.admin.createNote(use)).run(0))).toContain("No module named 'hers'")
  },
)
