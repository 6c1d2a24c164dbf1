import { expect, test } from 'vitest'
import { boundsOf, clipboardText, selectionAfter } from './selection'

const start = { anchor: { row: 2, column: 1 }, head: { row: 2, column: 1 } }
const end = { row: 99, column: 3 }

test('arrows move within the table, and Shift extends from where the selection began', () => {
  expect(selectionAfter(start, { key: 'PageUp' }, end).head).toEqual({ row: 0, column: 1 })
  expect(boundsOf(selectionAfter(start, { key: 'End', ctrlKey: true, shiftKey: true }, end))).toEqual({
    top: 2,
    bottom: 99,
    left: 1,
    right: 3,
  })
  expect(selectionAfter(start, { key: 'x' }, end)).toBeUndefined()
})

test('copied text stays text in a spreadsheet, and negative numbers stay numbers', () => {
  const columns = [
    { name: '=name', type: 'string' },
    { name: 'n', type: 'int' },
  ]
  const rows = [
    ['=1+1', '-5'],
    ['a\t"b"', null],
  ]
  expect(clipboardText(columns, rows, true)).toBe(`'=name\tn\n'=1+1\t-5\n"a\t""b"""\t`)
})
