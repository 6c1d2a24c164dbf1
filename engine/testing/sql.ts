import { expect } from 'vitest'
import type { DataFrame } from '../api/dataframe'
import { type TestSpark, useSpark } from './spark'

export interface TestSql extends TestSpark {
  /** Checks what each expression gives, cast to a string. */
  expectValues(cases: Record<string, string>): void
  /** Checks a query's rows, in order. Cells are cast to strings and joined by ` | `. */
  expectRows(query: string, rows: string[]): void
  /** Checks the class of each statement's error. */
  expectErrors(cases: Record<string, string>): void
  /** Runs `work` under another setting. */
  withSetting(key: string, value: string, work: () => void): void
}

export function rowsOf(frame: DataFrame): string[] {
  const names = frame.columns.map((_, i) => `c${i}`)
  const rows = frame
    .toDF(names)
    .selectExpr(names.map((name) => `cast(${name} as string)`))
    .collect()
  return rows.map((row) =>
    row
      .toSeq()
      .map((cell) => cell ?? 'NULL')
      .join(' | '),
  )
}

function outcomeOf(work: () => string): string {
  try {
    return work()
  } catch (error) {
    return (error as Error).message
  }
}

/** A real engine in Los Angeles' time zone, which has both an offset and summer time. */
export function useSql(): TestSql {
  const engine = useSpark()
  const { spark } = engine
  spark.conf.set('spark.sql.session.timeZone', 'America/Los_Angeles')
  const each = (cases: Record<string, string>, run: (text: string) => string): void =>
    expect(Object.fromEntries(Object.keys(cases).map((text) => [text, run(text)]))).toEqual(cases)
  return {
    ...engine,
    expectValues: (cases) => each(cases, (text) => outcomeOf(() => rowsOf(spark.sql(`select ${text}`))[0])),
    expectRows: (query, rows) => expect(rowsOf(spark.sql(query))).toEqual(rows),
    expectErrors: (cases) =>
      each(cases, (text) => outcomeOf(() => `rows: ${spark.sql(text).collect()}`).replace(/^\[(\w+).*/s, '$1')),
    withSetting(key, value, work) {
      const before = spark.conf.get(key)
      spark.conf.set(key, value)
      try {
        work()
      } finally {
        spark.conf.set(key, before)
      }
    },
  }
}
