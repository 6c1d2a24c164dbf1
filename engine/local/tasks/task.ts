// What the engine thread and a task thread say to each other.
import type { PlanOf } from '../../plan/plan'
import type { Action, ClosureRef, ElementStep, Merge } from '../../plan/rdd'
import type { RowShape } from '../../plan/relation'
import type { Source } from '../../plan/source'
import type { DataType, Field } from '../../plan/types'
import type { Split } from '../../sources/format'
import type { Shipment } from '../closures/shipment'
import type { PackedBatch } from '../serial/packed-text'
import type { PythonCall, PythonReply, PythonRequest } from './python-steps'

/** Serialized values, in shared memory or in the file that `store` names. */
export interface Block {
  readonly store: Uint8Array | string
  readonly offset: number
  readonly length: number
}

/** A DataFrame's partition is a stream of batches, or of rows that are arrays of the engine's values. */
export type FrameStep =
  | { readonly op: 'toRows' }
  | { readonly op: 'toBatches'; readonly types: readonly DataType[] }
  | { readonly op: 'select'; readonly places: readonly number[] }
  | { readonly op: 'limitBatches'; readonly count: number }
  | { readonly op: 'toPublic'; readonly fields: readonly Field[]; readonly shape: RowShape }
  | { readonly op: 'fromPublic'; readonly fields: readonly Field[] }
  | { readonly op: 'filterRows'; readonly fields: readonly Field[]; readonly shape: RowShape; readonly fn: ClosureRef }
  /** `columns` are the attribute ids of the input. */
  | { readonly op: 'evaluate'; readonly items: PlanOf<'evaluate'>['items']; readonly columns: readonly number[] }
  | { readonly op: 'mapInPython'; readonly call: PythonCall }
  /** Cuts each batch into pairs of a partition's number and its rows. */
  | { readonly op: 'deal'; readonly count: number; readonly hashColumn?: number }

export type NarrowStep =
  | ElementStep
  | FrameStep
  | { readonly op: 'mapPartitions'; readonly fn: ClosureRef; readonly withIndex: boolean }
  | { readonly op: 'glom' }
  /** Makes each element a row of one string, as `saveAsTextFile` spells it. */
  | { readonly op: 'toLines' }
  | { readonly op: 'limit'; readonly count: number }
  | { readonly op: 'number'; readonly first: number; readonly stride: number }
  | { readonly op: 'sample'; readonly fraction: number; readonly withReplacement: boolean; readonly seed: bigint }
  | { readonly op: 'split'; readonly lower: number; readonly upper: number; readonly seed: bigint }

/** On a cluster, a partition of something that Spark has read, shuffled or cached for the task. */
export interface FeedRecipe {
  readonly kind: 'feed'
  readonly feed: number
  readonly partition: number
}

/** How to compute one partition. */
export type Recipe = { readonly inputs?: readonly Recipe[] } & (
  | { readonly kind: 'blocks'; readonly blocks: readonly Block[] }
  | { readonly kind: 'range'; readonly start: number; readonly count: number; readonly step: number }
  | { readonly kind: 'rangeBatches'; readonly start: bigint; readonly count: number; readonly step: bigint }
  | { readonly kind: 'lines' | 'wholeFiles'; readonly splits: readonly Split[] }
  | {
      readonly kind: 'scan'
      readonly source: Source
      readonly ordinals: readonly number[]
      readonly splits: readonly Split[]
    }
  | { readonly kind: 'survey'; readonly format: string; readonly split: Split; readonly request: unknown }
  /** A query that the engine runs for the task: over its input's batches, all at once if `whole`. */
  | { readonly kind: 'query'; readonly service: number; readonly partition: number; readonly whole?: boolean }
  | { readonly kind: 'narrow'; readonly step: NarrowStep; readonly partition: number }
  | { readonly kind: 'concat' | 'zip' | 'cartesian' }
  /** `combined` says that the input's values have already been through a map-side combine. */
  | { readonly kind: 'merge'; readonly merge: Merge; readonly combined: boolean }
  | { readonly kind: 'sort'; readonly ascending: boolean }
  /** Computes the input and stores it. The engine swaps it for `kept` or `blocks` if the cache has the partition. */
  | { readonly kind: 'cache'; readonly key: string; readonly level: string }
  | { readonly kind: 'kept'; readonly key: string }
  | FeedRecipe
)

export type Placement =
  | { readonly kind: 'hash' | 'given' }
  | { readonly kind: 'roundRobin'; readonly partition: number }
  | { readonly kind: 'custom'; readonly fn: ClosureRef }
  | { readonly kind: 'range'; readonly ascending: boolean; readonly bounds: Uint8Array }

export type Goal =
  | Action
  | { readonly kind: 'shuffle'; readonly count: number; readonly placement: Placement; readonly merge: Merge }
  | { readonly kind: 'sampleKeys'; readonly size: number; readonly seed: number }
  /** Hands each element to a service of the engine. */
  | { readonly kind: 'deliver'; readonly service: number; readonly partition: number }
  | { readonly kind: 'countBatches' }
  | { readonly kind: 'saveText'; readonly file: string; readonly compression?: string }

/** What every goal but `shuffle` gives. `heapBytes` is about what the values take once they are read. */
export interface Values {
  readonly bytes: Uint8Array
  readonly count: number
  readonly heapBytes: number
}

export interface TaskSettings {
  readonly zone: string
  readonly scratchFolder: string
  /** How much a task may hold in memory for a shuffle or a sort before it spills. */
  readonly memoryBytes: number
  readonly storageBytes: number
  readonly maxResultBytes: number
}

export interface Task {
  readonly jobId: number
  /** Left out when the thread has the job's closures already. */
  readonly shipment?: Shipment
  readonly recipe: Recipe
  readonly goal: Goal
  readonly settings: TaskSettings
}

export interface TaskResult {
  /** `Values`, or for a shuffle, the blocks for each reducer. */
  readonly output: Values | Block[][]
  readonly rows: number
  /** Serialized pairs of an accumulator's id and its update. */
  readonly updates?: Uint8Array
}

export interface TaskThreadCalls {
  run(task: Task): Promise<TaskResult>
  drop(key: string): void
  /** Serializes a partition that the thread keeps as objects, to a file if one is named. */
  serialize(key: string, file?: string): Block[] | undefined
}

export interface EngineCallsForTasks {
  print(text: string): Promise<void>
  warn(message: string, topic?: string): void
  openQuery(service: number, partition: number, input?: PackedBatch[]): number
  /** Gives none at the end. */
  fetch(cursor: number): Promise<PackedBatch[]>
  deliver(service: number, partition: number, elements: unknown[]): Promise<void>
  python(request: PythonRequest): Promise<PythonReply>
  /** Asks for room in the cache's memory, and takes it. With no `blocks`, the thread keeps the objects. */
  cacheInMemory(key: string, bytes: number, blocks?: Block[]): boolean
  cacheOnDisk(key: string, blocks: Block[]): void
}
