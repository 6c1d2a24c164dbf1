import { implicitCast } from '../functions/bind'
import { listTypes, sameShape, widerType } from '../functions/core/widening'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { outputOf, type Plan } from '../plan/plan'
import { outerReferences } from '../plan/references'
import { expressionsOf, inputsOf } from '../plan/plan-walk'
import { type Attribute, findPart, type Typed } from '../plan/typed'
import { BOOLEAN, type DataType } from '../plan/types'
import type { Names } from './columns'
import { type Context, newAttribute } from './context'
import { resolve } from './expressions'
import { resolveRelation } from './relations'
import { visiblePlan } from './scope'

type Written = Extract<Expression, { kind: 'scalarSubquery' | 'exists' | 'inSubquery' }>

/** The plan with its columns cast to these types. */
export function withTypes(input: Plan, types: readonly DataType[], context: Context): Plan {
  const items = outputOf(input).map((attribute, i) => {
    const expression = implicitCast(attribute, types[i], context.analyzer)
    return {
      expression,
      attribute: expression === attribute ? attribute : newAttribute(context, attribute.name, expression),
    }
  })
  return items.some(({ expression }) => expression.kind === 'cast') ? { kind: 'project', input, items } : input
}

function inSubquery(values: readonly Typed[], plan: Plan, context: Context): Typed {
  const { analyzer } = context
  const columns = outputOf(plan)
  if (values.length !== columns.length) {
    fail(
      'DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH',
      `IN compares ${values.length} values with ${columns.length} columns.`,
    )
  }
  const types = values.map(({ type }, i) => {
    const other = columns[i].type
    const common = sameShape(type, other) ? type : widerType(type, other, analyzer.ansi)
    return (
      common ??
      fail('DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH', `IN cannot compare ${listTypes([type, other])}.`)
    )
  })
  const args = values.map((value, i) => implicitCast(value, types[i], analyzer))
  const nullable = [...args, ...columns].some((one) => one.nullable)
  return { kind: 'subquery', form: 'in', plan: withTypes(plan, types, context), args, type: BOOLEAN, nullable }
}

/** Spark takes a column of the outer query in conditions and select lists, and not in the steps that it cannot rewrite. */
function checkCorrelation(plan: Plan, outer: ReadonlyMap<number, Attribute>): void {
  const isOuter = (part: Typed): boolean => part.kind === 'attribute' && outer.has(part.id)
  if (plan.kind === 'aggregate' || plan.kind === 'sort') {
    const found = expressionsOf(plan)
      .map((expression) => findPart(expression, isOuter))
      .find(Boolean) as Attribute | undefined
    if (found) {
      const detail = `The outer column \`${found.name}\` cannot be in a subquery's aggregates, GROUP BY or ORDER BY.`
      fail('UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE', detail)
    }
  }
  for (const input of inputsOf(plan)) checkCorrelation(input, outer)
}

export function resolveSubquery(written: Written, names: Names): Typed {
  const { context, scopes } = names
  const plan = visiblePlan(resolveRelation(written.query, { ...context, outer: [...scopes, ...context.outer] }))
  checkCorrelation(plan, outerReferences(plan))
  if (written.kind === 'inSubquery') {
    return inSubquery(
      written.values.map((value) => resolve(value, names)),
      plan,
      context,
    )
  }
  if (written.kind === 'exists')
    return { kind: 'subquery', form: 'exists', plan, args: [], type: BOOLEAN, nullable: false }
  const columns = outputOf(plan)
  if (columns.length !== 1) {
    const errorClass = 'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN'
    fail(errorClass, `A subquery that stands for a value must have one column, not ${columns.length}.`)
  }
  return { kind: 'subquery', form: 'scalar', plan, args: [], type: columns[0].type, nullable: true }
}
