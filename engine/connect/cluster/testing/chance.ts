import { XorShiftRandom } from '../../../plan/random'

/** Seeded choices. */
export class Chance {
  private readonly random: XorShiftRandom

  constructor(seed: number) {
    this.random = new XorShiftRandom(BigInt(seed))
  }

  below(count: number): number {
    return this.random.nextInt(count)
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]
  }

  some<T>(choices: readonly T[], most: number): T[] {
    return [...new Set(Array.from({ length: 1 + this.below(most) }, () => this.pick(choices)))]
  }
}
