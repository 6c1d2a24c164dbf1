import { test } from 'vitest'
import { useSql } from '../testing/sql'

const { expectValues, expectErrors } = useSql()

test('strings count characters from 1, and forgive places outside them', () => {
  expectValues({
    "substring('spark', 0, 2)": 'sp',
    "substring('hello', -10, 7)": 'he',
    "length('a😀')": '2',
    "left('hello', -1)": '',
    "lpad('hi', 5, 'ab')": 'abahi',
    "locate('b', 'abab', 3)": '4',
    "substring_index('a.b.c', '.', -2)": 'b.c',
    "overlay('abcdef' placing 'XY' from 2)": 'aXYdef',
    "trim(both 'x' from 'xax')": 'a',
  })
})

test('concat is NULL with any NULL, and concat_ws skips them', () => {
  expectValues({ "concat('a', null)": 'NULL', "concat_ws('-', 'a', null, array('b', null))": 'a-b', "1 || 'a'": '1a' })
})

test('case follows Unicode', () => {
  expectValues({ "upper('straße')": 'STRASSE', "initcap('hELLO wORLD_x')": 'Hello World_x', "'Ä' ilike 'ä'": 'true' })
})

test("regular expressions are Java's", () => {
  expectValues({
    "regexp_replace('a.b', r'(\\w)\\.(\\w)', '$2-$1')": 'b-a',
    "regexp_replace('ab12', '[a-z&&[^b]]', '_')": '_b12',
    "regexp_replace('a+b', r'\\Q+\\E', '-')": 'a-b',
    "regexp_replace('aaa', 'a*', 'X')": 'XX',
    "regexp_replace('é1', r'\\w', '_')": 'é_',
    "regexp_extract('a1b22', r'(?<=b)(\\d+)')": '22',
    "'a\\n' rlike 'a$'": 'true',
    "'aab' rlike '^a++ab'": 'false',
    "'xAb' rlike 'x(?i)aB'": 'true',
    "split('a,b,,', ',')": '[a, b, , ]',
    "split('a1b22c', r'\\d+', 2)": '[a, b22c]',
  })
  expectErrors({
    "select 'a' rlike '('": 'INVALID_PARAMETER_VALUE',
    "select regexp_extract('a', 'a', 1)": 'INVALID_PARAMETER_VALUE',
  })
})

test('LIKE has an escape character', () => {
  expectValues({
    "'a_' like 'a!_' escape '!'": 'true',
    "'ab' like r'a\\_'": 'false',
    "'abc' like any ('x%', 'a%')": 'true',
  })
})

test('JSON text is read by a path or a schema, and written', () => {
  expectValues({
    [`get_json_object('{"a":[{"b":1},{"b":"x"}]}', '$.a[*].b')`]: '[1,"x"]',
    [`get_json_object('{"a":{"b":1.50}}', '$.a')`]: '{"b":1.5}',
    [`from_json('{"a":"x","b":2}', 'a int, b int')`]: '{null, 2}',
    [`schema_of_json('[{"a":1}]')`]: 'ARRAY<STRUCT<a: BIGINT>>',
    "to_json(named_struct('a', null, 'd', date'2020-01-01'))": '{"d":"2020-01-01"}',
    "to_json(map(named_struct('a', 1, 'b', 2), 3))": '{"[1,2]":3}',
  })
  expectErrors({ "select from_json('x', 'a int', map('mode', 'FAILFAST'))": 'MALFORMED_RECORD_IN_PARSING' })
})

test('CSV lines, URLs and encodings', () => {
  expectValues({
    [`from_csv('1,"a,b"', 'a int, b string')`]: '{1, a,b}',
    "to_csv(named_struct('a', 'x,y', 'b', 2))": '"x,y",2',
    "parse_url('http://u@a.com:80/x?q=1', 'QUERY', 'q')": '1',
    "url_encode('a b/é')": 'a+b%2F%C3%A9',
    "hex(encode('é', 'utf-16'))": 'FEFF00E9',
    "base64('Spark')": 'U3Bhcms=',
    "string(aes_decrypt(aes_encrypt('tea', '0123456789abcdef'), '0123456789abcdef'))": 'tea',
  })
})

test('text that is cut short or is no pattern is refused', () => {
  expectErrors({
    "select unbase64('X')": 'CONVERSION_INVALID_INPUT',
    "select format_number(1, 'a,b,,c')": 'INVALID_PARAMETER_VALUE',
  })
})

test('listagg joins in the order that it is given', () => {
  expectValues({
    "listagg(distinct x, '-') within group (order by x desc) from values ('a'), ('b'), ('a') t(x)": 'b-a',
  })
  expectErrors({
    "select listagg(distinct x) within group (order by y) from values ('a', 1) t(x, y)":
      'INVALID_WITHIN_GROUP_EXPRESSION',
  })
})

test('text never becomes SQL', () => {
  expectValues({ [`"'); drop table t; --"`]: "'); drop table t; --", "length('a\\u0000b')": '3' })
})
