import { expect, test } from 'vitest'
import { treeRows } from './note-tree'

const notes = ['Week 10', 'Sales/2024/Q1', 'Week 2', 'Sales/Plan'].map((path) => ({ path }))
const outline = (closed) =>
  treeRows(notes, new Set(closed)).map((row) => `${row.depth} ${row.note?.path ?? `${row.path}/ (${row.notes})`}`)

test('folders come first, and numbers in names sort as numbers', () => {
  expect(outline([])).toEqual([
    '0 Sales/ (2)',
    '1 Sales/2024/ (1)',
    '2 Sales/2024/Q1',
    '1 Sales/Plan',
    '0 Week 2',
    '0 Week 10',
  ])
})

test('a closed folder hides all that is in it', () => {
  expect(outline(['Sales'])).toEqual(['0 Sales/ (2)', '0 Week 2', '0 Week 10'])
})
