import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { col, F } from '../../api/functions'
import { useSpark } from '../../testing/spark'

const { spark, sc, folder, file, messages } = useSpark(process.env.GONDOLA_TEST_SPARK)
const { sc: embedded } = useSpark()

/** The id of the executor JVM above the process that calls it. */
function executorPid() {
  const { execFileSync } = process.getBuiltinModule('node:child_process')
  for (let pid = process.pid; pid > 1;) {
    const line = execFileSync('ps', ['-ww', '-o', 'ppid=,args=', '-p', String(pid)], { encoding: 'utf8' })
    if (line.includes('CoarseGrainedExecutorBackend')) return pid
    pid = parseInt(line)
  }
  throw new Error('This is no executor.')
}

/** Waits in a task until two have started, which takes two executors, since each has one core. */
function meet(place, number) {
  const fs = process.getBuiltinModule('node:fs')
  fs.mkdirSync(`${place}/${number}`, { recursive: true })
  while (fs.readdirSync(place).length < 2) globalThis.sleep(20)
}

function withSetting(key, value, work) {
  spark.conf.set(key, value)
  try {
    return work()
  } finally {
    spark.conf.unset(key)
  }
}

test('a closure runs in two executors', () => {
  const place = path.join(folder, 'meeting')
  const pids = sc.range(0, 2, 1, 2).map((n) => (meet(place, n), executorPid()))
  expect(new Set(pids.collect()).size).toBe(2)
})

describe('a DataFrame', () => {
  test('has UDFs that get every digit, and tell NaN from NULL', () => {
    const rows = `values (9007199254740993L, double('NaN'), timestamp'2024-10-27 00:30:00.000001Z'), (null, null, null)`
    const told = F.udf((a, b, c) => `${a} ${b} ${c?.toISOString()}`)
    const same = F.udf((moment) => moment, 'timestamp')
    const frame = spark
      .sql(rows)
      .select(told('col1', 'col2', same('col3')), F.unix_micros(same('col3')), F.udf(() => 'x')())
    expect(frame.collect().map(String)).toEqual([
      '[9007199254740993 NaN 2024-10-27T00:30:00.000Z,1729989000000001,x]',
      '[null null undefined,null,x]',
    ])
  })

  test('has registered functions that take their variables at each action', () => {
    const rate = { value: 2 }
    spark.udf.register('scaled', (n) => n * rate.value, 'int')
    const scaled = spark.sql('select scaled(21)')
    const before = scaled.first().get(0)
    rate.value = 3
    expect([before, scaled.first().get(0)]).toEqual([42, 63])
    expect(() => spark.sql('select scaled()')).toThrow('scaled(0)')
  })

  test('maps and filters rows whose names repeat, and keeps its columns apart in a join after a filter', () => {
    const [left, right] = [spark.range(4), spark.range(2, 6)]
    const joined = left.filter((row) => row.id % 2).join(right, left.col('id').equalTo(right.col('id')))
    expect(
      joined
        .map((row) => [row.get(0), row.get(1) * 2])
        .collect()
        .map(String),
    ).toEqual(['[3,6]'])
  })

  test('with a closure is computed once when it is cached, and its tasks print and accumulate', () => {
    const calls = sc.longAccumulator()
    const counted = (row) => (calls.add(1), row.id === 3 && console.log('three'), row)
    const frame = spark.range(0, 10, 1, 2).map(counted).cache()
    messages()
    expect([frame.count(), frame.where(col('id').gt(6)).count(), calls.value]).toEqual([10, 3, 10])
    expect(messages().filter(({ type }) => type === 'text')).toMatchObject([{ text: 'three\n' }])
    expect(frame.unpersist().storageLevel.name).toBe('NONE')
  })
})

describe('an RDD', () => {
  const pairs = (sc) => sc.range(0, 60, 1, 3).map((n) => [[n % 7, 'k'], n])
  const sparse = (sc) =>
    sc.session
      .range(0, 9, 1, 3)
      .where('id < 3 or id > 5')
      .rdd.map((row) => row.id)
  const sizes = (index, rows) => [[index, [...rows].length]]

  test.each([
    [
      'a shuffle and a sort',
      (sc) =>
        pairs(sc)
          .reduceByKey((a, b) => a + b, 2)
          .sortByKey(false),
    ],
    [
      'a join',
      (sc) =>
        pairs(sc)
          .groupByKey(2)
          .leftOuterJoin(sc.parallelize([[[1, 'k'], 5n]], 2), 2),
    ],
    ['numbers and samples', (sc) => pairs(sc).repartition(2).zipWithIndex().sample(false, 0.5, 7)],
    [
      'a union, a zip and a product',
      (sc) =>
        sparse(sc)
          .zip(sparse(sc))
          .union(sc.range(0, 1, 1, 1).cartesian(sparse(sc))),
    ],
    ['a partition with no rows', (sc) => sparse(sc).mapPartitionsWithIndex(sizes)],
    ['such a partition before a shuffle', (sc) => sparse(sc).mapPartitionsWithIndex(sizes).partitionBy(2)],
  ])('has the same partitions as on this machine, after %s', (_, make) => {
    expect(make(sc).glom().collect()).toEqual(make(embedded).glom().collect())
  })

  test('ships large data and a large broadcast, and shuffles elements larger than a row of bytes', () => {
    const words = sc.broadcast(new Map(Array.from({ length: 30_000 }, (_, i) => [i, `word ${i}`])))
    const numbers = sc.parallelize([...words.value.keys()], 2)
    const texts = numbers.map((n) => [n % 2, words.value.get(n)]).reduceByKey((a, b) => a + b)
    const expected = [...words.value.values()].join('').length
    expect(texts.map(([, text]) => text.length).sum()).toBe(expected)
  })

  test('that is cached is computed once, until it is dropped', () => {
    const calls = sc.longAccumulator()
    const cached = sc
      .range(0, 100, 1, 2)
      .map((n) => (calls.add(1), { n }))
      .cache()
    expect([cached.count(), cached.map(({ n }) => n).sum(), calls.value]).toEqual([100, 4950, 100])
    expect([cached.unpersist().count(), calls.value]).toEqual([100, 200])
  })

  test('gives its first element from the first partition alone', () => {
    const seen = sc.collectionAccumulator()
    const ids = spark.range(0, 120, 1, 12).rdd.map((row) => (seen.add(row.id), row.id))
    expect([ids.first(), seen.value]).toEqual([0, [0]])
  })

  test("counts what its DataFrame's closures accumulate once", () => {
    const calls = sc.longAccumulator()
    const frame = spark.range(0, 6, 1, 2).map((row) => (calls.add(1), row))
    expect([frame.rdd.count(), calls.value]).toEqual([6, 6])
  })

  test('is saved as text, and read again', () => {
    const saved = path.join(folder, 'saved')
    sc.parallelize([['a', 1], 'b'], 2).saveAsTextFile(saved)
    expect(sc.textFile(saved).collect().sort()).toEqual(['(a,1)', 'b'])
    const one = file('whole/a b+c.txt', 'x\ny')
    expect(sc.wholeTextFiles(path.dirname(one)).collect()).toEqual([[one, 'x\ny']])
  })

  test('gives an honest estimate in time, although its rows are sorted', () => {
    const [gate, seen] = [path.join(folder, 'gate'), path.join(folder, 'seen')]
    // The first eight tasks run, and the rest wait, so the estimate cannot be final however fast the machine is.
    const held = (index, rows) => {
      const fs = process.getBuiltinModule('node:fs')
      fs.appendFileSync(seen, `${index} `)
      const started = fs.readFileSync(seen, 'utf8').trim().split(' ').length
      while (started > 8 && !fs.existsSync(gate)) globalThis.sleep(20)
      return rows
    }
    const lastHalf = spark
      .range(0, 2400, 1, 24)
      .rdd.mapPartitionsWithIndex(held)
      .filter((row) => row.id >= 1200)
    lastHalf.getNumPartitions()
    const partial = lastHalf.countApprox(8000, 0.9999)
    const { low, high } = partial.initialValue
    fs.writeFileSync(gate, '')
    expect([partial.isInitialValueFinal, low <= 1200 && 1200 <= high]).toEqual([false, true])
    expect(partial.getFinalValue().mean).toBe(1200)
    const firstRound = fs.readFileSync(seen, 'utf8').split(' ', 6).map(Number)
    expect(Math.max(...firstRound)).toBeGreaterThan(5)
  })
})

describe('an error', () => {
  const run = () => sc.range(0, 1, 1, 1).count()

  test('that a closure throws is its own', () => {
    const refuse = () => {
      throw new RangeError('No room.')
    }
    expect(() => spark.range(0, 1, 1, 1).select(F.udf(refuse)('id')).collect()).toThrow(new RangeError('No room.'))
  })

  test('says that an executor lacks Node', () => {
    expect(() => withSetting('gondola.executor.node', 'no-such-node', run)).toThrow(/EXECUTOR_LACKS_NODE.*no-such-node/)
  })

  test('says that an executor lacks Python', () => {
    const python = path.join(folder, 'no-python')
    expect(() => withSetting('spark.sql.execution.pyspark.python', python, run)).toThrow('EXECUTOR_LACKS_PYTHON')
  })

  test('says that an executor lacks pyarrow', () => {
    execFileSync('python3', ['-m', 'venv', '--without-pip', path.join(folder, 'bare')])
    const python = path.join(folder, 'bare', 'bin', 'python')
    expect(() => withSetting('spark.sql.execution.pyspark.python', python, run)).toThrow('EXECUTOR_LACKS_PYARROW')
  })
})

test('an executor that is killed in the middle of a job does not change the answer', () => {
  const mark = path.join(folder, 'killed')
  const killOnce = (pair) => {
    const fs = process.getBuiltinModule('node:fs')
    if (pair[0] === 0 && !fs.existsSync(mark)) {
      const pid = executorPid()
      fs.writeFileSync(mark, String(pid))
      process.kill(pid, 'SIGKILL')
      globalThis.sleep(60_000)
    }
    return pair
  }
  // The kill comes after the shuffle, so it also loses the output that the executor held.
  const sums = sc
    .range(0, 1000, 1, 4)
    .map((n) => [n % 4, n])
    .reduceByKey((a, b) => a + b, 2)
    .map(killOnce)
  expect(sums.collect().sort()).toEqual([[0, 124_500], [1, 124_750], [2, 125_000], [3, 125_250]]) // prettier-ignore
  expect(() => process.kill(Number(fs.readFileSync(mark, 'utf8')), 0)).toThrow('ESRCH')
})
