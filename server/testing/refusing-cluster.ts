import { once } from 'node:events'
import { createServer, type Http2Session } from 'node:http2'
import type { AddressInfo } from 'node:net'

const UNAUTHENTICATED = '16'

export interface RefusingCluster {
  url: string
  /** The `authorization` header of each call. */
  seen: (string | undefined)[]
  close(): void
}

/** A gRPC server on loopback that turns every call down and quotes the token, as a careless proxy might. */
export async function refusingCluster(): Promise<RefusingCluster> {
  const seen: RefusingCluster['seen'] = []
  const sessions: Http2Session[] = []
  const server = createServer()
    .on('session', (session) => sessions.push(session))
    .on('stream', (stream, { authorization }) => {
      seen.push(authorization)
      const refusal = { 'grpc-status': UNAUTHENTICATED, 'grpc-message': encodeURI(`Not accepted: ${authorization}`) }
      stream.on('error', () => {}).resume()
      stream.respond({ ':status': 200, 'content-type': 'application/grpc', ...refusal }, { endStream: true })
    })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `sc://127.0.0.1:${(server.address() as AddressInfo).port}`,
    seen,
    close() {
      server.close()
      for (const session of sessions) session.destroy()
    },
  }
}
