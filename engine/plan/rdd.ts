import type { ClosureRef } from './closure'
import type { Relation, RowShape } from './relation'

export type { ClosureRef }

/** A narrow step that looks at one element at a time. */
export type ElementStep =
  | { readonly op: 'map' | 'filter' | 'flatMap' | 'keyBy' | 'mapValues' | 'flatMapValues'; readonly fn: ClosureRef }
  | { readonly op: 'keys' | 'values' | 'asKey' }
  /** Over the groups of a cogroup of two RDDs. */
  | { readonly op: 'join'; readonly keepLeft: boolean; readonly keepRight: boolean }
  | { readonly op: 'intersect' | 'subtract' }

export type Partitioning =
  | { readonly kind: 'hash'; readonly count?: number }
  | { readonly kind: 'custom'; readonly count: number; readonly fn: ClosureRef }
  /** By ranges of the key, and sorted within each. */
  | { readonly kind: 'range'; readonly count?: number; readonly ascending: boolean }
  | { readonly kind: 'roundRobin'; readonly count: number }

/** What becomes of the pairs that have the same key. */
export type Merge =
  | { readonly kind: 'none' | 'group' | 'cogroup' | 'first' }
  | {
      readonly kind: 'combine'
      /** A key's first value is given to `create`, or added to a copy of `zero`, or else taken as it is. */
      readonly create?: ClosureRef
      readonly zero?: ClosureRef
      readonly add: ClosureRef
      readonly merge: ClosureRef
    }

/** Local data, already serialized. Each slice is a list of blocks in shared memory. */
export interface Slices {
  readonly blocks: readonly (readonly { readonly bytes: Uint8Array; readonly count: number }[])[]
  /** The classes that the elements are instances of. */
  readonly classes?: ClosureRef
}

export type RddOperation =
  | { readonly kind: 'parallelize'; readonly slices: Slices }
  | {
      readonly kind: 'range'
      readonly start: number
      readonly count: number
      readonly step: number
      readonly slices: number
    }
  | { readonly kind: 'textFile' | 'wholeTextFiles'; readonly paths: readonly string[]; readonly minPartitions: number }
  | { readonly kind: 'relation'; readonly relation: Relation; readonly shape: RowShape }
  | { readonly kind: 'step'; readonly step: ElementStep }
  | {
      readonly kind: 'mapPartitions'
      readonly fn: ClosureRef
      readonly withIndex: boolean
      readonly keepsKeys: boolean
    }
  | { readonly kind: 'glom' | 'zipWithIndex' | 'zipWithUniqueId' | 'union' | 'zip' | 'cartesian' }
  | { readonly kind: 'sample'; readonly fraction: number; readonly withReplacement: boolean; readonly seed: bigint }
  | { readonly kind: 'split'; readonly lower: number; readonly upper: number; readonly seed: bigint }
  | { readonly kind: 'coalesce'; readonly count: number }
  | { readonly kind: 'shuffle'; readonly partitioning: Partitioning; readonly merge: Merge }

/** An RDD's lineage. `site` says where it was made, as in `map at line 3`. */
export type RddNode = { readonly id: number; readonly site: string; readonly inputs: readonly RddNode[] } & RddOperation

/** What each task of a job makes of its partition. The caller merges the results. */
export type Action =
  | { readonly kind: 'collect' | 'count' | 'sum' | 'stats' | 'countByValue' }
  /** Gives the few elements that decide the partition's schema. */
  | { readonly kind: 'witnesses' }
  | { readonly kind: 'reduce' | 'foreach' | 'foreachPartition'; readonly fn: ClosureRef }
  | { readonly kind: 'aggregate'; readonly zero: ClosureRef; readonly fn: ClosureRef }
  | { readonly kind: 'top'; readonly count: number; readonly descending: boolean; readonly key?: ClosureRef }
  | { readonly kind: 'histogram'; readonly edges: readonly number[] }
  | { readonly kind: 'hyperLogLog'; readonly precision: number }
  | { readonly kind: 'lookup'; readonly key: ClosureRef }

export interface Moments {
  count: number
  sum: number
  mean: number
  /** The sum of squared distances from the mean. */
  m2: number
  min: number
  max: number
}
