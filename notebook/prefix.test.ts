import { expect, test } from 'vitest'
import { codeOf, parsePrefix } from './prefix'

test.each([
  ['1 % 2', 'ts'],
  ['\n  %spark.sql select 1', 'sql'],
  ['%python.ipython\n1', 'python'],
  ['%sqlite', undefined],
  ['%constructor', undefined],
])('%j is %s', (text, language) => expect(parsePrefix(text).language).toBe(language))

test('properties may be quoted, escaped or bare', () => {
  expect(parsePrefix('%sql(limit = 20, pool="a,b)", x=\\=, last) select').properties).toEqual({
    limit: '20',
    pool: 'a,b)',
    x: '=',
    last: 'last',
  })
  expect(parsePrefix('%sql(limit=20').fault).toContain('no closing')
})

test('code keeps the lines and columns that it has in the paragraph', () => {
  const text = '\n%sql(a=1) select\n1'
  expect(codeOf(text, parsePrefix(text))).toBe('\n          select\n1')
})
