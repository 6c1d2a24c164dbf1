import type { ExplainMode } from '../../plan/command'
import { StorageLevel } from '../../plan/storage-level'
import type { Field } from '../../plan/types'
import { fieldsFromMessage } from '../protocol/data-types'
import type { Decoded } from '../protocol/messages'
import type { Session } from './client/session'
import type { RelationMessage } from './jobs'
import { range } from './plans/build'

/** What Spark tells of a plan without running it. */
export class Analysis {
  constructor(private readonly session: Session) {}

  async schema(root: RelationMessage): Promise<readonly Field[]> {
    return fieldsFromMessage(await this.rowType(root))
  }

  /** Unlike `schema`, it does not fail for a type that only Spark has. */
  async rowType(root: RelationMessage): Promise<Decoded<'DataType'> | undefined> {
    return (await this.session.call('AnalyzePlan', { schema: { plan: { root } } })).schema?.schema
  }

  async explain(root: RelationMessage, mode: ExplainMode): Promise<string> {
    const explainMode = `EXPLAIN_MODE_${mode.toUpperCase() as Uppercase<ExplainMode>}` as const
    const { explain } = await this.session.call('AnalyzePlan', { explain: { plan: { root }, explainMode } })
    return explain!.explainString
  }

  /** With `NONE`, drops it from the cache. */
  async persist(relation: RelationMessage, level: StorageLevel): Promise<void> {
    const { useDisk, useMemory, deserialized, replication } = level
    const storageLevel = { useDisk, useMemory, deserialized, replication }
    const request = level === StorageLevel.NONE ? { unpersist: { relation } } : { persist: { relation, storageLevel } }
    await this.session.call('AnalyzePlan', request)
  }

  /** The nearest of Gondola's levels, which have no copies and nothing off the heap. */
  async storageLevel(relation: RelationMessage): Promise<StorageLevel> {
    const { getStorageLevel } = await this.session.call('AnalyzePlan', { getStorageLevel: { relation } })
    const { useDisk, useMemory, deserialized } = getStorageLevel?.storageLevel ?? {}
    if (!useMemory) return useDisk ? StorageLevel.DISK_ONLY : StorageLevel.NONE
    return StorageLevel.fromString(`MEMORY_${useDisk ? 'AND_DISK' : 'ONLY'}${deserialized ? '' : '_SER'}`)
  }

  /** Spark Connect has no call for it, but a range's plan shows it. */
  async parallelism(): Promise<number> {
    return Number(/splits=(\d+)/.exec(await this.explain(range(1), 'simple'))?.[1] ?? 2)
  }
}
