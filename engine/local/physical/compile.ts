import { batchesOf } from '../../plan/batch'
import { type InputPlan, outputOf, type Plan } from '../../plan/plan'
import { raw, type Sql } from '../../plan/sql-text'
import type { DataType, Field } from '../../plan/types'
import { compileQuery } from '../compiler'
import type { Query } from '../duckdb/database'
import { Feed } from '../duckdb/feeds'
import type { PackedBatch } from '../serial/packed-text'

export const typesOf = (fields: readonly Field[]): DataType[] => fields.map(({ type }) => type)

/** Gives the SQL that reads batches from JavaScript. */
export type MakeFeed = (types: readonly DataType[], open: () => Iterable<PackedBatch>, expectedRows: number) => Sql
/** Gives the SQL for one input of a query. */
export type Input = (feed: MakeFeed) => Sql

/** The query for a plan whose leaves are local rows, or `held` ones that `inputOf` knows. */
export function compile(
  plan: Plan,
  { ansi, zone }: { ansi: boolean; zone: string },
  inputOf: (handle: number) => Input,
  narrowUnder?: Plan,
): Query & { isNarrowed: boolean } {
  const feeds: Feed[] = []
  const feed: MakeFeed = (...parts) => feeds[feeds.push(new Feed(...parts)) - 1].select
  const input = (leaf: InputPlan): Sql => {
    if (leaf.kind === 'held') return inputOf(leaf.handle)(feed)
    if (leaf.kind !== 'local') throw new Error(`A ${leaf.kind} leaf was left in a plan for DuckDB.`)
    return feed(typesOf(leaf.output), () => batchesOf(leaf.rows, leaf.output.length), leaf.rows.length)
  }
  const { sql, functions, isNarrowed } = compileQuery(plan, { ansi, zone, input, narrowUnder })
  return { sql: raw(sql), functions, feeds, isNarrowed, types: typesOf(outputOf(plan)) }
}
