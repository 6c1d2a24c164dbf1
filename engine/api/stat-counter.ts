import { INSPECT } from '../plan/public-values'
import type { Moments } from '../plan/rdd'

/** The count, mean and spread of an RDD of numbers. */
export class StatCounter {
  readonly count: number = 0
  readonly sum: number = 0
  readonly mean: number = 0
  readonly min: number = Infinity
  readonly max: number = -Infinity
  readonly #m2: number = 0

  constructor(parts: readonly Moments[]) {
    for (const part of parts.filter(({ count }) => count > 0)) {
      const [delta, share] = [part.mean - this.mean, part.count / (this.count + part.count)]
      this.#m2 += part.m2 + delta * delta * this.count * share
      this.mean += delta * share
      this.count += part.count
      this.sum += part.sum
      this.min = Math.min(this.min, part.min)
      this.max = Math.max(this.max, part.max)
    }
  }

  /** Of the population. */
  get variance(): number {
    return this.#m2 / this.count
  }

  get sampleVariance(): number {
    return this.count > 1 ? this.#m2 / (this.count - 1) : NaN
  }

  /** Of the population. */
  get stdev(): number {
    return Math.sqrt(this.variance)
  }

  get sampleStdev(): number {
    return Math.sqrt(this.sampleVariance)
  }

  toString(): string {
    const figures = (['mean', 'stdev', 'max', 'min'] as const).map((name) => `${name}: ${this[name].toFixed(6)}`)
    return `(count: ${this.count}, ${figures.join(', ')})`
  }

  [INSPECT](): string {
    return this.toString()
  }
}
