import { keyText } from './keys'
import { avalanche, mixBlock } from './murmur3'

const FLOAT = new Float64Array(1)
const WORDS = new Int32Array(FLOAT.buffer)
/** With more registers than this, only those that are set are stored. */
const LARGEST_DENSE_PRECISION = 22

/** Counts distinct values in a fixed amount of memory. Its relative error is about `1.04 / sqrt(2 ** precision)`. */
export class HyperLogLog {
  private readonly dense?: Uint8Array
  private readonly sparse = new Map<number, number>()

  constructor(private readonly precision: number) {
    if (precision <= LARGEST_DENSE_PRECISION) this.dense = new Uint8Array(2 ** precision)
  }

  /** One 32-bit hash picks the register, and another gives the run of zeros. */
  add(value: unknown): void {
    let [first, second] = [0x2f0b4c47, 0x6b43a9b5]
    if (typeof value === 'number' || (typeof value === 'bigint' && Number.isSafeInteger(Number(value)))) {
      FLOAT[0] = Number(value) + 0
      first = mixBlock(mixBlock(first, WORDS[0]), WORDS[1])
      second = mixBlock(mixBlock(second, WORDS[1]), ~WORDS[0])
    } else {
      const text = typeof value === 'string' ? value : `\0${keyText(value)}`
      for (let i = 0; i < text.length; i++) {
        first = mixBlock(first, text.charCodeAt(i))
        second = mixBlock(second, ~text.charCodeAt(i))
      }
    }
    this.raise(avalanche(first) >>> (32 - this.precision), Math.clz32(avalanche(second)) + 1)
  }

  /** The registers that are set, as pairs of a place and a rank. */
  packed(): Uint32Array {
    const pairs: number[] = []
    const registers = this.dense ?? this.sparse
    registers.forEach((rank: number, place: number) => rank > 0 && pairs.push(place, rank))
    return Uint32Array.from(pairs)
  }

  merge(packed: Uint32Array): void {
    for (let i = 0; i < packed.length; i += 2) this.raise(packed[i], packed[i + 1])
  }

  /** Otmar Ertl's improved estimator, which is unbiased for small counts too and so needs no table of corrections. */
  estimate(): number {
    const size = 2 ** this.precision
    const set = this.packed()
    let sum = 0
    for (let i = 1; i < set.length; i += 2) sum += 2 ** -set[i]
    if (set.length === 0) return 0
    let empty = 1 - set.length / 2 / size
    let sigma = empty
    for (let weight = 1; empty > 0; weight *= 2) sigma += (empty *= empty) * weight
    const alpha = 1 / (2 * Math.LN2 * (1 + (1.079 / size) * (set.length / 2 / size)))
    return Math.round((alpha * size * size) / (sum + size * sigma))
  }

  private raise(place: number, rank: number): void {
    if (this.dense) this.dense[place] = Math.max(this.dense[place], rank)
    else this.sparse.set(place, Math.max(this.sparse.get(place) ?? 0, rank))
  }
}
