import { expect, test } from 'vitest'
import { timeTicks } from './time-ticks'

function labels(from, to) {
  const { ticks, label } = timeTicks(Date.parse(from), Date.parse(to), 6)
  return ticks.map(label)
}

test('a year is marked by quarters, and decades by years', () => {
  expect(labels('2023-12-20', '2024-12-31')).toEqual(['Jan 2024', 'Apr 2024', 'Jul 2024', 'Oct 2024'])
  expect(labels('1998-06-01', '2021-01-01')).toEqual(['2000', '2005', '2010', '2015', '2020'])
})

test('a month is marked on its Mondays, and a few dates get no hours between them', () => {
  expect(labels('2024-03-01', '2024-03-31')).toEqual(['Mar 4', 'Mar 11', 'Mar 18', 'Mar 25'])
  expect(labels('2024-03-01', '2024-03-03')).toEqual(['Mar 1', 'Mar 2', 'Mar 3'])
})

test('hours show the date at midnight', () => {
  expect(labels('2024-03-01T17:10Z', '2024-03-02T07:00Z')).toEqual(['18:00', '21:00', 'Mar 2', '03:00', '06:00'])
})
