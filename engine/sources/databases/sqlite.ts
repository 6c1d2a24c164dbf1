import fs from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import Database from 'libsql'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import {
  columnTypes,
  type Connection,
  type DatabaseColumn,
  doubleQuoted,
  type DriverValue,
  FETCH_ROWS,
  type Login,
} from './connection'

const SAMPLE_ROWS = 1000

/** SQLite has no types of its own, only the names that a table was declared with. */
function declaredType(name: string): DataType | undefined {
  const [, precision, scale = 0] = /^(?:DECIMAL|NUMERIC)\s*\((\d+)(?:\s*,\s*(\d+))?\)/i.exec(name) ?? []
  if (precision && Number(precision) <= T.MAX_PRECISION && Number(scale) <= Number(precision))
    return T.decimal(Number(precision), Number(scale))
  const rules: [RegExp, DataType][] = [
    [/BOOL/i, T.BOOLEAN],
    [/INT/i, T.BIGINT],
    [/CHAR|CLOB|TEXT/i, T.STRING],
    [/BLOB/i, T.BINARY],
    [/REAL|FLOA|DOUB/i, T.DOUBLE],
    [/DATETIME|TIMESTAMP/i, T.TIMESTAMP],
    [/^DATE$/i, T.DATE],
  ]
  return rules.find(([pattern]) => pattern.test(name))?.[1]
}

function typeOfValues(values: readonly DriverValue[]): DataType {
  const kinds = new Set(values.filter((value) => value !== null).map((value) => typeof value))
  if (kinds.size === 0 || kinds.has('string')) return T.STRING
  return kinds.has('object') ? T.BINARY : kinds.has('number') ? T.DOUBLE : T.BIGINT
}

export async function connect({ url, writes }: Login): Promise<Connection> {
  const path = url
    .slice('sqlite:'.length)
    .replace(/^file:/, '')
    .replace(/\?.*/, '')
  // Opening it would make an empty one.
  if (!writes && !fs.existsSync(path)) throw new Error(`There is no database file ${path}.`)
  const database = new Database(path, { timeout: 5000 })
  const prepared = new Map<string, Database.Statement>()
  const rowsOf = (select: string) =>
    database.prepare(select).raw(true).safeIntegers(true).iterate() as Iterable<DriverValue[]>
  return {
    dialect: { quoteName: doubleQuoted, parameter: () => '?', columnType: columnTypes(), hasTransactionalDdl: true },
    async describe(select) {
      let sample: DriverValue[][] | undefined
      return database
        .prepare(select)
        .columns()
        .map(({ name, type: declared }, i): DatabaseColumn => {
          const known = declaredType(declared ?? '')
          const type =
            known ?? typeOfValues((sample ??= [...rowsOf(`${select} LIMIT ${SAMPLE_ROWS}`)]).map((row) => row[i]))
          return { name, type, isComparable: known !== undefined && type.kind !== 'date' }
        })
    },
    async *stream(select) {
      let rows: DriverValue[][] = []
      for (const row of rowsOf(select)) {
        if (rows.push(row) < FETCH_ROWS) continue
        yield rows
        rows = []
        // The driver never waits, so a cancel would not get through otherwise.
        await setImmediate()
      }
      yield rows
    },
    async run(statement, parameters) {
      if (!parameters) return void database.exec(statement)
      if (!prepared.has(statement)) prepared.set(statement, database.prepare(statement))
      prepared.get(statement)!.run(parameters.map((value) => (typeof value === 'boolean' ? BigInt(value) : value)))
    },
    transaction: async (step) => void database.exec(step),
    close: async () => void database.close(),
  }
}
