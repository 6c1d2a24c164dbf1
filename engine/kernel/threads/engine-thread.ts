// Plans and runs queries, and schedules tasks. It never blocks, so the other threads can always reach it.
import { setTimeout } from 'node:timers/promises'
import { type MessagePort, workerData } from 'node:worker_threads'
import type { ClusterLink } from '../../connect/cluster/link'
import type { Shipment } from '../../local/closures/shipment'
import type { Engine } from '../../local/engine'
import { type Caller, callers, type Host } from '../../local/jobs/caller'
import type { EngineOptions } from '../../local/local-backend'
import { removeAbandonedScratchFolders } from '../../local/scratch'
import { type Line, Peer } from '../../local/threads/calls'
import { type EmbeddedEngine, openEmbedded } from './embedded-engine'
import { Outbox, type OutboxCounters } from './outbox'

export interface EngineThreadData {
  line: Line
  /** Carries outputs to the link thread, and brings back its orders. */
  link: MessagePort
  counters: OutboxCounters
  options: EngineOptions
}

/** A run was cancelled, or the kernel is about to end. The engine answers the second by closing the port. */
export type LinkOrder = { cancel: string } | 'close'

export type KernelEngine = Engine & Pick<EmbeddedEngine, 'connectUrl' | 'adoptPlan'>

export interface EngineCalls {
  call(caller: Caller, method: keyof KernelEngine, args: unknown[]): Promise<unknown>
  useCluster(url: string): void
  beginRun(caller: Caller): void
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
let cluster: Promise<ClusterLink> | undefined
// Beside a cluster, the embedded engine only reads spreadsheets and writes downloads, which are not the note's jobs.
const embedded = await openEmbedded({ ...host, reportJob: (...args) => cluster || host.reportJob(...args) }, options)
const calls: EngineCalls = {
  call: (caller, method, args) =>
    callers.run(caller, async () =>
      cluster ? (await cluster).call(method, args) : Reflect.apply(embedded[method], embedded, args),
    ),
  useCluster(url) {
    cluster = Promise.all([import('../../connect/cluster/link'), import('../../../notebook/cluster-url')]).then(
      ([{ ClusterLink }, { parseClusterUrl }]) =>
        new ClusterLink(parseClusterUrl(url), host, embedded, options, (state) =>
          outbox.send({ type: 'cluster', ...state }),
        ),
    )
  },
  beginRun: (caller) => callers.run(caller, async () => (await cluster)?.beginRun()),
}
const main: Peer<MainThreadCalls> = new Peer(line, calls)
link.on('message', async (order: LinkOrder) => {
  if (order === 'close') return ((await cluster) ?? embedded).close().finally(() => link.close())
  embedded.cancelRun(order.cancel)
  ;(await cluster)?.cancelRun(order.cancel)
})
void setTimeout(200).then(() => removeAbandonedScratchFolders())
