import { expect, test } from 'vitest'
import { useSql } from '../../testing/sql'

const { spark, expectRows, expectErrors, withSetting, messages, folder } = useSql()

const operatorsIn = (operator) => [operator, ...operator.children.flatMap(operatorsIn)]

/** The operators that DuckDB ran for a query, with its rows. */
function ran(query) {
  messages()
  const rows = spark.sql(query).collect().map(String)
  return { rows, operators: operatorsIn(messages().findLast(({ type }) => type === 'job').job.plan) }
}

function save(name, query) {
  spark.sql(query).coalesce(1).write.parquet(`${folder}/${name}`)
  spark.read.parquet(`${folder}/${name}`).createOrReplaceTempView(name)
}

save('parts', 'select id as part from range(300)')
save('makers', 'select id as maker from range(300)')
save('sales', 'select id % 300 as sold, id % 7 as by, cast(id as decimal(15, 2)) as price from range(2100)')

test('tables that are listed side by side are joined through the table that links them', () => {
  const { rows, operators } = ran('select count(*) from parts, makers, sales where part = sold and maker = by')
  expect(rows).toEqual(['[2100]'])
  expect(operators.map(({ name }) => name)).not.toContain('CROSS_PRODUCT')
})

test('a join condition that can fail sees only the rows that the joins under it keep', () => {
  const query = `select count(*) from range(1, 2000) a join range(0, 3) b on a.id = b.id
    join range(6, 7) c on c.id / b.id > 4`
  expectRows(query, ['1'])
})

test('an aggregate that a query reads twice is computed once', () => {
  const { rows, operators } = ran(`with totals as (select by, sum(price) as total from sales group by by)
    select by, total from totals where total = (select max(total) from totals)`)
  // 6 + 13 + … + 2099
  expect(rows).toEqual(['[6,315750.00]'])
  expect(operators.filter(({ name }) => name === 'READ_PARQUET')).toHaveLength(1)
})

test('aggregates that differ in a filter, or that are random, are each computed', () => {
  expectRows('select (select count(*) from sales where by < 1), (select count(*) from sales where by < 2)', [
    '300 | 600',
  ])
  expectRows(
    'with one as (select max(id) as id from (select uuid() as id from sales)) select a.id = b.id from one a, one b',
    ['false'],
  )
})

const prices = (...rows) =>
  `(select cast(a as decimal(15, 2)) as a, cast(b as decimal(15, 2)) as b from values ${rows} as t(a, b))`

test('products of decimals are exact and have the types of Spark, whether or not they fit in 64 bits', () => {
  const query = (rows) => `select sum(a * (1 - b)), avg(a * b), max(a * b), sum(a * b * (1 + b)) from ${rows}`
  expectRows(query(prices('(10.25, 0.1)', '(-3.5, 0.07)', '(null, 1)')), ['5.9700 | 0.39000000 | 1.0250 | 0.865350'])
  const large = query(prices('(10.25, 0.1)', '(9000000000000.01, 5000)'))
  const exact =
    '-44991000000000040.7650 | 22500000000000025.51250000 | 45000000000000050.0000 | 225045000000000250051.127500'
  expectRows(large, [exact])
  withSetting('spark.sql.ansi.enabled', 'false', () => expectRows(large, [exact]))
  expect(String(spark.sql(large).toDF('a', 'b', 'c', 'd'))).toBe(
    '[a: decimal(38,4), b: decimal(35,8) ... 2 more fields]',
  )
})

test('a large product that comes after many small ones is exact, in a sort and in a cache', () => {
  const rows = `select cast(if(id = 99999, 9e12, 1) as decimal(15, 2)) as a, id * 1000 as n from range(100000)`
  expectRows(`select a * n as x from (${rows}) order by x desc limit 2`, ['899991000000000000000.00', '99998000.00'])
  const total = spark.sql(`select sum(a * a) from (${rows})`).cache()
  expect(total.collect().map(String)).toEqual(['[81000000000000000000099999.0000]'])
})

test('a product of over 38 digits is still an error', () => {
  expectErrors({ [`select sum(a * a * b) from ${prices('(9e12, 9e12)')}`]: 'NUMERIC_VALUE_OUT_OF_RANGE' })
})
