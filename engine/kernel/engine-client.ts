import type { KeptResult } from '../local/cache/kept-results'
import type { PackedApproximation } from '../local/estimates/approximations'
import { decode } from '../local/serial/decoder'
import { encode, Encoder } from '../local/serial/encoder'
import { type Line, Peer } from '../local/threads/calls'
import type { Backend, Cluster } from '../plan/backend'
import { referTo, valueOfClosure } from '../plan/closure'
import type { Approximation, Operator } from '../plan/job'
import type { RddNode, Slices } from '../plan/rdd'
import { callSite } from '../plan/rdd-names'
import type { Relation } from '../plan/relation'
import type { Accumulator } from '../plan/shared-variables'
import { ship } from './closures/ship'
import type { EngineCalls, KernelEngine, MainThreadCalls } from './threads/engine-thread'

export interface EngineClient extends Backend {
  /** The physical plan, for drawing. */
  operators(relation: Relation): Operator
  /** Computes a result once, and holds it with numbered rows until it is dropped. */
  keep(relation: Relation, numberColumn: string): KeptResult
  dropKept(id: number): void
  isWorthKeeping(relation: Relation): boolean
  /** Writes the rows as one Parquet file, in a new folder on the kernel's machine. */
  download(relation: Relation, folder: string): void
  /** From now on, all work goes to the cluster at this sc:// URL. */
  useCluster(url: string): void
  beginRun(): void
  cancelRun(runId: string): void
  /** Where Python finds the engine. The jobs that come in there from now on are the calling run's. */
  connectUrl(): string
  /** The relation of a serialized `spark.connect.Plan`. */
  adoptPlan(bytes: Uint8Array): Relation
}

type Method = keyof KernelEngine
type Blocking<M extends Method> = (...args: Parameters<KernelEngine[M]>) => Awaited<ReturnType<KernelEngine[M]>>

/** Local data is serialized in about this many blocks, which an estimate can visit one by one. */
const BLOCKS = 256
const BLOCK_ELEMENTS = { fewest: 16, most: 16_384 }

function slice(data: readonly unknown[], count: number): Slices {
  const classes = new Set<object>()
  const size = Math.min(BLOCK_ELEMENTS.most, Math.max(BLOCK_ELEMENTS.fewest, Math.ceil(data.length / BLOCKS)))
  const blocks = Array.from({ length: count }, (_, i) => {
    const end = Math.floor(((i + 1) * data.length) / count)
    const ofSlice = []
    for (let from = Math.floor((i * data.length) / count); from < end; from += size) {
      const encoder = new Encoder({ onClass: (constructor) => classes.add(constructor) })
      const to = Math.min(end, from + size)
      for (let at = from; at < to; at++) encoder.write(data[at])
      ofSlice.push({ bytes: encoder.finishShared(), count: to - from })
    }
    return ofSlice
  })
  return { blocks, classes: classes.size > 0 ? referTo([...classes]) : undefined }
}

function unpacked({ byValue, ...rest }: PackedApproximation): Approximation {
  return { ...rest, byValue: byValue && (decode(byValue) as Approximation['byValue']) }
}

/** The engine thread as the main thread sees it. `runId` tells on whose behalf each call is made. */
export function connectToEngine(line: Line, runId: () => string): EngineClient {
  const accumulators = new Map<number, Accumulator>()
  const own: MainThreadCalls = {
    ship: (ids) => ship(new Map(ids.map((id) => [id, valueOfClosure(id)]))),
    updateAccumulators(updates) {
      for (const [id, update] of decode(updates) as [number, unknown][]) accumulators.get(id)?.absorb(update)
    },
  }
  const engine = new Peer<EngineCalls>(line, own)
  const caller = () => ({ runId: runId(), site: callSite('Query'), group: cluster.group })
  const blocking =
    <M extends Method>(method: M): Blocking<M> =>
    (...args) =>
      engine.callAndWait('call', caller(), method, args) as never
  const unreachable = new FinalizationRegistry<number>((id) => engine.notify('call', caller(), 'release', [id]))

  const inUse = new Map<number, RddNode>()

  const cluster: Cluster = {
    group: { id: null },
    slice,
    copy: (value) => decode(encode([value]))[0] as typeof value,
    track: (rdd) => unreachable.register(rdd, rdd.id),
    register: (accumulator) => void accumulators.set(accumulator.id, accumulator),
    runJob: (...args) => blocking('runJob')(...args).map((bytes) => decode(bytes)),
    take: (rdd, count) =>
      blocking('take')(rdd, count)
        .reduce<unknown[]>((all, bytes) => decode(bytes, all), [])
        .slice(0, count),
    approximate(rdd, request) {
      const first = unpacked(blocking('approximate')(rdd, request))
      // The job outlives the call, and its RDD must not be freed under it.
      inUse.set(first.id, rdd)
      void cluster
        .whenExact(first.id)
        .catch(() => {})
        .finally(() => inUse.delete(first.id))
      return first
    },
    waitForExact: (id) => unpacked(blocking('whenExact')(id)),
    whenExact: async (id) => unpacked((await engine.call('call', caller(), 'whenExact', [id])) as PackedApproximation),
    defaultParallelism: blocking('defaultParallelism'),
    partitionsOf: blocking('partitionsOf'),
    debugString: blocking('debugString'),
    saveAsTextFile: blocking('saveAsTextFile'),
    persist: blocking('persist'),
    cached: blocking('cached'),
    jobs: blocking('jobs'),
    cancelJobs: blocking('cancelJobs'),
  }
  return {
    cluster,
    version: blocking('version'),
    sql: blocking('sql'),
    execute: blocking('execute'),
    pin: blocking('pin'),
    schema: blocking('schema'),
    parseSchema: blocking('parseSchema'),
    parseType: blocking('parseType'),
    collect: blocking('collect'),
    explain: blocking('explain'),
    operators: blocking('operators'),
    keep: blocking('keep'),
    dropKept: (id) => engine.notify('call', caller(), 'dropKept', [id]),
    isWorthKeeping: blocking('isWorthKeeping'),
    download: blocking('download'),
    useCluster: (url) => engine.notify('useCluster', url),
    beginRun: () => engine.notify('beginRun', caller()),
    connectUrl: blocking('connectUrl'),
    adoptPlan: blocking('adoptPlan'),
    getSetting: blocking('getSetting'),
    persistRelation: blocking('persistRelation'),
    storageLevelOf: blocking('storageLevelOf'),
    countApprox: (...args) => unpacked(blocking('countApprox')(...args)),
    cancelRun: (id) => engine.notify('call', caller(), 'cancelRun', [id]),
  }
}
