import fc from 'fast-check'
import { expect, test } from 'vitest'
import { useSql } from '../testing/sql'
import { splitStatements } from './split'

const { spark, expectValues, expectRows } = useSql()

test('operators bind as in Spark', () => {
  expectValues({
    '1 + 2 * 3': '7',
    '1 + 2 || 3': '33',
    'not 1 = 2': 'true',
    '1 between 0 and 2 and false': 'false',
    '~1 & 3': '2',
    '1 << 2 + 1': '8',
  })
})

test('literals get their types from their spelling', () => {
  expectValues({
    'typeof(-2147483648)': 'int',
    'typeof(2147483648)': 'bigint',
    'typeof(0.001)': 'decimal(3,3)',
    'typeof(1e3)': 'double',
    "'a' \"b\" r'\\n' '\\u0041'": 'ab\\nA',
    'typeof(cast(null as map<int,array<struct<a:int>>>))': 'map<int,array<struct<a:int>>>',
  })
})

test('no keyword is reserved', () => {
  expectRows('select date, order, interval, 4 end from values (1, 2, 3) t(date, order, interval)', ['1 | 2 | 3 | 4'])
})

test('a syntax error names its place and what was expected', () => {
  expect(() => spark.sql('select (1 +\n  2')).toThrow(
    "[PARSE_SYNTAX_ERROR] Syntax error at or near end of input: expected ')'. (SQL line 2, column 4)",
  )
  expect(() => spark.sql("select 'tea")).toThrow('the quote is not closed')
})

test('a script is cut only at semicolons that are outside quotes and comments', () => {
  expect(splitStatements("-- a;\nselect ';', `;`;\n/* ; /* ; */ */ select 'a\\';';;")).toEqual([
    { text: "select ';', `;`", line: 2 },
    { text: "select 'a\\';'", line: 3 },
  ])
})

test('any text, once quoted, comes back the same as a value and as a name', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary', minLength: 1, maxLength: 8 }),
      fc.string({ unit: fc.constantFrom(...'\'"`\\;-/*\0') }),
      (a, b) => {
        const text = a + b
        const frame = spark.sql(`select '${text.replace(/['\\]/g, '\\$&')}' as \`${text.replaceAll('`', '``')}\``)
        expect([frame.columns[0], frame.first().get(0)]).toEqual([text, text])
      },
    ),
    { seed: 1, numRuns: 60 },
  )
})

const QUERIES = [
  'select a , sum ( b ) filter ( where b > 1 ) as s from values ( 1 , 2.5 ) , ( 2 , null ) t ( a , b ) group by rollup ( a ) having s > 0 order by 1 desc limit 3',
  'with c as ( select id from range ( 3 ) ) select * from c x left join c y using ( id ) where exists ( select 1 from c where id = x . id ) or id in ( 1 , 2 )',
  "select case when id = 1 then 'a' else cast ( id as string ) end , rank ( ) over ( order by id ) , transform ( array ( id ) , x -> x + 1 ) [ 0 ] from range ( 2 )",
  "select date '2020-01-01' + interval 1 day , named_struct ( 'a' , 1 ) . a , explode ( map ( 1 , 2 ) ) union all select null , 1 , 2 , 3",
].map((query) => query.split(' '))

test("a damaged query runs or fails with one of Spark's errors", () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(1),
    fc.option(fc.constantFrom(...QUERIES.flat(), "'", '`', '/*', '1e999', '::', '?', '\0')),
  )
  fc.assert(
    fc.property(fc.constantFrom(...QUERIES), fc.array(edit, { minLength: 1, maxLength: 2 }), (tokens, edits) => {
      const text = edits
        .reduce((all, [at, dropped, added]) => all.toSpliced(at % all.length, dropped, added ?? ''), tokens)
        .join(' ')
      try {
        spark.sql(text).collect()
      } catch (error) {
        expect(error.message, text).toMatch(/^\[(?!INTERNAL_ERROR)[A-Z_.]+\] /)
      }
    }),
    { seed: 2, numRuns: 2000 },
  )
})
