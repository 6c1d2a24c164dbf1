// Builds what the editor loads on demand into public/generated/: Monaco, its workers, and the API's types and docs.
// esbuild does in seconds what would be most of the time of `next build`.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'
import { tsImport } from 'tsx/esm/api'
import { paragraphTypes } from './paragraph-types.js'
import { isMain, root } from './project.js'

const outdir = path.join(root, 'public/generated')

export async function buildEditor() {
  rmSync(outdir, { recursive: true, force: true })
  mkdirSync(outdir, { recursive: true })
  await build({
    absWorkingDir: root,
    entryPoints: ['monaco', 'editor-worker', 'typescript-worker'].map((name) => `app/editor/bundled/${name}.ts`),
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    loader: { '.ttf': 'file' },
    define: { PARAGRAPH_TYPES: JSON.stringify(paragraphTypes()) },
    logLevel: 'warning',
  })

  const { sqlFunctionDocs } = await tsImport('../engine/functions/index.ts', import.meta.url)
  writeFileSync(path.join(outdir, 'sql-functions.json'), JSON.stringify(sqlFunctionDocs()))
}

if (isMain(import.meta)) await buildEditor()
