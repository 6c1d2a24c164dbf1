import type { ApproximateRequest, Cluster } from '../plan/backend'
import type { ApproximateKind, Approximation, Bounds } from '../plan/job'
import { INSPECT } from '../plan/public-values'

/** An estimate, and an interval that holds the true value with the given confidence. */
export class BoundedDouble {
  readonly mean: number
  readonly confidence: number
  readonly low: number
  readonly high: number

  constructor({ mean, confidence, low, high }: Bounds) {
    this.mean = mean
    this.confidence = confidence
    this.low = low
    this.high = high
  }

  toString(): string {
    return `[${this.low.toFixed(3)}, ${this.high.toFixed(3)}]`
  }

  [INSPECT](): string {
    return this.toString()
  }
}

/** What an approximate action knew at its timeout. Its job goes on in the background. */
export class PartialResult<T> {
  /** The value at the timeout. */
  readonly initialValue: T
  /** The job ended in time, so `initialValue` is exact. */
  readonly isInitialValueFinal: boolean
  readonly #first: Approximation
  readonly #cluster: Cluster
  readonly #read: (approximation: Approximation) => T

  constructor(cluster: Cluster, first: Approximation, read: (approximation: Approximation) => T) {
    this.initialValue = read(first)
    this.isInitialValueFinal = first.isFinal
    this.#first = first
    this.#cluster = cluster
    this.#read = read
  }

  /** Waits for the job to end, and gives the exact value. */
  getFinalValue(): T {
    return this.isInitialValueFinal ? this.initialValue : this.#read(this.#cluster.waitForExact(this.#first.id))
  }

  /** Calls `handler` with the exact value when the job ends. */
  onComplete(handler: (value: T) => void): this {
    if (this.isInitialValueFinal) handler(this.initialValue)
    else
      void this.#cluster.whenExact(this.#first.id).then(
        (exact) => handler(this.#read(exact)),
        () => {},
      )
    return this
  }

  /** Calls `handler` if the job fails or is stopped. */
  onFail(handler: (error: Error) => void): this {
    void this.#cluster.whenExact(this.#first.id).catch(handler)
    return this
  }

  /** The same result, with `fn` applied to its values. */
  map<U>(fn: (value: T) => U): PartialResult<U> {
    return new PartialResult(this.#cluster, this.#first, (approximation) => fn(this.#read(approximation)))
  }

  toString(): string {
    const value = this.initialValue
    const text =
      value instanceof Map
        ? `Map(${Array.from(value, ([key, bounds]) => `${key} -> ${bounds}`).join(', ')})`
        : String(value)
    return `(${this.isInitialValueFinal ? 'final' : 'partial'}: ${text})`
  }

  [INSPECT](): string {
    return this.toString()
  }
}

export function approximateRequest(kind: ApproximateKind, timeout: number, confidence: number): ApproximateRequest {
  if (!(timeout >= 0)) throw new RangeError(`The timeout must be a number of milliseconds, not ${timeout}.`)
  if (!(confidence >= 0 && confidence <= 1)) throw new RangeError(`confidence (${confidence}) must be in [0,1].`)
  return { kind, timeout, confidence }
}

export const boundedResult = (cluster: Cluster, first: Approximation): PartialResult<BoundedDouble> =>
  new PartialResult(cluster, first, ({ bounds }) => new BoundedDouble(bounds))
