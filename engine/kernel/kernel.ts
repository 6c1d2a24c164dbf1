import type { SparkSession } from '../api/session'
import type { DataFrame } from '../api/dataframe'
import type { FromKernel, RunMessage } from '../../notebook/kernel-messages'
import type { Output } from '../../notebook/output'
import type { EngineClient } from './engine-client'
import type { Outbox } from './threads/outbox'

/** A run of a paragraph, or the work on a request. */
export interface Work {
  readonly id: string
  /** Is aborted when the user cancels. */
  readonly signal: AbortSignal
  /** Absent for a request. */
  readonly run?: RunMessage
}

/** The DataFrames that tables and cards in the page stand for. */
export class Handles {
  private readonly frames = new Map<string, { frame: DataFrame<unknown>; paragraphId?: string }>()
  // Handles are saved with the note, so those of an earlier kernel must never be taken for this one's.
  private readonly prefix = Math.random().toString(36).slice(2, 10)
  private last = 0

  add(frame: DataFrame<unknown>, paragraphId?: string): string {
    const handle = `${this.prefix}-${++this.last}`
    this.frames.set(handle, { frame, paragraphId })
    return handle
  }

  get(handle: string): DataFrame<unknown> {
    const found = this.frames.get(handle)
    if (!found) throw new Error('This result is no longer in the kernel. Run the paragraph again.')
    return found.frame
  }

  free(paragraphId: string): void {
    for (const [handle, owner] of this.frames) if (owner.paragraphId === paragraphId) this.frames.delete(handle)
  }
}

/** What interpreters, requests and `z` work with. */
export class Kernel {
  /** What is running, or else what ran last: a timer may still print on its behalf. */
  work: Work = { id: '', signal: new AbortController().signal }
  readonly handles = new Handles()
  /** The names that paragraphs have declared. */
  readonly variables = new Set<string>()

  constructor(
    private readonly outbox: Outbox,
    readonly engine: EngineClient,
    readonly spark: SparkSession,
  ) {}

  /** Waits while the server is behind, so that an endless loop of output cannot fill the memory. */
  send(message: FromKernel): void {
    this.outbox.send(message)
    if (message.type === 'text' || message.type === 'output') this.outbox.waitForRoom()
  }

  print(text: string): void {
    this.send({ type: 'text', runId: this.work.id, text })
  }

  emit(output: Output): void {
    this.send({ type: 'output', runId: this.work.id, output })
  }
}
