import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as T from '../../plan/types'
import { useSpark } from '../../testing/spark'
import { LineMatcher } from './line-matcher'
import { regularLinePattern } from './regular'

const SPELLINGS = [
  [T.TINYINT, ['7', '-119', '128']],
  [T.INT, ['0', '-12', '2139999999', '2147483648', '1.5']],
  [T.BIGINT, ['8999999999999999999', '9223372036854775808']],
  [T.DOUBLE, ['1', '-0.25', '1e-12', '1E+5', '1e50', '.5']],
  [T.decimal(4, 2), ['12.34', '0', '123.4', '1.234']],
  [T.BOOLEAN, ['true', 'FALSE', 'tRue', 't']],
  [T.DATE, ['2024-02-29', '2023-02-29', '1999-12-31', '1999-04-31']],
  [T.TIMESTAMP, ['2024-01-31', '2024-01-31 23:59:59.123456', '2024-01-31T24:00:00']],
  [T.STRING, ['plain', 'café 😀', 'a\\b', '"a,b"', '"say ""hi"""', '"a\\"', 'a"b', '"open', 'a\0']],
  [T.BINARY, ['x']],
]

const file = fc.array(fc.constantFrom(...SPELLINGS), { minLength: 1, maxLength: 3 }).chain((columns) => {
  const cell = ([, texts]) =>
    fc.tuple(fc.constantFrom(...texts, '', '?', 'N/A'), fc.constantFrom('%', '%', '%', '"%"', '% ', '%,'))
  const line = fc
    .tuple(...columns.map(cell))
    .map((cells) => cells.map(([text, frame]) => frame.replace('%', text)).join())
  return fc.tuple(fc.constant(columns.map(([type]) => type)), fc.array(line, { minLength: 1, maxLength: 30 }))
})

test('the bytes of lines match exactly when the expression matches each of them', () => {
  const nullvalue = fc.constantFrom(undefined, '?', 'N/A')
  const property = fc.property(file, nullvalue, fc.constantFrom('\n', '\r\n'), ([types, lines], nullvalue, end) => {
    const pattern = regularLinePattern(types, { options: nullvalue ? { nullvalue } : {}, zone: 'UTC' })
    const [matcher, expression] = [new LineMatcher(pattern), new RegExp(`^${pattern}$`)]
    const matches = (some) => matcher.matchesAll(Buffer.from(some.map((line) => line + end).join('')))
    const isGood = (line) => line === '' || (expression.test(line) && !line.startsWith(' '))
    const good = Array(5).fill(lines.filter(isGood)).flat()
    expect(matches(good)).toBe(true)
    lines.forEach((line, i) => expect(matches(good.toSpliced(i * 3, 0, line)), line).toBe(isGood(line)))
  })
  fc.assert(property, { seed: 11, numRuns: 100 })
})

describe('one odd line deep in a large file', () => {
  const { spark, file } = useSpark()
  const plain = (from) => Array.from({ length: 120_000 }, (_, i) => `${from + i},some text,1\n`).join('')
  const [before, after] = [plain(0), plain(120_000)]
  const written = (name, line) => file(name, Buffer.concat([before, line, after].map((part) => Buffer.from(part))))

  test.each([
    ['a fraction in an int column', '-1,odd,1.5\n', '[-1,odd,null]'],
    ['an escaped quote', '-1,"a\\"b",2\n', '[-1,a"b,2]'],
    ['a byte that is not UTF-8', Buffer.from('-1,caf\xe9,2\n', 'latin1'), '[-1,caf\ufffd,2]'],
    ['a line of spaces', '  \n-1,odd,2\n', '[-1,odd,2]'],
    ['a line that ends in CR alone', '\r\n\r-1,odd,2\n', '[-1,odd,2]'],
    ['a very long line', `-1,odd,${'9'.repeat(1_100_000)}\n`, '[-1,odd,null]'],
  ])('is read as Spark reads it: %s', (name, line, row) => {
    const frame = spark.read.schema('id int, text string, n int').csv(written(`${name}.csv`, line))
    expect(frame.where('id < 0').collect().map(String)).toEqual([row])
    expect(frame.count()).toBe(240_001)
  })

  test('widens the inferred type, as does a last line with no line feed', () => {
    const path = file('wider.csv', `${before}-1,odd,1.5\n${after}9000000000,last,1`)
    expect(String(spark.read.option('inferSchema', true).csv(path).dtypes)).toBe('_c0,bigint,_c1,string,_c2,double')
  })
})
