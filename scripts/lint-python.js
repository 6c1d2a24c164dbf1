// `npm run lint:python`: ruff and mypy, from an environment in the cache. With --fix, ruff rewrites the files.
import { spawnSync } from 'node:child_process'
import { tsImport } from 'tsx/esm/api'
import { root } from './project.js'

const { ensureEnvironment, clientPython } = await tsImport('../engine/python/environment.ts', import.meta.url)

const packages = ['ruff==0.17.8', 'mypy==2.5.0']
const python = await ensureEnvironment({ name: 'lint', packages, onProgress: console.log })
const client = await clientPython({ onProgress: console.log })
const fix = process.argv.includes('--fix')

const CHECKS = [
  ['ruff', 'format', ...(fix ? [] : ['--check'])],
  ['ruff', 'check', ...(fix ? ['--fix'] : [])],
  // The types of PySpark and IPython come from the environment that runs the code.
  ['mypy', '--python-executable', client],
]
const failed = CHECKS.filter((args) => spawnSync(python, ['-m', ...args], { cwd: root, stdio: 'inherit' }).status !== 0)
process.exitCode = Number(failed.length > 0)
