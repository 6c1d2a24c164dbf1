import fc from 'fast-check'
import { expect, test } from 'vitest'
import { csvDialect, csvLineSplitter, splitCsvLine } from './csv-line'
import { csvValueReader } from './csv-values'
import { DOUBLE, INT } from './types'

const spelling = { options: {}, zone: 'UTC' }

test('a double is the nearest one to its digits, however many there are', () => {
  const read = csvValueReader(DOUBLE, spelling)
  const property = fc.property(fc.stringMatching(/^\d{1,9}\.?\d{0,10}$/), (text) => read(text) === Number(text))
  fc.assert(property, { seed: 5, numRuns: 3000 })
  expect(['.5', '.', '1.2.3', '-1.5', '1e2'].map(read)).toEqual([0.5, undefined, undefined, -1.5, 100])
})

test('an int has only digits and a sign, and fits in 32 bits', () => {
  const texts = ['007', '2147483647', '2147483648', '-2147483648', '+1', '1.', '1.0', ' 1', '']
  const read = csvValueReader(INT, spelling)
  expect(texts.map((text) => read(text) ?? null)).toEqual([7, 2147483647, null, -2147483648, 1, null, null, null, null])
})

test('a splitter that skips fields gives the wanted ones, and the count, of a full split', () => {
  const dialect = csvDialect({})
  const split = csvLineSplitter(dialect, [3, 1])
  const property = fc.property(fc.stringMatching(/^(a|b|,|,|,| |"|\\){0,14}$/), (line) => {
    const [some, all] = [split(line), splitCsvLine(line, dialect)]
    expect([some.length, some[1], some[3], some.isOpen]).toEqual([all.length, all[1], all[3], all.isOpen])
  })
  fc.assert(property, { seed: 5, numRuns: 1000 })
})
