// What `gondola connect` runs: an engine for each session of a client. It is a thread, since plans need a deep stack.
import { randomBytes } from 'node:crypto'
import { parentPort, workerData } from 'node:worker_threads'
import type { Caller, Host } from '../../local/jobs/caller'
import { LocalBackend } from '../../local/local-backend'
import { createScratchFolder, removeAbandonedScratchFolders, removeScratchFolder } from '../../local/scratch'
import { ship } from '../closures/ship'
import { type Sessions, startEndpoint } from '../../connect/server/endpoint'
import { PythonWorkers } from '../../connect/server/python/workers'
import { Session } from '../../connect/server/session'

const { port, token, warehouse } = workerData as { port: number; token?: string; warehouse: string }
/** As in Spark, a session whose client has gone without a word ends after an hour. */
const IDLE_MS = 60 * 60_000

const host: Host = {
  ship: async () => ship(new Map()),
  updateAccumulators() {},
  print: async (_, text) => void process.stdout.write(text),
  warn: (_, message) => console.error(`Warning: ${message}`),
  reportJob() {},
  reportEstimate() {},
}

interface Open {
  readonly session: Promise<Session>
  readonly scratchFolder: string
  readonly idle: NodeJS.Timeout
}

const python = new PythonWorkers(new URL('.', import.meta.url))
const open = new Map<string, Open>()

function start(id: string): Open {
  const scratchFolder = createScratchFolder()
  const taskEntry = new URL('task-thread.js', import.meta.url).href
  const caller: Caller = { runId: id, site: '', group: { id: null } }
  const session = LocalBackend.open(host, { folder: process.cwd(), warehouse, scratchFolder, taskEntry }).then(
    (engine) => {
      engine.runPythonWith(python.lease)
      return new Session(engine, () => caller)
    },
  )
  const idle = setTimeout(
    async () => ((await session).operations.size > 0 ? idle.refresh() : sessions.release(id)),
    IDLE_MS,
  )
  return { session, scratchFolder, idle }
}

const sessions: Sessions = {
  has: (id) => open.has(id),
  open(id) {
    if (!open.has(id)) open.set(id, start(id))
    open.get(id)!.idle.refresh()
    return open.get(id)!.session
  },
  async release(id) {
    const found = open.get(id)
    if (!found) return undefined
    open.delete(id)
    clearTimeout(found.idle)
    const session = await found.session
    await session.stop()
    await session.engine.close()
    removeScratchFolder(found.scratchFolder)
    return session
  },
}

const endpoint = await startEndpoint(sessions, port, token || randomBytes(24).toString('hex'))
parentPort!.postMessage(endpoint.url)
removeAbandonedScratchFolders()
parentPort!.once('message', async () => {
  endpoint.stop()
  await Promise.all([...open.keys()].map(sessions.release))
  python.stop()
  parentPort!.postMessage('stopped')
})
