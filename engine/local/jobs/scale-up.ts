import { indexes } from '../datasets/dataset'
import type { RunSettings } from '../settings'

/**
 * Spark's way to take `wanted` rows: scan one partition, then more and more, with a job for each round.
 * `scan` gets the partitions and the number of rows still missing, and gives how many it found.
 */
export async function scaleUp(
  api: 'sql' | 'rdd',
  { wanted, count, settings }: { wanted: number; count: number; settings: RunSettings },
  scan: (partitions: number[], missing: number) => Promise<number>,
): Promise<void> {
  const factor = Math.max(2, settings.count(`spark.${api}.limit.scaleUpFactor`) ?? 4)
  let size = settings.count(`spark.${api}.limit.initialNumPartitions`) ?? 1
  for (let scanned = 0, found = 0; found < wanted && scanned < count;) {
    const partitions = indexes(Math.min(size, count - scanned)).map((i) => scanned + i)
    found += await scan(partitions, wanted - found)
    scanned += partitions.length
    size = Math.min(scanned * factor, Math.ceil((1.5 * (wanted - found) * scanned) / found))
  }
}
