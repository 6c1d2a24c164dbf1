import { createRequire } from 'node:module'
import path from 'node:path'
import process from 'node:process'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import {
  bigintAsText,
  columnTypes,
  CONNECT_TIMEOUT_MS,
  type Connection,
  doubleQuoted,
  type DriverValue,
  FETCH_ROWS,
  type Login,
} from './connection'

interface OdbcColumn {
  name: string
  dataType: number
  columnSize: number
  decimalDigits: number
}

type Result = (DriverValue | ArrayBuffer)[][] & { columns: OdbcColumn[] }

/** What is used of the package `odbc`, whose own types are not there unless it is installed. */
interface OdbcConnection {
  query(sql: string, parameters?: unknown[]): Promise<Result>
  query(
    sql: string,
    options: { cursor: true; fetchSize: number },
  ): Promise<{ noData: boolean; fetch(): Promise<Result>; close(): Promise<void> }>
  beginTransaction(): Promise<void>
  commit(): Promise<void>
  rollback(): Promise<void>
  close(): Promise<void>
}

/** By ODBC's numbers for its types. Any other is read as its text. */
const TYPES: Record<number, DataType> = {
  [-7]: T.BOOLEAN,
  [-6]: T.SMALLINT,
  [-5]: T.BIGINT,
  [-4]: T.BINARY,
  [-3]: T.BINARY,
  [-2]: T.BINARY,
  4: T.INT,
  5: T.INT,
  6: T.DOUBLE,
  7: T.DOUBLE,
  8: T.DOUBLE,
  9: T.DATE,
  11: T.TIMESTAMP,
  91: T.DATE,
  93: T.TIMESTAMP,
}
const DECIMALS = [2, 3]
const VARCHAR = 12
/** The package hands a decimal over as a double, which holds this many digits. */
const EXACT_DIGITS = 15

function typeOf({ dataType, columnSize, decimalDigits }: OdbcColumn): DataType {
  if (!DECIMALS.includes(dataType)) return TYPES[dataType] ?? T.STRING
  return columnSize > 0 && columnSize <= EXACT_DIGITS && decimalDigits <= columnSize
    ? T.decimal(columnSize, decimalDigits)
    : T.DOUBLE
}

function loadPackage(): { connect(settings: object): Promise<OdbcConnection> } {
  for (const from of [path.join(process.cwd(), 'paragraph.js'), import.meta.url]) {
    try {
      return createRequire(from)('odbc')
    } catch {
      // It may be in the other place.
    }
  }
  throw new Error(
    'ODBC needs the package `odbc`. Install unixODBC and your driver (on Debian: apt install unixodbc unixodbc-dev), and then run `npm install odbc` in the working folder.',
  )
}

const braced = (text: string): string => `{${text.replaceAll('}', '}}')}}`

/** The driver's own words are in a list beside the error. */
function explained(error: Error & { odbcErrors?: { message: string }[] }): never {
  throw new Error(error.odbcErrors?.map(({ message }) => message).join(' ') || error.message)
}

export async function connect({ url, user, password }: Login): Promise<Connection> {
  const connectionString = [
    url,
    user !== undefined && `UID=${braced(user)}`,
    password !== undefined && `PWD=${braced(password)}`,
  ]
    .filter(Boolean)
    .join(';')
  const client = await loadPackage()
    .connect({ connectionString, fetchArray: true, loginTimeout: CONNECT_TIMEOUT_MS / 1000 })
    .catch(explained)
  return {
    dialect: {
      quoteName: doubleQuoted,
      parameter: () => '?',
      columnType: columnTypes(),
      hasTransactionalDdl: true,
      rowsPerInsert: 1,
    },
    async describe(select) {
      const { columns } = await client.query(`${select} WHERE 1 = 0`).catch(explained)
      return columns.map((column) => {
        const type = typeOf(column)
        return { name: column.name, type, isComparable: T.isIntegral(type) || column.dataType === VARCHAR }
      })
    },
    async *stream(select) {
      const cursor = await client.query(select, { cursor: true, fetchSize: FETCH_ROWS }).catch(explained)
      try {
        while (!cursor.noData) {
          const rows = await cursor.fetch().catch(explained)
          yield Array.from(rows, (row) =>
            row.map((value) => (value instanceof ArrayBuffer ? new Uint8Array(value) : value)),
          )
        }
      } finally {
        await cursor.close()
      }
    },
    run: async (statement, values = []) =>
      void (await client.query(statement, values.map(bigintAsText)).catch(explained)),
    transaction: (step) => client[step === 'begin' ? 'beginTransaction' : step]().catch(explained),
    close: () => client.close(),
  }
}
