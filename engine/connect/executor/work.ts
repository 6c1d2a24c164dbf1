// What the client and the task runner on an executor say to each other.
import type { Shipment } from '../../local/closures/shipment'
import type { Goal, Recipe } from '../../local/tasks/task'
import type { ClosureRef } from '../../plan/closure'
import type { RowShape } from '../../plan/relation'
import { BIGINT, BINARY, type DataType, field, type Field, INT } from '../../plan/types'

export interface WorkSettings {
  readonly zone: string
  readonly memoryBytes: number
  readonly maxResultBytes: number
  /** The kernel's working folder. Where an executor has it too, closures find its files and packages. */
  readonly folder: string
}

export interface ExecutorTask {
  /** Its place among the tasks of its stage. */
  readonly place: number
  readonly recipe: Recipe
  readonly goal?: Goal
}

/** A task's input rows, after the first column, which has the task's number. */
export type Input =
  /** A DataFrame's columns. */
  | { readonly kind: 'rows'; readonly fields: readonly Field[] }
  /** One partition's elements. */
  | { readonly kind: 'blocks' }
  /** The elements of several partitions. A first row tells the number, and in the others that column is a partition's. */
  | { readonly kind: 'routed' }

export type Output =
  /** A row with what the goal made of the partition. */
  | { readonly kind: 'result' }
  /** The elements, in the partitions that the goal deals them to, or with no goal in the task's own. */
  | { readonly kind: 'blocks' }
  | { readonly kind: 'rows'; readonly fields: readonly Field[] }

export interface PartitionJob {
  readonly kind: 'partition'
  readonly input: Input
  readonly output: Output
  /** By their numbers. */
  readonly tasks: ReadonlyMap<number, ExecutorTask>
}

export interface ScalarJob {
  readonly kind: 'scalar'
  readonly name: string
  readonly closure: ClosureRef
  readonly returns: DataType
  /** Spark gives a function at least one argument. */
  readonly takesNothing?: boolean
  /** For `filter`: the only argument is the whole row, and any truthy result is true. */
  readonly row?: { readonly fields: readonly Field[]; readonly shape: RowShape }
}

export interface Work {
  readonly shipment: Shipment
  readonly settings: WorkSettings
  readonly job: PartitionJob | ScalarJob
}

/** What a task has to tell besides its rows. */
export interface TaskReport {
  readonly updates?: Uint8Array
  readonly printed: string
  readonly warnings: readonly string[]
}

/** The rows in which serialized elements cross Spark. Sorted by `origin`, a partition's `data` is one run of bytes. */
export const BLOCK_FIELDS: readonly Field[] = [field('partition', INT), field('origin', BIGINT), field('data', BINARY)]

export const ROUTED_FIELDS: readonly Field[] = [field('partition', INT), field('feed', INT), field('data', BINARY)]
