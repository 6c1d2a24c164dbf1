import { randomUUID } from 'node:crypto'
import { SparkError } from '../../plan/errors'
import type { Message } from '../protocol/messages'

export type Response = Message<'ExecutePlanResponse'>

/** The stream of one ExecutePlan or ReattachExecute call. */
export interface Receiver {
  /** Resolves when the stream has room for more, or has closed. */
  write(response: Response): Promise<void>
  end(failure?: { error: unknown }): void
}

/** How much of what was sent is kept for a client that reattaches, and how far the query may run ahead. */
const [REPLAY_BYTES, AHEAD_BYTES] = [10 << 20, 4 << 20]
const DETACHED_MS = 5 * 60_000

const sizeOf = (responses: readonly Response[]): number =>
  responses.reduce((bytes, { arrowBatch }) => bytes + (arrowBatch?.data?.length ?? 0), 0)

/** One run of a plan. It outlives the call that started it, so that a client whose stream broke can go on. */
export class Operation {
  private readonly controller = new AbortController()
  readonly signal = this.controller.signal
  private sent: Response[] = []
  private readonly unsent: Response[] = []
  /** The last response that is no longer kept. */
  private lastDropped?: string
  private outcome?: { failure?: { error: unknown } }
  private receiver?: Receiver
  private sleepers: (() => void)[] = []
  private detached?: NodeJS.Timeout
  private ended: Promise<void> = Promise.resolve()

  constructor(
    readonly id: string,
    readonly tags: readonly string[],
    private readonly reattachable: boolean,
    private readonly onRelease: () => void,
  ) {}

  get isRunning(): boolean {
    return !this.outcome && !this.signal.aborted
  }

  private wake(): void {
    for (const sleeper of this.sleepers.splice(0)) sleeper()
  }

  private changed(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve))
  }

  start(work: () => Promise<void>): void {
    this.ended = work()
      .then(() => (this.reattachable ? this.send({ resultComplete: {} }) : undefined))
      .then(
        () => void (this.outcome = {}),
        (error: unknown) => void (this.outcome = { failure: { error: this.signal.aborted ? this.reason : error } }),
      )
      .then(() => this.wake())
  }

  private get reason(): SparkError {
    return new SparkError('OPERATION_CANCELED', 'Operation has been canceled.')
  }

  /** Waits while the client is behind. */
  async send(response: Response): Promise<void> {
    this.unsent.push({ ...response, operationId: this.id, responseId: randomUUID() })
    this.wake()
    while (sizeOf(this.unsent) > AHEAD_BYTES && !this.signal.aborted) await this.changed()
    this.signal.throwIfAborted()
  }

  private placeAfter(responseId: string | undefined): number {
    return responseId === this.lastDropped ? 0 : this.sent.findIndex((one) => one.responseId === responseId) + 1 || -1
  }

  /** Sends all that comes after `lastResponseId` to this receiver, in place of any other. */
  async attach(receiver: Receiver, lastResponseId?: string): Promise<void> {
    const place = this.placeAfter(lastResponseId)
    if (place < 0)
      throw new SparkError('INVALID_CURSOR.POSITION_NOT_AVAILABLE', 'The rows after that response are no longer kept.')
    this.unsent.unshift(...this.sent.splice(place))
    clearTimeout(this.detached)
    this.receiver?.end({
      error: new SparkError('INVALID_CURSOR.DISCONNECTED', 'Another call has taken over the result.'),
    })
    this.receiver = receiver
    this.wake()
    while (this.receiver === receiver) {
      const response = this.unsent.shift()
      if (response) {
        this.sent.push(response)
        while (this.sent.length > 1 && sizeOf(this.sent) > REPLAY_BYTES)
          this.lastDropped = this.sent.shift()!.responseId
        this.wake()
        await receiver.write(response)
      } else if (this.outcome) {
        receiver.end(this.outcome.failure)
        this.detach(receiver)
      } else await this.changed()
    }
  }

  detach(receiver: Receiver): void {
    if (this.receiver !== receiver) return
    this.receiver = undefined
    this.wake()
    if (this.reattachable) this.detached = setTimeout(() => void this.release(), DETACHED_MS).unref()
    else void this.release()
  }

  /** Forgets this response and all before it. */
  releaseUntil(responseId: string): void {
    const place = this.placeAfter(responseId)
    if (place > 0) [this.sent, this.lastDropped] = [this.sent.slice(place), responseId]
  }

  interrupt(): void {
    this.controller.abort(new SparkError('SPARK_JOB_CANCELLED', 'The job was cancelled by its client.'))
    this.wake()
  }

  /** Stops it and forgets it. Resolves when its work has ended. */
  release(): Promise<void> {
    clearTimeout(this.detached)
    this.interrupt()
    this.onRelease()
    return this.ended
  }
}
