// How files are cut into partitions, by the rules of Spark and of Hadoop.
import type { DataFile } from '../plan/source'
import type { Split } from './format'

const HADOOP_BLOCK = 32 * 2 ** 20
const HADOOP_SLACK = 1.1
const PIECE_BYTES = { fewest: 4096, most: 256 * 1024 }
const MOST_PIECES = 20_000

export const whole = (file: DataFile): Split => ({ ...file, start: 0, end: file.size })
export const totalSize = (files: readonly DataFile[]): number => files.reduce((sum, { size }) => sum + size, 0)

function cutEvery(split: Split, bytes: number): Split[] {
  const pieces: Split[] = []
  for (let start = split.start; start < split.end; start += bytes)
    pieces.push({ ...split, start, end: Math.min(split.end, start + bytes) })
  return pieces
}

export interface SplitRules {
  readonly maxPartitionBytes: number
  readonly openCostInBytes: number
  readonly minPartitionNum: number
}

/** The partitions of a DataFrame's scan. */
export function packSplits(
  all: readonly DataFile[],
  rules: SplitRules,
  canSplit: (file: DataFile) => boolean,
): Split[][] {
  const { maxPartitionBytes, openCostInBytes, minPartitionNum } = rules
  const files = all.filter(({ size }) => size > 0)
  const total = totalSize(files) + files.length * openCostInBytes
  const most = Math.max(1, Math.min(maxPartitionBytes, Math.max(openCostInBytes, Math.floor(total / minPartitionNum))))
  const splits = files.flatMap((file) =>
    file.size > most && canSplit(file) ? cutEvery(whole(file), most) : [whole(file)],
  )
  const partitions: Split[][] = []
  let size = Infinity
  for (const split of splits.sort((a, b) => b.end - b.start - (a.end - a.start))) {
    const length = split.end - split.start
    if (size + length > most) {
      partitions.push([])
      size = 0
    }
    partitions.at(-1)!.push(split)
    size += length + openCostInBytes
  }
  return partitions
}

/** The partitions of `sc.textFile`. */
export function hadoopSplits(
  files: readonly DataFile[],
  minPartitions: number,
  canSplit: (file: DataFile) => boolean,
): Split[] {
  const bytes = Math.max(1, Math.min(Math.floor(totalSize(files) / minPartitions), HADOOP_BLOCK))
  return files.flatMap((file) => {
    const splits: Split[] = []
    let start = 0
    if (canSplit(file))
      for (; (file.size - start) / bytes > HADOOP_SLACK; start += bytes)
        splits.push({ ...file, start, end: start + bytes })
    return start < file.size ? [...splits, { ...file, start, end: file.size }] : splits
  })
}

/** The partitions of `sc.wholeTextFiles`. */
export function wholeFileGroups(files: readonly DataFile[], minPartitions: number): Split[][] {
  const most = Math.ceil(totalSize(files) / minPartitions)
  const groups: Split[][] = []
  let size = Infinity
  for (const file of files) {
    if (size >= most) {
      groups.push([])
      size = 0
    }
    groups.at(-1)!.push(whole(file))
    size += file.size
  }
  return groups
}

/** The size of a piece, for an estimate that wants about `count` pieces of `total` bytes. */
export function pieceBytes(total: number, count: number): number {
  return Math.ceil(Math.max(PIECE_BYTES.fewest, total / MOST_PIECES, Math.min(PIECE_BYTES.most, total / count)))
}
