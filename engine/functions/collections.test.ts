import { test } from 'vitest'
import { useSql } from '../testing/sql'

const { expectValues, expectRows, expectErrors } = useSql()

test('an index counts from 0 and element_at from 1, and both fail outside the array', () => {
  expectValues({
    'array(1, 2)[0]': '1',
    'element_at(array(1, 2), -1)': '2',
    'get(array(1), 5)': 'NULL',
    "map('a', 1)['b']": 'NULL',
  })
  expectErrors({
    'select array(1)[1]': 'INVALID_ARRAY_INDEX',
    'select element_at(array(1), 0)': 'INVALID_INDEX_OF_ZERO',
  })
})

test('array functions keep the order and treat NULL as Spark does', () => {
  expectValues({
    'array_distinct(array(2, null, 1, 2, null))': '[2, null, 1]',
    'array_except(array(3, 1, 2), array(1))': '[3, 2]',
    'array_contains(array(1, null), 2)': 'NULL',
    'sort_array(array(3, null, 1))': '[null, 1, 3]',
    'array_sort(array(3, null, 1))': '[1, 3, null]',
    'array_insert(array(1, 2), -4, 9)': '[9, null, 1, 2]',
    'flatten(array(array(1), null))': 'NULL',
    'concat(array(1), array(1.5))': '[1.0, 1.5]',
  })
})

test('a random function of a constant differs from row to row', () => {
  expectRows('select count(distinct s) from (select shuffle(array(1, 2, 3)) s from range(500))', ['6'])
})

test('a map refuses NULL and repeated keys', () => {
  expectErrors({
    'select map(1, 1, x, 2) from values (1) t(x)': 'DUPLICATED_MAP_KEY',
    'select map(int(null), 1)': 'NULL_MAP_KEY',
  })
})

test('maps with the same entries are one group', () => {
  expectRows('select count(*) from values (map(1, 2, 3, 4)), (map(3, 4, 1, 2)) t(m) group by m', ['2'])
})

test('lambdas see their parameters, those of outer lambdas, and columns', () => {
  expectValues({
    'transform(array(array(1, 2)), (x, i) -> transform(x, y -> y + i + size(x)))': '[[3, 4]]',
    'aggregate(array(1, 2, 3), 0, (sum, x) -> sum + x, sum -> sum * 10)': '60',
    'exists(array(1, null), x -> x > 1)': 'NULL',
    "zip_with(array(1), array('a', 'b'), (x, y) -> concat(x, y))": '[1a, null]',
    'array_sort(array(1, 3, 2), (a, b) -> b - a)': '[3, 2, 1]',
    'map_zip_with(map(1, 1), map(1, 2, 2, 3), (k, a, b) -> a + b)': '{1 -> 3, 2 -> null}',
  })
  expectRows('select filter(array(1, 2, 3), x -> x > n) from values (2) t(n)', ['[3]'])
})

test('generators make rows, and the outer ones keep empty input', () => {
  expectRows("select posexplode(array('a', 'b'))", ['0 | a', '1 | b'])
  expectRows(
    'select id, e from values (1, array(7)), (2, array()) t(id, a) lateral view outer explode(a) v as e order by id',
    ['1 | 7', '2 | NULL'],
  )
  expectRows("select stack(2, 1, 'a', 2)", ['1 | a', '2 | NULL'])
  expectRows("select * from explode(map('k', 1))", ['k | 1'])
})
