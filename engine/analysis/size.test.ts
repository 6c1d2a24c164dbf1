import { expect, test } from 'vitest'
import { col, F } from '../api/functions'
import { useSpark } from '../testing/spark'

const { spark } = useSpark()
const upTo = (count) => Array.from({ length: count }, (_, i) => i)

test('500 chained columns are computed, whether or not each reads the last', () => {
  const apart = upTo(500).reduce((frame, i) => frame.withColumn(`c${i}`, col('id').plus(i)), spark.range(1))
  const linked = upTo(500).reduce(
    (frame, i) => frame.withColumn(`c${i + 1}`, col(`c${i}`).plus(1)),
    spark.range(1).toDF('c0'),
  )
  const doubled = upTo(500).reduce(
    (frame) => frame.withColumn('id', col('id').plus(col('id')).mod(1000)),
    spark.range(1, 2),
  )
  expect([apart.first().c499, linked.first().c500, doubled.first().id]).toEqual([499, 500, Number(2n ** 500n % 1000n)])
})

test('long lists and chains of conditions are no deeper for their length', () => {
  const numbers = upTo(10_000).map((n) => n * 2)
  expect(spark.range(100).where(col('id').isin(numbers)).count()).toBe(50)
  expect(spark.sql(`select id from range(100) where id in (${numbers})`).count()).toBe(50)
  expect(
    spark
      .sql(
        `select id from range(100) where ${upTo(2000)
          .map((n) => `id = ${n * 2}`)
          .join(' or ')}`,
      )
      .count(),
  ).toBe(50)
  expect(
    spark
      .sql(
        upTo(300)
          .map((n) => `select ${n}`)
          .join(' union all '),
      )
      .count(),
  ).toBe(300)
})

test('checks of nested values do not double the query at each level', () => {
  const quotient = upTo(40).reduce((value) => F.lit(1).divide(value), col('id'))
  expect(spark.range(4, 5).select(quotient).first().get(0)).toBe(4)
})

test('deep nesting runs', () => {
  expect(
    spark
      .sql(`select ${'id + ('.repeat(400)}id${')'.repeat(400)} from range(1, 2)`)
      .first()
      .get(0),
  ).toBe(401)
  expect(
    spark.sql(`${'select id + 1 id from ('.repeat(300)}select id from range(1)${')'.repeat(300)}`).first().id,
  ).toBe(300)
})

test('nesting past the limit is refused', () => {
  const refusal = 'NESTING_LIMIT_EXCEEDED'
  expect(() => spark.sql(`select ${'('.repeat(5000)}1${')'.repeat(5000)}`)).toThrow(refusal)
  expect(() => spark.sql(`select ${'1 + '.repeat(50_000)}1`)).toThrow(refusal)
  expect(() => upTo(1200).reduce((frame) => frame.where('id > 0'), spark.range(1))).toThrow(refusal)
  expect(() =>
    spark
      .range(1)
      .select(upTo(50_000).reduce((value) => value.plus(1), col('id')))
      .first(),
  ).toThrow(refusal)
})
