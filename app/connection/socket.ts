import { io, type Socket } from 'socket.io-client'
import { create } from 'zustand'
import type {
  RefusalCode,
  Replies,
  Reply,
  Request,
  RequestName,
  ServerEvents,
  Session,
} from '../../notebook/socket-messages'

/** How long a request waits for a lost connection. Any longer, and a click would take effect as a surprise. */
const RECONNECT_PATIENCE = 5000
const OFFLINE = 'The server cannot be reached. Check that Gondola is running.'

export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode | 'offline',
    message: string,
  ) {
    super(message)
  }
}

interface ConnectionState {
  /** `refused` means that the server does not know this user or link. */
  status: 'connecting' | 'online' | 'offline' | 'refused'
  /** Missing for the reader of a link. */
  session?: Session
}

export const useConnection = create<ConnectionState>(() => ({ status: 'connecting' }))

let shared: Socket | undefined

/** The page's one socket. A share page calls this first, with its link's secret. */
export function connect(link?: string): Socket {
  if (shared) return shared
  const socket = io({
    auth: link ? { link } : {},
    reconnectionDelayMax: 2000,
    transports: ['websocket', 'polling'],
    tryAllTransports: true,
  })
  socket.on('connect', () => {
    useConnection.setState({ status: 'online' })
    // A failure here is a lost connection, and the next one asks again.
    if (!link)
      request('session:get', {}).then(
        (session) => useConnection.setState({ session }),
        () => {},
      )
  })
  socket.on('disconnect', (reason) => {
    useConnection.setState({ status: 'offline' })
    // socket.io does not retry when the server itself hung up.
    if (reason === 'io server disconnect') socket.connect()
  })
  socket.on('connect_error', (error) => {
    const refused = error.message === 'unauthorized'
    useConnection.setState({ status: refused ? 'refused' : 'offline' })
    if (refused && !link) location.assign('/sign-in')
  })
  return (shared = socket)
}

/** Asks the server. A refusal or a lost connection rejects with a `Refusal`. */
export async function request<Name extends RequestName>(name: Name, body: Request<Name>): Promise<Replies[Name]> {
  const socket = connect()
  if (!socket.connected) await connection(socket)
  const reply: Reply<Replies[Name]> = await socket.emitWithAck(name as string, body).catch(() => {
    throw new Refusal('offline', OFFLINE)
  })
  if (!reply.ok) throw new Refusal(reply.code, reply.message)
  return reply.value
}

function connection(socket: Socket): Promise<void> {
  const patience = useConnection.getState().status === 'connecting' ? 60_000 : RECONNECT_PATIENCE
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      socket.off('connect', resolve)
      reject(new Refusal('offline', OFFLINE))
    }, patience)
    socket.once('connect', resolve).once('connect', () => clearTimeout(timer))
  })
}

/** Returns the function that stops listening. */
export function listen<Name extends keyof ServerEvents>(name: Name, listener: ServerEvents[Name]): () => void {
  const socket = connect().on(name as string, listener)
  return () => void socket.off(name as string, listener)
}

/** Calls `listener` now if the socket is connected, and after every connection. Returns the function that stops it. */
export function whenConnected(listener: () => void): () => void {
  const socket = connect().on('connect', listener)
  if (socket.connected) listener()
  return () => void socket.off('connect', listener)
}
