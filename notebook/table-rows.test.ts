import { expect, test } from 'vitest'
import { profileRows, viewRows } from './table-rows'

const table = {
  columns: [
    { name: 'n', type: 'bigint' },
    { name: 'word', type: 'string' },
  ],
  rows: [
    ['10', 'null'],
    ['9', null],
    [null, 'Tea'],
    ['9007199254740993', 'tea'],
    ['9007199254740992', 'tea'],
  ],
}
const numbers = (view) => viewRows(table, view).map(([n]) => n)
const where = (column, operator, value = '') => numbers({ filters: [{ column, operator, value }] })

test('numbers sort as numbers, exactly, with NULL first', () => {
  expect(numbers({ sort: [{ column: 0, descending: false }] })).toEqual([
    null,
    '9',
    '10',
    '9007199254740992',
    '9007199254740993',
  ])
})

test('a filter tells NULL from the text "null", and a search ignores case', () => {
  expect([where(1, 'null'), where(1, '=', 'null'), where(0, '<', '10'), where(0, '>', 'many')]).toEqual([
    ['9'],
    ['10'],
    ['9'],
    [],
  ])
  expect(numbers({ search: 'TEA' })).toHaveLength(3)
})

test('a profile counts NULLs and distinct values, the most frequent first', () => {
  const { histogram, ...counts } = profileRows(table, 1)
  expect(counts).toEqual({ rows: 5, nulls: 1, distinct: 3, min: 'Tea', max: 'tea' })
  expect(histogram[0]).toEqual({ label: 'tea', count: 2 })
})
