import { fail } from './errors'
import { INSPECT } from './public-values'

export type AccumulatorKind = 'long' | 'double' | 'collection'

/** A variable that tasks add to and that the paragraph reads. */
export abstract class Accumulator<In = never, Out = unknown> {
  constructor(
    readonly kind: AccumulatorKind,
    readonly id: number,
    readonly name?: string,
  ) {}

  abstract get value(): Out
  abstract get isZero(): boolean
  abstract add(value: In): void
  abstract reset(): void
  /** @internal What a task's copy has gathered, as data for `absorb`. */
  abstract update(): unknown
  /** @internal */
  abstract absorb(update: unknown): void

  toString(): string {
    const type = `${this.kind[0].toUpperCase()}${this.kind.slice(1)}Accumulator`
    const value = Array.isArray(this.value) ? `[${this.value.join(', ')}]` : this.value
    return `${type}(id: ${this.id}, name: ${this.name === undefined ? 'None' : `Some(${this.name})`}, value: ${value})`
  }

  [INSPECT](): string {
    return this.toString()
  }
}

export class NumberAccumulator extends Accumulator<number, number> {
  sum = 0
  count = 0

  get value(): number {
    return this.sum
  }

  get avg(): number {
    return this.sum / this.count
  }

  get isZero(): boolean {
    return this.count === 0
  }

  add(value: number): void {
    this.sum += Number(value)
    this.count++
  }

  reset(): void {
    this.sum = this.count = 0
  }

  update(): unknown {
    return [this.sum, this.count]
  }

  absorb([sum, count]: [number, number]): void {
    this.sum += sum
    this.count += count
  }
}

export class CollectionAccumulator<T> extends Accumulator<T, T[]> {
  private items: T[] = []

  get value(): T[] {
    return [...this.items]
  }

  get isZero(): boolean {
    return this.items.length === 0
  }

  add(value: T): void {
    this.items.push(value)
  }

  reset(): void {
    this.items = []
  }

  update(): unknown {
    return this.items
  }

  absorb(items: T[]): void {
    for (const item of items) this.items.push(item)
  }
}

export function createAccumulator(kind: AccumulatorKind, id: number, name?: string): Accumulator {
  return kind === 'collection' ? new CollectionAccumulator(kind, id, name) : new NumberAccumulator(kind, id, name)
}

/** A value that is sent to each task thread once, and not with every task. */
export class Broadcast<T> {
  private content?: { value: T }

  constructor(
    value: T,
    readonly id: number,
  ) {
    this.content = { value }
  }

  get value(): T {
    return (this.content ?? fail('INTERNAL_ERROR_BROADCAST', `Attempted to use ${this} after it was destroyed.`)).value
  }

  /** Does nothing: a task thread drops the broadcasts that it has not used for longest. */
  unpersist(): void {}

  /** Lets go of the value. The broadcast cannot be used after this. */
  destroy(): void {
    this.content = undefined
  }

  toString(): string {
    return `Broadcast(${this.id})`
  }

  [INSPECT](): string {
    return this.toString()
  }
}
