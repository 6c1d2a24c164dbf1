/** The rows that `createDataFrame` sends. */
import { createHash } from 'node:crypto'
import { rowsOf } from '../../../plan/batch'
import { column } from '../../../plan/build-expression'
import { fail } from '../../../plan/errors'
import type { Relation, RelationOf } from '../../../plan/relation'
import { typeFromJson } from '../../../plan/schema-json'
import { containsType, type DataType, type Field, field, structOf, typeName } from '../../../plan/types'
import type { Value } from '../../../plan/value'
import { parseDataType } from '../../../sql'
import { fieldsOfArrow, fromArrow } from '../../protocol/from-arrow'
import type { Decoded } from '../../protocol/messages'
import { VECTOR_CLASSES } from '../../protocol/vectors'
import { required } from './expressions'

type Rows = RelationOf<'local'>['rows']

/** A schema as JSON or as DDL. */
export function schemaOf(text: string): readonly Field[] {
  const withVectors = (_: string, json: { type?: string; class?: string; pyClass?: string }): unknown => {
    if (json?.type !== 'udt') return json
    if (json.class === VECTOR_CLASSES.jvmClass) return 'vector'
    return fail('UNSUPPORTED_DATATYPE', `Gondola does not support the user-defined type ${json.pyClass}.`)
  }
  const type = /^\s*[{"]/.test(text) ? typeFromJson(JSON.parse(text, withVectors)) : parseDataType(text)
  return type.kind === 'struct' ? type.fields : [field('value', type)]
}

/**
 * The client sends the data again with each action. The engine's cache knows rows by their identity, so the same
 * bytes give the same rows for as long as anything holds on to them.
 */
const decoded = new Map<string, WeakRef<Rows>>()
const forgetter = new FinalizationRegistry<string>((key) => decoded.get(key)?.deref() ?? decoded.delete(key))

function rowsIn(data: Uint8Array, fields: readonly Field[]): Rows {
  const key = createHash('sha256').update(data).update(JSON.stringify(fields)).digest('hex')
  const known = decoded.get(key)?.deref()
  if (known) return known
  const rows: Value[][] = fromArrow(data, fields).flatMap(rowsOf)
  decoded.set(key, new WeakRef(rows))
  forgetter.register(rows, key)
  return rows
}

/** A type's shape, with no names of fields and no units of intervals, neither of which Arrow keeps. */
function shapeOf(type: DataType): string {
  if (type.kind === 'array') return `[${shapeOf(type.element)}]`
  if (type.kind === 'map') return `{${shapeOf(type.key)}:${shapeOf(type.value)}}`
  if (type.kind === 'struct') return `(${type.fields.map((one) => shapeOf(one.type)).join()})`
  return type.kind === 'decimal' ? typeName(type) : type.kind
}

export function localData({ data, schema }: Decoded<'LocalRelation'>): Relation {
  if (!data) return { kind: 'local', fields: schemaOf(required(schema, 'a schema or data')), rows: [] }
  const sent = fieldsOfArrow(data)
  const fields = schema ? schemaOf(schema) : sent
  const hasVectors = containsType(structOf(fields), (type) => 'vector' in type)
  if (hasVectors || fields.length !== sent.length || shapeOf(structOf(sent)) === shapeOf(structOf(fields)))
    return { kind: 'local', fields, rows: rowsIn(data, fields) }
  const numbered = sent.map((one, i) => ({ ...one, name: `c${i}` }))
  return {
    kind: 'project',
    input: { kind: 'local', fields: numbered, rows: rowsIn(data, sent) },
    items: fields.map(({ name, type }, i) => ({
      kind: 'alias',
      names: [name],
      child: { kind: 'cast', child: column(`c${i}`), to: type },
    })),
  }
}
