import fc from 'fast-check'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { useSpark } from '../testing/spark'

const { sc, file, folder, messages } = useSpark()

const numbers = fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 60 })
const key = fc.oneof(
  fc.integer({ min: -2, max: 3 }),
  fc.constantFrom('a', '1', null),
  fc.tuple(fc.nat(1), fc.constantFrom('x', 'y')),
)
const pairs = fc.array(fc.tuple(key, fc.integer({ min: -9, max: 9 })), { maxLength: 40 })
const slices = fc.integer({ min: 1, max: 7 })
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns: 20 })

const text = (value) => JSON.stringify(value)
const bag = (values) => values.map(text).sort()
const ascending = (values) => [...values].sort((a, b) => a - b)
const total = (values) => values.reduce((a, b) => a + b, 0)
const valuesOf = (list, wanted) => list.filter(([k]) => text(k) === text(wanted)).map(([, v]) => v)
const keysOf = (list) => [...new Set(list.map(([k]) => text(k)))].map((k) => JSON.parse(k))
const grouped = (list, merge) => keysOf(list).map((k) => [k, merge(valuesOf(list, k))])

describe('agrees with plain array code, over any number of partitions', () => {
  test('narrow steps', () => {
    holds(numbers, numbers, slices, slices, (xs, ys, n, m) => {
      const [rdd, other] = [sc.parallelize(xs, n), sc.parallelize(ys, m)]
      const fused = rdd
        .map((x) => x * 2)
        .filter((x) => x % 3 !== 0)
        .flatMap((x) => [x, x + 1])
      expect(fused.collect()).toEqual(
        xs
          .map((x) => x * 2)
          .filter((x) => x % 3 !== 0)
          .flatMap((x) => [x, x + 1]),
      )
      const parts = Array.from({ length: n }, (_, i) =>
        xs.slice(Math.floor((i * xs.length) / n), Math.floor(((i + 1) * xs.length) / n)),
      )
      expect(rdd.glom().collect()).toEqual(parts)
      expect(rdd.mapPartitions((rows) => [[...rows].length]).collect()).toEqual(parts.map((part) => part.length))
      const tagged = rdd.mapPartitionsWithIndex(function* (i, rows) {
        for (const x of rows) yield [i, x]
      })
      expect(tagged.collect()).toEqual(parts.flatMap((part, i) => part.map((x) => [i, x])))
      const keyed = rdd
        .keyBy((x) => x > 0)
        .mapValues((x) => x + 1)
        .flatMapValues((x) => [x, x])
      expect(keyed.keys().zip(keyed.values()).collect()).toEqual(xs.flatMap((x) => Array(2).fill([x > 0, x + 1])))
      expect(rdd.union(other).collect()).toEqual([...xs, ...ys])
      expect(rdd.zipWithIndex().collect()).toEqual(xs.map((x, i) => [x, i]))
      expect(rdd.zipWithUniqueId().values().collect()).toEqual(
        parts.flatMap((part, i) => part.map((_, j) => i + j * n)),
      )
      expect([rdd.coalesce(m).getNumPartitions(), rdd.coalesce(m).collect()]).toEqual([Math.min(n, m), xs])
      expect(bag(rdd.randomSplit([1, 2], m).flatMap((part) => part.collect()))).toEqual(bag(xs))
      expect(xs).toEqual(
        expect.arrayContaining(
          rdd
            .sample(false, 0.3, m)
            .union(rdd.sample(true, 2, m))
            .collect(),
        ),
      )
    })
  })

  test('aggregation by key', () => {
    holds(pairs, slices, slices, (list, n, m) => {
      const rdd = sc.parallelize(list, n)
      const sums = bag(grouped(list, total))
      expect(bag(rdd.reduceByKey((a, b) => a + b, m).collect())).toEqual(sums)
      expect(bag(rdd.foldByKey(0, (a, b) => a + b).collect())).toEqual(sums)
      expect(
        bag(
          rdd
            .partitionBy(m)
            .reduceByKey((a, b) => a + b)
            .collect(),
        ),
      ).toEqual(sums)
      const lists = bag(grouped(list, (values) => values))
      expect(bag(rdd.groupByKey(m).collect())).toEqual(lists)
      expect(
        bag(
          rdd
            .aggregateByKey(
              [],
              (all, v) => (all.push(v), all),
              (a, b) => a.concat(b),
              m,
            )
            .collect(),
        ),
      ).toEqual(lists)
      expect(
        bag(
          rdd
            .combineByKey(
              (v) => [v],
              (all, v) => [...all, v],
              (a, b) => [...a, ...b],
            )
            .collect(),
        ),
      ).toEqual(lists)
      expect(
        bag(
          rdd
            .groupBy(([k]) => k)
            .mapValues((all) => all.map(([, v]) => v))
            .collect(),
        ),
      ).toEqual(lists)
      expect(bag([...rdd.countByKey()])).toEqual(bag(grouped(list, (values) => values.length)))
      expect(rdd.lookup([0, 'x'])).toEqual(valuesOf(list, [0, 'x']))
      expect(bag(rdd.keys().distinct(m).collect())).toEqual(bag(keysOf(list)))
      const homes = rdd
        .partitionBy(m)
        .keys()
        .glom()
        .flatMap((keys) => new Set(keys.map((k) => JSON.stringify(k))))
      expect(homes.count()).toBe(keysOf(list).length)
    })
  })

  test('joins and sets', () => {
    holds(pairs, pairs, slices, slices, (left, right, n, m) => {
      const [a, b] = [sc.parallelize(left, n), sc.parallelize(right, m)]
      const inner = left.flatMap(([k, v]) => valuesOf(right, k).map((w) => [k, [v, w]]))
      const onlyLeft = left.filter(([k]) => valuesOf(right, k).length === 0)
      const lonely = onlyLeft.map(([k, v]) => [k, [v, null]])
      const alone = right.filter(([k]) => valuesOf(left, k).length === 0).map(([k, w]) => [k, [null, w]])
      expect(bag(a.join(b).collect())).toEqual(bag(inner))
      expect(bag(a.partitionBy(m).leftOuterJoin(b).collect())).toEqual(bag([...inner, ...lonely]))
      expect(bag(a.rightOuterJoin(b, n).collect())).toEqual(bag([...inner, ...alone]))
      expect(bag(a.fullOuterJoin(b).collect())).toEqual(bag([...inner, ...lonely, ...alone]))
      expect(bag(a.cogroup(b).collect())).toEqual(
        bag(keysOf([...left, ...right]).map((k) => [k, [valuesOf(left, k), valuesOf(right, k)]])),
      )
      expect(bag(a.subtractByKey(b).collect())).toEqual(bag(onlyLeft))
      expect(bag(a.subtract(b).collect())).toEqual(bag(left).filter((one) => !bag(right).includes(one)))
      expect(bag(a.intersection(b).collect())).toEqual(
        [...new Set(bag(left))].filter((one) => bag(right).includes(one)),
      )
      expect(bag(a.values().cartesian(b.values()).collect())).toEqual(
        bag(left.flatMap(([, v]) => right.map(([, w]) => [v, w]))),
      )
    })
  })

  test('sorting and repartitioning', () => {
    holds(numbers, slices, slices, (xs, n, m) => {
      const rdd = sc.parallelize(xs, n)
      expect(rdd.sortBy((x) => Math.abs(x), true, m).collect()).toEqual(
        xs.toSorted((a, b) => Math.abs(a) - Math.abs(b)),
      )
      expect(
        rdd
          .keyBy((x) => x)
          .sortByKey(false)
          .keys()
          .collect(),
      ).toEqual(ascending(xs).reverse())
      const sizes = rdd.repartition(m).glom().collect()
      expect([sizes.length, ascending(sizes.flat())]).toEqual([m, ascending(xs)])
      expect(Math.max(...sizes.map((part) => part.length))).toBeLessThanOrEqual(xs.length / m + n)
    })
  })

  test('actions', () => {
    let written = 0
    holds(
      numbers.filter((xs) => xs.length > 1),
      slices,
      fc.nat(70),
      (xs, n, k) => {
        const rdd = sc.parallelize(xs, n)
        expect([rdd.count(), rdd.first(), rdd.take(k), [...rdd.toLocalIterator()]]).toEqual([
          xs.length,
          xs[0],
          xs.slice(0, k),
          xs,
        ])
        expect([rdd.takeOrdered(k), rdd.top(k)]).toEqual([
          ascending(xs).slice(0, k),
          ascending(xs).reverse().slice(0, k),
        ])
        expect([rdd.sum(), rdd.reduce((a, b) => a + b), rdd.fold(1, (a, b) => a + b)]).toEqual([
          total(xs),
          total(xs),
          total(xs) + n + 1,
        ])
        expect(
          rdd.aggregate(
            [],
            (all, x) => (all.push(x), all),
            (a, b) => (a.push(...b), a),
          ),
        ).toEqual(xs)
        const { mean, variance, min, max } = rdd.stats()
        expect([min, max, rdd.min(), rdd.max()]).toEqual([
          Math.min(...xs),
          Math.max(...xs),
          Math.min(...xs),
          Math.max(...xs),
        ])
        expect(mean).toBeCloseTo(total(xs) / xs.length)
        expect(variance).toBeCloseTo(total(xs.map((x) => (x - mean) ** 2)) / xs.length)
        expect(rdd.histogram([-10, 0, 10])).toEqual([
          xs.filter((x) => x >= -10 && x < 0).length,
          xs.filter((x) => x >= 0 && x <= 10).length,
        ])
        expect(total(rdd.histogram(3)[1])).toBe(xs.length)
        expect(rdd.countByValue()).toEqual(new Map(xs.map((x) => [x, xs.filter((y) => y === x).length])))
        expect(
          rdd
            .zipWithIndex()
            .takeSample(false, k, n)
            .filter(([x, i], _, all) => xs[i] === x && all.filter(([, j]) => i === j).length === 1),
        ).toHaveLength(Math.min(k, xs.length))
        const sum = sc.longAccumulator()
        rdd.foreach((x) => sum.add(x))
        expect([sum.value, sum.count]).toEqual([total(xs), xs.length])
        const out = path.join(folder, `saved-${written++}`)
        rdd.saveAsTextFile(out, k % 2 ? 'gzip' : undefined)
        expect([fs.readdirSync(out).length, sc.textFile(out).map(Number).collect()]).toEqual([n + 1, xs])
      },
    )
  })

  test('range', () => {
    const bound = fc.integer({ min: -50, max: 50 })
    holds(bound, bound, fc.constantFrom(-7, -1, 1, 3), slices, (start, end, step, n) => {
      const expected = []
      for (let i = start; step > 0 ? i < end : i > end; i += step) expected.push(i)
      expect(sc.range(start, end, step, n).collect()).toEqual(expected)
    })
  })

  test('textFile gives every line once, wherever the splits fall', () => {
    const lines = fc.array(fc.string({ unit: fc.constantFrom('a', 'é', '😀', ' '), maxLength: 6 }), {
      minLength: 1,
      maxLength: 20,
    })
    holds(lines, fc.constantFrom('\n', '\r\n', '\r'), fc.integer({ min: 1, max: 40 }), (all, end, n) => {
      expect(sc.textFile(file('lines.txt', `\ufeff${all.join(end)}${end}`), n).collect()).toEqual(all)
    })
  })
})

test('a seed picks the elements that Spark 4.0 picks', () => {
  expect(sc.range(0, 100, 1, 3).sample(false, 0.1, 7).collect()).toEqual([22, 37, 89, 90, 92])
  expect(sc.range(0, 30, 1, 3).sample(false, 0.5, 7).collect()).toEqual([
    0, 1, 3, 4, 7, 11, 13, 15, 16, 17, 18, 19, 20, 23, 25, 27, 28,
  ])
  expect(sc.range(0, 30, 1, 3).randomSplit([1, 3], 11)[0].collect()).toEqual([0, 1, 8, 13, 14, 16, 27, 28])
  expect(sc.range(0, 100, 1, 3).takeSample(false, 5, 7)).toEqual([6, 73, 18, 61, 87])
})

test('wholeTextFiles gives each file with its path, and skips hidden ones', () => {
  const [a, b] = [file('whole/a.txt', 'one\ntwo'), file('whole/b.txt', ''), file('whole/_SUCCESS', 'x')]
  expect(sc.wholeTextFiles(path.dirname(a)).collect()).toEqual([
    [a, 'one\ntwo'],
    [b, ''],
  ])
})

test('toDebugString steps in at each shuffle', () => {
  const sums = sc
    .parallelize([1], 2)
    .map((n) => [n, n])
    .reduceByKey((a, b) => a + b)
  expect(sums.toDebugString().replace(/\[\d+\]/g, '')).toBe(
    [
      '(2) ShuffledRDD at reduceByKey []',
      ' +-(2) MapPartitionsRDD at map []',
      '    |  ParallelCollectionRDD at parallelize []',
    ].join('\n'),
  )
})

test('toDF takes its types from every partition, or from a schema', () => {
  const rdd = sc.parallelize(
    [
      [1, null],
      [2 ** 40, 'b'],
    ],
    2,
  )
  expect([String(rdd.toDF('n', 's')), String(rdd.toDF('n double, s string'))]).toEqual([
    '[n: bigint, s: string]',
    '[n: double, s: string]',
  ])
})

test('what a task prints reaches the paragraph', () => {
  messages()
  sc.parallelize(['hello'], 1).foreach((word) => console.log(word))
  expect(messages().filter(({ type }) => type === 'text')).toMatchObject([{ text: 'hello\n' }])
})

test('mistakes are named', () => {
  const rdd = sc.parallelize([1, 2, 3], 2)
  expect(() => rdd.reduceByKey((a) => a).count()).toThrow('[key, value] pairs, but one element is')
  expect(() => rdd.map(String).sum()).toThrow('an RDD of numbers')
  expect(() => rdd.flatMap((n) => n).count()).toThrow('must return an array')
  expect(() => rdd.zip(rdd.filter((n) => n > 1)).count()).toThrow('same number of elements')
  expect(() =>
    rdd
      .map((n) => ({ n }))
      .sortBy((one) => one)
      .collect(),
  ).toThrow('have no order')
  expect(() => rdd.map(() => () => 1).collect()).toThrow('a function')
  expect(() => Array.from({ length: 1000 }).reduce((deep) => deep.map((n) => n), rdd)).toThrow('NESTING_LIMIT_EXCEEDED')
  expect(() => rdd.foreach(async () => {})).toThrow('cannot be async')
  expect(() => rdd.repartition(0)).toThrow('at least 1')
  expect(() => rdd.cache().persist('DISK_ONLY')).toThrow('Cannot change storage level')
})
