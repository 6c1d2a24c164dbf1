import { expect, test } from 'vitest'
import { formatAgo, formatBytes, formatDuration, formatNumber } from './quantities'

test('a duration takes the unit that suits it, also where it rounds up', () => {
  expect([0.2, 12.4, 999.7, 59_990, 3_725_000].map(formatDuration)).toEqual([
    '<1 ms',
    '12 ms',
    '1.0 s',
    '1 min 0 s',
    '1 h 2 min',
  ])
})

test('a small number keeps its digits and a large one gets separators', () => {
  expect([0.000123, 1234567.891, 0, 1e-9].map(formatNumber)).toEqual(['0.000123', '1,234,567.89', '0', '1.000e-9'])
})

test('sizes and ages read as people say them', () => {
  expect([0, 1536, 5 * 1024 ** 3].map(formatBytes)).toEqual(['0 B', '1.5 KB', '5.0 GB'])
  expect(formatAgo(0, 90 * 60_000)).toBe('1 h ago')
})
