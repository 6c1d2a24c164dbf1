import fc from 'fast-check'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, folder, file, warnings, messages } = useSpark()
let files = 0
const csv = (text, options = {}, schema = undefined) =>
  (schema ? spark.read.schema(schema) : spark.read).csv(file(`${files++}.csv`, text), options)
const lines = (frame) => frame.collect().map(String)
const types = (frame) => frame.dtypes.map(([, type]) => type)

test('inference widens as Spark does', () => {
  const frame = csv(
    '007,1,1,1,2024-01-02,2024-01-02,TRUE,,1\n1,3000000000,12345678901234567890,1e3,2024-02-29,2024-01-02T03:04:05,false,,x\n',
    { inferSchema: true },
  )
  expect(types(frame)).toEqual([
    'int',
    'bigint',
    'decimal(20,0)',
    'double',
    'date',
    'timestamp',
    'boolean',
    'string',
    'string',
  ])
  expect(lines(frame)[0]).toBe('[7,1,1,1.0,2024-01-02,2024-01-02 00:00:00,true,null,1]')
})

test('blank and repeated names get their place', () => {
  expect(csv('\n#note\na,A,,b\n1,2,3,4', { header: true, comment: '#' }).columns).toEqual(['a0', 'A1', '_c2', 'b'])
})

test('quotes are escaped by a backslash or doubled, and are text when more follows them', () => {
  expect(lines(csv('"a\\"b","a""b","a"b,a"b,"c:\\x","" \n'))).toEqual(['[a"b,a"b,"a"b,a"b,c:\\x,null]'])
})

test('any text that is written is read back', () => {
  const cell = fc.option(
    fc.string({ unit: fc.constantFrom('a', ',', '"', '\\', '\n', ' ', 'é'), minLength: 1, maxLength: 5 }),
  )
  const options = { multiLine: true, ignoreLeadingWhiteSpace: false, ignoreTrailingWhiteSpace: false }
  const property = fc.property(
    fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 40 }),
    fc.constantFrom('\\', '"'),
    (rows, escape) => {
      const out = path.join(folder, 'round-trip')
      spark
        .createDataFrame(rows, 'a string, b string')
        .write.mode('overwrite')
        .csv(out, { ...options, escape })
      expect(
        spark.read
          .csv(out, { ...options, escape })
          .collect()
          .map((row) => row.toSeq()),
      ).toEqual(rows)
    },
  )
  fc.assert(property, { seed: 2, numRuns: 30 })
})

describe('bad rows', () => {
  const text = '1,a\nx,b\n3\n4,d,extra\n'

  test('keep their good cells, and their text if the schema asks', () => {
    expect(lines(csv(text, {}, 'n int, s string, _corrupt_record string'))).toEqual([
      '[1,a,null]',
      '[null,b,x,b]',
      '[3,null,3]',
      '[4,d,4,d,extra]',
    ])
    expect(() => csv(text, {}, 'n int, _corrupt_record string').select('_corrupt_record').collect()).toThrow(
      'QUERY_ONLY_CORRUPT_RECORD_COLUMN',
    )
  })

  test('are dropped with a warning, though only needed columns are checked', () => {
    const frame = csv(text, { mode: 'DROPMALFORMED' }, 'n int, s string')
    warnings()
    expect([lines(frame), frame.count(), lines(frame.select('n'))]).toEqual([['[1,a]'], 4, ['[1]', '[3]', '[4]']])
    expect(warnings()).toEqual([expect.stringMatching(/on line 2, 'x' in `n` is not INT.*dropped.*`mode`/)])
  })

  test('fail with their file and line, from any split', () => {
    spark.conf.set('spark.sql.files.maxPartitionBytes', 30)
    expect(() => csv(`${'1\n'.repeat(50)}x\n`, { mode: 'FAILFAST' }, 'n int').rdd.count()).toThrow(
      /\d\.csv: \[MALFORMED_RECORD_IN_PARSING\] on line 51/,
    )
    warnings()
    csv('x\ny\n'.repeat(50), {}, 'n int').rdd.count()
    expect(warnings()).toHaveLength(1)
    spark.conf.unset('spark.sql.files.maxPartitionBytes')
  })
})

test('a read that looks wrong names the option to set', () => {
  warnings()
  csv('a;b\n1;2\n')
  csv(Buffer.from('caf\xe9,1\n', 'latin1')).collect()
  csv('a,"b\nc",d\n1,2,3\n').collect()
  expect(warnings()).toEqual([
    expect.stringContaining("`sep` to ';'"),
    expect.stringContaining('`encoding`'),
    expect.stringContaining('`mode`'),
  ])
  expect([lines(csv(Buffer.from('\x80 caf\xe9\n', 'latin1'), { encoding: 'cp1252' })), warnings()]).toEqual([
    ['[€ café]'],
    [],
  ])
})

describe("a large file goes to DuckDB's reader only if that gives the same rows", () => {
  const body = 'n,x,s,day,ok\n' + '-12,0.55e1,"a, ""b""",2024-02-29,TRUE\r\n?,, c\\d ,?,"false"\n'.repeat(80_000)
  const schema = 'n int, x double, s string, day date, ok boolean'
  const summary = (frame) => lines(frame.groupBy(...frame.columns).count()).sort()
  const isNative = () => messages().some(({ job }) => JSON.stringify(job?.plan ?? '').includes('READ_CSV'))
  const regular = ['[-12,5.5,a, "b",2024-02-29,true,80000]', '[null,null, c\\d ,null,false,80000]']

  test('regular lines', () => {
    for (const frame of [
      csv(body, { header: true, nullValue: '?', inferSchema: true }),
      csv(body, { header: true, nullValue: '?' }, schema),
    ]) {
      messages()
      expect([summary(frame), isNative()]).toEqual([regular, true])
    }
  })

  test.each([
    ['a byte order mark', '\ufeff', '', true],
    ['empty lines', '', '\n1,a\r\n\r\n', true],
    ['lone CRs', '', '\n\r1,a\r\r\n', false],
    ['a last line of spaces', '', '1,a\n  \n', false],
  ])('a file with %s', (_, start, end, native) => {
    const frame = csv(`${start}${'1234567,abcdefghijkl\n'.repeat(220_000)}${end}`, {}, 'n int, s string')
    messages()
    const rows = ['[1234567,abcdefghijkl,220000]', ...(end ? ['[1,a,1]'] : [])].sort()
    expect([summary(frame), isNative()]).toEqual([rows, native])
  })

  test('times in a zone with daylight saving', () => {
    const frame = csv('2024-10-27 02:30:00,1\n'.repeat(200_000), { timeZone: 'Europe/Oslo' }, 'at timestamp, n int')
    messages()
    expect([summary(frame.selectExpr('unix_seconds(at) s')), isNative()]).toEqual([['[1729989000,200000]'], true])
  })

  test.each([
    ['1.5,1,s,,', '[null,1.0,s,null,null,1]'],
    ['1,1,"a\\\\b",2023-02-29,t', '[1,1.0,a\\b,null,null,1]'],
    ['1,1,"",,', '[1,1.0,,null,null,1]'],
  ])('one line such as %s', (line, row) => {
    messages()
    expect([summary(csv(`${body}${line}\n`, { header: true, nullValue: '?' }, schema)), isNative()]).toEqual([
      [...regular, row].sort(),
      false,
    ])
  })
})

test('gzip is read, and a cut file or a bomb is refused by name', () => {
  const packed = gzipSync(Array.from({ length: 5000 }, (_, i) => `${i},x\n`).join(''))
  expect(spark.read.csv(file('good.csv.gz', Buffer.concat([packed, packed]))).count()).toBe(10_000)
  expect(() => spark.read.csv(file('cut.csv.gz', packed.subarray(0, -200))).count()).toThrow(
    /cut.csv.gz: it is cut short/,
  )
  const megabyte = gzipSync(`${'0'.repeat(2 ** 20)}\n`)
  expect(() => spark.read.text(file('bomb.gz', Buffer.concat(Array(2000).fill(megabyte)))).count()).toThrow(
    /bomb.gz.*decompression bomb/,
  )
})
