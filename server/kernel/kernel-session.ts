import { randomUUID } from 'node:crypto'
import { kernelReplies } from '../../notebook/kernel-messages'
import type { ClusterState, FromKernel, KernelReply, KernelRequest, RunMessage } from '../../notebook/kernel-messages'
import { Refusal } from '../refusal'
import { type KernelListener, KernelProcess } from './kernel-process'
import type { Launch } from './launch'

/** A kernel that has not answered a cancel by then is stuck in native code. */
const CANCEL_GRACE = 5000

export type RunNews = Exclude<FromKernel, { type: 'ready' | 'cluster' | 'done' | 'reply' }>
type Answer = Extract<FromKernel, { type: 'done' | 'reply' }>

export interface SessionListener {
  news(news: RunNews): void
  noise(text: string): void
  /** The kernel has become ready, or its cluster's state has changed. */
  changed(): void
  ended(how: string): void
}

/** The kernel ended before it answered. */
class KernelEnded extends Refusal {
  constructor(how: string) {
    super('stale', `The kernel ${how}. Its variables are gone, and the next run starts a new one.`)
  }
}

/** Runs and requests as promises, over one kernel's channel. */
export class KernelSession {
  ready = false
  /** Undefined with the embedded engine. */
  cluster: ClusterState | undefined
  readonly #process: KernelProcess
  readonly #waiting = new Map<string, { resolve(answer: Answer): void; reject(error: Error): void }>()
  readonly #warnings = new Map<string, string[]>()
  #ended: KernelEnded | undefined

  constructor(launch: Launch, listener: SessionListener) {
    this.cluster = launch.cluster && { state: 'connecting' }
    const own: KernelListener = {
      noise: listener.noise,
      message: (message) => {
        if (message.type === 'ready') {
          this.ready = true
          listener.changed()
        } else if (message.type === 'cluster') {
          this.cluster &&= { state: message.state, version: message.version, message: message.message }
          listener.changed()
        } else if (message.type === 'done' || message.type === 'reply') {
          this.#waiting.get(message.type === 'done' ? message.runId : message.id)?.resolve(message)
        } else if (
          message.type === 'output' &&
          message.output.kind === 'warning' &&
          this.#warnings.has(message.runId)
        ) {
          this.#warnings.get(message.runId)?.push(message.output.message)
        } else listener.news(message)
      },
      ended: (how) => {
        this.#ended = new KernelEnded(how)
        listener.ended(how)
        for (const { reject } of this.#waiting.values()) reject(this.#ended)
      },
    }
    this.#process = launch.spare?.take(own) ?? new KernelProcess(launch, own)
  }

  async run(message: RunMessage): Promise<'FINISHED' | 'ERROR' | 'ABORT'> {
    this.#process.send(message)
    const answer = await this.#answerTo(message.runId)
    return answer.type === 'done' ? answer.status : 'ERROR'
  }

  async request<Asked extends KernelRequest>(
    request: Asked,
    id: string = randomUUID(),
  ): Promise<KernelReply<Asked['kind']>> {
    this.#process.send({ type: 'request', id, request })
    const answer = await this.#answerTo(id)
    if (answer.type === 'done') throw new Refusal('failed', 'The request was cancelled.')
    if (answer.error !== undefined) throw new Refusal('failed', answer.error)
    return kernelReplies[request.kind].parse(answer.value) as KernelReply<Asked['kind']>
  }

  /** Also gives what the kernel warned of meanwhile, which has no paragraph to go to. */
  async requestWithWarnings<Asked extends KernelRequest>(
    request: Asked,
  ): Promise<[KernelReply<Asked['kind']>, string[]]> {
    const [id, warnings] = [randomUUID(), []]
    this.#warnings.set(id, warnings)
    try {
      return [await this.request(request, id), warnings]
    } finally {
      this.#warnings.delete(id)
    }
  }

  /** Stops a run or a request, or what is left of a run that has ended. */
  cancel(id: string): void {
    this.#process.send({ type: 'cancel', runId: id })
    const waiting = this.#waiting.get(id)
    const giveUp = (): void => {
      if (waiting && this.#waiting.get(id) === waiting)
        this.#process.kill('was ended because it did not stop when asked')
    }
    setTimeout(giveUp, CANCEL_GRACE * (this.ready ? 1 : 6)).unref()
  }

  /** Cancels whatever the kernel is doing now. */
  interrupt(): void {
    for (const id of this.#waiting.keys()) this.cancel(id)
  }

  stop(how: string): Promise<void> {
    return this.#process.stop(how)
  }

  async #answerTo(id: string): Promise<Answer> {
    if (this.#ended) throw this.#ended
    try {
      return await new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }))
    } finally {
      this.#waiting.delete(id)
    }
  }
}
