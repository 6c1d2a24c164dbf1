// Files come from many programs and versions, so every field is optional and one of the wrong type is ignored.
import type { z } from 'zod'

export type Fields = Record<string, unknown>

/** The file is not a note. The message says why. */
export class FormatError extends Error {}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {}
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : ''
}

/** The value as a list of one if it fits the schema, else an empty list. */
export function valid<T>(schema: z.ZodType<T>, value: unknown): T[] {
  const parsed = schema.safeParse(value)
  return parsed.success ? [parsed.data] : []
}

/** The entries of an object whose values fit the schema. */
export function validEntries<T>(schema: z.ZodType<T>, value: unknown): Record<string, T> {
  const entries = Object.entries(fieldsOf(value))
  return Object.fromEntries(entries.flatMap(([key, entry]) => valid(schema, entry).map((kept) => [key, kept])))
}
