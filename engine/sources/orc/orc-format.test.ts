import fc from 'fast-check'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'
import { whole } from '../splits'
import { ByteSink, ByteSource } from './bytes'
import { readOrc, readOrcFields } from './read-orc'
import { integerReader, writeIntegers } from './run-length'

const { spark, folder, file } = useSpark()

const rows = (count) =>
  spark.sql(`select id, tinyint(id % 100 - 50) t, if(id % 97 = 0, 1000000000000 + id, id % 13) patched, xxhash64(id) wide, id * id squares,
    if(id % 5 = 1, null, concat('é', id % 7)) s, float(id) / 4 f, id % 3 = 0 b, cast(-id * 1.5 as decimal(25, 2)) d, binary(string(id)) bytes,
    date_add(date'1969-12-30', int(id)) day, timestamp_micros(id * 86400123456 - 2000500000) at,
    if(id % 4 = 3, null, named_struct('list', sequence(0, int(id % 3)), 'map', map('k', if(id % 2 = 0, null, id)))) nested from range(${count})`)
const lines = (frame) => frame.collect().map(String)

function written(frame, name, compression) {
  const out = path.join(folder, name)
  frame.write.mode('overwrite').orc(out, { compression })
  return path.join(
    out,
    fs.readdirSync(out).find((entry) => entry.endsWith('.orc')),
  )
}

test.each(['none', 'zlib', 'snappy', 'zstd'])('every type is read back as it was written, with %s', (compression) => {
  const frame = rows(3000).selectExpr(
    '*',
    "timestamp_ntz'2024-01-01 01:02:03.000004' ntz",
    "interval '1-2' year to month months",
  )
  const back = spark.read.orc(written(frame, 'round-trip', compression))
  expect([back.dtypes, lines(back)]).toEqual([frame.dtypes, lines(frame)])
})

test('a schema picks columns by name, widens them, and gives NULL for those that are missing', () => {
  const back = spark.read
    .schema('nested struct<map: map<string, bigint>>, T bigint, absent date')
    .orc(written(rows(2), 'picked', 'zlib'))
  expect(lines(back)).toEqual(['[[{k -> null}],-50,null]', '[[{k -> 1}],-49,null]'])
})

describe.skipIf(!process.env.GONDOLA_TEST_PYTHON)('pyarrow', () => {
  test.each(['zlib', 'snappy', 'zstd'])('reads what is written, and what it writes is read, with %s', (compression) => {
    const [frame, theirs] = [rows(30_000), path.join(folder, 'theirs.orc')]
    const script = path.join(import.meta.dirname, 'testing/pyarrow_peer.py')
    const seen = JSON.parse(
      execFileSync(process.env.GONDOLA_TEST_PYTHON, [
        script,
        written(frame, 'ours', compression),
        theirs,
        compression,
      ]).toString(),
    )
    expect(seen).toMatchObject({
      rows: 30_000,
      first: [
        { t: -50, s: 'é0', day: '1969-12-30' },
        { s: null, d: '-1.50', nested: { list: [0, 1], map: [['k', 1]] } },
      ],
    })
    spark.conf.set('spark.sql.files.maxPartitionBytes', '100k')
    const back = spark.read.orc(theirs)
    expect(
      back.rdd
        .glom()
        .filter((part) => part.length > 0)
        .count(),
    ).toBeGreaterThan(1)
    expect(lines(back.orderBy('id')).join() === lines(frame).join()).toBe(true)
  })
})

test("the integer runs in ORC's specification are read as it says", () => {
  const read = (hex, count) =>
    Array.from({ length: count }, integerReader(ByteSource.of(Buffer.from(hex, 'hex')), false, 2)).map(Number)
  expect(read('0a2710', 5)).toEqual(Array(5).fill(10_000))
  expect(read('5e035ca1ab1edeadbeef', 4)).toEqual([23_713, 43_806, 57_005, 48_879])
  expect(read('c609020222424246', 10)).toEqual([2, 3, 5, 7, 11, 13, 17, 19, 23, 29])
  expect(read('8e132b2107d01e00147028323c46505a646e78828c96a0aab4befce8', 20).slice(0, 5)).toEqual([
    2030, 2000, 2020, 1_000_000, 2040,
  ])
})

test('any integers are read back from their runs', () => {
  const runs = fc.array(fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-1n, 1n)), {
    maxLength: 400,
    size: 'max',
  })
  const property = fc.property(runs, (values) => {
    const sink = new ByteSink()
    writeIntegers(sink, values, true)
    expect(values.map(integerReader(ByteSource.of(sink.finish()), true, 1)).map(BigInt)).toEqual(values)
  })
  fc.assert(property, { seed: 1 })
})

test.each(['none', 'zstd', 'snappy'])(
  'a damaged %s file is read or refused, but never crashes the reader',
  (compression) => {
    const good = fs.readFileSync(written(rows(40), 'fuzzed', compression))
    const damage = fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 })
    let refused = 0
    const property = fc.property(damage, (changes) => {
      const bytes = Buffer.from(good)
      for (const [at, byte] of changes) bytes[at] = byte
      const split = whole({ path: file('damaged.orc', bytes), size: bytes.length, modified: 0, partition: [] })
      try {
        const fields = readOrcFields(split)
        Array.from(readOrc(split, { fields, columns: fields.map((_, i) => i) }))
      } catch (error) {
        refused++
        expect(['Error', 'SparkError'], error.stack).toContain(error.name)
      }
    })
    fc.assert(property, { seed: 7, numRuns: 500 })
    expect(refused).toBeGreaterThan(50)
  },
)

test('a cut file is named', () => {
  const cut = file('cut.orc', fs.readFileSync(written(rows(40), 'to-cut', 'zlib')).subarray(0, 300))
  expect(() => spark.read.orc(cut)).toThrow(`${cut}: it is not an ORC file, or is cut short or corrupt`)
})
