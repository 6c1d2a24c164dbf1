import { isVolatile } from '../../functions/bind'
import { isPartitioned, outputOf, type Plan } from '../../plan/plan'
import { expressionsOf, someNode } from '../../plan/plan-walk'
import type { Relation } from '../../plan/relation'
import { raw, sql, type Sql } from '../../plan/sql-text'
import { findPart } from '../../plan/typed'
import { BIGINT } from '../../plan/types'
import { columnName } from '../duckdb/database'
import { HeldTable } from '../duckdb/held-table'
import { Resources } from '../jobs/resources'
import type { Executor } from '../physical/executor'
import { heldLeaf } from '../physical/physical-plan'

export interface KeptResult {
  readonly id: number
  readonly count: number
  /** The result's columns, and then the row's number from 0. */
  readonly relation: Relation
}

/**
 * Whether running the plan again could give other rows, would run the user's closures again,
 * or would repeat an aggregation whose result is likely far smaller than its input.
 */
export function isWorthKeeping(optimized: Plan): boolean {
  return someNode(
    optimized,
    (node) =>
      isPartitioned(node) ||
      ['rdd', 'limit', 'offset', 'tail', 'aggregate'].includes(node.kind) ||
      expressionsOf(node).some((expression) => findPart(expression, isVolatile)),
  )
}

/** Results that a table in the page is paging through. DuckDB holds them, and spills them when memory is short. */
export class KeptResults {
  private readonly tables = new Map<number, { table: HeldTable; resources: Resources }>()

  constructor(private readonly executor: Executor) {}

  async keep(analyzed: Plan, numberColumn: string): Promise<KeptResult> {
    const resources = new Resources()
    try {
      const table = await this.inOrder(analyzed, resources)
      const { handle } = heldLeaf([])
      this.tables.set(handle, { table, resources })
      const fields = [...outputOf(analyzed), { name: numberColumn, type: BIGINT, nullable: false }]
      const relation: Relation = {
        kind: 'kept',
        handle,
        fields: fields.map(({ name, type, nullable }) => ({ name, type, nullable })),
      }
      return { id: handle, count: table.rows, relation }
    } catch (error) {
      resources.release()
      throw error
    }
  }

  /** DuckDB's own row id is the number, so that a range of rows is found with no scan. */
  select(handle: number): Sql | undefined {
    const table = this.tables.get(handle)?.table
    return (
      table && sql`SELECT ${[...table.types.map((_, place) => columnName(place)), raw('rowid')]} FROM ${table.table}`
    )
  }

  drop(id: number): void {
    this.tables.get(id)?.resources.release()
    this.tables.delete(id)
  }

  private inOrder(analyzed: Plan, resources: Resources): Promise<HeldTable> {
    const { executor } = this
    const { database } = executor.runtime
    return Resources.during(async (passing) => {
      const written = await executor.materialize(executor.prepare(analyzed), passing)
      if (written.partitions <= 1) return written.retain(resources)
      const table = new HeldTable(database, written.types).retain(resources)
      await database.run(table.fillWith({ sql: written.select(true), types: written.types }))
      table.rows = written.rows
      return table
    })
  }
}
