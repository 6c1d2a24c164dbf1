import { inspect } from 'node:util'
import { SparkError, type SparkErrorData } from '../../plan/errors'

/** An error on its way to another thread. */
export interface PackedError {
  name: string
  message: string
  /** The lines of its stack that name a place. */
  frames: string[]
  spark?: SparkErrorData
}

const BUILT_IN: Record<string, ErrorConstructor> = { RangeError, TypeError, SyntaxError, ReferenceError }

export function framesOf(error: Error): string[] {
  return String(error.stack)
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) {
    return { name: 'Error', message: typeof error === 'string' ? error : inspect(error), frames: [] }
  }
  const spark = error instanceof SparkError ? error.toData() : undefined
  return { name: error.name, message: error.message, frames: framesOf(error), spark }
}

/** The stack goes on from where the error was thrown to where it is unpacked, so it reaches the paragraph. */
export function unpackError({ name, message, frames, spark }: PackedError): Error {
  const error: Error = spark ? SparkError.from(spark) : new (BUILT_IN[name] ?? Error)(message)
  if (error.name !== name) error.name = name
  error.stack = [`${name}: ${error.message}`, ...frames, ...framesOf(error)].join('\n')
  return error
}
