import type { Field } from './types'
import type { Value } from './value'

/** Option names are in lower case. */
export type Options = Readonly<Record<string, string>>

export interface ReadSpec {
  readonly format: string
  readonly paths: readonly string[]
  readonly options: Options
  readonly schema?: readonly Field[]
}

export interface DataFile {
  readonly path: string
  readonly size: number
  readonly modified: number
  /** The values of the columns that its `key=value` folders stand for. */
  readonly partition: readonly Value[]
}

/** A read whose files are listed and whose schema is known. */
export interface Source {
  readonly format: string
  /** The columns inside the files, and then those of the `key=value` folders. */
  readonly schema: readonly Field[]
  /** How many of the columns are inside the files. */
  readonly dataWidth: number
  /** The columns inside the files, where a folder's column hides one of them. */
  readonly fileFields?: readonly Field[]
  readonly paths: readonly string[]
  readonly options: Options
  readonly files: readonly DataFile[]
  /** The time zone of timestamps that name none. */
  readonly zone: string
  /** What the format found out while it looked for the schema, for its own use. */
  readonly facts?: unknown
}

export type SaveMode = 'error' | 'append' | 'overwrite' | 'ignore'

export interface WriteSpec {
  readonly format: string
  readonly path?: string
  readonly mode: SaveMode
  readonly options: Options
  readonly partitionBy: readonly string[]
}
