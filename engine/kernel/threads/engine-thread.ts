// Plans and runs queries, and schedules tasks. It never blocks, so the other threads can always reach it.
import { setTimeout } from 'node:timers/promises'
import { type MessagePort, workerData } from 'node:worker_threads'
import type { Shipment } from '../../local/closures/shipment'
import { type Caller, callers, type Host } from '../../local/jobs/caller'
import type { EngineOptions } from '../../local/local-backend'
import { removeAbandonedScratchFolders } from '../../local/scratch'
import { type Line, Peer } from '../../local/threads/calls'
import { type EmbeddedEngine, openEmbedded } from './embedded-engine'
import { Outbox, type OutboxCounters } from './outbox'

export interface EngineThreadData {
  line: Line
  /** Carries outputs to the link thread, and brings back the ids of cancelled runs. */
  link: MessagePort
  counters: OutboxCounters
  options: EngineOptions
}

export interface EngineCalls {
  call(caller: Caller, method: keyof EmbeddedEngine, args: unknown[]): Promise<unknown>
}

export interface MainThreadCalls {
  ship(closures: number[]): Shipment
  updateAccumulators(updates: Uint8Array): void
}

const { line, link, counters, options } = workerData as EngineThreadData
const outbox = new Outbox(link, counters)
const finite = (n: number): number | null => (Number.isFinite(n) ? n : null)
/** The tasks of one read would each give the same warning. */
const warned = { runId: '', topics: new Set<string>() }
const MOST_WARNINGS = 20

const host: Host = {
  ship: (closures) => main.call('ship', closures),
  updateAccumulators: (updates) => main.notify('updateAccumulators', updates),
  async print(runId, text) {
    outbox.send({ type: 'text', runId, text })
    while (outbox.isFull) await setTimeout(10)
  },
  warn(runId, message, topic = message) {
    if (warned.runId !== runId) Object.assign(warned, { runId, topics: new Set() })
    if (warned.topics.has(topic) || warned.topics.size >= MOST_WARNINGS) return
    warned.topics.add(topic)
    outbox.send({ type: 'output', runId, output: { kind: 'warning', message } })
  },
  reportJob: (runId, job) => outbox.send({ type: 'job', runId, job }),
  reportEstimate(runId, { id, kind, mean, low, high, ...rest }) {
    const bounds = { mean: rest.fraction > 0 ? finite(mean) : null, low: finite(low), high: finite(high) }
    outbox.send({
      type: 'output',
      runId,
      output: { kind: 'estimate', id: String(id), label: kind, ...bounds, ...rest },
    })
  },
}

Error.stackTraceLimit = 30
const backend = await openEmbedded(host, options)
const calls: EngineCalls = {
  call: async (caller, method, args) => callers.run(caller, () => Reflect.apply(backend[method], backend, args)),
}
const main: Peer<MainThreadCalls> = new Peer(line, calls)
link.on('message', (runId: string) => backend.cancelRun(runId))
void setTimeout(200).then(() => removeAbandonedScratchFolders())
