import { expect, test } from 'vitest'
import { pythonSuggestions } from './python-suggestions'

const names = (code, ...earlier) => pythonSuggestions(code, earlier, null).map(({ text }) => text)

test('the names of the note are offered, without the words of its strings and comments', () => {
  expect(names('n = 1\nsa', 'sales = spark.table("secret") # why')).toEqual([
    'spark',
    'z',
    'display',
    'print',
    'sales',
    'n',
  ])
  expect(pythonSuggestions('sa', [], null)[0].replaces).toBe('sa')
})

test('after a dot come the names that have followed one', () => {
  expect(names('df.', 'df = spark.range(3).limit(1)')).toEqual(['range', 'limit'])
})

test("Python's own names are joined by those of this paragraph that have not run", () => {
  const live = ['spark', 'z', 'display', 'print', 'for'].map((text) => ({
    text,
    kind: text === 'for' ? 'keyword' : '',
  }))
  expect(pythonSuggestions('fresh = spark\nf', [], live).map(({ text }) => text)).toEqual([
    'fresh',
    'spark',
    'z',
    'display',
    'print',
    'for',
  ])
})

test('nothing is offered in a string, a comment or a number', () => {
  expect([names('x = "ab'), names('x # ab'), names('x = 1.5')]).toEqual([[], [], []])
})
