import type { ClusterState, KernelReply, KernelRequest } from '../../notebook/kernel-messages'
import type { KernelStatus } from '../../notebook/socket-messages'
import { KernelSession, type SessionListener } from '../kernel/kernel-session'
import type { Launch } from '../kernel/launch'
import { Refusal } from '../refusal'

export interface KernelHost extends Pick<SessionListener, 'news' | 'noise' | 'ended'> {
  /** May refuse, as when too many kernels are running. */
  launch(): Launch
  changed(status: KernelStatus, cluster?: ClusterState): void
}

export function staleResult(): Refusal {
  return new Refusal('stale', 'The kernel that made this result has ended. Run the paragraph again.')
}

/** A note's kernel, started when it is needed and used by one piece of work at a time. */
export class NoteKernel {
  lastUsed = Date.now()
  readonly #host: KernelHost
  #session: KernelSession | undefined
  #turns: Promise<unknown> = Promise.resolve()
  #busy = false
  #reported: { status: KernelStatus; cluster?: ClusterState } = { status: 'none' }
  #expectsEnd = false
  #loss: string | undefined

  constructor(host: KernelHost) {
    this.#host = host
  }

  get status(): KernelStatus {
    if (!this.#session) return 'none'
    if (!this.#session.ready) return 'starting'
    return this.#busy ? 'busy' : 'idle'
  }

  get cluster(): ClusterState | undefined {
    return this.#session?.cluster
  }

  /** Does the work when all earlier work is done. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#turns.then(work)
    this.#turns = turn.catch(() => {})
    return turn
  }

  /** Within a turn: does the work in the kernel, which is started if there is none. */
  async use<T>(work: (session: KernelSession) => Promise<T>): Promise<T> {
    this.#busy = true
    try {
      const session = (this.#session ??= this.#start())
      this.#report()
      return await work(session)
    } finally {
      this.#busy = false
      this.lastUsed = Date.now()
      this.#report()
    }
  }

  /** Asks the running kernel, and never starts one. */
  request<Asked extends KernelRequest>(request: Asked): Promise<KernelReply<Asked['kind']>> {
    return this.inTurn(async () => {
      if (!this.#session) throw staleResult()
      // The side panel asks whenever the kernel turns idle, and the editor at each word. That must not count as work.
      return request.kind === 'inventory' || request.kind === 'complete'
        ? this.#session.request(request)
        : this.use((session) => session.request(request))
    })
  }

  cancel(runId: string): void {
    this.#session?.cancel(runId)
  }

  interrupt(): void {
    this.#session?.interrupt()
  }

  /** How the last kernel ended, if no run saw it and nobody asked for it. It is told once. */
  takeLoss(): string | undefined {
    const loss = this.#loss
    this.#loss = undefined
    return loss
  }

  async stop(how: string, expected = true): Promise<void> {
    this.#expectsEnd = expected
    const stopped = this.#session?.stop(how)
    // Work that comes after this must wait for a new kernel.
    void this.inTurn(async () => stopped)
    await stopped
  }

  #start(): KernelSession {
    const { news, noise, ended } = this.#host
    this.#expectsEnd = false
    return new KernelSession(this.#host.launch(), {
      news,
      noise,
      changed: () => this.#report(),
      ended: (how) => {
        this.#loss = this.#expectsEnd || this.#busy ? undefined : how
        this.#session = undefined
        ended(how)
        this.#report()
      },
    })
  }

  #report(): void {
    const { status, cluster } = this
    if (status === this.#reported.status && cluster === this.#reported.cluster) return
    this.#reported = { status, cluster }
    this.#host.changed(status, cluster)
  }
}
