/** A place in SQL text. Both count from 1. */
export interface Position {
  readonly line: number
  readonly column: number
}

/** A `SparkError` as it crosses a thread or DuckDB. */
export interface SparkErrorData {
  readonly errorClass: string
  readonly detail: string
  readonly position?: Position
}

/** A mistake of the user's, under the class that Spark gives it. */
export class SparkError extends Error implements SparkErrorData {
  override readonly name = 'SparkError'

  constructor(
    readonly errorClass: string,
    readonly detail: string,
    readonly position?: Position,
  ) {
    super(`[${errorClass}] ${detail}${position ? ` (SQL line ${position.line}, column ${position.column})` : ''}`)
  }

  static from({ errorClass, detail, position }: SparkErrorData): SparkError {
    return new SparkError(errorClass, detail, position)
  }

  toData(): SparkErrorData {
    return { errorClass: this.errorClass, detail: this.detail, position: this.position }
  }
}

export function fail(errorClass: string, detail: string, position?: Position): never {
  throw new SparkError(errorClass, detail, position)
}

/** Refuses something that Spark has and Gondola does not. */
export function unsupported(feature: string, position?: Position): never {
  fail('UNSUPPORTED_FEATURE', `Gondola's embedded engine does not support ${feature}.`, position)
}

/** The error with this position, unless a closer one is known. */
export function placed(error: unknown, position: Position | undefined): unknown {
  const lacksPlace = position && error instanceof SparkError && !error.position
  return lacksPlace ? new SparkError(error.errorClass, error.detail, position) : error
}

export function at<T>(position: Position | undefined, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw placed(error, position)
  }
}

/** The result of `work`, or null where it fails with a `SparkError`. */
export function orNull<T>(work: () => T): T | null {
  try {
    return work()
  } catch (error) {
    if (error instanceof SparkError) return null
    throw error
  }
}

export const MAX_NESTING = 1000

export function tooDeep(what: string, position?: Position): never {
  fail(
    'NESTING_LIMIT_EXCEEDED',
    `${what} is nested too deeply: the limit is ${MAX_NESTING} levels. Split it into steps.`,
    position,
  )
}
