/** Steps whose function is Python's. The engine thread has the Python processes, and lends one to a task. */
import type { Batch, Column } from '../../plan/batch'
import type { PythonFunction } from '../../plan/closure'
import { fail } from '../../plan/errors'
import type { Attribute, UdfCall } from '../../plan/typed'
import { type Field, field } from '../../plan/types'
import type { Value } from '../../plan/value'
import type { TaskContext } from './context'

/** A function from batches to batches. */
export interface PythonCall {
  readonly python: PythonFunction
  readonly input: readonly Field[]
  readonly output: readonly Field[]
}

/**
 * A task opens a cursor for each call, and asks for its next batch. The function may first ask for input, which may
 * be the output of another cursor: requests then nest, and the innermost is answered first.
 */
export type PythonRequest =
  | {
      readonly kind: 'open'
      readonly cursor: number
      readonly call: PythonCall
      readonly partition: number
      readonly zone: string
    }
  | { readonly kind: 'next'; readonly cursor: number }
  /** No batch means the end of the input. */
  | { readonly kind: 'input'; readonly cursor: number; readonly batch?: Batch }

export type PythonReply = Batch | 'needsInput' | 'done'

export interface PythonLease {
  ask(request: PythonRequest): Promise<PythonReply>
  release(): void
}

export type LeasePython = (signal: AbortSignal, print: (text: string) => Promise<void>) => PythonLease

let lastCursor = 0

function nextOf(batches: Iterator<Batch>): Batch | undefined {
  for (let next; !(next = batches.next()).done;) if (next.value.length > 0) return next.value
  return undefined
}

export function* throughPython(
  call: PythonCall,
  input: Iterator<Batch>,
  partition: number,
  { engine, zone }: TaskContext,
): Generator<Batch> {
  const cursor = ++lastCursor
  let reply = engine.callAndWait('python', { kind: 'open', cursor, call, partition, zone })
  while (reply !== 'done') {
    if (reply !== 'needsInput' && reply.length > 0) yield reply
    const request: PythonRequest =
      reply === 'needsInput' ? { kind: 'input', cursor, batch: nextOf(input) } : { kind: 'next', cursor }
    reply = engine.callAndWait('python', request)
  }
}

/** The input with one more column. `columns` are the attribute ids of the input. */
export function* withPythonColumn(
  { name, closure, args, type }: UdfCall,
  columns: readonly number[],
  input: Iterable<Batch>,
  partition: number,
  context: TaskContext,
): Generator<Batch> {
  const places = args.map((argument) => columns.indexOf((argument as Attribute).id))
  const waiting: Batch[] = []
  const fed = (function* (): Generator<Batch> {
    for (const batch of input) {
      if (batch.length === 0) continue
      waiting.push(batch)
      yield { length: batch.length, columns: places.map((place) => batch.columns[place]) }
    }
  })()
  const call = {
    python: closure.python!,
    input: args.map((one, i) => field(`_${i}`, one.type)),
    output: [field(name, type)],
  }
  let results: Column = []
  for (const {
    columns: [column],
  } of throughPython(call, fed, partition, context)) {
    results = results.length === 0 ? column : [...Array.from(results), ...Array.from(column)]
    while (waiting.length > 0 && waiting[0].length <= results.length) {
      const { length, columns } = waiting.shift()!
      yield { length, columns: [...columns, (results as Value[]).slice(0, length)] }
      results = (results as Value[]).slice(length)
    }
  }
  if (results.length > 0 || waiting.length > 0 || !fed.next().done)
    fail(
      'PYTHON_EXCEPTION',
      `[RESULT_LENGTH_MISMATCH_FOR_SCALAR_ITER_PANDAS_UDF] ${name} must give one value for each row.`,
    )
}
