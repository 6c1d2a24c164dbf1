import { fail } from './errors'
import { INSPECT } from './public-values'

/** Where a cached RDD or DataFrame is kept. */
export class StorageLevel {
  static readonly NONE = new StorageLevel('NONE', false, false, false)
  static readonly DISK_ONLY = new StorageLevel('DISK_ONLY', true, false, false)
  static readonly MEMORY_ONLY = new StorageLevel('MEMORY_ONLY', false, true, true)
  static readonly MEMORY_ONLY_SER = new StorageLevel('MEMORY_ONLY_SER', false, true, false)
  static readonly MEMORY_AND_DISK = new StorageLevel('MEMORY_AND_DISK', true, true, true)
  static readonly MEMORY_AND_DISK_SER = new StorageLevel('MEMORY_AND_DISK_SER', true, true, false)

  readonly replication = 1

  private constructor(
    readonly name: string,
    readonly useDisk: boolean,
    readonly useMemory: boolean,
    readonly deserialized: boolean,
  ) {}

  /** The level with a name such as `MEMORY_ONLY`. */
  static fromString(name: string): StorageLevel {
    const levels = Object.values(StorageLevel) as StorageLevel[]
    const found = levels.find((level) => level.name === String(name).toUpperCase())
    const names = levels.map((level) => level.name).join(', ')
    return found ?? fail('INVALID_STORAGE_LEVEL', `There is no storage level ${name}. Use one of ${names}.`)
  }

  get description(): string {
    const form = this.deserialized ? 'Deserialized' : 'Serialized'
    return `${this.useDisk ? 'Disk ' : ''}${this.useMemory ? 'Memory ' : ''}${form} 1x Replicated`
  }

  toString(): string {
    const flags = [this.useDisk && 'disk', this.useMemory && 'memory', this.deserialized && 'deserialized']
    return `StorageLevel(${[...flags.filter(Boolean), '1 replicas'].join(', ')})`
  }

  [INSPECT](): string {
    return this.toString()
  }
}
