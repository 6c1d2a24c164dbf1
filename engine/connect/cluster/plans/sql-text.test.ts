import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tokenize } from '../../../sql/lexer'
import { quoted, sqlString } from './build'
import { viewChangedBy, withAbsolutePaths, withoutLimit } from './sql-text'

const folder = path.resolve('/work`s')
const inFolder = (name) => quoted(path.join(folder, name))

test('only the relative path of a file that is read as a table is changed', () => {
  expect(
    withAbsolutePaths('select json.`a`, json.`b` from JSON.`x` json, csv.`d/y.csv` join orc.`s3a://b/z`', folder),
  ).toBe(
    `select json.\`a\`, json.\`b\` from JSON.${inFolder('x')} json, csv.${inFolder('d/y.csv')} join orc.\`s3a://b/z\``,
  )
  const untouched = "select 'from csv.`a`' from sales.`a` -- from csv.`a`"
  expect(withAbsolutePaths(untouched, folder)).toBe(untouched)
})

test.each([
  ['create or replace temporary view `a b` as select 1', 'a b'],
  ['/* first */ DROP VIEW IF EXISTS v', 'v'],
  ['drop table t', 't'],
  ['drop table db.t', undefined],
  ['create view v as select 1', undefined],
  ['drop view', undefined],
  ["select 'drop view v'", undefined],
])('the view that %j changes is %j', (text, view) => {
  expect(viewChangedBy(text)).toBe(view)
})

test.each([
  ['select * from t limit 5; -- five', { text: 'select * from t ', count: 5 }],
  ['select * from (select * from t limit 5)', undefined],
  ['select * from t limit 5 offset 1', undefined],
  ['from t |> limit 5', undefined],
  ["select 'limit' 5", undefined],
  ['table t', undefined],
])('without its limit, %j is %j', (text, bare) => {
  expect(withoutLimit(text)).toEqual(bare)
})

test('any text stays one name or one string', () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'`\'"\\a%_ \n;-/*') })
  const property = fc.property(tricky, (text) => {
    const tokens = tokenize(`${quoted(text)} ${sqlString(text)}`).map(({ kind, value }) => [kind, value])
    expect(tokens).toEqual([['name', text], ['string', text], ['end', '']]) // prettier-ignore
  })
  fc.assert(property, { seed: 1 })
})
