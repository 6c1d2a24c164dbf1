import type { Bounds } from '../../plan/job'

/** What one piece of the input came to, and how large it is. */
export interface Observation {
  readonly weight: number
  readonly value: number
}

/**
 * A random order whose every beginning is spread evenly over the list: the first two are from its two halves, the first
 * four from its quarters, and so on. Over data that drifts or is sorted, that errs far less than a shuffle.
 */
export function spreadOrder<T>(items: readonly T[], random: { nextDouble(): number }): T[] {
  const ordered = new Array<T>(items.length)
  // Starting anywhere in the list gives each item the same chance of each turn.
  const start = Math.floor(random.nextDouble() * items.length)
  const place = (from: number, count: number, turn: number, stride: number): void => {
    if (count === 1) return void (ordered[turn] = items[(start + from) % items.length])
    // The part that goes first has the odd one, if there is one.
    const [first, second] = [Math.ceil(count / 2), Math.floor(count / 2)]
    const isLeftFirst = random.nextDouble() < 0.5
    place(isLeftFirst ? from : from + second, first, turn, stride * 2)
    place(isLeftFirst ? from + first : from, second, turn + stride, stride * 2)
  }
  if (items.length > 0) place(0, items.length, 0, 1)
  return ordered
}

/** Fewer pieces than this say nothing about the spread between them. */
const FEWEST = 4

/** The `t` for which Student's distribution holds `confidence` between `-t` and `t`. */
export function studentT(confidence: number, degrees: number): number {
  if (confidence >= 1) return Infinity
  const freedom = Math.min(degrees, 400)
  // The probability as a finite series in the angle whose tangent is t / sqrt(freedom).
  const within = (angle: number): number => {
    const odd = freedom % 2
    let [term, sum] = [odd ? Math.cos(angle) : 1, 0]
    for (let power = odd; power <= freedom - 2; power += 2) {
      sum += term
      term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2)
    }
    return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum
  }
  let [low, high] = [0, Math.PI / 2]
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2
    if (within(middle) < confidence) low = middle
    else high = middle
  }
  return Math.sqrt(freedom) * Math.tan(low)
}

const sumOf = (sample: readonly Observation[], part: (one: Observation) => number): number =>
  sample.reduce((sum, one) => sum + part(one), 0)

export interface Population {
  /** The total of the pieces that are done, in the sample or not. */
  readonly known: number
  readonly unseenWeight: number
  readonly confidence: number
  /** No piece can come to less than 0, as with counts. */
  readonly nonNegative: boolean
}

/**
 * The total of all pieces, from a random sample of them. The unseen ones are scaled by weight, and the interval comes
 * from how far the seen ones lie from that scale.
 */
export function estimateTotal(
  sample: readonly Observation[],
  { known, unseenWeight, confidence, nonNegative }: Population,
): Bounds {
  if (unseenWeight === 0) return { mean: known, low: known, high: known, confidence: 1 }
  const n = sample.length
  const weight = sumOf(sample, (one) => one.weight)
  const rate = n > 0 ? sumOf(sample, (one) => one.value) / weight : 0
  const mean = known + rate * unseenWeight
  const floor = nonNegative ? known : -Infinity
  const largestRate = sample.reduce((most, one) => Math.max(most, Math.abs(one.value / one.weight)), 0)
  if (n < FEWEST || largestRate === 0) return { mean, low: floor, high: Infinity, confidence: n > 0 ? confidence : 0 }

  const squares = sumOf(sample, (one) => (one.value - rate * one.weight) ** 2)
  const cubes = sumOf(sample, (one) => (one.value - rate * one.weight) ** 3)
  // Pieces that all look alike may be one end of sorted data. One more, as far off as can be, is imagined among them.
  const imagined = ((largestRate * weight) / n) ** 2
  const variance = (squares + IMAGINED * imagined) / (n - 1)
  const unseen = (unseenWeight * n) / weight
  const error = Math.sqrt(variance * unseen * (unseen / n + 1))
  const t = studentT(confidence, n - 1)
  // A sample from a long tail usually misses the tail, so the interval reaches further on that side.
  const lean = ((cubes / n / variance ** 1.5) * (2 * t * t + 1)) / (6 * Math.sqrt(n)) || 0
  const low = Math.max(floor, mean - error * (t + Math.max(0, -lean)))
  return { mean, low, high: mean + error * (t + Math.max(0, lean)), confidence }
}

const IMAGINED = 1.3

/** The mean of all elements. Each observation is a piece's number of elements and their sum. */
export function estimateMean(sample: readonly Observation[], unseenShare: number, confidence: number): Bounds {
  const filled = sample.filter(({ weight }) => weight > 0)
  const [known, count] = [sumOf(filled, ({ value }) => value), sumOf(filled, ({ weight }) => weight)]
  if (unseenShare === 0) return { mean: known / count, low: known / count, high: known / count, confidence: 1 }
  if (count === 0) return { mean: 0, low: -Infinity, high: Infinity, confidence: 0 }
  const all = count / (1 - unseenShare)
  const total = estimateTotal(filled, { known, unseenWeight: all - count, confidence, nonNegative: false })
  return { ...total, mean: total.mean / all, low: total.low / all, high: total.high / all }
}
