import { fail } from '../plan/errors'
import { inferFields } from '../plan/infer-types'
import type { Field } from '../plan/types'
import type { SparkSession } from './session'
import type { StructType } from './struct-type'

/** A `StructType`, DDL text such as `'id int, name string'`, or names for columns whose types are inferred. */
export type Schema = StructType | string | readonly string[]

export function fieldsOf(session: SparkSession, schema: StructType | string): readonly Field[] {
  return typeof schema === 'string' ? session.backend.parseSchema(schema) : schema.resolved
}

export const isNameList = (schema: Schema | undefined): schema is readonly string[] => Array.isArray(schema)

/** The fields in which to read these rows. A list of names is not applied, since objects are read by their own keys. */
export function fieldsFor(
  session: SparkSession,
  rows: readonly unknown[],
  schema: Schema | undefined,
): readonly Field[] {
  if (schema !== undefined && !isNameList(schema)) return fieldsOf(session, schema)
  const fields = inferFields(rows)
  if (schema && schema.length !== fields.length) {
    fail('ASSIGNMENT_ARITY_MISMATCH', `The rows have ${fields.length} columns, but there are ${schema.length} names.`)
  }
  return fields
}
