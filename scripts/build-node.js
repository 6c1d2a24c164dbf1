// Bundles the command line and the kernel into dist/.
import { cpSync, existsSync, statSync } from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'
import { isMain, root, runTool, whenChanged } from './project.js'

/** Each becomes `dist/NAME.js`. Every process and thread needs its own entry. */
const ENTRIES = {
  cli: 'server/cli/main.ts',
  'kernel/main': 'engine/kernel/main.ts',
  'kernel/engine-thread': 'engine/kernel/threads/engine-thread.ts',
  'kernel/connect-thread': 'engine/kernel/threads/connect-thread.ts',
  'kernel/link-thread': 'engine/kernel/threads/link-thread.ts',
  'kernel/task-thread': 'engine/local/tasks/task-thread.ts',
}

/** These are on the way to a first result. Node loads their hundreds of files several times as slowly as one. */
const BUNDLED = ['acorn', 'eslint-scope', 'sucrase', 'zod']

const otherPackagesOutside = {
  name: 'other-packages-outside',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path: name, importer, kind }) => {
      const isInside = kind === 'entry-point' || BUNDLED.includes(name) || importer.includes('node_modules')
      return isInside ? undefined : { external: true }
    })
  },
}

export const nodeBuild = {
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, file]) => existsSync(path.join(root, file)))),
  outdir: 'dist',
  bundle: true,
  // A dynamic import becomes its own file, so a command loads only what it uses.
  splitting: true,
  chunkNames: '[name]-[hash]',
  mainFields: ['module', 'main'],
  plugins: [otherPackagesOutside],
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
}

/** A cluster's executors have Node and nothing else, so their task runner is one file with its packages inside. */
export const executorBuild = {
  absWorkingDir: root,
  entryPoints: ['engine/connect/executor/main.ts'],
  outfile: 'dist/executor.mjs',
  format: 'esm',
  bundle: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
}

export async function generateClient() {
  const made = { inputs: ['prisma/schema.prisma', 'node_modules/prisma/package.json'], output: 'prisma/generated' }
  // Prisma would download a schema engine that generating does not use, unless it is told that it has one.
  const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' }
  await whenChanged('prisma', made, () => runTool('prisma', 'prisma', ['generate', '--no-hints'], { env, quiet: true }))
}

/** The engine's Python files go to `dist/python/`, under the paths that they have in `engine/`. */
export function copyPython() {
  const filter = (file) => (statSync(file).isDirectory() ? path.basename(file) !== 'testing' : file.endsWith('.py'))
  cpSync(path.join(root, 'engine'), path.join(root, 'dist', 'python'), { recursive: true, filter })
}

export async function buildNode() {
  copyPython()
  await generateClient()
  await Promise.all([build(nodeBuild), build(executorBuild)])
}

if (isMain(import.meta)) await buildNode()
