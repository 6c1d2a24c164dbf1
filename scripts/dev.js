// `npm run dev`: Next reloads the page as it changes, and the server starts again when its own code or the engine's does.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { buildEditorIfChanged } from './build.js'
import { install } from './install.js'
import { endWithParent, root } from './project.js'

endWithParent()
install()
const { build, context } = await import('esbuild')
const { copyPython, executorBuild, generateClient, nodeBuild } = await import('./build-node.js')
await generateClient()

let server

async function stop() {
  if (!server?.connected) return
  server.disconnect()
  await once(server, 'exit')
}

async function restart({ errors }) {
  if (errors.length > 0) return
  copyPython()
  await build(executorBuild)
  await buildEditorIfChanged()
  const args = [...process.argv.slice(2), ...(server ? ['--no-open'] : [])]
  await stop()
  const env = { ...process.env, GONDOLA_DEV: '1' }
  server = fork(path.join(root, 'dist', 'cli.js'), args, { cwd: process.env.INIT_CWD, env })
}

const watcher = await context({
  ...nodeBuild,
  plugins: [...nodeBuild.plugins, { name: 'restart', setup: (build) => build.onEnd(restart) }],
})
await watcher.watch()

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await watcher.dispose()
    await stop()
  })
}
