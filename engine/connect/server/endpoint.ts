/** The gRPC server: it listens on loopback only, and answers only a caller who has the token. */
import { createHash, timingSafeEqual } from 'node:crypto'
import * as grpc from '@grpc/grpc-js'
import { fail } from '../../plan/errors'
import { encode } from '../protocol/codec'
import type { Decoded } from '../protocol/messages'
import { MAX_MESSAGE_BYTES, methodOf, type RpcName, RPCS } from '../protocol/service'
import { addArtifacts } from './artifacts'
import { findOperation, startOperation, UNARY_CALLS, type UnaryName } from './calls'
import { statusOf } from './errors'
import type { Receiver } from './operation'
import { readRequest } from './requests'
import type { Session } from './session'

/** Where sessions come from. */
export interface Sessions {
  has(id: string): boolean
  /** The session of this id, which is made on first use. */
  open(id: string): Promise<Session>
  /** Gives the session that it ended, if there was one. */
  release(id: string): Promise<Session | undefined>
}

export interface Endpoint {
  /** With the token. */
  readonly url: string
  stop(): void
}

interface Addressed {
  readonly sessionId: string
  readonly clientObservedServerSideSessionId?: string
}

function requireToken(token: string): grpc.ServerInterceptor {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest()
  const expected = digest(`Bearer ${token}`)
  const refusal = {
    code: grpc.status.UNAUTHENTICATED,
    details: 'The token is missing or wrong. Use the whole URL that Gondola gave.',
  }
  return (_, call) =>
    new grpc.ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, proceed) {
            if (timingSafeEqual(digest(String(metadata.get('authorization')[0])), expected)) proceed(metadata)
            else call.sendStatus(refusal)
          },
        }),
    })
}

const idsOf = ({ sessionId }: Addressed, session?: Session): object => ({
  sessionId,
  serverSideSessionId: session?.serverSideId,
})

/** Resolves when the client is ready for more, or has gone. */
export async function writeTo(call: grpc.ServerWritableStream<Buffer, Buffer>, bytes: Buffer): Promise<void> {
  if (call.cancelled || call.write(bytes)) return
  await new Promise<void>((resolve) => {
    const go = (): void => (call.off('drain', go).off('cancelled', go), resolve())
    call.on('drain', go).on('cancelled', go)
  })
}

function receiverOf(call: grpc.ServerWritableStream<Buffer, Buffer>, request: Addressed, session: Session): Receiver {
  return {
    write: (response) => writeTo(call, encode('ExecutePlanResponse', { ...response, ...idsOf(request, session) })),
    end: (failure) => void (failure ? call.emit('error', statusOf(failure.error, session)) : call.end()),
  }
}

function handlersFor(sessions: Sessions): grpc.UntypedServiceImplementation {
  async function sessionOf({ sessionId, clientObservedServerSideSessionId: seen }: Addressed): Promise<Session> {
    if (!sessionId) fail('INVALID_HANDLE.FORMAT', 'The request has no session id.')
    const session = !seen || sessions.has(sessionId) ? await sessions.open(sessionId) : undefined
    if (session && (!seen || seen === session.serverSideId)) return session
    return fail(
      'INVALID_HANDLE.SESSION_CHANGED',
      'The session has ended, and its views and settings are gone. Make a new one.',
    )
  }

  const unary =
    (name: UnaryName): grpc.handleUnaryCall<Buffer, Buffer> =>
    async (call, reply) => {
      const controller = new AbortController()
      call.on('cancelled', () => controller.abort())
      let session: Session | undefined
      try {
        const request = readRequest(RPCS[name].request, call.request)
        // A client frees its results in the background, even after it has ended its session.
        if (name === 'ReleaseExecute' && !sessions.has(request.sessionId))
          return reply(null, encode('ReleaseExecuteResponse', idsOf(request)))
        session = await sessionOf(request)
        const answer = await UNARY_CALLS[name](request as never, session, controller.signal)
        reply(null, encode(RPCS[name].response, { ...answer, ...idsOf(request, session) } as never))
      } catch (error) {
        reply(statusOf(error, session))
      }
    }

  const streamed =
    (name: 'ExecutePlan' | 'ReattachExecute'): grpc.handleServerStreamingCall<Buffer, Buffer> =>
    async (call) => {
      try {
        const request = readRequest(RPCS[name].request, call.request)
        const session = await sessionOf(request)
        const operation = (name === 'ExecutePlan' ? startOperation : findOperation)(request as never, session)
        const receiver = receiverOf(call, request, session)
        call.on('cancelled', () => operation.detach(receiver))
        await operation.attach(receiver, (request as Decoded<'ReattachExecuteRequest'>).lastResponseId)
      } catch (error) {
        call.emit('error', statusOf(error))
      }
    }

  const upload: grpc.handleClientStreamingCall<Buffer, Buffer> = async (call, reply) => {
    try {
      const requests: Decoded<'AddArtifactsRequest'>[] = []
      for await (const bytes of call) requests.push(readRequest('AddArtifactsRequest', bytes))
      const session = await sessionOf(requests[0] ?? { sessionId: '' })
      reply(
        null,
        encode('AddArtifactsResponse', { ...addArtifacts(requests, session), ...idsOf(requests[0], session) }),
      )
    } catch (error) {
      reply(statusOf(error))
    }
  }

  const release: grpc.handleUnaryCall<Buffer, Buffer> = async (call, reply) => {
    try {
      const request = readRequest('ReleaseSessionRequest', call.request)
      reply(null, encode('ReleaseSessionResponse', idsOf(request, await sessions.release(request.sessionId))))
    } catch (error) {
      reply(statusOf(error))
    }
  }

  return {
    ...Object.fromEntries(Object.keys(UNARY_CALLS).map((name) => [name, unary(name as UnaryName)])),
    ExecutePlan: streamed('ExecutePlan'),
    ReattachExecute: streamed('ReattachExecute'),
    AddArtifacts: upload,
    ReleaseSession: release,
  }
}

/** With port 0, any free one. */
export function startEndpoint(sessions: Sessions, port: number, token: string): Promise<Endpoint> {
  return listen(handlersFor(sessions), port, token)
}

/** The handlers get and give bytes. */
export async function listen(
  handlers: grpc.UntypedServiceImplementation,
  port: number,
  token: string,
): Promise<Endpoint> {
  // A failure to listen is thrown, and need not be logged as well.
  grpc.setLogVerbosity(grpc.logVerbosity.NONE)
  const server = new grpc.Server({
    'grpc.max_receive_message_length': MAX_MESSAGE_BYTES,
    'grpc.enable_channelz': 0,
    interceptors: [requireToken(token)],
  })
  // The handlers read and write the bytes themselves, so that a refusal is an error of Spark's and not of gRPC's.
  const asItIs = (bytes: Buffer): Buffer => bytes
  const methods = Object.keys(RPCS).map((name) => [
    name,
    { ...methodOf(name as RpcName), requestDeserialize: asItIs, responseSerialize: asItIs },
  ])
  server.addService(Object.fromEntries(methods), handlers)

  const bind = (address: string): Promise<number> =>
    new Promise((resolve, reject) =>
      server.bindAsync(address, grpc.ServerCredentials.createInsecure(), (error, bound) =>
        error ? reject(error) : resolve(bound),
      ),
    )
  try {
    const bound = await bind(`127.0.0.1:${port}`)
    // PySpark sends a token without TLS only to `localhost`, which is also ::1. Whoever listened there would get it.
    await bind(`[::1]:${bound}`).catch((error: Error) =>
      error.message.includes('EADDRINUSE') ? Promise.reject(error) : 0,
    )
    return { url: `sc://localhost:${bound}/;token=${encodeURIComponent(token)}`, stop: () => server.forceShutdown() }
  } catch (error) {
    server.forceShutdown()
    const isTaken = (error as Error).message.includes('EADDRINUSE')
    if (isTaken && port === 0) return listen(handlers, port, token)
    throw isTaken
      ? new Error(`The port ${port} is in use. Choose another with --port, or any free one with --port 0.`)
      : error
  }
}
