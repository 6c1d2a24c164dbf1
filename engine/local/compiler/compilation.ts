import { createHash } from 'node:crypto'
import type { Dialect, Host, SqlTools } from '../../functions/core/entry'
import { placed, type Position } from '../../plan/errors'
import type { InputPlan, Plan } from '../../plan/plan'
import { type HostFunction, raw, type Sql, sql } from '../../plan/sql-text'
import type { Attribute } from '../../plan/typed'
import { BOOLEAN } from '../../plan/types'
import type { Value } from '../../plan/value'
import { encodeError } from './errors'

export interface CompileOptions extends Dialect {
  /** A SELECT whose columns are the leaf's, by position. */
  readonly input: (leaf: InputPlan) => Sql
  /** The step under which decimals may be computed in 64 bits. */
  readonly narrowUnder?: Plan
}

export const columnSql = ({ id }: Attribute): Sql => sql`c${id}`

/** A piece of compiled SQL that DuckDB quotes, without what only the engine can read. */
export function withoutMachinery(text: string): string {
  return text.replace(/_js_[\da-f]{24}/g, '').replace(/"?error"?\('SPARK_ERROR<[\w-]+>'\)/g, 'fail()')
}

/** What is gathered while one query is compiled. */
export class Compilation {
  readonly functions = new Map<string, HostFunction>()
  /** Parts of the query that were given names, in an order in which each reads only those before it. */
  readonly commonTables: Sql[] = []
  /** The common table of each repeated step, by its fingerprint. */
  readonly shared = new Map<string, Sql>()
  /** Set while the part under `narrowUnder` is compiled. */
  mayNarrow = false
  isNarrowed = false
  #fallible = 0
  #names = 0

  constructor(
    readonly options: CompileOptions,
    /** The steps that are computed once for all that have the same fingerprint. */
    readonly repeated: ReadonlyMap<Plan, string>,
  ) {}

  fresh(prefix: string): Sql {
    return raw(prefix + ++this.#names)
  }

  /** The SQL that `compile` makes, and whether it can fail for some value. */
  watching(compile: () => Sql): readonly [Sql, boolean] {
    const before = this.#fallible
    return [compile(), this.#fallible > before]
  }

  #host({ key, args, returns, evaluate, takesNull, volatile }: Host, values: readonly Sql[], position?: Position): Sql {
    const { ansi, zone } = this.options
    const identity = JSON.stringify([key, args, returns, ansi, zone, position])
    const name = `${/[a-z]\w*/.exec(key)?.[0] ?? 'arithmetic'}_js_${createHash('sha256').update(identity).digest('hex').slice(0, 24)}`
    const call = evaluate as (...values: Value[]) => Value
    this.functions.set(name, {
      name,
      args: args.length > 0 ? args : [BOOLEAN],
      returns,
      volatile,
      evaluate(row) {
        if (!takesNull && row.includes(null)) return null
        try {
          return args.length > 0 ? call(...row) : call()
        } catch (error) {
          throw placed(error, position)
        }
      },
    })
    this.#fallible++
    return sql`${raw(name)}(${values.length > 0 ? values : [sql`true`]})`
  }

  tools(position?: Position): SqlTools {
    const { ansi, zone } = this.options
    return {
      ansi,
      zone,
      host: (host, values) => this.#host(host, values, position),
      fail: (errorClass, detail) => (this.#fallible++, sql`error(${encodeError({ errorClass, detail, position })})`),
      lambda: (body) => {
        const parameters = Array.from({ length: body.length }, () => this.fresh('v'))
        return sql`lambda ${parameters}: ${body(...parameters)}`
      },
    }
  }
}
