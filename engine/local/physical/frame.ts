import type { DataType } from '../../plan/types'
import { type Dataset, indexes, narrow, sliceStart } from '../datasets/dataset'
import { PIECES } from '../datasets/leaves'
import type { Query } from '../duckdb/database'
import type { HeldTable } from '../duckdb/held-table'
import type { Resources } from '../jobs/resources'
import { NO_NEEDS } from '../jobs/stage'
import type { Runtime } from '../runtime'
import type { Sql } from '../../plan/sql-text'

/** A part of a DataFrame that DuckDB reads. */
export interface Slice {
  readonly weight: number
  readonly select: Sql
}

export interface Slicing {
  readonly partitions: readonly Slice[]
  /** Finer parts, for an estimate. */
  pieces?(): readonly Slice[]
}

/** A DataFrame's partitions, whose elements are batches or rows. */
export interface Frame {
  readonly dataset: Dataset
  readonly form: 'batches' | 'rows'
  readonly types: readonly DataType[]
  /** Set when DuckDB can read each partition, so that a query over it needs no rows from the task. */
  readonly slicing?: Slicing
}

export const asRows = ({ dataset, form }: Frame): Dataset =>
  form === 'rows' ? dataset : narrow(dataset, { op: 'toRows' })

export function asBatches({ dataset, form, types }: Frame): Dataset {
  return form === 'batches' ? dataset : narrow(dataset, { op: 'toBatches', types })
}

/** Partitions whose tasks ask the engine for the rows of a query over their slice. */
export function queried(
  slicing: Slicing,
  queryOf: (select: Sql) => Query,
  { scheduler }: Runtime,
  resources: Resources,
): Dataset {
  const recipes = (slices: readonly Slice[]) => {
    const service = scheduler.services.register({ query: (place) => queryOf(slices[place].select) }, resources)
    return (partition: number) => ({ kind: 'query', service, partition }) as const
  }
  const pieces = () => {
    const slices = slicing.pieces?.() ?? slicing.partitions
    const recipe = recipes(slices)
    return slices.map(({ weight }, i) => ({ partition: i, weight, recipe: () => recipe(i) }))
  }
  const { partitions } = slicing
  return {
    count: partitions.length,
    needs: NO_NEEDS,
    recipe: recipes(partitions),
    weight: (i) => partitions[i].weight,
    pieces,
  }
}

export function slicedFrame(
  slicing: Slicing,
  types: readonly DataType[],
  runtime: Runtime,
  resources: Resources,
): Frame {
  return { dataset: queried(slicing, (sql) => ({ sql, types }), runtime, resources), form: 'batches', types, slicing }
}

/** A query for each piece costs about a millisecond, so pieces are not made smaller than this. */
const SMALLEST_PIECE = 1000
const LARGEST_PIECE = 2_000_000

/** Cuts numbered rows by Spark's rule. */
export function sliceEvenly(rows: number, count: number, select: (from: number, to: number) => Sql): Slicing {
  const cut = (slices: number): Slice[] =>
    indexes(slices).map((i) => {
      const [from, to] = [sliceStart(rows, slices, i), sliceStart(rows, slices, i + 1)]
      return { weight: to - from, select: select(from, to) }
    })
  const pieces = Math.min(
    20_000,
    Math.max(Math.ceil(rows / LARGEST_PIECE), Math.min(PIECES, Math.ceil(rows / SMALLEST_PIECE))),
  )
  return { partitions: cut(count), pieces: () => cut(pieces) }
}

/** The partitions that the table was written in, or else `count` equal ones. */
export function sliceTable(table: HeldTable, count: number): Slicing {
  if (table.partitions === 0) return sliceEvenly(table.rows, count, (from, to) => table.selectRows(from, to))
  return { partitions: indexes(table.partitions).map((i) => ({ weight: 1, select: table.selectPartition(i) })) }
}
