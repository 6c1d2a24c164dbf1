// A task's `feed` recipes, read from the rows that Spark gives it.
import fs from 'node:fs'
import { decode } from '../../local/serial/decoder'
import { readBlocks } from '../../local/tasks/blocks'
import type { TaskContext } from '../../local/tasks/context'
import type { Block } from '../../local/tasks/task'
import type { Batch } from '../../plan/batch'
import { field, type Field, INT } from '../../plan/types'
import { fromArrow } from '../protocol/from-arrow'
import { BlockJoiner } from './block-rows'
import { BLOCK_FIELDS, type Input, ROUTED_FIELDS } from './work'

function* batchesIn(streams: Iterable<Uint8Array>, fields: readonly Field[]): Generator<Batch> {
  for (const stream of streams) yield* fromArrow(stream, fields)
}

/** A recipe may read its feeds in any order, side by side, or twice, so they all go to a file first. */
function spool(streams: Iterable<Uint8Array>, file: string): Map<string, Block[]> {
  const spooled = new Map<string, Block[]>()
  const [joiner, descriptor] = [new BlockJoiner(), fs.openSync(file, 'w')]
  let offset = 0
  for (const { length, columns } of batchesIn(streams, ROUTED_FIELDS)) {
    for (let row = 0; row < length; row++) {
      const bytes = joiner.add(columns[2][row])
      if (!bytes) continue
      fs.writeFileSync(descriptor, bytes)
      const [key, block] = [`${columns[1][row]}:${columns[0][row]}`, { store: file, offset, length: bytes.length }]
      if (!spooled.get(key)?.push(block)) spooled.set(key, [block])
      offset += bytes.length
    }
  }
  fs.closeSync(descriptor)
  return spooled
}

export function feedReader(input: Input, streams: Iterable<Uint8Array>, context: TaskContext): TaskContext['feed'] {
  switch (input.kind) {
    case 'rows':
      return function* () {
        for (const { length, columns } of batchesIn(streams, [field('task', INT), ...input.fields]))
          yield [{ length, columns: columns.slice(1) }]
      }
    case 'blocks':
      return function* () {
        const joiner = new BlockJoiner()
        for (const { columns } of batchesIn(streams, BLOCK_FIELDS)) {
          for (const row of Array.from(columns[2])) {
            const block = joiner.add(row)
            if (block) yield decode(block)
          }
        }
      }
    case 'routed': {
      const spooled = spool(streams, context.temporaryFile())
      return ({ feed, partition }) => readBlocks(spooled.get(`${feed}:${partition}`) ?? [])
    }
  }
}
