import { expect, test } from 'vitest'
import { columnNamesInString, sqlSuggestions } from './sql-suggestions'

const table = (name, ...columns) => ({ name, temporary: true, columns: columns.map((name) => ({ name, type: 'int' })) })
const tables = [table('bank', 'age', 'home loan'), table('flights', 'origin')]
const functions = [{ name: 'abs', signature: 'abs(x)', doc: 'The absolute value.' }]

/** The cursor is at the bar. */
const at = (sql) => sqlSuggestions(sql.replace('|', ''), sql.indexOf('|'), tables, functions)
const inserts = (sql, kind) =>
  at(sql)
    .filter((item) => item.kind === kind)
    .map(({ insert }) => insert)

test('after FROM only tables are offered', () => {
  expect(at('select * from fl|').map(({ name }) => name)).toEqual(['bank', 'flights'])
})

test('columns come from the tables that the statement reads, even when they are named after the cursor', () => {
  expect(inserts('select * from flights; select | from BANK', 'column')).toEqual(['age', '`home loan`'])
})

test('an alias gives the columns of its own table', () => {
  expect(inserts('select f.| from bank join flights as f', 'column')).toEqual(['origin'])
})

test('functions carry their docs, and keywords follow the case of the statement', () => {
  expect(at('select ab|')).toContainEqual(expect.objectContaining({ name: 'abs', doc: 'The absolute value.' }))
  expect(inserts('SELECT 1 FROM bank |', 'keyword')).toContain('GROUP BY')
})

test('nothing is offered inside a string or a comment', () => {
  expect(at("select 'from |' from bank")).toEqual([])
  expect(at('select 1 -- from |')).toEqual([])
})

test('a string argument in TypeScript is offered the known columns', () => {
  expect(columnNamesInString("df.select('age', 'or", tables)).toEqual(['age', 'home loan', 'origin'])
  expect(columnNamesInString("const name = 'or", tables)).toEqual([])
})
