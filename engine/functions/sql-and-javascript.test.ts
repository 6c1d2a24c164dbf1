import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Decimal, SqlDate, SqlTimestamp } from '../plan/public-values'
import { rowsOf, useSql } from '../testing/sql'
import { F } from '../api/functions'

const { spark, withSetting } = useSql()

const small = fc.integer({ min: -6, max: 6 })
const words = fc.string({ unit: fc.constantFrom(...'abA ß😀,._%\n'), maxLength: 6 })
const pieces = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 4 }).map((all) => all.join(''))

const VALUES = {
  small: ['int', small],
  int: ['int', fc.oneof(small, fc.integer(), fc.constantFrom(2 ** 31 - 1, -(2 ** 31)))],
  long: ['bigint', fc.oneof(small, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))],
  double: [
    'double',
    fc.oneof(
      fc.double(),
      fc.integer({ min: -99999, max: 99999 }).map((n) => n / 1000),
    ),
  ],
  money: ['decimal(12,3)', fc.bigInt(-999_999_999_999n, 999_999_999_999n).map((n) => new Decimal(n, 3))],
  wide: ['decimal(30,10)', fc.bigInt(-(10n ** 29n), 10n ** 29n).map((n) => new Decimal(n, 10))],
  text: ['string', words],
  digits: ['string', pieces('-', '1', '0', '.', '25', 'e', ' ', '9999999999')],
  stamp: [
    'string',
    fc
      .tuple(
        fc.constantFrom('2020-03-08', '2021-02-29', '2020-1-1', '0999-12-31'),
        fc.constantFrom('', ' 02:30:00', 'T10:00:00.5', ' 24:00:00', 'x'),
      )
      .map((all) => all.join('')),
  ],
  day: [
    'date',
    fc
      .oneof(fc.integer({ min: -800_000, max: 3_000_000 }), fc.integer({ min: 18_000, max: 19_000 }))
      .map(SqlDate.ofDays),
  ],
  time: [
    'timestamp',
    fc
      .oneof(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.bigInt(1_583_600_000_000_000n, 1_583_700_000_000_000n))
      .map((n) => new SqlTimestamp(n, 'UTC')),
  ],
  list: ['array<int>', fc.array(fc.option(small), { maxLength: 3 })],
}

/** Each argument is named by the kind of its values. */
const EXPRESSIONS = [
  ...['+', '-', '*', '%', 'div'].map((operator) => `<int> ${operator} <int>`),
  ...[
    '<money> + <wide>',
    '<money> * <money>',
    '<money> * <money> * <money> * <long>',
    '<money> * <money> * cast(<int> as decimal(20,0))',
    '<long> * <long>',
    '<double> / <double>',
    '<double> % <double>',
  ],
  ...[
    'pmod(<int>, <small>)',
    'try_multiply(<long>, <int>)',
    'abs(<int>)',
    '- <long>',
    '<double> < <double>',
    '<text> <= <text>',
  ],
  ...['round(<double>, 2)', 'round(<money>, 1)', 'ceil(<double>)', 'sqrt(<double>)', 'greatest(<double>, <double>)'],
  ...['int', 'double', 'decimal(8,2)'].flatMap((type) =>
    ['digits', 'double', 'wide', 'long'].map((from) => `cast(<${from}> as ${type})`),
  ),
  ...['double', 'money', 'day', 'time'].map((from) => `cast(<${from}> as string)`),
  ...['cast(<stamp> as date)', 'cast(<stamp> as timestamp)', 'cast(<time> as date)', 'cast(<day> as timestamp)'],
  ...[
    'substring(<text>, <small>, <small>)',
    'upper(<text>)',
    "split_part(<text>, ',', -1)",
    "elt(<small> % 3, <text>, 'b')",
    "lpad(<text>, 4, 'é-')",
    'locate(<text>, <text>)',
    "concat_ws('-', <text>, <text>)",
  ],
  ...[
    "<text> like 'a_%'",
    "<text> rlike '(?i)^a.\\\\W'",
    "regexp_replace(<text>, '[^a]+', '-')",
    "split(<text>, ',')",
    "regexp_extract(<text>, '(.)b')",
  ],
  ...[
    "date_format(<time>, 'EEE d MMM yyyy HH:mm')",
    "try_to_timestamp(<stamp>, 'yyyy-MM-dd HH:mm:ss')",
    "trunc(<day>, 'week')",
  ],
  ...[
    'add_months(<day>, <small>)',
    'unix_seconds(<time>)',
    '<time> - <time>',
    '<day> + interval 1 month',
    "date_trunc('hour', <time>)",
  ],
  ...[
    '<list> < <list>',
    '<list> = <list>',
    '<list>[<small>]',
    'element_at(<list>, <small>)',
    'array_max(<list>)',
    'concat(<list>, <list>)',
  ],
]

function outcomeOf(frame) {
  try {
    return rowsOf(frame)[0]
  } catch (error) {
    return /^\[\w+/.exec(error.message)?.[0] ?? error
  }
}

// Constants are folded by each function's JavaScript, and columns go through its SQL.
test.each([
  ['true', 'America/Los_Angeles'],
  ['false', 'UTC'],
])(
  'a function gives the same for a column as for a constant, with ANSI %s in %s',
  (ansi, zone) => {
    const check = (written) => {
      const kinds = [...written.matchAll(/<([a-z]+)>/g)].map(([, kind]) => VALUES[kind])
      let next = 0
      const text = written.replace(/<[a-z]+>/g, () => `c${next++}`)
      const schema = kinds.map(([type], i) => `c${i} ${type}`).join()
      const rows = fc.sample(fc.tuple(...kinds.map(([, values]) => fc.option(values, { freq: 12 }))), {
        seed: 6,
        numRuns: 12,
      })
      const constants = (row) =>
        spark.range(1).select(row.map((value, i) => F.lit(value).cast(kinds[i][0]).as(`c${i}`)))
      const outcomes = rows.map((row) => {
        const folded = outcomeOf(constants(row).selectExpr(text))
        expect
          .soft(outcomeOf(spark.createDataFrame([row], schema).selectExpr(text)), `${written} of ${row}`)
          .toBe(folded)
        return folded
      })
      expect.soft(new Set(outcomes).size, `${written} always gives ${outcomes[0]}`).toBeGreaterThan(1)
    }
    withSetting('spark.sql.ansi.enabled', ansi, () =>
      withSetting('spark.sql.session.timeZone', zone, () => EXPRESSIONS.forEach(check)),
    )
  },
  300_000,
)
