import fs from 'node:fs'
import path from 'node:path'
import { expect, test, vi } from 'vitest'
import { useSpark } from '../testing/spark'
import { writeFolder } from './output-folder'

const { spark, folder, file } = useSpark()
const at = (name) => path.join(folder, name)
const lines = (frame) => frame.collect().map(String).sort()
const tree = (name) =>
  fs
    .readdirSync(at(name), { recursive: true })
    .map((entry) => entry.replaceAll('\\', '/').replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/, 'ID'))
    .sort()

test("files are laid out as Spark's are", () => {
  spark
    .range(0, 4, 1, 3)
    .filter((row) => row.id !== 1)
    .write.csv(at('plain'), { compression: 'gzip' })
  expect(tree('plain')).toEqual(['_SUCCESS', 'part-00000-ID-c000.csv.gz', 'part-00002-ID-c000.csv.gz'])
  spark
    .sql("select * from values (1, 'a/b'), (2, null), (3, '../..') t(n, k)")
    .write.partitionBy('k')
    .parquet(at('keyed'))
  expect(tree('keyed').filter((entry) => entry.includes('/'))).toEqual(
    ['k=..%2F..', 'k=__HIVE_DEFAULT_PARTITION__', 'k=a%2Fb'].map((name) => `${name}/part-00000-ID.c000.snappy.parquet`),
  )
  expect(lines(spark.read.parquet(at('keyed')))).toEqual(['[1,a/b]', '[2,null]', '[3,../..]'])
})

test('Parquet keeps every type, and the schema of no rows', () => {
  const frame =
    spark.sql(`select timestamp'2024-01-02 03:04:05.000006' t, timestamp_ntz'2024-01-02 00:00:00' ntz, interval '1' day i,
    array(named_struct('a b', map('k', interval '2' hour), 'c0', timestamp'1900-01-01')) c1, 1.50BD c0`)
  frame.write.parquet(at('types [1]'))
  expect(lines(spark.read.parquet(at('types [1]')))).toEqual(lines(frame))
  expect(lines(spark.read.parquet(at('types [1]')).selectExpr('c1[0].c0'))).toEqual(['[1900-01-01 00:00:00]'])
  frame.where('false').write.parquet(at('none'))
  expect([spark.read.parquet(at('none')).dtypes, spark.read.parquet(at('none')).count()]).toEqual([frame.dtypes, 0])
})

test('Parquet files may differ in their columns, but a value is never forced into another type', () => {
  spark.sql('select 1 a').write.parquet(at('mixed/k=1'))
  spark.sql("select 2 a, 'new' b").write.parquet(at('mixed/k=2'))
  const merged = spark.read.parquet(at('mixed'), { mergeSchema: true })
  expect([
    lines(spark.read.parquet(at('mixed'))),
    lines(merged.where('k = 1')),
    lines(merged.map((row) => row)),
  ]).toEqual([['[1,1]', '[2,2]'], ['[1,null,1]'], ['[1,null,1]', '[2,new,2]']])
  spark.sql('select 2.5D a').write.parquet(at('mixed/k=3'))
  expect(() => spark.read.parquet(at('mixed')).collect()).toThrow('holds DOUBLE, and cannot be read as INT')
})

test('libsvm and text are read back', () => {
  const points = spark.read.format('libsvm').load(file('points.txt', '1 1:0.5 3:2\n# note\n0 2:1\n'))
  points.write.format('libsvm').save(at('points'))
  expect(lines(spark.read.text(at('points')))).toEqual(['[0.0 2:1.0]', '[1.0 1:0.5 3:2.0]'])
  expect(lines(spark.read.format('libsvm').load(at('points'), { vectorType: 'dense' }))).toEqual([
    '[0.0,[0.0,1.0,0.0]]',
    '[1.0,[0.5,0.0,2.0]]',
  ])
  expect(() => spark.read.format('libsvm').load(file('falling.txt', '1 1:1\n1 2:1 1:1\n'))).toThrow(
    'falling.txt: on line 2',
  )
})

test('filters on key=value folders skip their files', () => {
  file('years/year=2023/bad.json', 'broken')
  file('years/year=2024/good.json', '{"n": 1}')
  file('years/year=2024/.hidden.json', 'broken')
  const frame = spark.read.schema('n int').json(at('years'), { mode: 'FAILFAST' })
  expect([String(frame), lines(frame.where('year + 1 = 2025'))]).toEqual(['[n: int, year: int]', ['[1,2024]']])
  expect(() => frame.collect()).toThrow('bad.json')
  expect(lines(spark.read.json(at('years/year={2024,2025}/*.json'), { basePath: at('years') }))).toEqual(['[1,2024]'])
})

test('a corrupt Parquet file is named, whether its footer or its data is damaged', () => {
  spark.range(20_000).selectExpr('md5(string(id)) s').write.parquet(at('sound'))
  const bytes = fs.readFileSync(path.join(at('sound'), fs.readdirSync(at('sound')).sort()[1]))
  expect(() => spark.read.parquet(file('cut.parquet', bytes.subarray(0, 500)))).toThrow(
    'cut.parquet: it is not a Parquet file',
  )
  expect(() => spark.read.parquet(file('damaged.parquet', bytes.fill(255, 4, 400))).collect()).toThrow(
    /FAILED_READ_FILE.*damaged.parquet/,
  )
})

test('a write that fails leaves the old data, and nothing else', () => {
  spark.range(2).write.json(at('failing/out'))
  expect(() => spark.range(9).selectExpr('1 div (id - 8) id').write.mode('overwrite').json(at('failing/out'))).toThrow(
    'DIVIDE_BY_ZERO',
  )
  expect([lines(spark.read.json(at('failing/out'))), fs.readdirSync(at('failing'))]).toEqual([['[0]', '[1]'], ['out']])
})

test('old data that a killed overwrite had moved aside comes back', () => {
  spark.range(2).write.json(at('killed'))
  fs.renameSync(at('killed'), at('.killed.gondola-old'))
  expect(spark.read.json(at('killed')).count()).toBe(2)
})

test('overwrite refuses the working folder, the home folder and their parents', async () => {
  const [working, home] = [path.dirname(file('a/working/kept', '')), path.dirname(file('b/home/kept', ''))]
  vi.spyOn(process, 'cwd').mockReturnValue(working)
  vi.stubEnv('HOME', home).stubEnv('USERPROFILE', home)
  for (const target of [working, home, at('a'), at('b')])
    await expect(writeFolder(target, 'overwrite', async () => {})).rejects.toThrow('UNSAFE_OVERWRITE')
  vi.restoreAllMocks().unstubAllEnvs()
})
