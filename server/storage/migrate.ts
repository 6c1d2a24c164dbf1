import { createHash, randomUUID } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import type { Client } from '@libsql/client'
import { packageFolder } from '../installation'
import { Refusal } from '../refusal'

const FOLDER = path.join(packageFolder, 'prisma', 'migrations')

/** The table in which Prisma's own tools keep the history. */
const HISTORY = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" TEXT PRIMARY KEY NOT NULL, "checksum" TEXT NOT NULL, "finished_at" DATETIME, "migration_name" TEXT NOT NULL,
  "logs" TEXT, "rolled_back_at" DATETIME, "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
  "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0)`

/** Applies the migrations that the store lacks, each in one transaction. Prisma's own command needs a download. */
export async function migrate(client: Client): Promise<void> {
  const known = readdirSync(FOLDER)
    .filter((name) => /^\d/.test(name))
    .sort()
  const applied = await appliedMigrations(client)
  const unknown = applied.find((name) => !known.includes(name))
  if (unknown) {
    throw new Refusal(
      'conflict',
      `The notes were saved by a newer Gondola (${unknown}), and were left untouched. Upgrade Gondola.`,
    )
  }
  await client.execute('PRAGMA journal_mode = WAL')
  for (const name of known.filter((name) => !applied.includes(name))) {
    const sql = readFileSync(path.join(FOLDER, name, 'migration.sql'), 'utf8')
    const checksum = createHash('sha256').update(sql).digest('hex')
    const record = `INSERT INTO "_prisma_migrations" (id, checksum, finished_at, migration_name, applied_steps_count)
      VALUES ('${randomUUID()}', '${checksum}', current_timestamp, '${name}', 1)`
    // A migration may rebuild a table, and dropping the old one must not take its children along.
    // The pragma does nothing inside a transaction.
    await client.execute('PRAGMA foreign_keys = OFF')
    await client.executeMultiple(`BEGIN IMMEDIATE; ${HISTORY}; ${sql}; ${record}; COMMIT`)
  }
  await client.execute('PRAGMA foreign_keys = ON')
}

async function appliedMigrations(client: Client): Promise<string[]> {
  const history = await client.execute("SELECT 1 FROM sqlite_master WHERE name = '_prisma_migrations'")
  if (history.rows.length === 0) return []
  const { rows } = await client.execute('SELECT migration_name FROM "_prisma_migrations"')
  return rows.map((row) => String(row.migration_name))
}
