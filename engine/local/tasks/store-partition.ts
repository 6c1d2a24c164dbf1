import { StorageLevel } from '../../plan/storage-level'
import { scratchFile } from '../scratch'
import { meanSize } from '../serial/size'
import { BlockWriter, readBlocks, sizeOfBlocks, writeBlocks } from './blocks'
import type { TaskContext } from './context'

type Chunks = Generator<unknown[]>

function* concatenated(first: Iterable<unknown[]>, rest: Chunks): Chunks {
  yield* first
  yield* rest
}

/** Computes a partition and offers it to the cache. It gives the elements whether or not there was room. */
export function* storePartition(chunks: Chunks, key: string, levelName: string, context: TaskContext): Chunks {
  const level = StorageLevel.fromString(levelName)
  const { engine, storageBytes } = context
  let computed: () => Iterable<unknown[]> = () => []

  if (level.useMemory) {
    const objects: unknown[][] = []
    const writer = new BlockWriter(1, '', Infinity)
    let bytes = 0
    // It stops at the budget, so that a partition that can never fit does not fill the heap first.
    for (let next; bytes <= storageBytes && !(next = chunks.next()).done;) {
      if (level.deserialized) {
        objects.push(next.value)
        bytes += Math.ceil(next.value.length * meanSize(next.value))
      } else {
        for (const element of next.value) writer.add(0, element)
        bytes = writer.size
      }
    }
    const blocks = level.deserialized ? undefined : writer.finish()[0]
    computed = () => (blocks ? readBlocks(blocks) : objects)
    if (
      bytes <= storageBytes &&
      engine.callAndWait('cacheInMemory', key, blocks ? sizeOfBlocks(blocks) : bytes, blocks)
    ) {
      if (!blocks) context.keep(key, objects)
      return yield* computed()
    }
  }
  if (!level.useDisk) return yield* concatenated(computed(), chunks)
  const blocks = writeBlocks(concatenated(computed(), chunks), scratchFile(context.scratchFolder, 'cache'))
  // They are read first, since the engine may remove the file as soon as it knows of it.
  try {
    yield* readBlocks(blocks)
  } finally {
    engine.callAndWait('cacheOnDisk', key, blocks)
  }
}
