import { expect, test } from 'vitest'
import { guessChart } from './chart-guess'
import { chartOfRows } from './chart-rows'

const tableOf = (schema, rows, truncated = false) => ({
  kind: 'table',
  columns: schema.split(', ').map((column) => ({ name: column.split(' ')[0], type: column.split(' ')[1] })),
  rows: rows.map((row) => row.map((value) => (value === null ? null : String(value)))),
  truncated,
})
const chart = (table, kind, keys, column, aggregate = 'sum', groups = []) =>
  chartOfRows(table, { kind, keys, groups, values: [{ column, aggregate }] })
const pairs = ({ points }) => points.map(({ label, y }) => [label, ...y])
const total = ({ points }) => points.flatMap(({ y }) => y).reduce((sum, value) => sum + value, 0)
const range = (length, row) => Array.from({ length }, (_, n) => row(n))

const sales = tableOf('city string, kind string, n int', [
  ['Oslo', 'a', 1],
  ['Bergen', 'b', 2],
  ['Oslo', 'b', 4],
  ['Oslo', 'b', null],
  [null, 'a', 8],
  ['null', 'a', 16],
])

test.each([
  ['sum', 5],
  ['count', 2],
  ['avg', 2.5],
  ['min', 1],
  ['max', 4],
])('%s skips NULL, as SQL does', (aggregate, oslo) => {
  expect(pairs(chart(sales, 'bar', ['city'], 'n', aggregate))[0]).toEqual(['Oslo', oslo])
})

test('categories keep the order of the result, groups make series, and NULL is not "null"', () => {
  const drawn = chart(sales, 'bar', ['city'], 'n', 'sum', ['kind'])
  expect(drawn.series).toEqual(['a', 'b'])
  expect(pairs(drawn)).toEqual([
    ['Oslo', 1, 4],
    ['Bergen', null, 2],
    ['NULL', 8, null],
    ['null', 16, null],
  ])
})

test('dates lie on a time axis, in order', () => {
  const { axis, points } = chart(
    tableOf('day date, n int', [
      ['1970-01-03', 1],
      ['1970-01-02', 2],
    ]),
    'line',
    ['day'],
    'n',
  )
  expect([axis, points.map(({ x }) => x)]).toEqual(['time', [86_400_000, 172_800_000]])
})

test('too many slices fold into Other, and the total stays', () => {
  const drawn = chart(
    tableOf(
      'k string, n int',
      range(20, (n) => [`k${n}`, n]),
    ),
    'pie',
    ['k'],
    'n',
  )
  expect(pairs(drawn).slice(-2)).toEqual([
    ['k19', 19],
    ['Other', 78],
  ])
  expect([total(drawn), drawn.notices]).toEqual([190, [expect.stringContaining('"Other"')]])
})

test('too many numbers are binned, and the total stays', () => {
  const drawn = chart(
    tableOf(
      'x int, n int',
      range(1000, (n) => [n, 1]),
    ),
    'bar',
    ['x'],
    'n',
  )
  expect(pairs(drawn)[0]).toEqual(['0 to 4', 5])
  expect([total(drawn), drawn.notices]).toEqual([1000, ['The 1,000 values of x are put in bins of 5.']])
})

test('a histogram counts every number once, and a value on an edge goes in the bin that it starts', () => {
  const drawn = chart(tableOf('x double', [[0], [0.3], [3.9], [null]]), 'histogram', [], 'x')
  expect(pairs(drawn).filter(([, rows]) => rows > 0)).toEqual([
    ['0 to 0.1', 1],
    ['0.3 to 0.4', 1],
    ['3.9 to 4', 1],
  ])
  expect(drawn.notices).toHaveLength(1)
})

test('a big number is over all rows, and a large scatter says that it is a sample', () => {
  expect(total(chart(sales, 'number', ['city'], 'n'))).toBe(31)
  const drawn = chart(
    tableOf(
      'x int, y int',
      range(5000, (n) => [n, n]),
    ),
    'scatter',
    ['x'],
    'y',
  )
  expect(drawn.points.length).toBeLessThanOrEqual(2000)
  expect(drawn.notices[0]).toContain('of the 5,000 rows')
})

test('a chart of a cut result, or of a missing column, says so', () => {
  expect(chart({ ...sales, truncated: true }, 'bar', ['city'], 'n').notices[0]).toContain('first 6 rows only')
  expect(chart(sales, 'bar', ['town'], 'n')).toMatchObject({ points: [], notices: ['The result has no column town.'] })
})

test.each([
  ['bar', 'age int, value bigint', 'age', 'value', 'sum'],
  ['line', 'id bigint, city string, day date, total double', 'day', 'total', 'sum'],
  ['pie', 'n int, city string', 'city', 'n', 'sum'],
  ['bar', 'word string', 'word', 'word', 'count'],
])('a first %s of (%s) puts %s against %s', (kind, schema, key, column, aggregate) => {
  expect(guessChart(kind, tableOf(schema, []))).toMatchObject({ keys: [key], values: [{ column, aggregate }] })
})
