import type { MessagePort } from 'node:worker_threads'
import type { FromKernel } from '../../../notebook/kernel-messages'

/** What the threads of a kernel share, so that their messages leave in order and cannot pile up. */
export type OutboxCounters = Int32Array

export interface Envelope {
  sequence: number
  size: number
  message: FromKernel
}

const SEQUENCE = 0
const UNSENT = 1
const MOST_UNSENT = 1 << 20
const MESSAGE_OVERHEAD = 100

export function createOutboxCounters(): OutboxCounters {
  return new Int32Array(new SharedArrayBuffer(8))
}

/** Called by the link thread once the server's pipe has taken this much. */
export function markSent(counters: OutboxCounters, size: number): void {
  Atomics.sub(counters, UNSENT, size)
  Atomics.notify(counters, UNSENT)
}

/** One thread's way to the server, through the link thread. */
export class Outbox {
  constructor(
    private readonly port: MessagePort,
    private readonly counters: OutboxCounters,
  ) {}

  /** The server reads more slowly than the kernel writes. */
  get isFull(): boolean {
    return Atomics.load(this.counters, UNSENT) > MOST_UNSENT
  }

  send(message: FromKernel): void {
    const size = MESSAGE_OVERHEAD + (message.type === 'text' ? message.text.length : 0)
    const envelope: Envelope = { sequence: Atomics.add(this.counters, SEQUENCE, 1), size, message }
    // Counted after it is posted: a cancel between the two lines then leaves too much room, never too little.
    this.port.postMessage(envelope)
    Atomics.add(this.counters, UNSENT, size)
  }

  waitForRoom(): void {
    while (this.isFull) Atomics.wait(this.counters, UNSENT, Atomics.load(this.counters, UNSENT), 50)
  }
}
