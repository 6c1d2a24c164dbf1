import type { AccumulatorKind } from '../../plan/shared-variables'
import type { Address } from './modules'

/** A function or class as its source, with the names of the outer variables that it uses. */
export interface ShippedFunction {
  kind: 'function'
  source: string
  form: 'function' | 'method' | 'class'
  place?: { file: string; line: number; column: number }
  /** `global` marks a top-level variable that some function assigns to, and that all must therefore share. */
  variables: { name: string; global: boolean }[]
}

/** What cannot be copied as data, and is made again on the task thread. */
export type Part =
  | ShippedFunction
  | { kind: 'address'; address: Address }
  | { kind: 'accumulator'; id: number; accumulator: AccumulatorKind }
  | { kind: 'broadcast'; id: number; content: Shipment }
  | { kind: 'intl'; name: string; options: { locale: string } }

/**
 * Closures with all that they capture. `bytes` holds one value for each of `ids`, and then, for each function among
 * the parts, the values of its variables and its own properties.
 */
export interface Shipment {
  ids: number[]
  parts: Part[]
  bytes: Uint8Array
}
