import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { col, F, lit } from '../../api/functions'
import { useSpark } from '../../testing/spark'

const backends = { 'this machine': useSpark(), 'a cluster': useSpark(process.env.GONDOLA_TEST_SPARK) }
const rows = (frame) => frame.collect().map(String)

describe.each(Object.entries(backends))('on %s', (_, { spark, file, folder }) => {
  test('a DataFrame keeps the view that it was made from, when it replaces that view', () => {
    spark.range(2).createOrReplaceTempView('steps')
    const byTable = spark.table('steps').select(col('steps.id').plus(10).as('id'))
    const bySql = spark.sql('with more as (select id + 100 as id from steps) select * from more order by id desc; ')
    byTable.createOrReplaceTempView('steps')
    spark.sql('create or replace temp view `Steps` as select 7 as id')
    expect([rows(byTable), rows(bySql), rows(spark.table('steps'))]).toEqual([
      ['[10]', '[11]'],
      ['[101]', '[100]'],
      ['[7]'],
    ])
    expect(rows(spark.catalog.listTables().where('isTemporary').select('name'))).toEqual(['[steps]'])
    expect([spark.catalog.dropTempView('steps'), spark.catalog.tableExists('steps')]).toEqual([true, false])
  })

  test('the first rows are the first, whichever partition is done first', () => {
    const numbers = spark.range(0, 80, 1, 8)
    for (let round = 0; round < 3; round++) {
      expect(numbers.limit(30).take(12).join('')).toBe('[0][1][2][3][4][5][6][7][8][9][10][11]')
      expect(numbers.where('id % 10 = 3').take(3).join('')).toBe('[3][13][23]')
      expect(rows(spark.sql('select * from range(0, 80, 1, 8) where id % 20 = 0 limit 2;'))).toEqual(['[0]', '[20]'])
    }
    expect(spark.range(0, 10n ** 15n, 1, 5000).first().id).toBe(0)
  })

  test('SQL takes values by name and by place, and paths from the working folder', () => {
    expect(rows(spark.sql('select :a, :b', { a: "it's", b: 2 }))).toEqual(["[it's,2]"])
    expect(rows(spark.sql('select ? + ?', [1, 2]))).toEqual(['[3]'])
    file('near/a.json', '{"n": 5}')
    expect(rows(spark.sql('select json.`n` from json.`near/a.json` json'))).toEqual(['[5]'])
  })

  test('tables are saved, added to, cached and dropped', () => {
    spark.range(2).write.option('path', path.join(folder, 'kept')).saveAsTable('kept_here')
    spark.range(5, 6).write.insertInto('kept_here')
    spark.catalog.cacheTable('kept_here')
    expect([spark.catalog.isCached('kept_here'), rows(spark.table('kept_here').orderBy('id'))]).toEqual([
      true,
      ['[0]', '[1]', '[5]'],
    ])
    spark.sql('drop table kept_here')
    expect(() => spark.table('kept_here')).toThrow('TABLE_OR_VIEW_NOT_FOUND')
  })

  test('local rows may be many, have no columns, or have names that repeat', () => {
    const many = Array.from({ length: 60_000 }, (_, i) => [i, `row number ${i} of many`])
    expect(rows(spark.createDataFrame(many, 'n int, text string').agg(F.sum('n'), F.min('text')))).toEqual([
      '[1799970000,row number 0 of many]',
    ])
    expect([spark.emptyDataFrame.count(), spark.range(3).select().collect().length]).toEqual([0, 3])
    expect(rows(spark.createDataFrame([[1, 2]], ['a', 'a']))).toEqual(['[1,2]'])
  })

  test('a spreadsheet is read, and joined with other rows', () => {
    const prices = spark.read.auto(file('prices.csv', 'id;price\n1;1.234,50\n2;7,25\n'))
    expect(rows(prices.join(spark.range(2), 'id').select(col('price').cast('double')))).toEqual(['[1234.5]'])
  })

  test("the functions that SQL lacks work under the API's names", () => {
    const [day, later] = [
      lit('2024-01-01').cast('timestamp'),
      F.timestamp_add('day', lit(2), lit('2024-01-01').cast('timestamp')),
    ]
    const items = [F.bitwise_not('id'), F.size(F.create_map('id', 'id')), F.timestamp_diff('hour', day, later)]
    expect(rows(spark.range(1).select(items))).toEqual(['[-1,1,48]'])
    expect(rows(spark.range(1, 5).agg(F.product('id')))).toEqual(['[24.0]'])
  })

  test('structs, lambdas and settings work', () => {
    const point = F.struct(lit(1).as('x'), lit(2).as('y.z')).withField('w', lit(3)).dropFields('`y.z`')
    const nested = F.transform(lit([1, 2]), (a) => F.aggregate(lit([10, 20]), a, (sum, b) => sum.plus(b)))
    expect(rows(spark.range(1).select(F.to_json(point), nested.cast('string')))).toEqual(['[{"x":1,"w":3},[31, 32]]'])
    spark.conf.set('spark.sql.session.timeZone', 'Asia/Tokyo')
    expect(String(spark.sql('select timestamp_seconds(0)').first().get(0))).toBe('1970-01-01 09:00:00')
    expect(spark.conf.getAll.get('spark.sql.session.timeZone')).toBe('Asia/Tokyo')
  })
})

test('on a cluster, a type that only Spark has is refused by name, and can be cast', () => {
  const { spark, folder } = backends['a cluster']
  spark.sql(`select parse_json('{"a":1}') as v`).write.parquet(path.join(folder, 'variants'))
  const variants = spark.read.parquet(path.join(folder, 'variants'))
  expect(() => variants.collect()).toThrow('VARIANT')
  expect(rows(variants.select(col('v').cast('string')))).toEqual(['[{"a":1}]'])
})
