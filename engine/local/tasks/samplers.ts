import { XorShiftRandom } from '../../plan/random'

/** Up to this fraction Spark draws the gaps between the kept elements, and not one number for each element. */
const GAP_FRACTION = 0.4
const SMALLEST_DRAW = 5e-11

export function rangeSampler(lower: number, upper: number, seed: bigint): () => boolean {
  const random = new XorShiftRandom(seed)
  return () => {
    const draw = random.nextDouble()
    return draw >= lower && draw < upper
  }
}

export function bernoulliSampler(fraction: number, seed: bigint): () => boolean {
  if (fraction <= 0 || fraction >= 1) return () => fraction >= 1
  const random = new XorShiftRandom(seed)
  if (fraction > GAP_FRACTION) return () => random.nextDouble() <= fraction
  const nextGap = (): number =>
    Math.trunc(Math.log(Math.max(random.nextDouble(), SMALLEST_DRAW)) / Math.log1p(-fraction))
  let gap = nextGap()
  return () => {
    if (gap-- > 0) return false
    gap = nextGap()
    return true
  }
}

/** How many copies of each element to keep: the arrivals of a Poisson process in each unit of time. */
export function poissonSampler(mean: number, seed: bigint): () => number {
  const random = new XorShiftRandom(seed)
  const wait = (): number => -Math.log1p(-random.nextDouble()) / mean
  let untilNext = mean > 0 ? wait() : Infinity
  return () => {
    let copies = 0
    for (; untilNext < 1; untilNext += wait()) copies++
    untilNext -= 1
    return copies
  }
}
