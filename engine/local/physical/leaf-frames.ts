import { batchesOf } from '../../plan/batch'
import type { PlanOf } from '../../plan/plan'
import { sql } from '../../plan/sql-text'
import type { DataType } from '../../plan/types'
import type { Value } from '../../plan/value'
import { sliced } from '../datasets/leaves'
import { encode } from '../serial/encoder'
import { typesOf } from './compile'
import { type Frame, sliceEvenly } from './frame'

export function localFrame(
  rows: readonly (readonly Value[])[],
  types: readonly DataType[],
  parallelism: number,
): Frame {
  const dataset = sliced(rows.length, Math.min(rows.length, parallelism), (from, to) => {
    const store = encode(batchesOf(rows.slice(from, to), types.length))
    return { kind: 'blocks', blocks: [{ store, offset: 0, length: store.length }] }
  })
  return { dataset, form: 'batches', types }
}

export function rangeFrame({ start, end, step, partitions, output }: PlanOf<'range'>, parallelism: number): Frame {
  const length = Math.max(0, Number((end - start + step + (step > 0n ? -1n : 1n)) / step))
  const count = length === 0 ? 0 : (partitions ?? parallelism)
  const at = (index: number): bigint => (index < length ? start + BigInt(index) * step : end)
  return {
    dataset: sliced(length, count, (from, to) => ({ kind: 'rangeBatches', start: at(from), count: to - from, step })),
    form: 'batches',
    types: typesOf(output),
    slicing: sliceEvenly(length, count, (from, to) => sql`SELECT * FROM range(${at(from)}, ${at(to)}, ${step})`),
  }
}
