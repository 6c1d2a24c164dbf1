import fs from 'node:fs'
import path from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { col, F } from '../api/functions'
import { useSpark } from '../testing/spark'

const { spark, sc, file, folder, messages } = useSpark()
afterEach(() => void spark.sql('reset'))

/** The last report of each job that the work ran. */
function jobsOf(work) {
  messages()
  work()
  return [...new Map(messages().flatMap(({ job }) => (job ? [[job.id, job]] : []))).values()]
}
const tasksOf = (work) =>
  jobsOf(work).map(({ stages }) =>
    stages.map(({ status, taskCount }) => (status === 'skipped' ? 0 : taskCount)).join('+'),
  )
const planOf = (frame) =>
  spark.backend
    .explain(frame.relation, 'simple')
    .split('\n')
    .slice(1, -1)
    .map((line) => /[A-Z]\w+/.exec(line)[0])
const ids = (frame) => frame.collect().map((row) => row.get(0))
const scratchFiles = () => fs.readdirSync(path.join(folder, '.scratch'))

describe('jobs', () => {
  const mapped = () => spark.range(0, 104, 1, 8).map((row) => row)

  test('take scans one partition, and then more by the rule', () => {
    expect(tasksOf(() => mapped().take(4))).toEqual(['1'])
    expect(tasksOf(() => mapped().take(105))).toEqual(['1', '4', '3'])
    expect(
      tasksOf(() =>
        sc
          .range(0, 100, 1, 30)
          .filter((n) => n > 90)
          .first(),
      ),
    ).toEqual(['1', '4', '20', '5'])
    expect(tasksOf(() => sc.range(0, 5).take(0))).toEqual([])
  })

  test('a limit that is not at the root runs on every partition', () => {
    expect(tasksOf(() => expect(mapped().limit(4).count()).toBe(4))).toEqual(['8+1'])
    expect(planOf(mapped().limit(4).groupBy().count()).slice(-5)).toEqual([
      'GlobalLimit',
      'Exchange',
      'LocalLimit',
      'MapElements',
      'Range',
    ])
    expect(ids(mapped().limit(15).orderBy(F.desc('id')))[0]).toBe(14)
  })

  test('a limit on a sort takes the best rows of each partition', () => {
    const best = mapped().orderBy(F.desc('id')).limit(2)
    expect(planOf(best)[0]).toBe('TakeOrderedAndProject')
    expect(jobsOf(() => expect(ids(best)).toEqual([103, 102]))[0].stages[0].tasks.map(({ rows }) => rows)).toEqual(
      Array(8).fill(2),
    )
  })

  test('a later action skips the stages whose output is there', () => {
    const sums = sc
      .range(0, 9, 1, 3)
      .keyBy((n) => n % 2)
      .reduceByKey((a, b) => a + b, 2)
    expect(tasksOf(() => [sums.count(), sums.count(), sums.join(sums.mapValues(String)).count()])).toEqual([
      '3+2',
      '0+2',
      '0+2',
    ])
  })

  test("a query with no closure is one task, with the rows of DuckDB's operators", () => {
    const [job, ...others] = jobsOf(() => spark.range(1000).where('id % 10 = 0').collect())
    const rowsOf = ({ rows, children }) => [rows, ...children.flatMap(rowsOf)]
    expect([others, job.stages.length, [...new Set(rowsOf(job.plan))]]).toEqual([[], 1, [100, 1000]])
  })

  test("DuckDB's operators name a JavaScript function plainly, and hide the text of errors", () => {
    const [job] = jobsOf(() => spark.range(5).where('hash(id) / (id + 1) > 0').count())
    const shown = JSON.stringify(job.plan)
    expect([shown.includes('hash(id)'), /_js_|SPARK_ERROR/.test(shown)]).toEqual([true, false])
  })

  test("DuckDB's operators have the columns' own names", () => {
    const [left, right] = [spark.range(100).toDF('buyer'), spark.range(9).toDF('seller')]
    const [job] = jobsOf(() => left.join(right, F.expr('buyer = seller')).collect())
    expect(JSON.stringify(job.plan)).toMatch(/buyer = seller|seller = buyer/)
  })

  test('an error late in a long result is not lost', () => {
    expect(() => spark.range(3e6).selectExpr('1 div (id - 2900000)').rdd.count()).toThrow('DIVIDE_BY_ZERO')
    expect(() => spark.range(6e5).selectExpr('1 div (id - 590000)').collect()).toThrow('DIVIDE_BY_ZERO')
  })

  test('a task that ends its thread fails its job, and the next job runs', () => {
    expect(() => sc.range(0, 1, 1, 1).foreach(() => globalThis.process.exit())).toThrow('TASK_THREAD_LOST')
    expect(sc.range(0, 4).count()).toBe(4)
  })
})

describe('DataFrames that run by partition', () => {
  test('a seed gives the rows and numbers that Spark 4.0 gives', () => {
    expect(ids(spark.range(0, 100, 1, 3).sample(false, 0.1, 5))).toEqual([
      0, 1, 5, 9, 11, 15, 16, 20, 25, 29, 33, 44, 54, 57, 77, 79, 86, 91, 93,
    ])
    expect(ids(spark.range(0, 30, 1, 3).randomSplit([1, 3], 11)[0])).toEqual([0, 1, 8, 13, 14, 16, 27, 28])
    const drawn = spark
      .range(0, 3, 1, 2)
      .selectExpr('rand(3)', 'randn(3)', 'monotonically_increasing_id()', 'spark_partition_id()')
    expect(drawn.collect().map((row) => row.toSeq())).toEqual([
      [0.25738143505962285, expect.closeTo(-1.1854930781734352, 14), 0, 0],
      [0.9531453492357947, expect.closeTo(-1.1081822375859998, 14), 8589934592, 1],
      [0.06613556112256402, expect.closeTo(-0.22945432308935576, 14), 8589934593, 1],
    ])
  })

  test('closures and SQL steps mix in any order, and keep the order of the rows', () => {
    const double = F.udf((n) => n * 2, 'bigint')
    const frame = spark
      .range(0, 50_000, 1, 3)
      .where('id % 2 = 0')
      .flatMap((row) => [[row.id], [-1]], 'id bigint')
      .where('id >= 0')
      .select(double(col('id')).as('n'))
    const expected = Array.from({ length: 25_000 }, (_, i) => i * 4)
    expect(ids(frame.filter((row) => row.n >= 0))).toEqual(expected)
    const counts = frame
      .groupBy(F.expr('n % 3'))
      .count()
      .mapPartitions((rows) => [[[...rows].reduce((sum, row) => sum + row.count, 0)]], 'n int')
    expect([
      ids(counts),
      ids(
        frame
          .orderBy(F.desc('n'))
          .map((row) => row)
          .limit(1),
      ),
      frame.union(spark.range(2)).count(),
    ]).toEqual([[25_000], [99_996], 25_002])
  })

  test('repartition deals rows evenly, or by key', () => {
    const sizes = (frame) =>
      frame.rdd
        .glom()
        .map((rows) => rows.length)
        .collect()
    expect(sizes(spark.range(0, 90, 1, 1).repartition(3))).toEqual([30, 30, 30])
    expect(sizes(spark.range(0, 90, 1, 6).coalesce(2))).toEqual([45, 45])
    const homes = spark
      .range(100)
      .selectExpr('id % 5 k')
      .repartition(4, col('k'))
      .select('k', F.spark_partition_id())
      .distinct()
    expect(homes.count()).toBe(5)
  })

  test('values of every type cross between DuckDB and tasks', () => {
    const frame =
      spark.sql(`select if(id % 3 = 0, null, named_struct('s', repeat('é', int(id % 40)), 'a', array(array(id), null), 'm', map(id, X'00ff'),
      'd', cast(-id as decimal(30, 2)), 'e', cast(id / 7 as decimal(6, 2)), 'i', make_interval(1, 2, 0, 3), 'b', id > 9, 'f', float(id))) v from range(5000)`)
    const spelled = (some) => ids(some.select(col('v').cast('string')))
    expect(spelled(frame.map((row) => row))).toEqual(spelled(frame))
  })

  test('splits follow maxPartitionBytes, for Parquet too', () => {
    const lines = file('split.txt', 'abcdefghi\n'.repeat(100))
    spark.range(0, 300_000).write.parquet(path.join(folder, 'groups'))
    spark.conf.set('spark.sql.files.maxPartitionBytes', 250)
    expect(
      spark.read
        .text(lines)
        .rdd.glom()
        .map((rows) => rows.length)
        .collect(),
    ).toEqual([26, 25, 25, 24])
    spark.conf.set('spark.sql.files.maxPartitionBytes', '400k')
    const parts = spark.read.parquet(path.join(folder, 'groups')).rdd.map((row) => row.id)
    expect([parts.getNumPartitions() > 1, parts.count(), parts.sum()]).toEqual([true, 300_000, (299_999 * 300_000) / 2])
  })
})

describe('estimates', () => {
  test('one partition of one file is cut into pieces, and the job ends with exact values', () => {
    const numbers = sc
      .textFile(file('numbers.txt', Array.from({ length: 20_000 }, (_, i) => `${i}\n`).join('')), 1)
      .map(Number)
    const [job] = jobsOf(() =>
      expect(numbers.countApprox(60_000).initialValue).toMatchObject({ mean: 20_000, low: 20_000, high: 20_000 }),
    )
    expect(job.stages[0].taskCount).toBeGreaterThan(20)
    expect([numbers.sumApprox(0).getFinalValue().mean, numbers.meanApprox(0).getFinalValue().mean]).toEqual([
      199_990_000, 9999.5,
    ])
    expect(
      numbers
        .map((n) => n % 2)
        .countByValueApprox(0)
        .getFinalValue()
        .get(1).mean,
    ).toBe(10_000)
    expect(
      spark.read.text(path.join(folder, 'numbers.txt')).where('value like "1%"').countApprox(0).getFinalValue().mean,
    ).toBe(11_111)
    expect(spark.range(1e5).where('id % 4 = 0').countApprox(0).getFinalValue().mean).toBe(25_000)
  })

  test('a slow first piece does not hold the estimate at what has been counted', async () => {
    const taken = path.join(folder, 'taken')
    const stallingOnce = (n) => {
      try {
        globalThis.process.getBuiltinModule('node:fs').mkdirSync(taken)
      } catch {
        return n
      }
      globalThis.sleep(1e6)
    }
    messages()
    const partial = sc.range(0, 1024).map(stallingOnce).countApprox(0)
    const begun = () => messages().findLast(({ output }) => output?.fraction > 0)?.output
    const estimate = await vi.waitUntil(begun, { timeout: 30_000 })
    sc.cancelAllJobs()
    expect(() => partial.getFinalValue()).toThrow('SPARK_JOB_CANCELLED')
    expect(estimate).toMatchObject({ status: 'running', mean: expect.closeTo(1024), high: null })
  })

  test('the job gives way to other work, and can be stopped by its group', () => {
    sc.setJobGroup('endless', 'Never ends')
    const partial = sc
      .range(0, 1000)
      .map(() => globalThis.sleep(1e6))
      .countApprox(200)
    sc.clearJobGroup()
    expect([String(partial), sc.range(0, 10).count(), sc.statusTracker.getActiveJobIds().length]).toEqual([
      '(partial: [0.000, Infinity])',
      10,
      1,
    ])
    sc.cancelJobGroup('endless')
    expect(() => partial.getFinalValue()).toThrow('SPARK_JOB_CANCELLED')
    expect(messages().findLast(({ output }) => output?.kind === 'estimate').output.status).toBe('stopped')
  })
})

describe('the cache', () => {
  const LEVELS = ['MEMORY_ONLY', 'MEMORY_ONLY_SER', 'MEMORY_AND_DISK', 'MEMORY_AND_DISK_SER', 'DISK_ONLY']
  const counted = (calls) => sc.range(0, 20_000, 1, 4).map((n) => (calls.add(1), [n, `${Math.sin(n)}`]))
  const where = () =>
    sc
      .getRDDStorageInfo()
      .map(({ level, cachedPartitions, memoryBytes, diskBytes }) => [
        level,
        cachedPartitions,
        memoryBytes > 0,
        diskBytes > 0,
      ])

  test.each(LEVELS)('%s computes an RDD and a DataFrame once, and tells where they are', (level) => {
    const calls = sc.longAccumulator()
    for (const data of [counted(calls), counted(calls).toDF('n int, s string')]) {
      calls.reset()
      data.persist(level)
      expect([calls.value, data.count(), data.coalesce(1).take(20_000).at(-1).length, calls.value]).toEqual([
        0, 20_000, 2, 20_000,
      ])
      expect(where()).toEqual([[level, 4, level !== 'DISK_ONLY', level === 'DISK_ONLY']])
      data.unpersist().count()
      expect([where(), calls.value]).toEqual([[], 40_000])
    }
  })

  test.each(LEVELS.slice(0, 4))('over the budget, %s drops or spills', (level) => {
    spark.conf.set('gondola.storage.memory', '20k')
    const calls = sc.longAccumulator()
    for (const data of [counted(calls), counted(calls).toDF('n int, s string')]) {
      calls.reset()
      data.persist(level)
      expect([data.count(), data.count(), calls.value]).toEqual([
        20_000,
        20_000,
        level.includes('DISK') ? 20_000 : 40_000,
      ])
      data.unpersist()
    }
  })

  test('a newer RDD moves an older one to disk', () => {
    const calls = sc.longAccumulator()
    const [older, newer] = [counted(calls).persist('MEMORY_AND_DISK'), counted(calls).cache()]
    older.count()
    spark.conf.set('gondola.storage.memory', sc.getRDDStorageInfo()[0].memoryBytes + 1000)
    expect([newer.count(), older.count(), newer.count(), calls.value]).toEqual([20_000, 20_000, 20_000, 40_000])
    expect(where()).toEqual([
      ['MEMORY_AND_DISK', 4, false, true],
      ['MEMORY_ONLY', 4, true, false],
    ])
    for (const rdd of [older, newer]) rdd.unpersist()
  })

  test('a cached query serves SQL too, until its files are written to', () => {
    const out = path.join(folder, 'cached')
    spark.range(3).write.parquet(out)
    const frame = spark.read.parquet(out).cache()
    frame.createOrReplaceTempView('cached')
    expect([planOf(spark.sql('select id + 1 from cached')).includes('InMemoryTableScan'), frame.count()]).toEqual([
      true,
      3,
    ])
    spark.range(5).write.mode('overwrite').parquet(out)
    expect([frame.count(), frame.storageLevel.name, frame.unpersist().storageLevel.name]).toEqual([
      5,
      'MEMORY_AND_DISK',
      'NONE',
    ])
  })
})

describe('memory', () => {
  test('reduceByKey, join and sortBy spill, and leave no spill files', () => {
    spark.conf.set('gondola.task.memory', '64k')
    const pairs = sc.range(0, 120_000, 1, 2).map((n) => [`key ${(n * 7919) % 40_000}`, n])
    const watch = sc.longAccumulator()
    const scratch = path.join(folder, '.scratch')
    const spills = (rdd) => {
      watch.reset()
      return rdd.mapPartitions(function* (rows) {
        yield rows.next().value
        watch.add(
          globalThis.process
            .getBuiltinModule('fs')
            .readdirSync(scratch)
            .filter((name) => name.startsWith('spill')).length,
        )
        yield* rows
      })
    }
    const sums = spills(pairs.reduceByKey((a, b) => a + b)).values()
    expect([sums.count(), sums.sum(), watch.value > 0]).toEqual([40_000, (119_999 * 120_000) / 2, true])
    expect([spills(pairs.join(pairs)).count(), watch.value > 0]).toEqual([360_000, true])
    const expected = pairs.collect().sort(([a], [b]) => (a < b ? -1 : Number(a > b)))
    expect([
      spills(pairs.sortBy(([key]) => key))
        .collect()
        .join() === expected.join(),
      watch.value > 0,
    ]).toEqual([true, true])
    expect(scratchFiles().filter((name) => name.startsWith('spill'))).toEqual([])
  })

  test('a result past maxResultSize is refused with advice, and the engine lives', () => {
    spark.conf.set('spark.driver.maxResultSize', '1m')
    for (const action of [
      () => sc.range(0, 1e10).collect(),
      () => spark.range(1e10).collect(),
      () =>
        spark
          .range(1e10)
          .map((row) => row)
          .head(1e9),
    ]) {
      expect(action).toThrow(/spark.driver.maxResultSize.*toLocalIterator/)
    }
    expect(spark.range(1e6).count()).toBe(1e6)
  })
})
