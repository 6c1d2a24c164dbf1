/** `df.to(schema)` and `df.transpose()`, both of which must know their input's columns. */
import { sameName } from '../../../analysis/scope'
import type { LocalBackend } from '../../../local/local-backend'
import { aliased, ascending, call, column, constant, textConstant } from '../../../plan/build-expression'
import { fail } from '../../../plan/errors'
import type { Expression } from '../../../plan/expression'
import type { Relation } from '../../../plan/relation'
import {
  type DataType,
  type Field,
  field,
  isDatetime,
  isNested,
  isNumeric,
  sameType,
  STRING,
  typeSql,
} from '../../../plan/types'

const cast = (child: Expression, to: DataType): Expression => ({ kind: 'cast', child, to })

/** The casts that Spark allows when it stores a value. */
function isStorable(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || from.kind === to.kind || (to.kind === 'string' && !isNested(from))) return true
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to))
}

function reconciled(value: Expression, from: DataType, to: DataType, name: string, depth: number): Expression {
  if (!isStorable(from, to))
    fail(
      'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
      `\`${name}\` is ${typeSql(from)}, which cannot be stored as ${typeSql(to)}.`,
    )
  if (sameType(from, to) && !isNested(to)) return value
  const each = (inner: DataType, wanted: DataType, ...parameters: string[]): Expression => {
    const body = reconciled(column(parameters.at(-1)!), inner, wanted, name, depth + 1)
    return { kind: 'lambda', parameters, body }
  }
  if (from.kind === 'array' && to.kind === 'array')
    return call('transform', value, each(from.element, to.element, `x${depth}`))
  if (from.kind === 'map' && to.kind === 'map')
    return cast(call('transform_values', value, each(from.value, to.value, `k${depth}`, `x${depth}`)), to)
  if (from.kind !== 'struct' || to.kind !== 'struct') return cast(value, to)
  const values = byName(
    from.fields,
    to.fields,
    (inner) => ({ kind: 'extract', child: value, key: textConstant(inner) }),
    depth,
  )
  const struct = call('named_struct', ...to.fields.flatMap((one, i) => [textConstant(one.name), values[i]]))
  return call('when', call('isnotnull', value), struct)
}

function byName(
  from: readonly Field[],
  to: readonly Field[],
  pick: (name: string) => Expression,
  depth: number,
): Expression[] {
  return to.map(({ name, type, nullable }) => {
    const found = from.find((one) => sameName(one.name, name))
    if (!found) return nullable ? constant(type, null) : pick(name)
    if (found.nullable && !nullable)
      fail('NULLABLE_COLUMN_OR_FIELD', `\`${name}\` can be NULL, but the schema says it cannot.`)
    return reconciled(pick(name), found.type, type, name, depth)
  })
}

export async function toSchema(input: Relation, fields: readonly Field[], engine: LocalBackend): Promise<Relation> {
  const values = byName(await engine.schema(input), fields, column, 0)
  return { kind: 'project', input, items: values.map((value, i) => aliased(value, fields[i].name)) }
}

const MOST_TRANSPOSED = 500

export async function transposed(
  input: Relation,
  index: Expression | undefined,
  engine: LocalBackend,
): Promise<Relation> {
  const all = await engine.schema(input)
  const key = index ?? column(all[0].name)
  const [{ name: keyName, type: keyType }] = await engine.schema({ kind: 'project', input, items: [key] })
  if (isNested(keyType)) fail('TRANSPOSE_INVALID_INDEX_COLUMN', `The index column cannot be ${typeSql(keyType)}.`)
  const others = all.filter(({ name }) => !sameName(name, keyName))
  const items = [cast(key, STRING), call('array', ...others.map(({ name }) => column(name)))]
  const indexed: Relation = { kind: 'filter', input, condition: call('isnotnull', key) }
  const sorted: Relation = { kind: 'sort', input: indexed, order: [ascending(key)], global: true }
  const most = Number(engine.getSetting('spark.sql.transposeMaxValues') ?? MOST_TRANSPOSED)
  const first: Relation = { kind: 'limit', input: sorted, count: constant({ kind: 'int' }, most + 1) }
  const { fields, rows } = await engine.collect({ kind: 'project', input: first, items })
  if (rows.length > most)
    fail(
      'TRANSPOSE_EXCEED_ROW_LIMIT',
      `There are more than ${most} rows. To allow them, raise spark.sql.transposeMaxValues.`,
    )
  const { element } = fields[1].type as { element: DataType }
  return {
    kind: 'local',
    fields: [field('key', STRING, false), ...rows.map(([name]) => field(name as string, element))],
    rows: others.map(({ name }, i) => [name, ...rows.map(([, values]) => (values as never[])[i])]),
  }
}
