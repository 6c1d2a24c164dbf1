/** Types in Spark's JSON, and as the tree that `printSchema` draws. */
import { fail } from './errors'
import * as T from './types'
import { type DataType, type Field } from './types'

export type TypeJson =
  | string
  | { type: 'array'; elementType: TypeJson; containsNull: boolean }
  | { type: 'map'; keyType: TypeJson; valueType: TypeJson; valueContainsNull: boolean }
  | { type: 'struct'; fields: { name: string; type: TypeJson; nullable: boolean; metadata: object }[] }

const LONG_NAMES = new Map([
  ['tinyint', 'byte'],
  ['smallint', 'short'],
  ['int', 'integer'],
  ['bigint', 'long'],
])

/** The name of a type in a schema's JSON and tree. */
function longTypeName(type: DataType): string {
  return T.isNested(type) && T.typeName(type) !== 'vector' ? type.kind : (LONG_NAMES.get(type.kind) ?? T.typeName(type))
}

export function typeToJson(type: DataType): TypeJson {
  if (type.kind === 'array')
    return { type: 'array', elementType: typeToJson(type.element), containsNull: type.containsNull }
  if (type.kind === 'map') {
    return {
      type: 'map',
      keyType: typeToJson(type.key),
      valueType: typeToJson(type.value),
      valueContainsNull: type.valueContainsNull,
    }
  }
  if (type.kind !== 'struct' || type.vector) return longTypeName(type)
  return {
    type: 'struct',
    fields: type.fields.map(({ name, type, nullable }) => ({ name, type: typeToJson(type), nullable, metadata: {} })),
  }
}

const PLAIN_KINDS = /^(void|boolean|float|double|string|binary|date|timestamp|timestamp_ntz|interval)$/

function atomicFromJson(name: string): DataType {
  const kind = [...LONG_NAMES].find(([, long]) => long === name)?.[0] ?? PLAIN_KINDS.exec(name)?.[0]
  if (kind) return { kind } as DataType
  const decimal = /^decimal\((\d+), ?(\d+)\)$/.exec(name)
  if (decimal) return T.decimal(Number(decimal[1]), Number(decimal[2]))
  const [, start, end = start] =
    /^interval (year|month|day|hour|minute|second)(?: to (month|hour|minute|second))?$/.exec(name) ?? []
  if (start) return { kind: start === 'year' || start === 'month' ? 'yearMonth' : 'dayTime', start, end } as DataType
  if (/^(var)?char\(\d+\)$/.test(name)) return T.STRING
  return name === 'vector' ? T.VECTOR : fail('INVALID_JSON_DATA_TYPE', `'${name}' is not a type.`)
}

export function typeFromJson(json: TypeJson): DataType {
  if (typeof json === 'string') return atomicFromJson(json)
  if (json?.type === 'array') return T.arrayOf(typeFromJson(json.elementType), json.containsNull)
  if (json?.type === 'map')
    return T.mapOf(typeFromJson(json.keyType), typeFromJson(json.valueType), json.valueContainsNull)
  if (json?.type !== 'struct' || !Array.isArray(json.fields))
    fail('INVALID_JSON_DATA_TYPE', `${JSON.stringify(json)} is not a type.`)
  return T.structOf(json.fields.map(({ name, type, nullable }) => T.field(name, typeFromJson(type), nullable)))
}

function treeLines(type: DataType, indent: string, levels: number): string[] {
  const branch = (name: string, inner: DataType, note: string): string[] => [
    `${indent}-- ${name}: ${longTypeName(inner)}${note}`,
    ...treeLines(inner, `${indent}    |`, levels - 1),
  ]
  if (levels === 0) return []
  if (type.kind === 'array') return branch('element', type.element, ` (containsNull = ${type.containsNull})`)
  if (type.kind === 'map') {
    return [
      ...branch('key', type.key, ''),
      ...branch('value', type.value, ` (valueContainsNull = ${type.valueContainsNull})`),
    ]
  }
  if (type.kind !== 'struct' || type.vector) return []
  return type.fields.flatMap(({ name, type: inner, nullable }) =>
    branch(escapeControls(name), inner, ` (nullable = ${nullable})`),
  )
}

const CONTROLS: Readonly<Record<string, string>> = {
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\f': 'f',
  '\b': 'b',
  '\v': 'v',
  '\x07': 'a',
}

/** Spells line breaks and their kin with a backslash, so that they do not break a drawing. */
export const escapeControls = (text: string): string =>
  text.replace(/\p{Cc}/gu, (mark) => (CONTROLS[mark] ? `\\${CONTROLS[mark]}` : mark))

export function schemaTree(fields: readonly Field[], levels = Infinity): string {
  return ['root', ...treeLines(T.structOf(fields), ' |', levels), ''].join('\n')
}
