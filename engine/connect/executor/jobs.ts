// The two kinds of work on an executor. Both run the embedded engine's own steps.
import { encode } from '../../local/serial/encoder'
import { bytesOfBlock } from '../../local/tasks/blocks'
import { compute } from '../../local/tasks/compute'
import type { TaskContext, UserFunction } from '../../local/tasks/context'
import { udfColumn } from '../../local/tasks/frame-steps'
import { reach } from '../../local/tasks/goals'
import { chunksOf, drain } from '../../local/tasks/stream'
import type { Block } from '../../local/tasks/task'
import type { Batch, Column } from '../../plan/batch'
import type { Row } from '../../plan/row'
import type { Attribute } from '../../plan/typed'
import { field, type Field, structOf } from '../../plan/types'
import type { Value } from '../../plan/value'
import { fieldsOfArrow, fromArrow } from '../protocol/from-arrow'
import { toArrow } from '../protocol/to-arrow'
import { cutIntoRows } from './block-rows'
import { feedReader } from './inputs'
import { BLOCK_FIELDS, type PartitionJob, type ScalarJob } from './work'

/** A task's Arrow streams, in and out. */
export interface Traffic {
  readonly streams: Iterable<Uint8Array>
  emit(stream: Uint8Array): void
}

const ROWS_IN_BATCH = 1024

function emitBlocks(blocks: Iterable<readonly [number, Uint8Array]>, place: number, { emit }: Traffic): void {
  let origin = BigInt(place) << 32n
  // With this empty row, even a partition with no element tells its reader which one it is.
  const rows: Value[][] = [[place, origin, new Uint8Array()]]
  for (const [partition, block] of blocks) {
    for (const data of cutIntoRows(block)) rows.push([partition, ++origin, data])
    if (rows.length >= ROWS_IN_BATCH) emit(toArrow(BLOCK_FIELDS, rows.splice(0)))
  }
  emit(toArrow(BLOCK_FIELDS, rows))
}

export function runPartition(job: PartitionJob, number: number, given: TaskContext, traffic: Traffic): void {
  const { place, recipe, goal } = job.tasks.get(number)!
  const context = { ...given, feed: feedReader(job.input, traffic.streams, given) }
  const stream = compute(recipe, context)
  const { output } = job
  if (output.kind === 'rows') {
    const columns = output.fields.map((one, i) => ({ ...one, name: `c${i}` }))
    drain(stream, context, (batch: Batch) => traffic.emit(toArrow(columns, batch, context.zone)))
  } else if (output.kind === 'result') {
    traffic.emit(toArrow(BLOCK_FIELDS, [[place, 0n, encode([reach(goal!, stream, context)])]]))
  } else {
    const blocks = function* (): Generator<[number, Uint8Array]> {
      if (!goal) for (const chunk of chunksOf(stream, context)) yield [place, encode(chunk)]
      else
        for (const [partition, dealt] of (reach(goal, stream, context).output as Block[][]).entries())
          for (const block of dealt) yield [partition, bytesOfBlock(block)]
    }
    emitBlocks(blocks(), place, traffic)
  }
}

export function runScalar(job: ScalarJob, given: TaskContext, { streams, emit }: Traffic): void {
  const { name, closure, returns, takesNothing, row } = job
  const body = given.closure(closure)
  const fn: UserFunction = row ? (whole: Row) => Boolean(body(row.shape === 'row' ? whole : whole.get(0))) : body
  const context = { ...given, closure: () => fn as never }
  let fields: readonly Field[] | undefined
  let make: ((batch: Batch) => Column) | undefined
  for (const stream of streams) {
    // A function that SQL calls by name learns its arguments' types only here.
    fields ??= row ? [field('row', structOf(row.fields))] : fieldsOfArrow(stream)
    const args = takesNothing ? [] : fields.map((one, id): Attribute => ({ kind: 'attribute', id, ...one }))
    make ??= udfColumn({ kind: 'udf', name, closure, args, type: returns, nullable: true }, [...args.keys()], context)
    const [batch = { length: 0, columns: fields.map(() => []) }] = fromArrow(stream, fields)
    emit(toArrow([field('result', returns)], { length: batch.length, columns: [make(batch)] }, context.zone))
  }
}
