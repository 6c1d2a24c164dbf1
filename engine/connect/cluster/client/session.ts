import { randomUUID } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import type { ServiceError } from '@grpc/grpc-js'
import { SparkError } from '../../../plan/errors'
import type { Decoded, Message } from '../../protocol/messages'
import { methodOf, type RequestOf, type ResponseOf, type RpcName } from '../../protocol/service'
import type { Channel } from './channel'
import { connectionError, errorClassOf, errorInfoOf, isCallFailure, isPassing, isSessionGone } from './failures'
import { errorFrom, type Thrown } from './spark-errors'

export interface SessionWatcher {
  answered(): void
  unreachable(error: SparkError): void
  lost(error: SparkError): void
}

/** How long the first call may take, so that a wrong address fails soon. */
const CONNECT_MS = 8000
/** How long a cluster that has answered before may be away before its calls fail. */
const PATIENCE_MS = 20_000
const RETRY_MS = 200
const RELEASE_MS = 2500

/** A Spark session on a cluster. Its calls fail with errors that are fit for a paragraph. */
export class Session {
  readonly id: string
  readonly userId: string
  version = ''
  /** Is set once Spark no longer has the session. */
  loss?: SparkError
  private serverSideId?: string
  private isReachable = false

  constructor(
    readonly channel: Channel,
    private readonly watcher: SessionWatcher,
    id?: string,
  ) {
    this.id = id ?? randomUUID()
    this.userId = channel.address.userId ?? 'gondola'
  }

  async open(): Promise<void> {
    const { sparkVersion } = await this.send('AnalyzePlan', [{ sparkVersion: {} }], CONNECT_MS)
    this.version = sparkVersion?.version ?? ''
    if (parseInt(this.version) >= 4) return
    throw new SparkError(
      'UNSUPPORTED_FEATURE',
      `The cluster runs Spark ${this.version}, and Gondola needs 4.0 or later.`,
    )
  }

  /** What every request starts with. */
  get header(): Message<'ConfigRequest'> {
    return {
      sessionId: this.id,
      userContext: { userId: this.userId },
      clientType: this.channel.address.userAgent ?? 'gondola',
      clientObservedServerSideSessionId: this.serverSideId,
    }
  }

  call<R extends RpcName>(rpc: R, request: Message<RequestOf<R>>): Promise<Decoded<ResponseOf<R>>> {
    return this.send(rpc, [request])
  }

  async send<R extends RpcName>(
    rpc: R,
    requests: readonly Message<RequestOf<R>>[],
    timeoutMs?: number,
  ): Promise<Decoded<ResponseOf<R>>> {
    for (let failingSince: number | undefined; ;) {
      if (this.loss) throw this.loss
      try {
        const whole = requests.map((request) => ({ ...this.header, ...request }))
        const response = await this.channel.ask(methodOf(rpc), whole, timeoutMs)
        this.received(response as { serverSideSessionId?: string })
        return response
      } catch (error) {
        await this.recoverFrom(error, (failingSince ??= Date.now()))
      }
    }
  }

  received({ serverSideSessionId }: { serverSideSessionId?: string }): void {
    if (this.loss) throw this.loss
    if (serverSideSessionId && serverSideSessionId !== (this.serverSideId ??= serverSideSessionId)) throw this.lose()
    this.isReachable = true
    this.watcher.answered()
  }

  /** Returns, after a pause, if the call is worth another try. */
  async recoverFrom(error: unknown, failingSince: number): Promise<void> {
    if (!isCallFailure(error)) throw error
    const failure = this.faultOf(error, failingSince)
    if (failure) throw failure
    if (isPassing(error)) return setTimeout(RETRY_MS)
    throw errorFrom(await this.chainOf(error))
  }

  /** The error for a session that is gone or a cluster that stays away. Spark's own errors and passing faults have none. */
  faultOf(failure: ServiceError, failingSince = Date.now()): SparkError | undefined {
    if (isSessionGone(failure)) return this.lose()
    if (errorInfoOf(failure) || errorClassOf(failure)) return undefined
    if (isPassing(failure) && this.isReachable && Date.now() - failingSince < PATIENCE_MS) return undefined
    const explained = connectionError(failure, this.channel.address)
    if (explained.errorClass === 'CLUSTER_REFUSED') return explained
    // The next call need not wait as long for a cluster that is known to be away.
    this.isReachable = false
    this.watcher.unreachable(explained)
    return explained
  }

  /** Gives whether there was such a run. */
  async interrupt(operationId: string): Promise<boolean> {
    const reply = await this.call('Interrupt', { interruptType: 'INTERRUPT_TYPE_OPERATION_ID', operationId })
    return reply.interruptedIds.length > 0
  }

  async settings(keys: readonly string[]): Promise<Map<string, string | undefined>> {
    const { pairs } = await this.call('Config', { operation: { getOption: { keys } } })
    return new Map(pairs.map(({ key, value }) => [key, value]))
  }

  async setting(key: string): Promise<string | undefined> {
    return (await this.settings([key])).get(key)
  }

  async set(key: string, value: string): Promise<void> {
    await this.call('Config', { operation: { set: { pairs: [{ key, value }] } } })
  }

  /** Spark then stops the session's jobs and frees its views and cache. If it cannot be told, it does so in an hour. */
  async release(): Promise<void> {
    await this.channel.ask(methodOf('ReleaseSession'), [this.header], RELEASE_MS).catch(() => {})
  }

  private lose(): SparkError {
    if (this.loss) return this.loss
    this.loss = new SparkError(
      'CLUSTER_SESSION_LOST',
      "The cluster no longer has this note's Spark session: it was restarted, or it ended the session. The next run " +
        'makes a new one. Run again the paragraphs that made views, settings, registered functions or cached data.',
    )
    this.watcher.lost(this.loss)
    // A server that was restarted has by now made an empty session under the old id.
    void this.release()
    return this.loss
  }

  /** A failure's own message is cut short, and has no causes. */
  private async chainOf(failure: ServiceError): Promise<Thrown[]> {
    const info = errorInfoOf(failure)
    const { errorId } = info?.metadata ?? {}
    const fetch = (): Promise<Decoded<'FetchErrorDetailsResponse'>> =>
      this.channel.ask(methodOf('FetchErrorDetails'), [{ ...this.header, errorId }], CONNECT_MS)
    const details = errorId === undefined ? undefined : await fetch().catch(() => undefined)
    const chain: Thrown[] = []
    for (let at = details?.rootErrorIdx; at !== undefined && chain.length < details!.errors.length;) {
      const { errorTypeHierarchy, message, sparkThrowable, causeIdx } = details!.errors[at]
      chain.push({ className: errorTypeHierarchy[0], message, errorClass: sparkThrowable?.errorClass })
      at = causeIdx
    }
    const errorClass = errorClassOf(failure) || undefined
    return chain.length > 0 ? chain : [{ className: info?.reason ?? '', message: failure.details, errorClass }]
  }
}
