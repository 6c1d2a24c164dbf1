import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import path from 'node:path'
import pino from 'pino'
import { readNote } from '../notebook/formats/read-note'
import { Accounts } from './access/accounts'
import { Clusters } from './clusters/clusters'
import { Addresses } from './http/addresses'
import { apiListener, statusOf } from './http/api'
import { Pages } from './http/pages'
import { packageFolder } from './installation'
import { Launcher } from './kernel/launcher'
import { scratchRoot } from './kernel/sandbox'
import { Library } from './notes/library'
import { Schedules } from './notes/schedules'
import { messageOf, Refusal, refusalOf } from './refusal'
import type { Services } from './services'
import type { Settings } from './settings'
import { serveSockets } from './sockets/socket-server'
import { openDatabase } from './storage/database'
import { lockHome } from './storage/sqlite'

export interface RunningServer {
  services: Services
  pages: Pages
  /** What to open. It carries a token until the admin has an account. */
  link: string
  /** Ends the kernels and saves all notes. */
  close(): Promise<void>
}

/** With `dev`, Next compiles the pages as they change. */
export async function startServer(settings: Settings, dev = false): Promise<RunningServer> {
  const http = createServer()
  // A large upload takes longer than Node's five minutes. Headers keep their own time limit.
  http.requestTimeout = 0
  // Each step that succeeds adds how to undo it, for when a later one fails and for the end.
  const undo: (() => unknown)[] = []
  const close = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step()
  }
  try {
    const addresses = new Addresses(settings)
    addresses.port = await listen(http, settings)
    undo.push(() => http.close().closeAllConnections())
    // The port comes first because it is the likeliest to fail. A request that comes this early is told to try again.
    http.on('request', (_, response) => response.writeHead(503, { 'retry-after': '1' }).end())
    undo.push(await lockHome(settings.home))
    const db = await openDatabase(settings.home)
    undo.push(() => db.$disconnect())
    await rm(scratchRoot(settings.home), { recursive: true, force: true }).catch(() => {})

    const log = pino({ level: settings.logLevel, base: undefined }, process.stderr)
    const firstStart = (await db.user.count()) === 0
    const accounts = await Accounts.open(db, settings)
    const launcher = new Launcher(settings, accounts)
    const clusters = await Clusters.open(db, settings)
    const library = new Library(db, settings, launcher, clusters, log)
    const schedules = new Schedules({ db, library, accounts, launcher, log })
    undo.push(() => Promise.all([schedules.stop(), library.close()]))
    if (firstStart) await library.create(accounts.adminId, welcomeNote())
    await schedules.start()
    const token = await accounts.startToken()

    const recheckRights = (): Promise<void> => sockets.recheck()
    const services: Services = {
      settings,
      log,
      db,
      accounts,
      launcher,
      clusters,
      library,
      schedules,
      addresses,
      recheckRights,
    }
    const pages = new Pages(services, dev)
    serveHttp(http, services, pages)
    const sockets = serveSockets(http, services)
    undo.push(() => Promise.all([sockets.close(), http.closeAllConnections()]))
    return { services, pages, link: `${addresses.ownOrigin}/${token ? `?token=${token}` : ''}`, close }
  } catch (error) {
    await close()
    throw error
  }
}

function welcomeNote(): ReturnType<typeof readNote> {
  return readNote(readFileSync(path.join(packageFolder, 'examples', 'welcome.md')), 'welcome.md')
}

async function listen(http: Server, { port, host }: Settings): Promise<number> {
  try {
    await once(http.listen(port, host), 'listening')
    return (http.address() as AddressInfo).port
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
    const advice = `Gondola may be running already. To use another port, add --port ${port + 1}.`
    throw new Refusal(
      'conflict',
      taken ? `Port ${port} is taken. ${advice}` : `Cannot listen on ${host}:${port}: ${messageOf(error)}`,
    )
  }
}

function serveHttp(http: Server, services: Services, pages: Pages): void {
  const { addresses, log } = services
  const api = apiListener(services)

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader('x-content-type-options', 'nosniff')
    // Links and invitations have their secrets in their paths.
    response.setHeader('referrer-policy', 'same-origin')
    const reason = addresses.refuse(request)
    if (reason) throw new Refusal('forbidden', reason)
    if (!request.url?.startsWith('/')) throw new Refusal('invalid', 'The address must be a path.')
    // All that follows sees one spelling of the path: no dot segments, and one slash in front, since two name another site.
    const url = new URL(`http://localhost${request.url}`)
    url.pathname = url.pathname.replace(/^\/+/, '/')
    request.url = url.pathname + url.search
    const started = performance.now()
    response.once('finish', () => {
      const logged = url.pathname.replace(/[\da-f]{48}/g, 'SECRET')
      const millis = Math.round(performance.now() - started)
      log.info({ method: request.method, path: logged, status: response.statusCode, millis }, 'request')
    })
    await (url.pathname.startsWith('/api/') ? api(request, response) : pages.serve(request, response, url))
  }

  http.removeAllListeners('request').on('request', (request, response) => {
    answer(request, response).catch((error) => {
      const refusal = refusalOf(error, log)
      if (response.headersSent) response.destroy()
      else response.writeHead(statusOf(refusal), { 'content-type': 'text/plain; charset=utf-8' }).end(refusal.message)
    })
  })
  http.on('upgrade', (request, socket, head) => {
    if (request.url?.startsWith('/socket.io/')) return
    if (addresses.refuse(request)) socket.destroy()
    else pages.upgrade(request, socket, head)
  })
}
