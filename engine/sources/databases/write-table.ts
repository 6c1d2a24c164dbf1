import { randomBytes } from 'node:crypto'
import { type Batch, rowAt } from '../../plan/batch'
import { fail } from '../../plan/errors'
import { flag } from '../../plan/options'
import type { SaveMode } from '../../plan/source'
import { typeSql } from '../../plan/types'
import type { Write } from '../format'
import type { Connection, DatabaseColumn, DriverValue } from './connection'
import { toDriver } from './values'

const MOST_PARAMETERS = 10_000
const ROWS_PER_INSERT = 500

async function insertAll(
  connection: Connection,
  table: string,
  names: readonly string[],
  batches: AsyncIterable<Batch>,
  { fields, zone }: Write,
): Promise<void> {
  const { dialect } = connection
  const converters = fields.map((field) => toDriver(field, zone, dialect.columnType(field.type)!.includes('ZONE')))
  const perInsert =
    dialect.rowsPerInsert ?? Math.max(1, Math.min(ROWS_PER_INSERT, Math.floor(MOST_PARAMETERS / fields.length)))
  let values: DriverValue[] = []
  const flush = async (): Promise<void> => {
    const rows = Array.from(
      { length: values.length / fields.length },
      (_, row) => `(${fields.map((_, i) => dialect.parameter(row * fields.length + i + 1))})`,
    )
    if (rows.length > 0)
      await connection.run(`INSERT INTO ${table} (${names.map(dialect.quoteName)}) VALUES ${rows}`, values)
    values = []
  }
  for await (const batch of batches) {
    for (let row = 0; row < batch.length; row++) {
      rowAt(batch, row).forEach((value, i) => values.push(converters[i](value)))
      if (values.length >= perInsert * fields.length) await flush()
    }
  }
  await flush()
}

async function inTransaction(connection: Connection, work: () => Promise<void>): Promise<void> {
  await connection.transaction('begin')
  try {
    await work()
    await connection.transaction('commit')
  } catch (error) {
    await connection.transaction('rollback').catch(() => {})
    throw error
  }
}

/** Writes all the rows or none. */
export async function writeTable(
  connection: Connection,
  table: string,
  batches: AsyncIterable<Batch>,
  mode: SaveMode,
  write: Write,
): Promise<void> {
  const { dialect } = connection
  const definitions = write.fields.map(({ name, type }) => {
    const stored =
      dialect.columnType(type) ??
      fail(
        'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
        `A database cannot hold the column \`${name}\`, which is ${typeSql(type)}.`,
      )
    return `${dialect.quoteName(name)} ${stored}`
  })
  const existing: DatabaseColumn[] | undefined = await connection
    .describe(`SELECT * FROM ${table}`)
    .catch(() => undefined)
  if (existing && mode === 'ignore') return
  if (existing && mode === 'error')
    fail('TABLE_OR_VIEW_ALREADY_EXISTS', `The table ${table} already exists. Set mode as "overwrite" or "append".`)

  if (existing && (mode === 'append' || flag(write.options, 'truncate'))) {
    const names = write.fields.map(({ name }) => {
      const column = existing.find((one) => one.name.toLowerCase() === name.toLowerCase())
      return column?.name ?? fail('COLUMN_NOT_DEFINED_IN_TABLE', `The table ${table} has no column \`${name}\`.`)
    })
    return inTransaction(connection, async () => {
      if (mode === 'overwrite') await connection.run(`DELETE FROM ${table}`)
      await insertAll(connection, table, names, batches, write)
    })
  }
  const names = write.fields.map(({ name }) => name)
  if (dialect.hasTransactionalDdl) {
    return inTransaction(connection, async () => {
      if (existing) await connection.run(`DROP TABLE ${table}`)
      await connection.run(`CREATE TABLE ${table} (${definitions})`)
      await insertAll(connection, table, names, batches, write)
    })
  }
  // MySQL commits at each CREATE and DROP, so the rows go to a new table, which then takes the name in one step.
  const [fresh, old] = ['new', 'old'].map(
    (age) => `${/^.*\./.exec(table)?.[0] ?? ''}gondola_${age}_${randomBytes(6).toString('hex')}`,
  )
  await connection.run(`CREATE TABLE ${fresh} (${definitions})`)
  try {
    await inTransaction(connection, () => insertAll(connection, fresh, names, batches, write))
    await connection.run(`RENAME TABLE ${existing ? `${table} TO ${old}, ` : ''}${fresh} TO ${table}`)
  } finally {
    await connection.run(`DROP TABLE IF EXISTS ${fresh}, ${old}`).catch(() => {})
  }
}
