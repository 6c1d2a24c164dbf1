import fs from 'node:fs'
import type { CachedReport } from '../../plan/job'
import { StorageLevel } from '../../plan/storage-level'
import { TaskThread } from '../jobs/task-pool'
import { scratchFile } from '../scratch'
import { filesOf, sizeOfBlocks } from '../tasks/blocks'
import type { Block, Recipe } from '../tasks/task'
import type { Resident, StorageMemory } from './storage-memory'

interface CachedRdd {
  readonly level: StorageLevel
  name: string
}

interface Stored {
  readonly rdd: CachedRdd
  /** Serialized blocks, or the thread that keeps the objects. */
  place: readonly Block[] | TaskThread
  resident?: Resident
}

const rddIdOf = (key: string): number => Number.parseInt(key)

/** Knows where each cached partition of an RDD is. */
export class PartitionCache {
  private readonly rdds = new Map<number, CachedRdd>()
  private readonly stored = new Map<string, Stored>()
  /** Files of partitions that were dropped while a task may have been reading them. */
  private litter: string[] = []
  private readers = 0

  constructor(
    private readonly memory: StorageMemory,
    private readonly scratchFolder: string,
  ) {}

  persist(id: number, level: StorageLevel, name: string): void {
    if (level === StorageLevel.NONE) return this.unpersist(id)
    if (!this.rdds.has(id)) this.rdds.set(id, { level, name })
    this.rdds.get(id)!.name = name
  }

  unpersist(id: number): void {
    if (!this.rdds.delete(id)) return
    for (const key of this.stored.keys()) if (rddIdOf(key) === id) this.drop(key)
  }

  levelOf(id: number): StorageLevel | undefined {
    return this.rdds.get(id)?.level
  }

  /** The recipe of a partition, by way of the cache if its RDD is persisted. */
  through(id: number, partition: number, recipe: Recipe): Recipe {
    const level = this.levelOf(id)?.name
    return level ? { kind: 'cache', key: `${id}:${partition}`, level, inputs: [recipe] } : recipe
  }

  holderOf(recipe: Recipe): TaskThread | undefined {
    if (this.stored.size === 0) return undefined
    const place = recipe.kind === 'cache' ? this.stored.get(recipe.key)?.place : undefined
    if (place) return place instanceof TaskThread ? place : undefined
    return recipe.inputs?.map((input) => this.holderOf(input)).find(Boolean)
  }

  /** Runs a task with a recipe that reads what is cached now. Objects on another thread are copied over. */
  async withStored<T>(recipe: Recipe, thread: TaskThread, run: (recipe: Recipe) => Promise<T>): Promise<T> {
    const copies = new Map<string, Block[] | undefined>()
    const wanted = new Map<string, TaskThread>()
    const resolve = (part: Recipe): Recipe => {
      const stored = part.kind === 'cache' ? this.stored.get(part.key) : undefined
      if (stored && part.kind === 'cache') {
        if (stored.resident) this.memory.touch(stored.resident)
        if (stored.place === thread) return { kind: 'kept', key: part.key }
        const blocks = stored.place instanceof TaskThread ? copies.get(part.key) : stored.place
        if (blocks) return { kind: 'blocks', blocks }
        if (!copies.has(part.key)) wanted.set(part.key, stored.place as TaskThread)
      }
      return part.inputs ? { ...part, inputs: part.inputs.map(resolve) } : part
    }
    this.readers++
    try {
      if (this.stored.size === 0) return await run(recipe)
      const resolved = resolve(recipe)
      if (wanted.size === 0) return await run(resolved)
      for (const [key, holder] of wanted)
        copies.set(key, await holder.peer.call('serialize', key).catch(() => undefined))
      return await run(resolve(recipe))
    } finally {
      this.readers--
      this.sweep()
    }
  }

  putInMemory(key: string, bytes: number, place: Stored['place']): boolean {
    const rdd = this.rdds.get(rddIdOf(key))
    if (!rdd || this.stored.has(key)) return false
    const stored: Stored = { rdd, place }
    stored.resident = { owner: rdd, bytes, evict: () => void this.evict(key, stored) }
    if (!this.memory.admit(stored.resident)) return false
    this.stored.set(key, stored)
    return true
  }

  putOnDisk(key: string, blocks: readonly Block[]): void {
    const rdd = this.rdds.get(rddIdOf(key))
    if (rdd && !this.stored.has(key)) this.stored.set(key, { rdd, place: blocks })
    else this.litter.push(...filesOf(blocks))
  }

  /** The thread is gone, with the objects that it kept. */
  forget(thread: TaskThread): void {
    for (const [key, { place }] of this.stored) if (place === thread) this.drop(key)
  }

  reports(partitionsOf: (id: number) => number): CachedReport[] {
    return [...this.rdds].map(([id, rdd]) => {
      const stored = [...this.stored.values()].filter((partition) => partition.rdd === rdd)
      const total = (bytes: (partition: Stored) => number): number => stored.reduce((sum, one) => sum + bytes(one), 0)
      return {
        id,
        name: rdd.name,
        level: rdd.level.name,
        partitions: partitionsOf(id),
        cachedPartitions: stored.length,
        memoryBytes: total(({ resident }) => resident?.bytes ?? 0),
        diskBytes: total(({ resident, place }) => (resident || place instanceof TaskThread ? 0 : sizeOfBlocks(place))),
      }
    })
  }

  private async evict(key: string, stored: Stored): Promise<void> {
    const { place, rdd } = stored
    stored.resident = undefined
    if (!rdd.level.useDisk) return this.drop(key)
    const file = scratchFile(this.scratchFolder, 'cache')
    const onDisk =
      place instanceof TaskThread
        ? await place.peer.call('serialize', key, file).catch(() => undefined)
        : moveToFile(place, file)
    if (this.stored.get(key) !== stored) return void this.litter.push(file)
    this.drop(key)
    if (onDisk) this.putOnDisk(key, onDisk)
  }

  private drop(key: string): void {
    const { place, resident } = this.stored.get(key)!
    this.stored.delete(key)
    if (resident) this.memory.remove(resident)
    if (place instanceof TaskThread) place.peer.notify('drop', key)
    else this.litter.push(...filesOf(place))
    this.sweep()
  }

  private sweep(): void {
    if (this.readers === 0) for (const file of this.litter.splice(0)) fs.rmSync(file, { force: true })
  }
}

/** The blocks of one partition lie in one piece of memory. */
function moveToFile(blocks: readonly Block[], file: string): Block[] | undefined {
  try {
    if (blocks.length > 0) fs.writeFileSync(file, blocks[0].store)
    return blocks.map((block) => ({ ...block, store: file }))
  } catch {
    // With a full disk, the partition is computed again when it is needed.
    return undefined
  }
}
