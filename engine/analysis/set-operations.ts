import { bindCall } from '../functions/bind'
import { commonType, listTypes, sameShape } from '../functions/core/widening'
import { fail } from '../plan/errors'
import { outputOf, type Plan } from '../plan/plan'
import type { Relation, RelationOf } from '../plan/relation'
import { type Attribute, literal, type Typed } from '../plan/typed'
import * as T from '../plan/types'
import { type Context, newAttribute } from './context'
import { resolveRelation } from './relations'
import { resolved, type Resolved, sameName, visiblePlan } from './scope'
import { withTypes } from './subqueries'
import { suggest } from './suggestions'

type Operation = RelationOf<'setOperation'>

export function refuseMaps(columns: readonly Attribute[], operation: string): void {
  const found = columns.find(({ type }) => T.hasMap(type))
  if (found)
    fail(
      'UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE',
      `${operation} cannot compare \`${found.name}\`, which has a map.`,
    )
}

/** The fields of all sides by name, in the order in which they first stand, and so on inside structs. */
function mergedFields(sides: readonly (readonly T.Field[])[], allowMissing: boolean): T.Field[] {
  const fields = sides.flat()
  const names = fields
    .map(({ name }) => name)
    .filter((name, i, all) => all.findIndex((other) => sameName(name, other)) === i)
  return names.map((name) => {
    const found = sides.map((side) => side.filter((field) => sameName(field.name, name)))
    if (found.some((side) => side.length > 1))
      fail('COLUMN_ALREADY_EXISTS', `A union by name cannot have two columns \`${name}\`.`)
    const lacking = found.findIndex((side) => side.length === 0)
    if (lacking >= 0 && !allowMissing) {
      const advice =
        suggest(
          name,
          sides[lacking].map((field) => field.name),
          false,
        ) || ' To fill it with NULL, allow missing columns.'
      fail('UNRESOLVED_COLUMN_AMONG_FIELD_NAMES', `Only one side of the union has \`${name}\`.${advice}`)
    }
    const types = found.flat().map(({ type }) => type)
    const isStruct = types.every((type) => type.kind === 'struct')
    return T.field(
      name,
      isStruct
        ? T.structOf(
            mergedFields(
              types.map((type) => type.fields),
              allowMissing,
            ),
          )
        : T.VOID,
    )
  })
}

/** The values in the order of `fields`, with NULL for those that are missing. */
function arranged(
  values: readonly (readonly [string, Typed])[],
  fields: readonly T.Field[],
  context: Context,
): Typed[] {
  const call = (name: string, ...args: Typed[]): Typed => bindCall(name, args, context.analyzer)
  return fields.map(({ name, type }) => {
    const value = values.find(([known]) => sameName(known, name))?.[1] ?? literal(T.VOID, null)
    if (type.kind !== 'struct' || value.type.kind !== 'struct') return value
    const own = value.type.fields.map((field, i) => [field.name, call('$field', value, literal(T.INT, i))] as const)
    const args = arranged(own, type.fields, context).flatMap((inner, i) => [
      literal(T.STRING, type.fields[i].name),
      inner,
    ])
    return call('when', call('isnotnull', value), call('named_struct', ...args))
  })
}

function byName(inputs: readonly Plan[], allowMissing: boolean, context: Context): Plan[] {
  const fields = mergedFields(inputs.map(outputOf), allowMissing)
  return inputs.map((input) => {
    const values = arranged(
      outputOf(input).map((attribute) => [attribute.name, attribute]),
      fields,
      context,
    )
    return {
      kind: 'project',
      input,
      items: values.map((expression, i) => ({
        expression,
        attribute: newAttribute(context, fields[i].name, expression),
      })),
    }
  })
}

/** A chain of UNION ALLs is one step, however long it is. */
function operandsOf(operation: Operation, context: Context): Relation[] {
  const chains = (other: Relation): other is Operation =>
    other.kind === 'setOperation' && other.operator === 'union' && other.all && !other.byName
  const operands = [operation.right]
  let { left } = operation
  for (; chains(operation) && chains(left) && !context.analyzer.occurrences.isWanted(left); left = left.left)
    operands.push(left.right)
  return [...operands, left].reverse()
}

export function resolveSetOperation(operation: Operation, context: Context): Resolved {
  const { operator, all } = operation
  const title = operator.toUpperCase()
  const written = operandsOf(operation, context).map((operand) => visiblePlan(resolveRelation(operand, context)))
  const plans = operation.byName ? byName(written, operation.byName === 'allowMissing', context) : written
  const [first, ...others] = plans.map(outputOf)
  const uneven = others.find((columns) => columns.length !== first.length)
  if (uneven)
    fail('NUM_COLUMNS_MISMATCH', `One side of ${title} has ${first.length} columns, and another has ${uneven.length}.`)
  const types = first.map(({ name, type }, i) => {
    const column = [type, ...others.map((columns) => columns[i].type)]
    const common =
      commonType(column, context.analyzer.ansi) ?? (column.every((one) => sameShape(type, one)) && T.asNullable(type))
    return (
      common || fail('INCOMPATIBLE_COLUMN_TYPE', `In ${title}, column ${i + 1} (\`${name}\`) is ${listTypes(column)}.`)
    )
  })
  const inputs = plans.map((plan) => withTypes(plan, types, context))
  const output = outputOf(inputs[0]).map((attribute, i) => {
    const sides = inputs.map((input) => outputOf(input)[i].nullable)
    const nullable =
      operator === 'union' ? sides.includes(true) : operator === 'except' ? sides[0] : !sides.includes(false)
    // The left side's columns stay the same columns, so that `df.col` still finds them.
    const isFirstUse = first.findIndex(({ id }) => id === attribute.id) === i
    return isFirstUse
      ? { ...attribute, type: types[i], nullable }
      : newAttribute(context, attribute.name, { type: types[i], nullable })
  })
  if (operator !== 'union' || !all) refuseMaps(output, title)
  return resolved({ kind: 'setOperation', operator, all, inputs, output })
}
