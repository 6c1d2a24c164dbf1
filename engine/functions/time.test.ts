import { test } from 'vitest'
import { useSql } from '../testing/sql'

const { expectValues, expectRows, expectErrors, withSetting } = useSql()

test('the fields of a date are numbered as in Spark', () => {
  expectValues({
    "dayofweek(date'2024-03-03')": '1',
    "weekday(date'2024-03-03')": '6',
    "weekofyear(date'2021-01-01')": '53',
    "extract(second from timestamp'2020-01-01 10:00:01.5')": '1.500000',
    'extract(minute from interval 100 minute)': '40',
  })
})

test('a day keeps the wall clock over a change to summer time, and an hour is an hour', () => {
  expectValues({
    "timestamp'2020-03-07 12:00:00' + interval 1 day": '2020-03-08 12:00:00',
    "timestampadd(HOUR, 24, timestamp'2020-03-07 12:00:00')": '2020-03-08 13:00:00',
    "timestamp'2020-03-08 02:30:00'": '2020-03-08 03:30:00',
    "unix_timestamp('2020-11-01 01:30:00')": '1604219400',
    "timestamp'2020-03-09 00:00:00' - timestamp'2020-03-08 00:00:00'": "INTERVAL '1 00:00:00' DAY TO SECOND",
  })
})

test("a timestamp is shown in the session's zone, and one with no zone is not moved", () => {
  withSetting('spark.sql.session.timeZone', 'Asia/Kolkata', () =>
    expectValues({
      "timestamp'2020-01-01 00:00:00Z'": '2020-01-01 05:30:00',
      "timestamp_ntz'2020-01-01 00:00:00'": '2020-01-01 00:00:00',
      "unix_timestamp(timestamp_ntz'1970-01-02 00:00:00')": '86400',
    }),
  )
})

test('months are added up to the end of a month', () => {
  expectValues({
    "add_months('2020-01-31', 1)": '2020-02-29',
    "months_between('2020-03-31', '2020-02-29')": '1.0',
    "months_between('2020-03-08 03:00:00', '2020-02-29')": '0.32526882',
    "date_trunc('week', timestamp'2020-03-08 12:00:00')": '2020-03-02 00:00:00',
    "sequence(date'2020-01-31', date'2020-03-31', interval 1 month)": '[2020-01-31, 2020-02-29, 2020-03-31]',
    "typeof(date'2020-01-01' + null)": 'date',
  })
})

test("times are written and read by Spark's patterns", () => {
  expectValues({
    "date_format(date'2024-03-03', 'EEE d MMM yyyy')": 'Sun 3 Mar 2024',
    "date_format(timestamp'2024-07-03 15:04:05.678', 'h:mm a SSS XXX z')": '3:04 PM 678 -07:00 PDT',
    "to_date('1/2/2020', 'd/M/yyyy')": '2020-02-01',
    "to_timestamp('01-JAN-20', 'dd-MMM-yy')": '2020-01-01 00:00:00',
    "try_to_timestamp('2020-02-30', 'yyyy-MM-dd')": 'NULL',
  })
  expectErrors({
    "select to_date('tomorrow?', 'yyyy-MM-dd')": 'CANNOT_PARSE_TIMESTAMP',
    "select date_format(date'2020-01-01', 'YYYY')": 'INCONSISTENT_BEHAVIOR_CROSS_VERSION',
    "select date'2020-02-30'": 'INVALID_TYPED_LITERAL',
  })
})

test('intervals keep their fields', () => {
  expectValues({
    "interval '1' year + interval '2' month": "INTERVAL '1-2' YEAR TO MONTH",
    'interval 3 day * 1.5': "INTERVAL '4 12:00:00' DAY TO SECOND",
    'cast(interval 90 minute as interval hour)': "INTERVAL '01' HOUR",
    'make_interval(1, 2, 3, 4, 5, 6, 7.5)': '1 years 2 months 25 days 5 hours 6 minutes 7.5 seconds',
  })
})

test('a row is in every sliding window that holds its time', () => {
  expectRows(
    "select window.start, count(*) from values (timestamp'2020-01-01 00:07:00') t(x) group by window(x, '10 minutes', '5 minutes') order by 1",
    ['2020-01-01 00:00:00 | 1', '2020-01-01 00:05:00 | 1'],
  )
})

test('unix_timestamp cuts a fraction off toward zero, and unix_seconds downwards', () => {
  expectValues({ 'unix_timestamp(timestamp_millis(-1500))': '-1', 'unix_seconds(timestamp_millis(-1500))': '-2' })
})
