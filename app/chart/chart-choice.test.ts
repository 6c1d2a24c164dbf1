import { expect, test } from 'vitest'
import { reusedData, withKind } from './chart-choice'

const columns = [
  { name: 'city', type: 'string' },
  { name: 'sales', type: 'int' },
  { name: 'cost', type: 'int' },
]
const table = { kind: 'table', columns, rows: [['Oslo', '1', '2']], truncated: false }
const bar = { kind: 'bar', keys: ['city'], groups: [], values: [{ column: 'cost', aggregate: 'avg' }] }

test('a look at the table, or another kind of the same family, keeps the chosen fields', () => {
  expect(withKind(withKind(bar, 'table', table), 'line', table)).toEqual({ ...bar, kind: 'line' })
})

test('fields that the result no longer has are guessed anew', () => {
  expect(withKind({ ...bar, keys: ['town'] }, 'pie', table).keys).toEqual(['city'])
})

test('the data of a bar chart draws a line, but not a pie or other fields', () => {
  const saved = { settings: bar, axis: 'category', series: [], points: [], notices: [] }
  expect(reusedData(saved, { ...bar, kind: 'line' }).settings.kind).toBe('line')
  expect(reusedData(saved, { ...bar, kind: 'pie' })).toBeUndefined()
  expect(reusedData(saved, { ...bar, groups: ['sales'] })).toBeUndefined()
})
