import { test } from 'vitest'
import { useSql } from '../testing/sql'

const { expectValues, expectRows, expectErrors, withSetting } = useSql()
const ansiOff = (work) => withSetting('spark.sql.ansi.enabled', 'false', work)

test('division keeps its fraction, and remainders take the sign of the left side', () => {
  expectValues({
    '7 / 2': '3.5',
    '7 div 2': '3',
    '-7 div 2': '-3',
    '-5 % 3': '-2',
    'pmod(-5, 3)': '1',
    '5.5 % 2': '1.5',
  })
})

test("decimal results have Spark's precision and scale", () => {
  expectValues({
    'typeof(1.5 + 10.25)': 'decimal(5,2)',
    'typeof(1.5 * 10)': 'decimal(5,1)',
    '1.0 / 3': '0.333333',
    '2 / 3.00': '0.666667',
    'typeof(cast(1 as decimal(38,18)) * cast(3 as decimal(38,18)))': 'decimal(38,6)',
    'typeof(coalesce(1.5, 1))': 'decimal(11,1)',
    'typeof(1.5 + 1D)': 'double',
  })
  expectRows('select sum(x), avg(x), typeof(avg(x)) from values (1.25), (2.50), (0.01) t(x)', [
    '3.76 | 1.253333 | decimal(7,6)',
  ])
})

test('with ANSI on, overflow and division by zero fail', () => {
  expectErrors({
    'select 2147483647 + x from values (1) t(x)': 'ARITHMETIC_OVERFLOW',
    'select 127Y + 1Y': 'BINARY_ARITHMETIC_OVERFLOW',
    'select 1 / id from range(1)': 'DIVIDE_BY_ZERO',
    'select sum(x) from values (9223372036854775807L), (1L) t(x)': 'ARITHMETIC_OVERFLOW',
    'select cast(123.4 as decimal(3,1))': 'NUMERIC_VALUE_OUT_OF_RANGE',
    'select cast(300 as tinyint)': 'CAST_OVERFLOW',
    "select cast('1.0' as int)": 'CAST_INVALID_INPUT',
  })
})

test('with ANSI off, they wrap around or give NULL', () => {
  ansiOff(() =>
    expectValues({
      '2147483647 + 1': '-2147483648',
      '1 / 0': 'NULL',
      'cast(300 as tinyint)': '44',
      'cast(1e20 as int)': '2147483647',
      "cast('1.9' as int)": '1',
      "cast('x' as int)": 'NULL',
      "'1' + 1": '2.0',
      'size(null)': '-1',
    }),
  )
})

test('a try_ function hides only its own failure', () => {
  expectValues({ 'try_add(2147483647, 1)': 'NULL', 'try_divide(1, 0)': 'NULL', "try_cast('x' as date)": 'NULL' })
  expectErrors({ 'select try_add(1, 2147483647 + x) from values (1) t(x)': 'ARITHMETIC_OVERFLOW' })
})

test('a branch that is not taken does not fail', () => {
  expectRows(
    'select if(x = 0, 0, 10 div x), x <> 0 and 1 / x > 0, x = 0 or 1 / x > 0 from values (0), (1) t(x) order by x',
    ['0 | false | true', '10 | true | true'],
  )
})

test('raise_error fails in a branch of any type', () => {
  expectErrors({ "select if(x > 1, x, raise_error('small')) from values (1), (2) t(x)": 'USER_RAISED_EXCEPTION' })
})

test('a condition protects those after it, however many rows there are', () => {
  const rows = "(select if(id % 2 = 0, 'x', 'n') kind, if(id % 2 = 0, 'none', string(id)) v from range(300000))"
  expectRows(`select count(*) from ${rows} where kind rlike 'n' and cast(v as int) > 0`, ['150000'])
  expectRows(`select count(*) from (select cast(v as int) n from ${rows} where kind rlike 'n') where n > 0`, ['150000'])
})

test('casts cut fractions off, and read text as Spark does', () => {
  expectValues({
    'cast(2.7 as int)': '2',
    'cast(-2.7D as int)': '-2',
    "cast(' 1 ' as int)": '1',
    "cast('1d' as double)": '1.0',
    "cast('YES' as boolean)": 'true',
    'cast(cast(0.1 as float) as decimal(20,18))': '0.100000001490116120',
    "try_cast(array('a', '1') as array<int>)": '[null, 1]',
  })
})

test('doubles print as they do in Java', () => {
  expectValues({
    '1e7': '1.0E7',
    '1e-4': '1.0E-4',
    '100D': '100.0',
    '-0.0D': '-0.0',
    'cast(0.1 as float)': '0.1',
    'sqrt(-1)': 'NaN',
    'ln(0)': 'NULL',
  })
})

test('rounding goes by the digits that a number prints as', () => {
  expectValues({
    'round(2.5)': '3',
    'round(-2.5D)': '-3.0',
    'bround(2.5)': '2',
    'round(1.005D, 2)': '1.01',
    'round(1234, -2)': '1200',
    'round(cast(1.15 as float), 1)': '1.1',
    'ceil(123.456, -1)': '130',
  })
})

test('NULL sorts first and NaN last, inside arrays and structs too', () => {
  expectRows("select x from values (1D), (double('nan')), (null), (double('inf')) t(x) order by x", [
    'NULL',
    '1.0',
    'Infinity',
    'NaN',
  ])
  expectRows('select x from values (array(1, 0)), (array(1, null)), (array(1)) t(x) order by x', [
    '[1]',
    '[1, null]',
    '[1, 0]',
  ])
  expectRows("select min(x), max(x) from values (named_struct('a', 1)), (named_struct('a', int(null))) t(x)", [
    '{null} | {1}',
  ])
})

test('numbers are read and written in formats', () => {
  expectValues({
    "to_char(-12.5, 'S999.99')": ' -12.50',
    "to_char(0, '999')": '   ',
    "to_char(12345, '999')": '###',
    "to_number('$1,234.5', '$9,999.99')": '1234.50',
    "try_to_number('1234', '9,999')": 'NULL',
    'format_number(1234567.891, 2)': '1,234,567.89',
    "format_string('%5.2f|%-3d|%,d', 3.14159D, 7, 1234567)": ' 3.14|7  |1,234,567',
    "conv('-10', 10, 16)": 'FFFFFFFFFFFFFFF6',
  })
})

test("hashes and seeded random values are Spark's", () => {
  expectValues({
    'hash(1)': '-559580957',
    "hash('Spark', array(123), 2)": '-1321691492',
    "xxhash64('Spark', array(123), 2)": '5602566077635097486',
    'rand(0)': '0.7604953758285915',
    'randstr(5, 0)': 'ceV0P',
  })
})

test('approx_count_distinct is as close as rsd asks', () => {
  const error = (rsd) => `abs(approx_count_distinct(id, ${rsd}) / 20000 - 1)`
  expectRows(`select ${error(0.005)} < 0.015, ${error(0.2)} < 0.6, ${error(0.2)} > ${error(0.005)} from range(20000)`, [
    'true | true | true',
  ])
})

test('statistics of too few or of infinite values are NULL or NaN', () => {
  expectRows('select stddev(x), var_pop(x), skewness(x), corr(x, x) from values (1D) t(x)', [
    'NULL | 0.0 | NULL | NULL',
  ])
  expectRows("select kurtosis(x) from values (double('inf')), (double('inf')) t(x)", ['NaN'])
  expectRows("select stddev(x), max(x) from values (1D), (double('inf')) t(x)", ['NaN | Infinity'])
  expectRows('select percentile(id, 0.25), median(id), percentile_approx(id, array(0.5, 1)) from range(10)', [
    '2.25 | 4.5 | [4, 9]',
  ])
})

test('a sum of decimals that needs a 39th digit overflows', () => {
  const ones = "from (select cast(repeat('1', 38) as decimal(38, 0)) x from range(10))"
  expectRows(`select try_sum(x), try_sum(-x) ${ones}`, ['NULL | NULL'])
  expectRows(`select sum(x) from (select * ${ones} limit 9)`, ['9'.repeat(38)])
  expectErrors({ [`select sum(x) ${ones}`]: 'NUMERIC_VALUE_OUT_OF_RANGE' })
})

test('a shuffle with a seed is repeatable, and differs from row to row', () => {
  const shuffled = 'shuffle(sequence(1, 20), 7)'
  const query = `select ${shuffled} a, ${shuffled} b from range(0, 3, 1, 1)`
  expectRows(`select every(a = b and sort_array(a) = sequence(1, 20)), count(distinct a) from (${query})`, ['true | 3'])
})

test('nanvl with NULL keeps a float a float', () => {
  expectValues({
    'typeof(nanvl(1F, null))': 'float',
    'typeof(nanvl(1F, 1))': 'double',
    "nanvl(float('NaN'), null)": 'NULL',
  })
})

test('a negative zero stays one through a window and a sort, and is zero as the key of a group', () => {
  const zeros = "(select double(col1) x, float(col1) y from values ('-0.0'), ('1'))"
  expectRows(`select x, y, rank() over (partition by y order by x) from ${zeros} order by x`, [
    '-0.0 | -0.0 | 1',
    '1.0 | 1.0 | 1',
  ])
  expectRows(`select x, typeof(y) from ${zeros} group by x, y order by x`, ['0.0 | float', '1.0 | float'])
  expectRows(`select distinct y from ${zeros} order by y`, ['0.0', '1.0'])
})

test('pmod by a negative divisor wraps as it does in Java, and format_number shows a negative zero', () => {
  const pmods = 'pmod(a, b), pmod(int(a), int(b / 4294967296)), pmod(tinyint(a), -128Y), pmod(a, a - 2)'
  expectRows(`select ${pmods} from values (-1L, -9223372036854775808L), (5L, -4294967296L) t(a, b) order by a`, [
    '9223372036854775807 | 2147483647 | -1 | -1',
    '5 | 0 | 5 | 2',
  ])
  expectValues({ 'pmod(-1, -2147483648)': '2147483647', "format_number(double('-0.0'), 2)": '-0.00' })
})
