/** What the JSON and CSV functions share: their options, their schemas, and what happens to a bad record. */
import { fail } from '../../plan/errors'
import type { Spelling } from '../../plan/options'
import { typeFromJson } from '../../plan/schema-json'
import * as T from '../../plan/types'
import type { Entry, Value } from '../../plan/value'
import { type BindSite, literalAt, type Site } from '../core/entry'
import { any, constant, optional } from '../core/parameters'

export const options = optional(constant(any))
export const schema = constant(any)

export function spellingOf(site: Site, place: number): Spelling {
  const type = site.types[place]
  if (type && type.kind !== 'map')
    fail('INVALID_OPTIONS.NON_MAP_FUNCTION', "Options must be a map, as in map('mode', 'FAILFAST').")
  if (type && [type.key, type.value].some(({ kind }) => kind !== 'string' && kind !== 'void')) {
    fail('INVALID_OPTIONS.NON_STRING_TYPE', 'The names and values of options must be strings.')
  }
  const entries = literalAt<Entry[]>(site, place) ?? []
  return {
    options: Object.fromEntries(entries.map(([key, value]) => [(key as string).toLowerCase(), value])),
    zone: site.zone,
  } as Spelling
}

/** The type in the second argument, as DDL or as Spark's JSON. */
export function schemaOf(site: BindSite): T.DataType {
  const text = literalAt(site, 1)
  if (typeof text !== 'string')
    fail('INVALID_SCHEMA.NON_STRING_LITERAL', "A schema must be a string, such as 'a INT, b STRING'.")
  if (spellingOf(site, 2).options.mode?.toUpperCase() === 'DROPMALFORMED')
    fail('PARSE_MODE_UNSUPPORTED', `\`${site.name}\` cannot drop rows. Use PERMISSIVE or FAILFAST.`)
  if (!text.trimStart().startsWith('{')) return T.asNullable(site.environment.parseType(text))
  try {
    return T.asNullable(typeFromJson(JSON.parse(text)))
  } catch {
    return fail('INVALID_SCHEMA.PARSE_ERROR', "The schema is not Spark's JSON for a type.")
  }
}

/** What a record that does not fit becomes: an error, or what was read of it, with its text in the corrupt-record field. */
export function badRecord(text: string, read: Value, type: T.DataType, { options }: Spelling): Value {
  if (options.mode?.toUpperCase() === 'FAILFAST')
    fail('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', `'${text.slice(0, 200)}' does not fit the schema.`)
  if (type.kind !== 'struct') return read
  const corrupt = options.columnnameofcorruptrecord ?? '_corrupt_record'
  return type.fields.map(({ name }, i) => (name === corrupt ? text : ((read as Value[] | null)?.[i] ?? null)))
}

export function exampleOf(site: BindSite): string {
  return literalAt<string>(site, 0) ?? site.mismatch('UNEXPECTED_NULL', 'the example cannot be NULL.')
}

export const withoutOptions = ([value]: readonly string[], { name }: Site): string => `${name}(${value})`
