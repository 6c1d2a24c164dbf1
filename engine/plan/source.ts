import type { Field } from './types'

/** Option names are in lower case. */
export type Options = Readonly<Record<string, string>>

export interface ReadSpec {
  readonly format: string
  readonly paths: readonly string[]
  readonly options: Options
  readonly schema?: readonly Field[]
}

/** A read whose files are listed and whose schema is known. */
export interface Source {
  readonly format: string
  readonly schema: readonly Field[]
}

export type SaveMode = 'error' | 'append' | 'overwrite' | 'ignore'

export interface WriteSpec {
  readonly format: string
  readonly path?: string
  readonly mode: SaveMode
  readonly options: Options
  readonly partitionBy: readonly string[]
}
