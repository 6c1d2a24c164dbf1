import { AsyncLocalStorage } from 'node:async_hooks'
import type { ApproximateKind, Bounds, JobGroup, JobReport } from '../../plan/job'
import type { Shipment } from '../closures/shipment'

/** Who asked for the work that the engine is doing. */
export interface Caller {
  readonly runId: string
  /** The action and its place, such as `count at line 3`. */
  readonly site: string
  readonly group: JobGroup
  /** Cancels its jobs, and refuses any more of them. */
  readonly signal?: AbortSignal
}

export interface Estimate extends Bounds {
  readonly id: number
  readonly kind: ApproximateKind
  readonly status: 'running' | 'exact' | 'stopped' | 'failed'
  readonly fraction: number
}

/** What the engine needs from the kernel around it. */
export interface Host {
  ship(closures: number[]): Promise<Shipment>
  updateAccumulators(updates: Uint8Array): void
  /** Resolves when there is room for more. */
  print(runId: string, text: string): Promise<void>
  warn(runId: string, message: string, topic?: string): void
  reportJob(runId: string, job: JobReport): void
  reportEstimate(runId: string, estimate: Estimate): void
}

export const callers = new AsyncLocalStorage<Caller>()
export const currentCaller = (): Caller => callers.getStore()!
