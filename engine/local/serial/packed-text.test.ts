import fc from 'fast-check'
import { expect, test } from 'vitest'
import { F } from '../../api/functions'
import { useSpark } from '../../testing/spark'
import { packText, unpackText } from './packed-text'

const { spark } = useSpark()

const text = fc.oneof(fc.string({ maxLength: 70 }), fc.string({ unit: 'binary', maxLength: 30 }), fc.constant(null))

test('packed strings come back as they were', () => {
  const property = fc.property(fc.array(text), (values) => {
    expect(unpackText(packText(['x', ...values]))).toEqual(['x', ...values])
  })
  fc.assert(property, { seed: 7 })
})

test('halves of a surrogate pair in two values do not join', () => {
  expect(unpackText(packText(['a\ud83d', '\ude00b']))).toEqual(['a\ufffd', '\ufffdb'])
})

const kinds = {
  'long ASCII': (n) => `a long name with the number ${n}`,
  'short, long, empty and missing': (n) => [null, '', 'twelve bytes', 'thirteen byte', `\0${n}`.repeat(n % 40)][n % 5],
  'beyond ASCII': (n) => (n % 7 === 0 ? null : `${'é😀'.repeat(n % 9)}${n}`),
}

test.each(Object.keys(kinds))('strings go from tasks through DuckDB to tasks and back unchanged: %s', (kind) => {
  const make = kinds[kind]
  const made = spark.range(5000).select('id', F.udf(make, 'string')('id').as('text'))
  const seen = made
    .orderBy('id')
    .select('text', F.udf((value) => JSON.stringify(value), 'string')('text'), F.length('text'))
  const expected = Array.from({ length: 5000 }, (_, n) => make(n))
  expect(seen.collect().map((row) => row.toSeq())).toEqual(
    expected.map((value) => [value, JSON.stringify(value), value === null ? null : [...value].length]),
  )
})

test('strings that are too long to pack arrive whole', () => {
  const long = F.udf((n) => String(n).repeat(9_000_000), 'string')
  const rows = spark.range(0, 2, 1, 1).select(long('id').as('text')).orderBy('text').collect()
  expect(rows.map(({ text }, n) => text === String(n).repeat(9_000_000))).toEqual([true, true])
})

test('a bigint reaches a UDF as a number exactly when that loses nothing, and comes back whole', () => {
  const edges = [0n, -1n, 2n ** 31n, -(2n ** 32n), -(2n ** 32n) - 1n, 2n ** 53n - 1n, 1n - 2n ** 53n]
  const beyond = [2n ** 53n, -(2n ** 53n), 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)]
  const frame = spark.sql(
    `select cast(col1 as bigint) as n from values ${[...edges, ...beyond].map((n) => `('${n}')`)}`,
  )
  const rows = frame.select(F.udf((n) => typeof n)('n'), F.udf((n) => n, 'bigint')('n').cast('string')).collect()
  expect(rows.map(String)).toEqual([...edges.map((n) => `[number,${n}]`), ...beyond.map((n) => `[bigint,${n}]`)])
})
