/** The messages of Spark Connect that Gondola uses, and the TypeScript types that follow from them. */
import { ANALYSIS } from './analysis'
import { CATALOG } from './catalog'
import { COMMANDS } from './commands'
import { ENUMS } from './enums'
import { ERRORS } from './errors'
import { EXPRESSIONS } from './expressions'
import { RELATIONS } from './relations'
import { REQUESTS } from './requests'
import { STATISTICS } from './statistics'
import { TYPES } from './types'

export { ENUMS }

export const MESSAGES = {
  ...TYPES,
  ...EXPRESSIONS,
  ...RELATIONS,
  ...STATISTICS,
  ...CATALOG,
  ...COMMANDS,
  ...REQUESTS,
  ...ANALYSIS,
  ...ERRORS,
}

type Messages = typeof MESSAGES
export type MessageName = keyof Messages
export type Enum<N extends keyof typeof ENUMS> = (typeof ENUMS)[N][number]

type Plain = { [N in keyof typeof ENUMS]: Enum<N> } & {
  bool: boolean
  int32: number
  int64: bigint
  float: number
  double: number
  string: string
  bytes: Uint8Array
}

type One<T, Read> = T extends keyof Plain
  ? Plain[T]
  : T extends MessageName
    ? Read extends true
      ? Decoded<T>
      : Message<T>
    : never

type FieldValue<F, Read> = F extends readonly [number, infer T, 'repeated']
  ? readonly One<T, Read>[]
  : F extends readonly [number, infer T, 'map']
    ? Readonly<Record<string, One<T, Read>>>
    : F extends readonly [number, infer T, ...unknown[]]
      ? One<T, Read>
      : never

type HasDefault = readonly [number, keyof Plain] | readonly [number, string, 'repeated' | 'map']

/** A message to be written: `{ filter: { input, condition } }`. Any field may be left out. */
export type Message<N extends MessageName> = { readonly [K in keyof Messages[N]]?: FieldValue<Messages[N][K], false> }

/** A message that was read. Lists, maps and plain scalars are always there, with their defaults if need be. */
export type Decoded<N extends MessageName> = {
  readonly [K in keyof Messages[N] as Messages[N][K] extends HasDefault ? K : never]: FieldValue<Messages[N][K], true>
} & {
  readonly [K in keyof Messages[N] as Messages[N][K] extends HasDefault ? never : K]?: FieldValue<Messages[N][K], true>
}
