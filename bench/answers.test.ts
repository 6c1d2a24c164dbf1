import { expect, test } from 'vitest'
import { difference } from './answers'

test('rows may come in any order, whatever mix of numbers and words they hold', () => {
  const rows = ['10', '9', '9a', '010', 'b', '1e3'].map((word, i) => [word, i])
  expect(difference(rows.toReversed(), rows, true)).toBeUndefined()
})

test('a missing row, another count and a NULL are differences', () => {
  expect(difference([], [[1]], false)).toBe('0 rows where Spark has 1')
  expect(difference([[149_700_000_001]], [[149_700_000_000]], false)).toBeDefined()
  expect(difference([['a', null]], [['a', 0]], false)).toBe('["a",null] where Spark has ["a",0]')
})

test("Gondola's decimals must be Spark's to the digit, while a peer may keep more places", () => {
  expect(difference([['25.522005853']], [['25.522006']], true)).toBeDefined()
  expect(difference([[25.522005853]], [['25.522006']], false)).toBeUndefined()
  expect(difference([[25.52201]], [['25.522006']], false)).toBeDefined()
})

test('doubles may differ in their last digits only', () => {
  expect(difference([[0.1 + 0.2]], [[0.3]], true)).toBeUndefined()
  expect(difference([[0.30001]], [[0.3]], true)).toBeDefined()
})
