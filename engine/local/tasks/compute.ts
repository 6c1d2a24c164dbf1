import { type Batch, BATCH_ROWS } from '../../plan/batch'
import { fail } from '../../plan/errors'
import { namingFile } from '../../sources/file-errors'
import { readLines, readWholeText } from '../../sources/text/lines'
import { readSplits } from '../../sources/scan'
import { packStrings, unpackStrings } from '../serial/packed-text'
import { readBlocks } from './blocks'
import type { TaskContext } from './context'
import { applyStep, later } from './narrow-steps'
import { mergeByKey, sortByKey } from './shuffle-read'
import { storePartition } from './store-partition'
import { chunksOf, iterate, ofChunks, ofItems, type Stream } from './stream'
import type { Recipe } from './task'

/** The most rows that a task hands to one query. The first query gets one batch, in case a limit needs no more. */
const LARGEST_QUERY_INPUT = 64 * BATCH_ROWS

export function compute(recipe: Recipe, context: TaskContext): Stream {
  const inputs = recipe.inputs ?? []
  const input = (place = 0): Stream => compute(inputs[place], context)
  const warn = (message: string, topic?: string): void => context.engine.notify('warn', message, topic)
  switch (recipe.kind) {
    case 'blocks':
      return ofChunks(readBlocks(recipe.blocks))
    case 'kept':
      return ofChunks(context.kept.get(recipe.key)!)
    case 'feed':
      return ofChunks(context.feed!(recipe))
    case 'cache':
      return ofChunks(storePartition(chunksOf(input(), context), recipe.key, recipe.level, context))
    case 'range':
      return { origin: recipe, steps: [] }
    case 'rangeBatches':
      return ofItems(rangeBatches(recipe.start, recipe.count, recipe.step))
    case 'lines':
      return ofChunks(flattened(recipe.splits, (split) => readLines(split, { warn })))
    case 'wholeFiles':
      return ofItems(flattened(recipe.splits, (split) => [[split.path, readWholeText(split, { warn })]]))
    case 'scan':
      return ofChunks(singly(readSplits(context.formats.get(recipe.source.format)!, recipe, warn)))
    case 'survey':
      return ofItems(
        later(() =>
          namingFile(recipe.split.path, () => [
            context.formats.get(recipe.format)!.survey!(recipe.split, recipe.request),
          ]),
        ),
      )
    case 'query':
      return ofChunks(queryBatches(recipe, inputs.length > 0 ? iterate<Batch>(input(), context) : undefined, context))
    case 'narrow':
      return applyStep(input(), recipe.step, recipe.partition, context)
    case 'concat':
      return inputs.length === 1
        ? input()
        : ofItems(flattened(inputs, (part) => iterate(compute(part, context), context)))
    case 'zip':
      return ofItems(zipped(iterate(input(0), context), iterate(input(1), context)))
    case 'cartesian': {
      let right: unknown[] | undefined
      const pairsOf = (a: unknown): unknown[] => (right ??= [...iterate(input(1), context)]).map((b) => [a, b])
      return ofChunks(flattened(iterate(input(0), context), (a) => [pairsOf(a)]))
    }
    case 'merge':
      return ofItems(
        mergeByKey(
          inputs.map((_, place) => input(place)),
          recipe.merge,
          recipe.combined,
          context,
        ),
      )
    case 'sort':
      return ofItems(sortByKey(input(), recipe.ascending, context))
  }
}

function* flattened<A, B>(items: Iterable<A>, expand: (item: A) => Iterable<B>): Generator<B> {
  for (const item of items) yield* expand(item)
}

/** A chunk for each batch, so that a cancel is noticed after each. */
const singly = (batches: Iterable<Batch>): Iterable<Batch[]> => flattened(batches, (batch) => [[batch]])

function* rangeBatches(start: bigint, count: number, step: bigint): Generator<Batch> {
  for (let done = 0; done < count; done += BATCH_ROWS) {
    const ids = new BigInt64Array(Math.min(BATCH_ROWS, count - done))
    ids[0] = start + BigInt(done) * step
    for (let i = 1; i < ids.length; i++) ids[i] = BigInt.asIntN(64, ids[i - 1] + step)
    yield { length: ids.length, columns: [ids] }
  }
}

function* zipped(left: Iterator<unknown>, right: Iterator<unknown>): Generator<unknown> {
  for (;;) {
    const [a, b] = [left.next(), right.next()]
    if (a.done && b.done) return
    if (a.done || b.done)
      fail('UNEQUAL_PARTITIONS', 'Can only zip RDDs with same number of elements in each partition.')
    yield [a.value, b.value]
  }
}

function* queryBatches(
  recipe: Recipe & { kind: 'query' },
  input: Iterable<Batch> | undefined,
  { engine }: TaskContext,
): Generator<Batch[]> {
  function* run(batches?: Batch[]): Generator<Batch[]> {
    const cursor = engine.callAndWait('openQuery', recipe.service, recipe.partition, batches?.map(packStrings))
    for (let fetched; (fetched = engine.callAndWait('fetch', cursor)).length > 0;) yield fetched.map(unpackStrings)
  }
  if (!input) return yield* run()
  // Reading ahead in a file costs less than a query for each batch, and runs none of the user's code.
  const first = recipe.whole ? Infinity : recipe.inputs![0].kind === 'scan' ? 8 * BATCH_ROWS : 1
  let [gathered, rows, wanted] = [[] as Batch[], 0, first]
  for (const batch of input) {
    gathered.push(batch)
    if ((rows += batch.length) < wanted) continue
    yield* run(gathered)
    ;[gathered, rows, wanted] = [[], 0, Math.min(LARGEST_QUERY_INPUT, rows * 4)]
  }
  if (rows > 0) yield* run(gathered)
}
