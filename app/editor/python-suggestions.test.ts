import { expect, test } from 'vitest'
import { writtenNames } from './python-suggestions'

const names = (code, ...earlier) => writtenNames(code, earlier).map(({ text }) => text)

test('the names of the note are offered, without the words of its strings and comments', () => {
  expect(names('n = 1\nsa', 'sales = spark.table("secret") # why')).toEqual([
    'spark',
    'z',
    'display',
    'print',
    'sales',
    'n',
  ])
  expect(writtenNames('sa', [])[0].replaces).toBe('sa')
})

test('after a dot come the names that have followed one', () => {
  expect(names('df.', 'df = spark.range(3).limit(1)')).toEqual(['range', 'limit'])
})

test('nothing is offered in a string, a comment or a number', () => {
  expect([names('x = "ab'), names('x # ab'), names('x = 1.5')]).toEqual([[], [], []])
})
