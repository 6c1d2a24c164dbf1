import pg from 'pg'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import {
  columnTypes,
  CONNECT_TIMEOUT_MS,
  type Connection,
  doubleQuoted,
  type DriverValue,
  FETCH_ROWS,
  type Login,
  serverOf,
} from './connection'

/** By the number that PostgreSQL gives each type. Any other is read as its text. */
const TYPES: Record<number, DataType> = {
  16: T.BOOLEAN,
  17: T.BINARY,
  20: T.BIGINT,
  21: T.SMALLINT,
  23: T.INT,
  25: T.STRING,
  700: T.FLOAT,
  701: T.DOUBLE,
  1043: T.STRING,
  1082: T.DATE,
  1114: T.TIMESTAMP,
  1184: T.TIMESTAMP,
}
const [BYTEA, NUMERIC] = [17, 1700]

function numericType(modifier: number): DataType {
  const [precision, scale] = [(modifier - 4) >> 16, (modifier - 4) & 0xffff]
  return modifier >= 4 && precision <= T.MAX_PRECISION && scale <= precision
    ? T.decimal(precision, scale)
    : T.decimal(38, 18)
}

export async function connect(login: Login): Promise<Connection> {
  const { parameters, ...server } = serverOf(login)
  const mode = parameters.get('sslmode') ?? (parameters.get('ssl') === 'true' ? 'verify-full' : 'disable')
  const client = new pg.Client({
    ...server,
    ssl: mode.startsWith('verify') || (mode === 'require' && { rejectUnauthorized: false }),
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    types: {
      getTypeParser: ((id: number) => (id === BYTEA ? pg.types.getTypeParser(id) : (text: string) => text)) as never,
    },
  })
  // A lost connection also fails the query that is running, which is where it is reported.
  client.on('error', () => {})
  await client.connect()
  const query = (text: string, values?: DriverValue[]) =>
    client.query<DriverValue[]>({ text, values, rowMode: 'array' })
  await query("SET DateStyle = 'ISO'; SET extra_float_digits = 3")
  const schema = parameters.get('currentSchema')
  if (schema) await query("SELECT set_config('search_path', $1, false)", [schema])
  return {
    dialect: {
      quoteName: doubleQuoted,
      parameter: (number) => `$${number}`,
      columnType: columnTypes({ binary: 'BYTEA', timestamp: 'TIMESTAMP WITH TIME ZONE' }),
      hasTransactionalDdl: true,
    },
    async describe(select) {
      const { fields } = await query(`${select} WHERE 1 = 0`)
      return fields.map(({ name, dataTypeID: id, dataTypeModifier }) => {
        const type = id === NUMERIC ? numericType(dataTypeModifier) : TYPES[id]
        return {
          name,
          type: type ?? T.STRING,
          isComparable: type !== undefined && (id !== NUMERIC || dataTypeModifier >= 4),
        }
      })
    },
    async *stream(select) {
      await query('BEGIN READ ONLY')
      await query(`DECLARE gondola NO SCROLL CURSOR FOR ${select}`)
      for (let rows; (rows = (await query(`FETCH ${FETCH_ROWS} FROM gondola`)).rows).length > 0;) yield rows
    },
    run: async (statement, values) => void (await query(statement, values)),
    transaction: async (step) => void (await query(step)),
    close: () => client.end(),
  }
}
