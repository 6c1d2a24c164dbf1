/**
 * Saved tables and views. `_catalog/DATABASE/NAME.json` describes each, and a managed table's files are in
 * `DATABASE.db/NAME/`. Nothing is cached, so other kernels' changes show at once.
 */
import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { fail } from '../plan/errors'
import { typeFromJson, typeToJson } from '../plan/schema-json'
import type { Options } from '../plan/source'
import { type Field, type StructOf, structOf } from '../plan/types'

const FORMAT_VERSION = 1
export const DEFAULT_DATABASE = 'default'

export interface TableName {
  readonly database: string
  readonly name: string
}

export interface StoredTable extends TableName {
  readonly kind: 'table'
  readonly format: string
  readonly options: Options
  /** The partition columns come last. */
  readonly fields: readonly Field[]
  readonly partitionBy: readonly string[]
  /** Absent for a source that is not files, such as a database. */
  readonly path?: string
  /** Whether the files are the warehouse's own, and go when the table is dropped. */
  readonly managed: boolean
}

export interface StoredView extends TableName {
  readonly kind: 'view'
  readonly text: string
  readonly columns?: readonly string[]
  /** The database in which the text's names are looked up. */
  readonly seenFrom: string
}

export type Stored = StoredTable | StoredView

const isStorable = (name: string): boolean => /^\w{1,200}$/.test(name)

function checked(name: string): string {
  if (isStorable(name)) return name
  return fail(
    'INVALID_SCHEMA_OR_RELATION_NAME',
    `\`${name}\` cannot be saved: a name may have only letters, digits and _.`,
  )
}

function namesIn(folder: string): string[] {
  return fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []
}

export class Warehouse {
  constructor(readonly folder: string) {}

  #catalogOf(database: string): string {
    return path.join(this.folder, '_catalog', checked(database))
  }

  #fileOf({ database, name }: TableName): string {
    return path.join(this.#catalogOf(database), `${checked(name)}.json`)
  }

  dataFolder({ database, name }: TableName): string {
    return path.join(this.folder, `${checked(database)}.db`, checked(name))
  }

  databases(): string[] {
    return [...new Set([DEFAULT_DATABASE, ...namesIn(path.join(this.folder, '_catalog')).filter(isStorable)])].sort()
  }

  createDatabase(database: string): void {
    fs.mkdirSync(this.#catalogOf(database), { recursive: true })
  }

  dropDatabase(database: string): void {
    for (const table of this.list(database)) this.remove(table)
    fs.rmSync(this.#catalogOf(database), { recursive: true, force: true })
  }

  list(database: string): Stored[] {
    const files = namesIn(this.#catalogOf(database)).filter((file) => file.endsWith('.json'))
    return files.flatMap((file) => this.find({ database, name: path.basename(file, '.json') }) ?? [])
  }

  find(name: TableName): Stored | undefined {
    if (!isStorable(name.database) || !isStorable(name.name) || !fs.existsSync(this.#fileOf(name))) return undefined
    const { version, schema, ...saved } = JSON.parse(fs.readFileSync(this.#fileOf(name), 'utf8'))
    if (version > FORMAT_VERSION)
      fail('UNSUPPORTED_FEATURE', `\`${name.name}\` was saved by a newer version of Gondola.`)
    if (saved.kind === 'view') return { ...saved, ...name }
    return {
      ...saved,
      ...name,
      fields: (typeFromJson(schema) as StructOf).fields,
      ...(saved.managed && { path: this.dataFolder(name) }),
    }
  }

  save(stored: Stored): void {
    const file = this.#fileOf(stored)
    const own = stored.kind === 'table' && {
      fields: undefined,
      schema: typeToJson(structOf(stored.fields)),
      path: stored.managed ? undefined : stored.path,
    }
    this.createDatabase(stored.database)
    const draft = `${file}.${randomUUID()}.draft`
    // Options may hold a database's password.
    fs.writeFileSync(draft, JSON.stringify({ version: FORMAT_VERSION, ...stored, ...own }), { mode: 0o600 })
    fs.renameSync(draft, file)
  }

  remove(stored: Stored): void {
    fs.rmSync(this.#fileOf(stored), { force: true })
    if (stored.kind === 'table' && stored.managed) fs.rmSync(this.dataFolder(stored), { recursive: true, force: true })
  }
}
