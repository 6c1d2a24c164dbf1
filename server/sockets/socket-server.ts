import type { Server as HttpServer } from 'node:http'
import { Server, type Socket } from 'socket.io'
import { requests, type Reply, type RequestName } from '../../notebook/socket-messages'
import { Refusal, refusalOf } from '../refusal'
import type { Services } from '../services'
import { connect, type Connection } from './connections'

/** Sessions also end by expiring, or from the command line, of which the server is not told. */
const RECHECK_INTERVAL = 30_000

export interface Sockets {
  recheck(): Promise<void>
  close(): Promise<void>
}

export function serveSockets(http: HttpServer, services: Services): Sockets {
  const { settings, addresses, library, log } = services
  const connections = new Map<Socket, Connection>()
  const io = new Server(http, {
    serveClient: false,
    // Next's development server has a socket of its own.
    destroyUpgrade: false,
    // A whole paragraph at the limit, in UTF-8, and as base64 where the socket falls back on polling.
    maxHttpBufferSize: 4 * settings.limits.paragraphText + 500_000,
  })
  // Unlike `allowRequest`, this sees every request of a polling socket, and not only its first.
  io.engine.use((request: Parameters<typeof addresses.refuse>[0], _: unknown, next: (error?: Error) => void) => {
    const reason = addresses.refuse(request)
    next(reason === undefined ? undefined : new Error(reason))
  })

  io.use(async (socket, next) => {
    try {
      socket.data = await connect(socket, services)
      next(socket.data ? undefined : new Error('unauthorized'))
    } catch (error) {
      next(refusalOf(error, log))
    }
  })

  io.on('connection', (socket) => {
    const connection: Connection = socket.data
    connections.set(socket, connection)
    socket.on('disconnect', () => {
      connections.delete(socket)
      connection.close()
    })
    socket.onAny(async (name: unknown, ...args: unknown[]) => {
      const acknowledge =
        typeof args.at(-1) === 'function' ? (args.pop() as (reply: Reply<unknown>) => void) : undefined
      try {
        if (!Object.hasOwn(requests, String(name))) throw new Refusal('invalid', 'There is no such request.')
        const value = await connection.answer(name as RequestName, args[0])
        acknowledge?.({ ok: true, value })
      } catch (error) {
        const { code, message } = refusalOf(error, log)
        acknowledge?.({ ok: false, code, message })
      }
    })
  })

  library.events.on('listed', (access) => connections.forEach((connection) => connection.listed(access)))

  async function recheck(): Promise<void> {
    await Promise.all([...connections.values()].map((connection) => connection.recheck()))
  }
  const timer = setInterval(() => recheck().catch((err) => log.error({ err }, 'recheck failed')), RECHECK_INTERVAL)

  return {
    recheck,
    async close() {
      clearInterval(timer)
      await io.close()
    },
  }
}
