import { isIP } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import {
  type ChannelCredentials,
  Client,
  type ClientReadableStream,
  credentials,
  Metadata,
  type MethodDefinition,
} from '@grpc/grpc-js'

/** Where a cluster is, and who asks. */
export interface Address {
  readonly host: string
  readonly port: number
  readonly tls: boolean
  readonly token?: string
  readonly userId?: string
  readonly userAgent?: string
  readonly sessionId?: string
  readonly metadata: Readonly<Record<string, string>>
}

/** Spark ends a stream after two minutes, so one that lasts longer has broken without a word. */
const LONGEST_STREAM_MS = 150_000

/**
 * gRPC sends even an IP address as the server's name, which TLS forbids and Node 26 refuses, and it has no option to
 * send none. The certificate is still checked against the address.
 */
function tlsCredentials(): ChannelCredentials {
  const secure = credentials.createSsl()
  const create = secure._createSecureConnector.bind(secure)
  secure._createSecureConnector = (...args) => {
    const connector = create(...args)
    const options = Reflect.get(connector, 'connectionOptions') as ConnectionOptions | undefined
    if (options?.servername && isIP(options.servername)) delete options.servername
    return connector
  }
  return secure
}

/** One gRPC connection to a Spark Connect server. It connects again by itself. */
export class Channel {
  private readonly client: Client
  private readonly metadata = new Metadata()

  constructor(readonly address: Address) {
    const { host, port, tls, token, metadata } = address
    this.client = new Client(`dns:${host}:${port}`, tls ? tlsCredentials() : credentials.createInsecure(), {
      'grpc.max_receive_message_length': -1,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 1000,
      // Finds a connection that has died without a word. Spark allows these pings only between answers, so they are
      // rarer than the link's heartbeat.
      'grpc.keepalive_time_ms': 40_000,
      'grpc.keepalive_timeout_ms': 15_000,
      'grpc.use_local_subchannel_pool': 1,
      // Spark Connect has no service config, and asking DNS for one can take seconds.
      'grpc.service_config_disable_resolution': 1,
      'grpc.enable_http_proxy': /^(localhost|127\.|\[::1\])/i.test(host) ? 0 : 1,
    })
    for (const [key, value] of Object.entries(metadata)) this.metadata.set(key, value)
    if (token !== undefined) this.metadata.set('authorization', `Bearer ${token}`)
  }

  /** A call with one answer. `requests` holds one message, unless the method takes a stream of them. */
  ask<In, Out>(method: MethodDefinition<In, Out>, requests: readonly In[], timeoutMs = Infinity): Promise<Out> {
    const { path, requestSerialize, responseDeserialize } = method
    const options = { deadline: Date.now() + timeoutMs }
    return new Promise((resolve, reject) => {
      // On the wire, a call with one request is a stream of one.
      const call = this.client.makeClientStreamRequest(
        path,
        (bytes: Buffer) => bytes,
        responseDeserialize,
        this.metadata.clone(),
        options,
        (error, response) => (error ? reject(error) : resolve(response!)),
      )
      try {
        for (const request of requests) call.write(requestSerialize(request))
        call.end()
      } catch (error) {
        reject(error)
        call.cancel()
      }
    })
  }

  listen<In, Out>(method: MethodDefinition<In, Out>, request: In): ClientReadableStream<Out> {
    const { path, requestSerialize, responseDeserialize } = method
    const options = { deadline: Date.now() + LONGEST_STREAM_MS }
    // Serialized here, since gRPC would report a plan that is too deep as a fault of the connection.
    const bytes = requestSerialize(request)
    const same = (): Buffer => bytes
    return this.client.makeServerStreamRequest(path, same, responseDeserialize, bytes, this.metadata.clone(), options)
  }

  close(): void {
    this.client.close()
  }
}
