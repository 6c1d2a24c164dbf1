import { expect, test, vi } from 'vitest'
import { rowsOf, useSql } from '../testing/sql'
import { col, F, lit } from './functions'
import { StructType } from './struct-type'
import { Window } from './window'

const { spark } = useSql()
const staff = spark.createDataFrame(
  [
    [1, 'Ada', null, 30.5],
    [2, 'Bo', 1, null],
    [3, null, 1, NaN],
  ],
  'id int, name string, boss int, pay double',
)

function printed(work) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined)
  work()
  const text = log.mock.calls[0][1]
  log.mockRestore()
  return text.split('\n')
}

test('show draws what Spark draws', () => {
  const frame = spark.sql(
    "values ('日本', array(1, null), 'a very long text, to be cut'), (null, null, 'a\\nb') t(a, b, c)",
  )
  expect(printed(() => frame.show())).toEqual([
    '+----+---------+--------------------+',
    '|   a|        b|                   c|',
    '+----+---------+--------------------+',
    '|日本|[1, NULL]|a very long text,...|',
    '|NULL|     NULL|                a\\nb|',
    '+----+---------+--------------------+',
    '',
  ])
  expect(printed(() => frame.select('a', 'b').show(1, false, true))).toEqual([
    '-RECORD 0--------',
    ' a   | 日本      ',
    ' b   | [1, NULL] ',
    'only showing top 1 row',
  ])
})

test('printSchema draws nested types and what may be NULL', () => {
  expect(printed(() => spark.sql("select array(1) a, map('k', named_struct('x', 1L)) m").printSchema())).toEqual([
    'root',
    ' |-- a: array (nullable = false)',
    ' |    |-- element: integer (containsNull = false)',
    ' |-- m: map (nullable = false)',
    ' |    |-- key: string',
    ' |    |-- value: struct (valueContainsNull = false)',
    ' |    |    |-- x: long (nullable = false)',
    '',
  ])
})

test('a result may be NULL only where Spark says so', () => {
  const frame = spark.sql(
    "select 1.5 + 1.5, 1 / 2, make_date(2020, 1, 1), array_contains(array(1), 1), right('a', 1), int(1.5)",
  )
  expect(frame.schema.fields.map(({ nullable }) => nullable)).toEqual([false, true, false, false, true, true])
})

test('types are inferred from all the rows, and values make a round trip', () => {
  const frame = spark.createDataFrame([
    { n: 1, big: 2 ** 40 },
    { n: 2.5, tags: ['a'], at: new Date(5) },
  ])
  expect(frame.schema.simpleString).toBe('struct<n:double,big:bigint,tags:array<string>,at:timestamp>')
  const exact = spark.sql(
    "select 9007199254740993L a, 1.10 b, timestamp'2024-02-29 23:59:59.123456' c, map(1, struct(2)) d",
  )
  expect(rowsOf(spark.createDataFrame(exact.collect(), exact.schema))).toEqual([
    '9007199254740993 | 1.10 | 2024-02-29 23:59:59.123456 | {1 -> {2}}',
  ])
})

test('a value that does not fit its column is refused by name', () => {
  expect(() => spark.createDataFrame([[1.5]], 'age int')).toThrow('The value 1.5 does not fit `age`')
  expect(() => spark.createDataFrame([[1], ['a']])).toThrow('CANNOT_MERGE_TYPE')
})

test('a schema is built in steps, and read from DDL and JSON', () => {
  const schema = new StructType().add('a', 'int', false).add('b', new StructType().add('c', 'array<string>'))
  expect(schema.toDDL()).toBe('a INT NOT NULL,b STRUCT<c: ARRAY<STRING>>')
  expect(StructType.fromJson(StructType.fromDDL(schema.toDDL()).json()).json()).toBe(schema.json())
})

test('a column of a DataFrame tells the sides of a self-join apart', () => {
  const bosses = staff.where('boss is null')
  const joined = staff.join(bosses, staff.col('boss').equalTo(bosses.col('id')))
  expect(rowsOf(joined.select(staff.col('id'), bosses.col('name')).orderBy('id'))).toEqual(['2 | Ada', '3 | Ada'])
  expect(staff.join(staff, staff.col('id').equalTo(staff.col('id'))).count()).toBe(3)
  expect(joined.drop(bosses.col('id')).columns.filter((name) => name === 'id')).toEqual(['id'])
  expect(() => staff.join(staff, staff.col('boss').equalTo(staff.col('id'))).count()).toThrow(
    'AMBIGUOUS_COLUMN_REFERENCE',
  )
})

test('a filter or a sort may use a column that was left out', () => {
  expect(rowsOf(staff.select('name').where('id < 3').orderBy(F.desc('id')))).toEqual(['Bo', 'Ada'])
})

test('columns are added, replaced, renamed and dropped in place', () => {
  const changed = staff
    .withColumns({ id: col('id').multiply(10), old: col('id') })
    .withColumnRenamed('NAME', 'who')
    .drop('pay', 'boss', 'none')
  expect([changed.columns.join(), rowsOf(changed)[0]]).toEqual(['id,who,old', '10 | Ada | 1'])
  expect(
    rowsOf(
      spark
        .sql("select named_struct('a', named_struct('b', 1, 'c', 2)) s")
        .select(col('s').withField('a.d', lit(3)).dropFields('a.b')),
    ),
  ).toEqual(['{{2, 3}}'])
})

test("JavaScript's operators on a column fail, and say what to write", () => {
  expect(() => col('a') > 1).toThrow("col('a').gt(1)")
})

test('groups are aggregated, pivoted and totalled', () => {
  expect(rowsOf(staff.groupBy('boss').agg({ id: 'max' }).orderBy('boss'))).toEqual(['NULL | 1', '1 | 3'])
  const pivoted = staff.groupBy('boss').pivot('id').count().orderBy('boss')
  expect([pivoted.columns.join(), ...rowsOf(pivoted)]).toEqual([
    'boss,1,2,3',
    'NULL | 1 | NULL | NULL',
    '1 | NULL | 1 | 1',
  ])
  expect(staff.cube('boss', 'name').count().count()).toBe(9)
  expect(rowsOf(staff.select(F.sum('id').over(Window.orderBy('id').rowsBetween(-1, Window.currentRow))))).toEqual([
    '1',
    '3',
    '5',
  ])
})

test('a sort before a grouping chooses the first row and orders the lists', () => {
  const sorted = spark.range(400_000).withColumn('odd', col('id').mod(2)).orderBy(F.desc('id'))
  const groups = sorted.groupBy('odd').agg(F.first('id').as('top'), F.collect_list('id').as('all'))
  expect(rowsOf(groups.orderBy('odd').selectExpr('top', 'all = sort_array(all, false)'))).toEqual([
    '399998 | true',
    '399999 | true',
  ])
  expect(rowsOf(sorted.dropDuplicates('odd').orderBy('odd'))).toEqual(['399998 | 0', '399999 | 1'])
})

test('undefined is refused where null would quietly match nothing', () => {
  expect(() => col('id').equalTo(undefined)).toThrow('is undefined')
})

test('unionByName matches names, inside structs too', () => {
  const [a, b] = [
    "select 1 x, named_struct('p', 1, 'q', 2) s",
    "select named_struct('q', 4, 'p', 3) s, 2 x, 'y' y",
  ].map((text) => spark.sql(text))
  expect(rowsOf(a.unionByName(b, true))).toEqual(['1 | {1, 2} | NULL', '2 | {3, 4} | y'])
  expect(() => a.unionByName(b).count()).toThrow('Only one side of the union has `y`')
})

test('offset, tail, isEmpty, dropDuplicates and toJSON', () => {
  expect([
    staff.offset(2).first().id,
    staff.tail(2).map((row) => row.id),
    staff.isEmpty(),
    staff.limit(0).isEmpty(),
  ]).toEqual([3, [2, 3], false, true])
  expect(staff.dropDuplicates('boss').count()).toBe(2)
  expect(staff.toJSON().first()).toBe('{"id":1,"name":"Ada","pay":30.5}')
})

test('na treats NaN as missing', () => {
  expect([staff.na.drop().count(), staff.na.drop(['pay']).count(), staff.na.drop(3).count()]).toEqual([0, 1, 2])
  expect(rowsOf(staff.na.fill(0).na.fill({ name: '?' }).na.replace('name', { Bo: 'Cy' }))).toEqual([
    '1 | Ada | 0 | 30.5',
    '2 | Cy | 1 | 0.0',
    '3 | ? | 1 | 0.0',
  ])
})

test('summary and stat describe the columns', () => {
  expect(rowsOf(staff.select('id', 'name').summary('count', 'mean', '50%', 'max'))).toEqual([
    'count | 3 | 2',
    'mean | 2.0 | NULL',
    '50% | 2 | NULL',
    'max | 3 | Bo',
  ])
  expect([staff.stat.cov('id', 'id'), staff.stat.approxQuantile('id', [0, 1], 0)]).toEqual([1, [1, 3]])
  expect(rowsOf(staff.stat.crosstab('boss', 'name').orderBy('boss_name'))).toEqual([
    '1 | 0 | 1 | 1',
    'null | 1 | 0 | 0',
  ])
  expect(staff.stat.freqItems(['boss'], 0.5).first().get(0)).toEqual([1])
  expect(rowsOf(staff.stat.sampleBy('name', { Bo: 1 }, 1).select('id'))).toEqual(['2'])
})

test('a UDF works from the API and from SQL, in conditions and aggregates too', () => {
  const twice = F.udf((n) => (n === null ? null : n * 2), 'int')
  spark.udf.register('twice', twice)
  staff.createOrReplaceTempView('staff')
  const correlated = spark.sql('select * from staff s where exists (select 1 from range(9) where twice(s.id) = id)')
  expect(() => correlated.count()).toThrow('UNSUPPORTED_FEATURE')
  expect(rowsOf(staff.where(twice('id').gt(2)).agg(F.sum(twice(twice('boss')))))).toEqual(['8'])
  expect(
    rowsOf(spark.sql('select a.id, b.id from staff a left join staff b on twice(a.id) = b.id order by 1')),
  ).toEqual(['1 | 2', '2 | NULL', '3 | NULL'])
})

test('a function of F takes a string as a name, but as text where it wants a pattern', () => {
  const columns = [
    F.upper('name'),
    F.concat_ws('-', 'id', 'name'),
    F.trim('name', 'Aa'),
    F.transform(F.array('id'), (n) => n.plus(1)),
  ]
  expect(rowsOf(staff.select(columns))[0]).toBe('ADA | 1-Ada | d | [2]')
})

test('the catalog lists and drops views', () => {
  staff.createOrReplaceTempView('People')
  expect([spark.catalog.tableExists('people'), spark.catalog.listColumns('people').count()]).toEqual([true, 4])
  expect([
    spark.catalog.dropTempView('people'),
    spark.catalog.dropTempView('people'),
    spark.catalog.tableExists('people'),
  ]).toEqual([true, false, false])
})
