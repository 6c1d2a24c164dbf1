import type { Buffer } from 'node:buffer'
import mysql from 'mysql2'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import {
  bigintAsText,
  columnTypes,
  CONNECT_TIMEOUT_MS,
  type Connection,
  type DriverValue,
  FETCH_ROWS,
  type Login,
  serverOf,
} from './connection'

const BINARY_CHARSET = 63
const UNSIGNED = 32

function typeOf({ columnType, columnLength = 0, decimals, flags, characterSet }: mysql.FieldPacket): DataType {
  const { Types } = mysql
  const isUnsigned = (Number(flags) & UNSIGNED) !== 0
  switch (columnType) {
    case Types.BIT:
      return columnLength === 1 ? T.BOOLEAN : T.BINARY
    case Types.TINY:
      return columnLength === 1 ? T.BOOLEAN : isUnsigned ? T.SMALLINT : T.TINYINT
    case Types.SHORT:
      return isUnsigned ? T.INT : T.SMALLINT
    case Types.INT24:
    case Types.YEAR:
      return T.INT
    case Types.LONG:
      return isUnsigned ? T.BIGINT : T.INT
    case Types.LONGLONG:
      return isUnsigned ? T.decimal(20, 0) : T.BIGINT
    case Types.FLOAT:
      return T.FLOAT
    case Types.DOUBLE:
      return T.DOUBLE
    case Types.NEWDECIMAL: {
      // The length counts the sign and the point.
      const precision = columnLength - Number(!isUnsigned) - Number(decimals > 0)
      return T.decimal(Math.min(precision, T.MAX_PRECISION), Math.min(decimals, T.MAX_PRECISION))
    }
    case Types.DATE:
      return T.DATE
    case Types.DATETIME:
    case Types.TIMESTAMP:
      return T.TIMESTAMP
    default:
      return characterSet === BINARY_CHARSET && columnType !== Types.TIME && columnType !== Types.JSON
        ? T.BINARY
        : T.STRING
  }
}

export async function connect(login: Login): Promise<Connection> {
  const { parameters, ...server } = serverOf(login)
  const mode = parameters.get('sslMode')?.toUpperCase() ?? (parameters.get('useSSL') === 'true' ? 'REQUIRED' : '')
  const ssl = /^(VERIFY|REQUIRED)/.test(mode) ? { rejectUnauthorized: mode.startsWith('VERIFY') } : undefined
  // Without the flag, a server could ask for any file on this machine.
  const client = mysql.createConnection({
    ...server,
    ssl,
    charset: 'utf8mb4',
    connectTimeout: CONNECT_TIMEOUT_MS,
    flags: ['-LOCAL_FILES'],
  })
  client.on('error', () => {})
  const waiting = client.promise()
  await waiting.connect()
  return {
    dialect: {
      quoteName: (name) => `\`${name.replaceAll('`', '``')}\``,
      parameter: () => '?',
      columnType: columnTypes({
        float: 'FLOAT',
        string: 'LONGTEXT',
        binary: 'LONGBLOB',
        timestamp: 'DATETIME(6)',
        timestamp_ntz: 'DATETIME(6)',
      }),
      hasTransactionalDdl: false,
    },
    async describe(select) {
      const [, fields] = await waiting.query(`${select} WHERE 1 = 0`)
      return fields.map((field) => ({
        name: field.name,
        type: typeOf(field),
        isComparable: field.columnType !== mysql.Types.JSON,
      }))
    },
    async *stream(select) {
      let rows: DriverValue[][] = []
      for await (const row of client
        .query({ sql: select, rowsAsArray: true, typeCast: false })
        .stream({ highWaterMark: FETCH_ROWS })) {
        if (rows.push(row as (Buffer | null)[]) < FETCH_ROWS) continue
        yield rows
        rows = []
      }
      yield rows
    },
    async run(statement, values) {
      if (values) await waiting.execute(statement, values.map(bigintAsText) as never)
      else await waiting.query(statement)
    },
    transaction: async (step) => void (await waiting.query(step)),
    close: async () => client.destroy(),
  }
}
