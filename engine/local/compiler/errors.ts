/** Carries Spark's errors through DuckDB, and puts DuckDB's own in Spark's words. */
import { MAX_NESTING, SparkError, type SparkErrorData } from '../../plan/errors'

const CARRIED = /SPARK_ERROR<([\w-]+)>/

export function encodeError({ errorClass, detail, position }: SparkErrorData): string {
  return `SPARK_ERROR<${Buffer.from(JSON.stringify({ errorClass, detail, position })).toString('base64url')}>`
}

const OVERFLOW_ADVICE = 'Cast to a wider type, or use a try_ function to get NULL.'

const KNOWN: readonly (readonly [pattern: RegExp, errorClass: string, detail: string])[] = [
  [
    /More than one row returned/,
    'SCALAR_SUBQUERY_TOO_MANY_ROWS',
    'A subquery that stands for a value gave more than one row.',
  ],
  [/Map keys must be unique/, 'DUPLICATED_MAP_KEY', 'A map has the same key twice.'],
  [/Map keys can ?not be NULL/, 'NULL_MAP_KEY', 'A map key cannot be NULL.'],
  [
    /Overflow in \w+ of DECIMAL/,
    'NUMERIC_VALUE_OUT_OF_RANGE',
    `A decimal needs more than 38 digits. ${OVERFLOW_ADVICE}`,
  ],
  [
    /Overflow in (addition|subtraction|multiplication) of INT(8|16)\b/,
    'BINARY_ARITHMETIC_OVERFLOW',
    `A small integer overflowed. ${OVERFLOW_ADVICE}`,
  ],
  [
    /(date|timestamp).* (out of range|overflow)|overflow in (date|timestamp)/i,
    'DATETIME_OVERFLOW',
    'A date or timestamp is out of range.',
  ],
  [
    /overflow|out of range|Could not cast value|Casting value/i,
    'ARITHMETIC_OVERFLOW',
    `A number is too large for its type. ${OVERFLOW_ADVICE}`,
  ],
  [
    /^Out of Memory|No space left/,
    'UNABLE_TO_ACQUIRE_MEMORY',
    'The query needs more memory and temporary disk space than there is.',
  ],
  [/^INTERRUPT/, 'SPARK_JOB_CANCELLED', 'The job was cancelled.'],
  [
    /memory exhausted|Max expression depth/,
    'NESTING_LIMIT_EXCEEDED',
    `The query is nested too deeply, though under ${MAX_NESTING} levels. Split it into steps.`,
  ],
  [
    /subquer|correlat|lateral/i,
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY',
    "Gondola's embedded engine cannot run a subquery in this place. Rewrite it as a join.",
  ],
]

/** DuckDB's message names its own types and the generated SQL, which would mislead, so it is kept only as the cause. */
export function translateError(message: string): SparkError {
  const [summary] = message.split(/\n+LINE \d+:/)
  const carried = CARRIED.exec(summary)
  if (carried) return SparkError.from(JSON.parse(Buffer.from(carried[1], 'base64url').toString()))
  const [, errorClass, detail] = KNOWN.find(([pattern]) => pattern.test(summary)) ?? [
    undefined,
    'INTERNAL_ERROR',
    "Gondola's embedded engine could not run this query, which is a fault of Gondola's. Set GONDOLA_DEBUG=1 to see why.",
  ]
  return new SparkError(errorClass, process.env.GONDOLA_DEBUG ? `${detail}\n${message}` : detail)
}
