import { fail, SparkError } from '../../plan/errors'
import type { Options } from '../../plan/source'
import { field } from '../../plan/types'
import type { Format } from '../format'
import type { Connection, DatabaseColumn, Login } from './connection'
import { conditionSql } from './pushdown'
import { fromDriver } from './values'
import { writeTable } from './write-table'

type Kind = 'jdbc' | 'odbc'

const DRIVERS: Record<string, () => Promise<{ connect(login: Login): Promise<Connection> }>> = {
  sqlite: () => import('./sqlite'),
  postgresql: () => import('./postgresql'),
  mysql: () => import('./mysql'),
  mariadb: () => import('./mysql'),
}

const urlOf = (options: Options): string =>
  options.url ?? options.connectionstring ?? fail('INVALID_OPTIONS', 'The option `url` is required.')

/** The error without any password that the options hold. */
function withoutSecrets(error: unknown, options: Options): SparkError {
  const url = options.url ?? options.connectionstring ?? ''
  const inUrl = [...url.matchAll(/(?:password|pwd)=(\{.*?\}|[^;&]*)|\/\/[^/:]*:([^/]*)@/gi)].map(
    (match) => match[1] ?? match[2],
  )
  const secrets = [
    options.password,
    ...inUrl,
    ...inUrl.map((text) => new URLSearchParams(`p=${text}`).get('p')),
  ].filter(Boolean) as string[]
  const { message, code } = error as NodeJS.ErrnoException
  const [errorClass, detail] =
    error instanceof SparkError
      ? [error.errorClass, error.detail]
      : ['FAILED_JDBC', message || `The connection failed: ${code}.`]
  return new SparkError(
    errorClass,
    secrets.reduce((text, secret) => text.replaceAll(secret, '*****'), detail),
  )
}

async function connect(kind: Kind, options: Options, writes: boolean): Promise<Connection> {
  const url = urlOf(options).replace(/^[jo]dbc:/i, '')
  const scheme = /^\w*/.exec(url)![0].toLowerCase()
  if (kind === 'jdbc' && !Object.hasOwn(DRIVERS, scheme)) {
    fail(
      'FAILED_JDBC',
      "The URL must begin with jdbc:sqlite:, jdbc:postgresql: or jdbc:mysql:. For another database, use format('odbc').",
    )
  }
  const driver = await (kind === 'odbc' ? import('./odbc') : DRIVERS[scheme]())
  return driver.connect({ url, user: options.user, password: options.password, writes })
}

async function withConnection<T>(
  kind: Kind,
  options: Options,
  writes: boolean,
  use: (connection: Connection) => Promise<T>,
): Promise<T> {
  let connection: Connection | undefined
  try {
    return await use((connection = await connect(kind, options, writes)))
  } catch (error) {
    throw withoutSecrets(error, options)
  } finally {
    await connection?.close().catch(() => {})
  }
}

/** As in Spark, `dbtable` is SQL: a name, or a query in parentheses with an alias. */
function fromOf({ dbtable, query }: Options): string {
  if ((dbtable === undefined) === (query === undefined))
    fail('INVALID_OPTIONS', 'Give one of the options `dbtable` and `query`.')
  return dbtable ?? `(${query.trim().replace(/;$/, '')}\n) gondola_query`
}

function databaseFormat(kind: Kind): Format {
  return {
    async describe({ options, schema }, { parseSchema }) {
      const columns = await withConnection(kind, options, false, (connection) =>
        connection.describe(`SELECT * FROM ${fromOf(options)}`),
      )
      const custom = schema ?? (options.customschema ? parseSchema(options.customschema) : [])
      const facts = columns.map((column): DatabaseColumn => {
        const type = custom.find(({ name }) => name.toLowerCase() === column.name.toLowerCase())?.type
        return type ? { ...column, type, isComparable: false } : column
      })
      return { fields: facts.map(({ name, type }) => field(name, type)), facts }
    },
    table: {
      async *read({ source: { options, zone, facts }, ordinals, output, filters }, signal) {
        const columns = ordinals.map((ordinal) => (facts as DatabaseColumn[])[ordinal])
        const readers = output.map((attribute) => fromDriver(attribute, zone))
        let connection: Connection | undefined
        const close = (): Promise<void> | undefined => connection?.close().catch(() => {})
        signal.addEventListener('abort', close)
        try {
          connection = await connect(kind, options, false)
          const names = columns.map(({ name }) => connection!.dialect.quoteName(name))
          const columnSql = (id: number): string | undefined =>
            names.find((_, i) => output[i].id === id && columns[i].isComparable)
          const conditions = filters.flatMap((filter) => conditionSql(filter, columnSql) ?? [])
          const where = conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : ''
          for await (const rows of connection.stream(
            `SELECT ${names.join(', ') || '1'} FROM ${fromOf(options)}${where}`,
          )) {
            signal.throwIfAborted()
            yield { length: rows.length, columns: readers.map((read, i) => rows.map((row) => read(row[i]))) }
          }
        } catch (error) {
          throw signal.aborted ? signal.reason : withoutSecrets(error, options)
        } finally {
          await close()
        }
      },
      write(batches, mode, write) {
        const table = write.options.dbtable ?? fail('INVALID_OPTIONS', 'The option `dbtable` is required.')
        return withConnection(kind, write.options, true, (connection) =>
          writeTable(connection, table, batches, mode, write),
        )
      },
    },
  }
}

export const jdbc = databaseFormat('jdbc')
export const odbc = databaseFormat('odbc')
