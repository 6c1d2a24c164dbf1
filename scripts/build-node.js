// Bundles the command line and the kernel into dist/.
import { existsSync } from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'
import { isMain, root } from './project.js'

/** Each becomes `dist/NAME.js`. Every process and thread needs its own entry. */
const ENTRIES = {
  cli: 'server/cli/main.ts',
  kernel: 'engine/kernel/main.ts',
}

export const nodeBuild = {
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, file]) => existsSync(path.join(root, file)))),
  outdir: 'dist',
  bundle: true,
  // A dynamic import becomes its own file, so a command loads only what it uses.
  splitting: true,
  chunkNames: '[name]-[hash]',
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
}

export async function buildNode() {
  await build(nodeBuild)
}

if (isMain(import.meta)) await buildNode()
