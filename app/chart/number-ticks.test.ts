import { expect, test } from 'vitest'
import { numberTicks, tickLabels } from './number-ticks'

test('ticks are round, and end just past the data', () => {
  expect(numberTicks(0, 103, 6, true)).toEqual([0, 20, 40, 60, 80, 100, 120])
  expect(numberTicks(-0.12, 0.3, 6, false)).toEqual([-0.2, -0.1, 0, 0.1, 0.2, 0.3])
})

test('whole numbers get no fractions, and a flat line still gets an axis', () => {
  expect(numberTicks(0, 2, 6, true)).toEqual([0, 1, 2])
  expect(numberTicks(5, 5, 6, true)).toEqual([4, 5, 6])
  expect(numberTicks(0, 0, 6, true)).toEqual([0, 1])
})

test('labels are short unless that would make two alike', () => {
  const labels = (ticks) => ticks.map(tickLabels(ticks))
  expect(labels([0, 8000, 16_000])).toEqual(['0', '8K', '16K'])
  expect(labels([1_000_000, 1_000_001])).toEqual(['1,000,000', '1,000,001'])
})
