import { StorageLevel } from '../../../plan/storage-level'
import type { Decoded, Message } from '../../protocol/messages'

/** One machine keeps one copy, on its heap, so the rest of a level is left out. */
export function levelName({ useDisk, useMemory, deserialized }: Decoded<'StorageLevel'>): string {
  if (!useMemory) return useDisk ? 'DISK_ONLY' : 'NONE'
  return (useDisk ? 'MEMORY_AND_DISK' : 'MEMORY_ONLY') + (deserialized ? '' : '_SER')
}

export function levelMessage(name: string): Message<'StorageLevel'> {
  const { useDisk, useMemory, deserialized, replication } = StorageLevel.fromString(name)
  return { useDisk, useMemory, deserialized, replication }
}
