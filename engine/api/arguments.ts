import { randomSeed } from '../plan/random'

export function requireWhole(name: string, value: number, least = -Infinity): number {
  if (Number.isSafeInteger(value) && value >= least) return value
  throw new RangeError(
    `${name} must be a whole number${least > -Infinity ? ` of at least ${least}` : ''}, not ${value}.`,
  )
}

const MOST_PARTITIONS = 100_000

export function requirePartitions<T extends number | undefined>(count: T): T {
  if (count === undefined || requireWhole('The number of partitions', count, 1) <= MOST_PARTITIONS) return count
  throw new RangeError(`The number of partitions can be at most ${MOST_PARTITIONS}, not ${count}.`)
}

export function seedOf(seed: number | bigint | undefined): bigint {
  return seed === undefined ? randomSeed() : typeof seed === 'bigint' ? seed : BigInt(requireWhole('A seed', seed))
}
