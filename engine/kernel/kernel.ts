import type { SparkSession } from '../api/session'

import type { FromKernel, RunMessage } from '../../notebook/kernel-messages'
import type { Output } from '../../notebook/output'
import type { EngineClient } from './engine-client'
import type { PythonInterpreter } from './python/interpreter'
import { Handles } from './tables/handles'
import type { ParquetDownloads } from './tables/parquet-download'
import type { Outbox } from './threads/outbox'

/** Characters in one message. Longer text goes in pieces, each of which waits for room. */
const LONGEST_TEXT = 1_000_000

/** A run of a paragraph, or the work on a request. */
export interface Work {
  readonly id: string
  /** Is aborted when the user cancels. */
  readonly signal: AbortSignal
  /** Absent for a request. */
  readonly run?: RunMessage
}

/** What interpreters, requests and `z` work with. */
export class Kernel {
  /** What is running, or else what ran last: a timer may still print on its behalf. */
  work: Work = { id: '', signal: new AbortController().signal }
  readonly handles = new Handles()
  /** The names that paragraphs have declared. */
  readonly variables = new Set<string>()
  /** What `z.put` has stored. */
  readonly stored = new Map<string, unknown>()
  /** Made by the first Python paragraph. */
  python: PythonInterpreter | undefined

  constructor(
    private readonly outbox: Outbox,
    readonly engine: EngineClient,
    readonly spark: SparkSession,
    readonly downloads: ParquetDownloads,
  ) {}

  /** Waits while the server is behind, so that an endless loop of output cannot fill the memory. */
  send(message: FromKernel): void {
    this.outbox.send(message)
    if (message.type === 'text' || message.type === 'output') this.outbox.waitForRoom()
  }

  print(text: string): void {
    for (let at = 0; at < text.length; at += LONGEST_TEXT)
      this.send({ type: 'text', runId: this.work.id, text: text.slice(at, at + LONGEST_TEXT) })
  }

  emit(output: Output): void {
    this.send({ type: 'output', runId: this.work.id, output })
  }
}
