import type { Slices } from '../../plan/rdd'
import type { Split } from '../../sources/format'
import { pieceBytes } from '../../sources/splits'
import { NO_NEEDS, needsOf } from '../jobs/stage'
import type { Block, Recipe } from '../tasks/task'
import { type Dataset, indexes, type Piece, sliceStart } from './dataset'

/** About how many pieces an estimate wants: enough for an interval early on, and few enough to cost little. */
export const PIECES = 256
const LARGEST_RANGE_PIECE = 1_000_000

/** A dataset of `length` numbered rows, of which `recipe` computes any run. */
export function sliced(length: number, count: number, recipe: (from: number, to: number) => Recipe): Dataset {
  const startOf = (i: number): number => sliceStart(length, count, i)
  const pieceLength = Math.max(Math.ceil(length / 20_000), Math.min(LARGEST_RANGE_PIECE, Math.ceil(length / PIECES)))
  const piecesOf = (partition: number): Piece[] => {
    const [start, size] = [startOf(partition), startOf(partition + 1) - startOf(partition)]
    const cuts = size && Math.ceil(size / pieceLength)
    return indexes(cuts).map((i) => {
      const [from, to] = [start + sliceStart(size, cuts, i), start + sliceStart(size, cuts, i + 1)]
      return { partition, weight: to - from, recipe: () => recipe(from, to) }
    })
  }
  return {
    count,
    needs: NO_NEEDS,
    recipe: (i) => recipe(startOf(i), startOf(i + 1)),
    weight: (i) => startOf(i + 1) - startOf(i),
    pieces: () => indexes(count).flatMap(piecesOf),
  }
}

const ownBlock = (bytes: Uint8Array): Block => ({ store: bytes, offset: 0, length: bytes.length })

export function parallelized({ blocks, classes }: Slices, blockOf = ownBlock): Dataset {
  const recipeOf = (some: Slices['blocks'][number]): Recipe => ({
    kind: 'blocks',
    blocks: some.map(({ bytes }) => blockOf(bytes)),
  })
  return {
    count: blocks.length,
    needs: needsOf([], { fn: classes }),
    recipe: (i) => recipeOf(blocks[i]),
    weight: (i) => blocks[i].reduce((sum, { count }) => sum + count, 0),
    pieces: () =>
      blocks.flatMap((slice, partition) =>
        slice.map((block) => ({ partition, weight: block.count, recipe: () => recipeOf([block]) })),
      ),
  }
}

export function ofSplits(
  partitions: readonly Split[][],
  recipe: (splits: Split[]) => Recipe,
  canCut: (split: Split) => boolean,
): Dataset {
  const sizeOf = (splits: readonly Split[]): number => splits.reduce((sum, { start, end }) => sum + end - start, 0)
  const most = pieceBytes(sizeOf(partitions.flat()), PIECES)
  const piecesOf = (split: Split, partition: number): Piece[] => {
    if (!canCut(split)) return [{ partition, weight: sizeOf([split]), recipe: () => recipe([split]) }]
    return indexes(Math.ceil(sizeOf([split]) / most)).map((i) => {
      const start = split.start + i * most
      const end = Math.min(split.end, start + most)
      return { partition, weight: end - start, recipe: () => recipe([{ ...split, start, end }]) }
    })
  }
  return {
    count: partitions.length,
    needs: NO_NEEDS,
    recipe: (i) => recipe(partitions[i]),
    weight: (i) => sizeOf(partitions[i]),
    pieces: () => partitions.flatMap((splits, partition) => splits.flatMap((split) => piecesOf(split, partition))),
  }
}
