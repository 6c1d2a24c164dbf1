import { fail } from '../plan/errors'
import type { Udf } from '../plan/expression'
import type { Relation } from '../plan/relation'
import type { ReadSpec } from '../plan/source'
import { DEFAULT_DATABASE, type Stored, type StoredTable, type TableName, type Warehouse } from './warehouse'

export const GLOBAL_VIEWS = 'global_temp'

export interface View {
  readonly name: string
  readonly query: Relation
  readonly columns?: readonly string[]
}

/** What a table's name means at one moment. It is never changed, so a DataFrame can keep the one that it was made in. */
export interface Namespace {
  readonly views: ReadonlyMap<string, View>
  readonly database: string
}

export interface Listed {
  readonly name: string
  readonly database: string
  readonly kind: 'table' | 'view' | 'temporary'
}

const viewKey = (name: readonly string[]): string => JSON.stringify(name.map((part) => part.toLowerCase()))

export function tableRead({ format, path, options, fields }: StoredTable): ReadSpec {
  return { format, paths: path === undefined ? [] : [path], options, schema: path === undefined ? undefined : fields }
}

/** The session's temporary views and functions, and the warehouse's tables. */
export class Catalog {
  readonly functions = new Map<string, Udf>()
  #namespace: Namespace = { views: new Map(), database: DEFAULT_DATABASE }

  constructor(readonly warehouse: Warehouse) {}

  get namespace(): Namespace {
    return this.#namespace
  }

  temporaryView(name: readonly string[], namespace = this.#namespace): View | undefined {
    return namespace.views.get(viewKey(name))
  }

  /** The namespace that there would be with this view, or without the one of this name. */
  withView(name: readonly string[], view: View | undefined): Namespace {
    const views = new Map(this.#namespace.views)
    if (view) views.set(viewKey(name), view)
    else views.delete(viewKey(name))
    return { ...this.#namespace, views }
  }

  setView(name: readonly string[], view: View | undefined): void {
    this.#namespace = this.withView(name, view)
  }

  requireDatabase(written: string): string {
    const database = written.toLowerCase()
    if (this.warehouse.databases().includes(database)) return database
    return fail('SCHEMA_NOT_FOUND', `There is no database \`${written}\`. Make it with CREATE DATABASE.`)
  }

  use(database: string): void {
    this.#namespace = { ...this.#namespace, database: this.requireDatabase(database) }
  }

  tableName(written: readonly string[], namespace = this.#namespace): TableName {
    const parts = written.map((part) => part.toLowerCase())
    if (parts.length > 3 || (parts.length === 3 && parts[0] !== 'spark_catalog')) {
      fail('REQUIRES_SINGLE_PART_NAMESPACE', `\`${written.join('.')}\` has too many parts. Write database.table.`)
    }
    return { database: parts.at(-2) ?? namespace.database, name: parts.at(-1)! }
  }

  findTable(name: readonly string[], namespace = this.#namespace): Stored | undefined {
    return this.warehouse.find(this.tableName(name, namespace))
  }

  list(database: string): Listed[] {
    const saved = database === GLOBAL_VIEWS ? [] : this.warehouse.list(database)
    const temporary = [...this.#namespace.views].flatMap(([key, { name }]): Listed[] => {
      const isGlobal = JSON.parse(key).length > 1
      return isGlobal && database !== GLOBAL_VIEWS
        ? []
        : [{ name: name.toLowerCase(), database: isGlobal ? GLOBAL_VIEWS : '', kind: 'temporary' }]
    })
    return [...saved, ...temporary.sort((a, b) => a.name.localeCompare(b.name))]
  }
}
