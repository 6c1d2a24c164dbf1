import { beforeAll, expect, test } from 'vitest'
import { useSql } from '../testing/sql'

const { spark, expectRows, expectErrors } = useSql()

beforeAll(() => {
  spark.sql(
    "create temp view sales as values ('tea', 2023, 10), ('tea', 2024, 20), ('jam', 2024, 5), (null, 2024, 1) t(item, year, n)",
  )
  spark.sql("create temp view prices as values ('tea', 3), ('bun', 2) t(item, price)")
})

test('a USING column stands once, and each side can still be named', () => {
  expectRows(
    'select * from prices full join (select item, n from sales where year = 2023 or n = 5) using (item) order by item',
    ['bun | 2 | NULL', 'jam | NULL | 5', 'tea | 3 | 10'],
  )
  expectRows('select p.item from prices p left join sales s using (item) where s.item is null', ['bun'])
  expectRows('select count(*) from prices natural join sales', ['2'])
})

test('semi, anti and lateral joins', () => {
  expectRows('select item from prices p left semi join sales s on p.item = s.item', ['tea'])
  expectRows('select item from prices p anti join sales s on p.item = s.item', ['bun'])
  expectRows(
    'select item, top from prices p left join lateral (select n top from sales s where s.item = p.item order by n desc limit 1) order by 1',
    ['bun | NULL', 'tea | 20'],
  )
})

test("an outer join in a subquery may read the outer query's row", () => {
  const matches = 'select count(q.item) from sales s left join prices q on s.item = q.item and q.price = p.price'
  expectRows(`select (${matches}) from prices p order by item`, ['0', '2'])
})

test('set operations widen their columns, and ALL counts duplicates', () => {
  expectRows('select 1 union select 1.0 union select 2.5 order by 1', ['1.0', '2.5'])
  expectRows('select year from sales except all select 2024 order by 1', ['2023', '2024', '2024'])
  expectRows('select 1 union select 2 intersect select 3', ['1'])
})

test('a subquery may read the row around it', () => {
  expectRows('select item, (select count(*) from sales s where s.item = p.item) from prices p order by 1', [
    'bun | 0',
    'tea | 2',
  ])
  expectRows('select item from sales s group by item having exists (select 1 from prices where price > min(s.n))', [
    'NULL',
  ])
  expectRows(
    'select (select max(r) from (select rank() over (order by n % p.price) r from sales)) from prices p order by item',
    ['3', '3'],
  )
  expectErrors({
    'select (select n from sales)': 'SCALAR_SUBQUERY_TOO_MANY_ROWS',
    'select (select sum(n * price) from sales) from prices': 'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY',
  })
})

test('NOT IN is never true beside a NULL, and IN over a subquery is never NULL', () => {
  expectRows('select item from prices where item not in (select item from sales)', [])
  expectRows(
    'select item in (select item from sales), item not in (select item from sales) from prices order by item',
    ['false | false', 'true | false'],
  )
  expectRows('select item from prices where (item, price) not in (select item, n from sales where n = 1) order by 1', [
    'bun',
    'tea',
  ])
})

test('an inner WITH hides an outer one', () => {
  expectRows('with a as (select 1 x), b as (with a as (select 2 x) select * from a) select * from a, b', ['1 | 2'])
})

test('GROUP BY takes aliases, ordinals and ALL, and HAVING and ORDER BY may add aggregates', () => {
  const expected = ['2024 | 26', '2023 | 10']
  expectRows('select year y, sum(n) from sales group by y order by count(*) desc', expected)
  expectRows(
    'select year, sum(n) total from sales group by 1 having total > 1 and max(n) > 1 order by total desc',
    expected,
  )
  expectRows('select year, sum(n) from sales group by all order by all desc', expected)
  expectRows('select sum(n) filter (where year = 2023) a, a + 1 from sales', ['10 | 11'])
})

test('totals of ROLLUP are told from NULL keys', () => {
  expectRows('select item, grouping(item), sum(n) from sales group by rollup(item) order by 2, 1', [
    'NULL | 0 | 1',
    'jam | 0 | 5',
    'tea | 0 | 30',
    'NULL | 1 | 36',
  ])
  expectRows('select item, year, sum(n) from sales group by item, year grouping sets (year) order by year', [
    'NULL | 2023 | 10',
    'NULL | 2024 | 26',
  ])
})

test('windows have frames of rows and of ranges', () => {
  expectRows(
    `select n, rank() over (order by year), sum(n) over (w), sum(n) over (order by n range between 5 preceding and current row),
       lag(item) ignore nulls over w from sales window w as (order by n) order by n`,
    ['1 | 2 | 1 | 1 | NULL', '5 | 2 | 6 | 6 | NULL', '10 | 1 | 16 | 15 | jam', '20 | 2 | 36 | 20 | tea'],
  )
})

test('PIVOT and UNPIVOT turn rows into columns and back', () => {
  const wide = '(select * from sales where item is not null) pivot (sum(n) for year in (2023 old, 2024 new))'
  expectRows(`select * from ${wide} order by 1`, ['jam | NULL | 5', 'tea | 10 | 20'])
  expectRows(`select * from (select * from ${wide}) unpivot (n for age in (old, new)) order by 1, 2`, [
    'jam | new | 5',
    'tea | new | 20',
    'tea | old | 10',
  ])
})

test("columns with no alias get Spark's names", () => {
  const query =
    "select count(*), N + 1, cast(n as string), split('a', ','), n between 0 and 2, (n, 1), date'2020-01-01' + 7 from sales group by n"
  expect(spark.sql(query).columns).toEqual([
    'count(1)',
    '(N + 1)',
    'n',
    'split(a, ,, -1)',
    'between(n, 0, 2)',
    'named_struct(n, n, col2, 1)',
    "date_add(DATE '2020-01-01', 7)",
  ])
})

test('parameters stay values', () => {
  expect(spark.sql('select count(*) from sales where item = :item', { item: "x' or '1' = '1" }).first().get(0)).toBe(0)
  expect(String(spark.sql('select ? + ?, count(*) from identifier(?)', [1, 2, 'sales']).first())).toBe('[3,4]')
})

test("mistakes have Spark's class", () => {
  expectErrors({
    'select item, n from sales group by item': 'MISSING_AGGREGATION',
    'select item from sales, prices': 'AMBIGUOUS_REFERENCE',
    'select * from sales where sum(n) > 1': 'INVALID_WHERE_CONDITION',
    'select 1 union select 1, 2': 'NUM_COLUMNS_MISMATCH',
    'select * from sales limit -1': 'INVALID_LIMIT_LIKE_EXPRESSION',
    'select array(1) + 1': 'DATATYPE_MISMATCH',
    'select upper()': 'WRONG_NUM_ARGS',
  })
})

test('an error says where it is and what may have been meant', () => {
  expect(() => spark.sql('select item,\n  yaer from sales')).toThrow(
    'There is no column `yaer`. Did you mean `year`? (SQL line 2, column 3)',
  )
  expect(() => spark.sql('select * from sale')).toThrow('Did you mean `sales`?')
  expect(() => spark.sql('select uper(item) from sales')).toThrow('Did you mean `user` or `upper`?')
  expect(() => spark.sql('select n,\n cast(item as int) from sales').collect()).toThrow(
    /'tea' cannot be cast to INT.*SQL line 2, column 2/,
  )
})

test('what Gondola lacks is refused by name', () => {
  expect(() => spark.sql("select parse_json('1')")).toThrow('does not support the VARIANT type')
  expect(() => spark.conf.set('spark.sql.caseSensitive', true)).toThrow('does not support spark.sql.caseSensitive')
})

test('a column with no alias has the name that Spark gives it', () => {
  const names = {
    "r['a']": 'r.a',
    '(r).a': 'a',
    "cast(r['a'] as long)": 'CAST(r.a AS BIGINT)',
    '-n': '(- n)',
    'negative(n)': 'negative(n)',
    'spark_partition_id()': 'SPARK_PARTITION_ID()',
    'current_database()': 'current_schema()',
    'timestampdiff(Day, t, t)': 'timestampdiff(Day, t, t)',
  }
  const query = `select ${Object.keys(names)} from (select named_struct('a', 1) r, 1 n, now() t)`
  expect(spark.sql(query).columns).toEqual(Object.values(names))
})
