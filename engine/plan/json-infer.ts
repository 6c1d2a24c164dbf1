import { digitsOf, parseScaled } from './decimal-math'
import { type Json, JsonNumber } from './json-parse'
import { flag, type Spelling, timeReader } from './options'
import * as T from './types'
import type { DataType, Field } from './types'
import { widerInferredType } from './widen-types'

const byName = (a: Field, b: Field): number => (a.name < b.name ? -1 : 1)

/** The type that holds values of both types. It is `a` itself when `b` adds nothing. */
export function mergeJsonTypes(a: DataType, b: DataType): DataType {
  if (a.kind === 'array' && b.kind === 'array') {
    const element = mergeJsonTypes(a.element, b.element)
    return element === a.element ? a : T.arrayOf(element)
  }
  if (a.kind !== 'struct' || b.kind !== 'struct') return widerInferredType(a, b)
  const fields = new Map(a.fields.map((field) => [field.name, field]))
  let changed = false
  for (const field of b.fields) {
    const known = fields.get(field.name)
    const type = known ? mergeJsonTypes(known.type, field.type) : field.type
    if (type === known?.type) continue
    fields.set(field.name, T.field(field.name, type))
    changed = true
  }
  return changed ? T.structOf([...fields.values()].sort(byName)) : a
}

function decimalFor(text: string): DataType {
  const parsed = parseScaled(text)
  const precision = parsed && Math.max(digitsOf(parsed.unscaled), parsed.scale)
  return precision && parsed.scale >= 0 && precision <= T.MAX_PRECISION ? T.decimal(precision, parsed.scale) : T.DOUBLE
}

/** Gives the type of a value. Nulls are `void` until `settleJsonType`. */
export function jsonTyper(spelling: Spelling): (json: Json) => DataType {
  const { options } = spelling
  const [asText, prefersDecimal] = [flag(options, 'primitivesAsString'), flag(options, 'prefersDecimal')]
  const readTimestamp = flag(options, 'inferTimestamp') ? timeReader('timestamp', spelling) : undefined
  const typeOf = (json: Json): DataType => {
    if (json === null || json === '') return T.VOID
    if (typeof json === 'string') return readTimestamp?.(json) === undefined ? T.STRING : T.TIMESTAMP
    if (Array.isArray(json))
      return T.arrayOf(json.reduce<DataType>((type, element) => mergeJsonTypes(type, typeOf(element)), T.VOID))
    if (json instanceof Map)
      return T.structOf(Array.from(json, ([name, value]) => T.field(name, typeOf(value))).sort(byName))
    if (asText) return T.STRING
    if (!(json instanceof JsonNumber)) return T.BOOLEAN
    if (!json.isWhole) return prefersDecimal ? decimalFor(json.text) : T.DOUBLE
    return json.text.length < 19 || BigInt.asIntN(64, BigInt(json.text)) === BigInt(json.text)
      ? T.BIGINT
      : decimalFor(json.text)
  }
  return typeOf
}

/** Whether the type already holds the value. That is so for nearly every row, and far quicker to tell than its type. */
export function holdsJson(type: DataType, json: Json, typeOf: (json: Json) => DataType): boolean {
  if (json === null || type.kind === 'string') return true
  if (Array.isArray(json))
    return type.kind === 'array' && json.every((element) => holdsJson(type.element, element, typeOf))
  if (!(json instanceof Map)) return mergeJsonTypes(type, typeOf(json)) === type
  if (type.kind !== 'struct') return false
  let found = 0
  for (const field of type.fields) {
    const member = json.get(field.name)
    if (member !== undefined && holdsJson(field.type, member, typeOf)) found++
  }
  return found === json.size
}

/** What was only ever null becomes a string, or is dropped if `dropNulls`. An empty struct is dropped. */
export function settleJsonType(type: DataType, dropNulls = false): DataType | undefined {
  if (type.kind === 'void') return dropNulls ? undefined : T.STRING
  if (type.kind === 'array') {
    const element = settleJsonType(type.element, dropNulls)
    return element && T.arrayOf(element)
  }
  if (type.kind !== 'struct') return type
  const fields = type.fields.flatMap(({ name, type: inner }) => {
    const settled = name === '' ? undefined : settleJsonType(inner, dropNulls)
    return settled ? [T.field(name, settled)] : []
  })
  return fields.length > 0 ? T.structOf(fields) : undefined
}
