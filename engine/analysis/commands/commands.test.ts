import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { useSql } from '../../testing/sql'

const { spark, folder, file, expectRows, expectErrors } = useSql()
const run = (...statements) => statements.forEach((statement) => spark.sql(statement))

test('a table takes inserts by place, by name and by partition', () => {
  run(
    'create table towns (name string, people int, land string) using parquet partitioned by (land)',
    "insert into towns values ('Oslo', 700, 'no'), ('Lund', 90, 'se')",
    "insert into towns (land, name) values ('dk', 'Ribe')",
    "insert overwrite towns partition (land = 'no') select 'Bodø', 50",
  )
  expectRows('select * from towns order by name', ['Bodø | 50 | no', 'Lund | 90 | se', 'Ribe | NULL | dk'])
  expectErrors({
    "insert into towns values ('a', '1', 'b')": 'INCOMPATIBLE_DATA_FOR_TABLE',
    'insert into towns values (1)': 'INSERT_COLUMN_ARITY_MISMATCH',
  })
})

test('a DataFrame of a table sees later inserts', () => {
  run('create table counts as select 1 n')
  const counts = spark.table('counts')
  run('insert overwrite counts select n + 1 from counts')
  expect(counts.first().n).toBe(2)
})

test('a DataFrame keeps the view that it was made from, and a SQL view follows the name', () => {
  run('create temp view base as select 1 n', 'create temp view above as select n from base')
  const before = spark.sql('select n from base')
  run('create or replace temp view base as select 2 n')
  expect([before.first().n, spark.table('above').first().n]).toEqual([1, 2])
  expectErrors({ 'create or replace temp view base as select * from above': 'RECURSIVE_VIEW' })
  spark.table('base').where('n > 0').createOrReplaceTempView('base')
  expectRows('select n from base', ['2'])
})

test('databases hold tables and saved views', () => {
  run(
    'create database shop',
    'use shop',
    'create table t as select 1 a',
    'create view v (b) as select a from t',
    'use default',
  )
  expectRows('select shop.v.b from shop.v', ['1'])
  expectRows("show tables in shop like 't|v'", ['shop | t | false', 'shop | v | false'])
  expectRows('describe shop.t', ['a | int | NULL'])
  expectErrors({ 'drop database shop': 'SCHEMA_NOT_EMPTY', 'drop table shop.v': 'WRONG_COMMAND_FOR_OBJECT_TYPE' })
  run('drop database shop cascade')
  expect(spark.catalog.databaseExists('shop')).toBe(false)
})

test("dropping a table deletes the warehouse's files, and never the user's", () => {
  const own = file('own/a.csv', '1\n')
  run(
    "create table outside (n int) using csv location 'own'",
    'create table inside as select 1 n',
    'drop table outside',
    'drop table inside',
  )
  expect([fs.existsSync(own), fs.existsSync(path.join(folder, 'warehouse/default.db/inside'))]).toEqual([true, false])
})

test('a name cannot lead out of the warehouse', () => {
  expectErrors({ 'create table `../../out` as select 1 n': 'INVALID_SCHEMA_OR_RELATION_NAME' })
})

test('SET shows and checks settings', () => {
  expectRows('set my.key = a b', ['my.key | a b'])
  expect(spark.conf.get('my.key')).toBe('a b')
  expectErrors({ 'set spark.sql.session.timeZone = Mars/Base': 'INVALID_CONF_VALUE' })
})

test('EXPLAIN shows a cached table until it is uncached', () => {
  const plan = () => spark.sql('explain select * from kept').first().plan
  run('cache table kept as select id from range(3)')
  expect([plan(), spark.catalog.isCached('kept')]).toEqual([expect.stringContaining('InMemory'), true])
  run('uncache table kept')
  expect([plan(), spark.catalog.isCached('kept')]).toEqual([expect.not.stringContaining('InMemory'), false])
})
