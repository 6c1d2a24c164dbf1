// Builds whatever is out of date: the command line and the kernel, the editor, and the pages.
import { rmSync } from 'node:fs'
import path from 'node:path'
import { install } from './install.js'
import { isMain, root, runTool, whenChanged } from './project.js'

const TOOLING = ['package-lock.json', 'tsconfig.json', 'scripts']

export async function buildEditorIfChanged() {
  await whenChanged(
    'editor',
    { inputs: [...TOOLING, 'app/editor', 'engine', 'notebook'], output: 'public/generated' },
    async () => {
      console.log('Building the editor…')
      await (await import('./build-editor.js')).buildEditor()
    },
  )
}

export async function build() {
  install()
  await whenChanged(
    'node',
    { inputs: [...TOOLING, 'engine', 'notebook', 'prisma', 'server'], output: 'dist/cli.js' },
    async () => {
      rmSync(path.join(root, 'dist'), { recursive: true, force: true })
      await (await import('./build-node.js')).buildNode()
    },
  )
  await buildEditorIfChanged()
  const pages = ['package-lock.json', 'app', 'notebook', 'next.config.js', 'postcss.config.js']
  await whenChanged('pages', { inputs: pages, output: '.next/BUILD_ID' }, () => {
    console.log('Building the pages…')
    runTool('next', 'next', ['build'], { env: { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' } })
  })
}

if (isMain(import.meta)) await build()
