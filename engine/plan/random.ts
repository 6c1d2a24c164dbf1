// The generators that Spark draws from, so that a seed picks the same rows here as there.
import { avalanche, mixBlock } from './murmur3'

/** The methods of `java.util.Random`, over a source of bits. */
abstract class RandomBits {
  private spareGaussian?: number

  protected abstract next(bits: number): number

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53
  }

  nextInt(bound?: number): number {
    if (bound === undefined) return this.next(32) | 0
    if ((bound & (bound - 1)) === 0) return Math.floor((bound * this.next(31)) / 2 ** 31)
    for (;;) {
      const bits = this.next(31)
      if (bits - (bits % bound) + (bound - 1) < 2 ** 31) return bits % bound
    }
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.nextInt()) << 32n) + BigInt(this.nextInt()))
  }

  nextGaussian(): number {
    const spare = this.spareGaussian
    this.spareGaussian = undefined
    if (spare !== undefined) return spare
    for (;;) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1]
      const square = x * x + y * y
      if (square >= 1 || square === 0) continue
      const scale = Math.sqrt((-2 * Math.log(square)) / square)
      this.spareGaussian = y * scale
      return x * scale
    }
  }

  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.nextInt(i + 1)
      ;[items[i], items[j]] = [items[j], items[i]]
    }
    return items
  }
}

export class JavaRandom extends RandomBits {
  private state: bigint

  constructor(seed: bigint) {
    super()
    this.state = BigInt.asUintN(48, seed ^ 0x5deece66dn)
  }

  protected next(bits: number): number {
    this.state = BigInt.asUintN(48, this.state * 0x5deece66dn + 11n)
    return Number(this.state >> BigInt(48 - bits))
  }
}

/** Its 64 bits of state are two 32-bit halves, which is many times faster than a `bigint`. */
export class XorShiftRandom extends RandomBits {
  private high: number
  private low: number

  constructor(seed: bigint) {
    super()
    const bytes = new DataView(new ArrayBuffer(8))
    bytes.setBigInt64(0, BigInt.asIntN(64, seed))
    const hash = (start: number): number =>
      avalanche(mixBlock(mixBlock(start, bytes.getInt32(0, true)), bytes.getInt32(4, true)) ^ 8)
    this.low = hash(0x3c074a61)
    this.high = hash(this.low)
  }

  protected next(bits: number): number {
    let { high, low } = this
    high ^= (high << 21) | (low >>> 11)
    low ^= low << 21
    low ^= high >>> 3
    this.high = high ^ ((high << 4) | (low >>> 28))
    this.low = low ^= low << 4
    return bits === 32 ? low : low & (-1 >>> (32 - bits))
  }
}

export function randomSeed(): bigint {
  return BigInt(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER))
}
