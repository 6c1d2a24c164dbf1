import type { Client, Transaction } from '@libsql/client'
import { PrismaLibSql } from '@prisma/adapter-libsql'
import { PrismaClient } from '../../prisma/generated/client'
import { messageOf, Refusal } from '../refusal'
import { migrate } from './migrate'
import { connect, storeFile } from './sqlite'

export type Database = PrismaClient

/**
 * Keeps Prisma on one connection. The stock client opens another for each transaction and leaves the old one to the
 * garbage collector, which at a commit per keystroke uses up the process's files. The adapter already runs one thing at a time.
 */
class OneConnection extends PrismaLibSql {
  constructor(private readonly client: Client) {
    super({ url: ':memory:' })
  }

  override createClient(): Client {
    const { client } = this
    // SQLite has rolled back by itself after some faults, such as a full disk.
    const rollback = (): Promise<unknown> => client.execute('ROLLBACK').catch(() => {})
    const commit = (): Promise<unknown> =>
      client.execute('COMMIT').catch(async (error) => {
        await rollback()
        throw error
      })
    client.transaction = async () => {
      await client.execute('BEGIN IMMEDIATE')
      return { execute: client.execute.bind(client), commit, rollback } as Transaction
    }
    return client
  }
}

export async function openDatabase(home: string): Promise<Database> {
  const file = storeFile(home)
  let client: Client | undefined
  try {
    client = connect(file)
    await migrate(client)
    await client.execute('PRAGMA synchronous = FULL')
  } catch (error) {
    client?.close()
    throw error instanceof Refusal ? error : new Refusal('failed', `Cannot open ${file}: ${messageOf(error)}`)
  }
  return new PrismaClient({
    adapter: new OneConnection(client),
    transactionOptions: { maxWait: 60_000, timeout: 120_000 },
  })
}
