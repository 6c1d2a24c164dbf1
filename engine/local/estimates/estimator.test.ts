import { describe, expect, test } from 'vitest'
import { HyperLogLog } from '../../plan/hyper-log-log'
import { XorShiftRandom } from '../../plan/random'
import { estimateTotal, spreadOrder, studentT } from './estimator'

const PIECES = 200
const total = (values) => values.reduce((a, b) => a + b, 0)

/** Each gives a piece's size and its count, from its place and a random number generator. */
const INPUTS = {
  even: (_, random) => [1000, 500 + 16 * random.nextGaussian()],
  'skewed in size': (_, random) => {
    const size = Math.ceil(100 * Math.exp(1.5 * random.nextGaussian()))
    return [size, size * (0.3 + 0.05 * random.nextGaussian())]
  },
  'skewed in count': (_, random) => [1000, 50 * Math.exp(random.nextGaussian())],
  'sorted, half passing': (place) => [1000, place >= 100 ? 1000 : 0],
  'sorted, a tenth passing': (place) => [1000, place >= 180 ? 1000 : 0],
  'sorted, a tenth failing': (place) => [1000, place >= 20 ? 1000 : 0],
}

function trials(input, seen, order = spreadOrder) {
  const random = new XorShiftRandom(1n)
  return Array.from({ length: 1000 }, () => {
    const pieces = Array.from({ length: PIECES }, (_, place) => input(place, random)).map(([weight, value]) => ({
      weight,
      value,
    }))
    const ordered = order(pieces, random)
    const sample = ordered.slice(0, seen)
    const known = total(sample.map(({ value }) => value))
    const unseenWeight = total(ordered.slice(seen).map(({ weight }) => weight))
    return {
      truth: total(pieces.map(({ value }) => value)),
      ...estimateTotal(sample, { known, unseenWeight, confidence: 0.95, nonNegative: true }),
    }
  })
}

describe.each(Object.entries(INPUTS))('on %s pieces', (name, input) => {
  test.each([5, 10, 20, 50, 150])('the interval holds the count in 9 of 10 trials, with %i seen', (seen) => {
    expect(
      trials(input, seen).filter(({ truth, low, high }) => low <= truth && truth <= high).length,
    ).toBeGreaterThanOrEqual(900)
  })

  test('the interval is little wider than the errors of a plain shuffle, or than what unseen pieces could hide', () => {
    const seen = 50
    const all = trials(input, seen, (pieces, random) => random.shuffle(pieces)).filter(({ high }) => high < Infinity)
    const sorted = (of) => all.map(of).sort((a, b) => a - b)
    const needed = sorted(({ truth, mean }) => Math.abs(mean / truth - 1))[Math.floor(all.length * 0.95)]
    const half = sorted(({ truth, low, high }) => (high - low) / 2 / truth)[all.length >> 1]
    // If one piece in 22 were unlike the rest, one sample of 50 in ten would have none of them.
    expect(half, name).toBeLessThan(1.5 * Math.max(needed, 2.3 / seen))
  })
})

test('a spread order has every item once, and its beginning reaches all over the list', () => {
  const random = new XorShiftRandom(3n)
  for (const length of [0, 1, 2, 3, 100, 1000]) {
    const items = Array.from({ length }, (_, i) => i)
    const ordered = spreadOrder(items, random)
    expect(ordered.toSorted((a, b) => a - b)).toEqual(items)
    if (length >= 100) expect(new Set(ordered.slice(0, 16).map((i) => Math.floor((i * 5) / length))).size).toBe(5)
  }
})

test('with too little seen, the upper bound is infinite', () => {
  const population = { known: 7, unseenWeight: 10, confidence: 0.95, nonNegative: true }
  expect(estimateTotal([{ weight: 1, value: 7 }], population)).toMatchObject({ mean: 77, low: 7, high: Infinity })
  expect(estimateTotal(Array(50).fill({ weight: 1, value: 0 }), { ...population, known: 0 }).high).toBe(Infinity)
})

test("Student's t is as in the tables", () => {
  expect(
    [studentT(0.95, 1), studentT(0.95, 4), studentT(0.99, 9), studentT(0.95, 120)].map((t) => t.toFixed(3)),
  ).toEqual(['12.706', '2.776', '3.250', '1.980'])
})

test.each([
  [4, 2000],
  [9, 300],
  [9, 1500],
  [9, 20_000],
  [12, 20_000],
])('HyperLogLog of precision %i has its promised error at %i values', (precision, count) => {
  const errors = Array.from({ length: 100 }, (_, trial) => {
    const sketch = new HyperLogLog(precision)
    for (let i = 0; i < count; i++) sketch.add(trial * 1e6 + i)
    return sketch.estimate() / count - 1
  })
  const error = Math.sqrt(total(errors.map((e) => e * e)) / errors.length) / (1.04 / Math.sqrt(2 ** precision))
  expect(error).toBeGreaterThan(0.5)
  expect(error).toBeLessThan(1.25)
})
