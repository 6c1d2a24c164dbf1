import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ROW_HEIGHT, rowWindow } from './row-window'

const VIEWPORT = 12 * ROW_HEIGHT

test('any row of up to 50 million can be scrolled into view, in a body that a browser can hold', () => {
  const holds = (count, place, from) => {
    const row = place % count
    const scrollTop = rowWindow(count, VIEWPORT, from).scrollFor(row)
    const { first, last, topOf, bodyHeight } = rowWindow(count, VIEWPORT, scrollTop)
    expect(bodyHeight).toBeLessThan(17_000_000)
    expect(first <= row && row <= last && last - first < 30).toBe(true)
    expect(topOf(row) - scrollTop).toBeGreaterThan(-1)
    expect(topOf(row) - scrollTop + ROW_HEIGHT).toBeLessThan(VIEWPORT + 1)
  }
  fc.assert(fc.property(fc.integer({ min: 1, max: 50_000_000 }), fc.nat(), fc.nat(8_000_000), holds), { seed: 1 })
})

test('the end of the scroll bar is the last row', () => {
  const { bodyHeight } = rowWindow(10_000_000, VIEWPORT, 0)
  const { last, topOf } = rowWindow(10_000_000, VIEWPORT, bodyHeight - VIEWPORT)
  expect(last).toBe(9_999_999)
  expect(topOf(last) + ROW_HEIGHT).toBeCloseTo(bodyHeight)
})
