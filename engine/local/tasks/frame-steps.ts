import { type Batch, batchesOf, type Column, nulls, packBatch, pickRows, rowsOf, sliceBatch } from '../../plan/batch'
import { fromPublic, fromPublicRow, toPublic, toPublicRow } from '../../plan/convert-values'
import { XorShiftRandom } from '../../plan/random'
import type { RowShape } from '../../plan/relation'
import type { Cell } from '../../plan/row'
import type { Attribute, PartitionValue, UdfCall } from '../../plan/typed'
import type { Field } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { TaskContext } from './context'
import { throughPython, withPythonColumn } from './python-steps'
import { bucketOf } from './shuffle-write'
import { iterate, ofItems, type Stream, withStep } from './stream'
import type { FrameStep } from './task'

function readerOf(fields: readonly Field[], shape: RowShape, zone: string): (row: Value[]) => Cell {
  if (shape === 'row') return toPublicRow(fields, zone)
  const read = toPublic(fields[0].type, zone)
  return (row) => read(row[0])
}

function* limited(batches: Iterable<Batch>, count: number): Generator<Batch> {
  if (count === 0) return
  for (const batch of batches) {
    yield sliceBatch(batch, 0, count)
    if ((count -= batch.length) <= 0) return
  }
}

export function udfColumn(call: UdfCall, columns: readonly number[], context: TaskContext): (batch: Batch) => Column {
  const fn = context.closure(call.closure)
  const places = call.args.map((argument) => columns.indexOf((argument as Attribute).id))
  const readers = call.args.map(({ type }) => toPublic(type, context.zone))
  const write = fromPublic(call.type, context.zone, `the result of ${call.name}`)
  return (batch) => {
    const inputs = places.map((place) => batch.columns[place])
    const results = nulls(batch.length)
    if (inputs.length === 1) {
      const [[input], [read]] = [inputs, readers]
      for (let row = 0; row < batch.length; row++) results[row] = write(fn(read(input[row])))
    } else {
      for (let row = 0; row < batch.length; row++)
        results[row] = write(fn(...readers.map((read, i) => read(inputs[i][row]))))
    }
    return results
  }
}

const ALPHANUMERIC = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'

function partitionColumn({ name, seed, length = 0 }: PartitionValue, partition: number): (batch: Batch) => Column {
  const random = new XorShiftRandom(seed + BigInt(partition))
  let nextId = BigInt(partition) << 33n
  const next: () => Value = {
    rand: () => random.nextDouble(),
    randn: () => random.nextGaussian(),
    randstr: () =>
      Array.from({ length }, () => ALPHANUMERIC[Math.abs(random.nextInt() % ALPHANUMERIC.length)]).join(''),
    spark_partition_id: () => partition,
    monotonically_increasing_id: () => nextId++,
  }[name]
  return (batch) => Array.from({ length: batch.length }, next)
}

function dealer(count: number, hashColumn: number | undefined, partition: number): (batch: Batch) => [number, Batch][] {
  let turn = new XorShiftRandom(BigInt(partition)).nextInt(count)
  return (batch) => {
    const hands = new Map<number, number[]>()
    for (let row = 0; row < batch.length; row++) {
      turn = bucketOf(hashColumn === undefined ? turn + 1 : (batch.columns[hashColumn][row] as number), count)
      if (!hands.get(turn)?.push(row)) hands.set(turn, [row])
    }
    return [...hands].map(([target, rows]) => [target, pickRows(batch, rows)])
  }
}

const isPython = (call: UdfCall | PartitionValue): call is UdfCall => call.kind === 'udf' && !!call.closure.python

/** A Python function may read ahead of its results, so each column is added by a step of its own. */
function evaluateInTurn(
  input: Stream,
  step: FrameStep & { op: 'evaluate' },
  partition: number,
  context: TaskContext,
): Stream {
  return step.items.reduce(
    (stream, item) =>
      isPython(item.expression)
        ? ofItems(withPythonColumn(item.expression, step.columns, iterate(stream, context), partition, context))
        : applyFrameStep(stream, { ...step, items: [item] }, partition, context),
    input,
  )
}

export function applyFrameStep(input: Stream, step: FrameStep, partition: number, context: TaskContext): Stream {
  const map = (run: (element: Cell) => unknown, from = input): Stream => withStep(from, { shape: 'map', run })
  switch (step.op) {
    case 'toRows':
      return withStep(input, { shape: 'flatMap', run: rowsOf })
    case 'toBatches':
      return map(
        (batch) => packBatch(batch, step.types),
        ofItems(batchesOf(iterate(input, context), step.types.length)),
      )
    case 'select':
      return map(({ length, columns }: Batch) => ({ length, columns: step.places.map((place) => columns[place]) }))
    case 'limitBatches':
      return ofItems(limited(iterate(input, context), step.count))
    case 'toPublic':
      return map(readerOf(step.fields, step.shape, context.zone))
    case 'fromPublic':
      return map(fromPublicRow(step.fields, context.zone))
    case 'filterRows': {
      const [read, keep] = [readerOf(step.fields, step.shape, context.zone), context.closure(step.fn)]
      return withStep(input, { shape: 'filter', run: (row) => keep(read(row)) })
    }
    case 'mapInPython':
      return ofItems(throughPython(step.call, iterate(input, context), partition, context))
    case 'evaluate': {
      if (step.items.some(({ expression }) => isPython(expression)))
        return evaluateInTurn(input, step, partition, context)
      const types = step.items.map(({ attribute }) => attribute.type)
      const makers = step.items.map(({ expression }) =>
        expression.kind === 'udf'
          ? udfColumn(expression, step.columns, context)
          : partitionColumn(expression, partition),
      )
      return map((batch: Batch) => {
        const added = packBatch({ length: batch.length, columns: makers.map((make) => make(batch)) }, types)
        return { length: batch.length, columns: [...batch.columns, ...added.columns] }
      })
    }
    case 'deal':
      return withStep(input, { shape: 'flatMap', run: dealer(step.count, step.hashColumn, partition) })
  }
}
