import { existsSync, mkdirSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { createClient, type Client } from '@libsql/client/sqlite3'
import { messageOf, Refusal } from '../refusal'

/** Milliseconds to wait for another process, such as a backup, to let go of the store. */
const BUSY_WAIT = 5000

export function storeFile(home: string): string {
  return path.join(home, 'gondola.db')
}

export function connect(file: string, timeout = BUSY_WAIT): Client {
  return createClient({ url: pathToFileURL(file).href, timeout })
}

export function requireStore(home: string): void {
  if (!existsSync(storeFile(home)))
    throw new Refusal('invalid', `There is no store in ${home}. Set GONDOLA_HOME to its folder.`)
}

/** Keeps a second server off the store. The system frees SQLite's lock however this process ends. */
export async function lockHome(home: string): Promise<() => void> {
  let lock: Client | undefined
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 })
    const client = (lock = connect(path.join(home, 'server.lock'), 0))
    await client.execute('PRAGMA journal_mode = MEMORY')
    await client.execute('BEGIN EXCLUSIVE')
    return () => void client.executeMultiple('ROLLBACK').then(() => client.close())
  } catch (error) {
    lock?.close()
    if (!/SQLITE_BUSY/.test(messageOf(error))) throw new Refusal('failed', `Cannot use ${home}: ${messageOf(error)}`)
    throw new Refusal(
      'conflict',
      `Another Gondola is already using ${home}. Stop it, or set GONDOLA_HOME to another folder.`,
    )
  }
}

/** Writes a consistent copy of the store, even while a server is writing to it. */
export async function copyStore(home: string, target: string): Promise<void> {
  const client = connect(storeFile(home))
  try {
    await client.execute({ sql: 'VACUUM INTO ?', args: [target] })
  } finally {
    client.close()
  }
}
