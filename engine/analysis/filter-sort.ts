/** Steps that may use columns and aggregates that the step before them left out. */
import { bindCall } from '../functions/bind'
import { nameOf } from '../functions/core/names'
import { call, constant, intConstant } from '../plan/build-expression'
import { at, fail } from '../plan/errors'
import type { Expression, Ordering } from '../plan/expression'
import { outputOf, type Plan } from '../plan/plan'
import { referencesOf } from '../plan/references'
import type { RelationOf } from '../plan/relation'
import { type Attribute, findPart, hasKind, passed, type Typed } from '../plan/typed'
import { BIGINT } from '../plan/types'
import { type Aggregation, findAggregate } from './aggregation'
import { missingColumn, type Names } from './columns'
import { type Context, newAttribute } from './context'
import { asCondition, requireNoGenerator, resolve } from './expressions'
import { isKeywordAll, ordinalOf } from './grouping'
import type { Resolved, Scope } from './scope'
import { extractWindows, requireOrdered } from './windows'

interface Reach extends Names {
  readonly aggregation?: Aggregation
}

/** The scope, and those under it down to the input of the nearest GROUP BY. */
function reachOf(top: Scope, context: Context): Reach {
  const scopes = [top]
  for (let scope = top; scope.below; scope = scope.below) {
    scopes.push(scope.below)
    const { aggregation } = scope
    if (aggregation)
      return { context, scopes, aggregation, inAggregates: { context, scopes: [scope.below, ...scopes] } }
  }
  return { context, scopes }
}

/** The plan with these columns of its earlier steps passed up to the top. */
function exposing(plan: Plan, wanted: readonly Attribute[], aggregation: Aggregation | undefined): Plan {
  const output = new Set(outputOf(plan).map(({ id }) => id))
  const missing = wanted.filter(({ id }) => !output.has(id))
  if (missing.length === 0 || !('input' in plan)) return plan
  if (plan.kind === 'aggregate') return aggregation?.input === plan.input ? aggregation.plan : plan
  if (plan.kind === 'alias' || plan.kind === 'mapRows' || (plan.kind === 'distinct' && !plan.keys)) return plan
  const input = exposing(plan.input, missing, aggregation)
  if (plan.kind !== 'project') return { ...plan, input }
  const below = new Set(outputOf(input).map(({ id }) => id))
  return { ...plan, input, items: [...plan.items, ...missing.filter(({ id }) => below.has(id)).map(passed)] }
}

function reaching(
  input: Resolved,
  written: readonly Typed[],
  { aggregation, context }: Reach,
): [Plan, readonly Typed[]] {
  const ungrouped = ({ name }: Attribute): never => missingColumn([name], input.scope)
  const expressions = aggregation ? written.map((one) => aggregation.rewrite(one, ungrouped)) : written
  const outer = new Set(context.outer.flatMap((scope) => scope.columns.map(({ attribute }) => attribute.id)))
  const wanted = expressions.flatMap((one) => [...referencesOf(one).values()]).filter(({ id }) => !outer.has(id))
  return [exposing(input.plan, [...new Map(wanted.map((one) => [one.id, one])).values()], aggregation), expressions]
}

function refuseAggregates(expression: Typed, input: Plan, errorClass: string, advice: string): void {
  const found = findAggregate(expression, input)
  if (!found) return
  const isGrouping = findPart(found, (part) => part.kind === 'aggregate' && part.name.startsWith('grouping'))
  fail(isGrouping ? 'UNSUPPORTED_GROUPING_EXPRESSION' : errorClass, `\`${nameOf(found)}\` is an aggregate. ${advice}`)
}

export function resolveFilter(written: Expression, input: Resolved, context: Context): Resolved {
  const reach = reachOf(input.scope, context)
  const [plan, [condition]] = reaching(input, [asCondition(resolve(written, reach), reach)], reach)
  refuseAggregates(condition, plan, 'INVALID_WHERE_CONDITION', 'Filter on it with HAVING.')
  if (hasKind(condition, 'window')) {
    fail('UNSUPPORTED_EXPR_FOR_OPERATOR', 'A condition cannot hold a window. Make the window a column first.')
  }
  return { plan: { kind: 'filter', input: plan, condition }, scope: input.scope }
}

export function resolveSort(
  { order, global, fromSql }: RelationOf<'sort'>,
  input: Resolved,
  context: Context,
): Resolved {
  const reach = reachOf(input.scope, context)
  const columns = input.scope.attributes
  const byPlace = fromSql && context.analyzer.settings.isOn('spark.sql.orderByOrdinal')
  const keyOf = (key: Expression): Typed => {
    const ordinal = byPlace ? ordinalOf(key) : undefined
    if (ordinal === undefined) return requireNoGenerator(resolve(key, reach))
    return (
      columns[ordinal - 1] ??
      fail('ORDER_BY_POS_OUT_OF_RANGE', `ORDER BY ${ordinal} is not from 1 to ${columns.length}.`)
    )
  }
  const isAll =
    fromSql &&
    isKeywordAll(
      order.map(({ expression }) => expression),
      reach,
    )
  const written = isAll ? columns : order.map(({ expression }) => at(expression.position, () => keyOf(expression)))
  const [reached, grouped] = reaching(input, written.map(requireOrdered), reach)
  for (const key of grouped)
    refuseAggregates(key, reached, 'UNSUPPORTED_EXPR_FOR_OPERATOR', 'Sorting by it needs GROUP BY.')
  const [plan, keys] = extractWindows(reached, grouped, context)
  const sorted = keys.map((expression, i) => ({ ...order[isAll ? 0 : i], expression }))
  return { plan: { kind: 'sort', input: plan, order: sorted, global }, scope: input.scope }
}

/** Which of `count` equal ranges a row's keys are in. Equal keys have one rank, so they stay together. */
function rangeNumber(orderBy: readonly Ordering<Expression>[], count: number): Expression {
  const over = (called: Expression, order: typeof orderBy): Expression => ({
    kind: 'window',
    call: called,
    window: { partitionBy: [], orderBy: order },
  })
  const before = call('-', over(call('rank'), orderBy), constant(BIGINT, 1n))
  return call('int', call('div', call('*', before, intConstant(count)), over(call('count', intConstant(1)), [])))
}

export function resolveRepartition(relation: RelationOf<'repartition'>, input: Resolved, context: Context): Resolved {
  const { analyzer } = context
  const { partitions = Number(analyzer.settings.get('spark.sql.shuffle.partitions')), shuffle } = relation
  if (!Number.isInteger(partitions) || partitions < 1) {
    fail('INVALID_PARAMETER_VALUE', `The number of partitions must be a whole number above 0, not ${partitions}.`)
  }
  if (relation.by.length === 0)
    return { ...input, plan: { kind: 'repartition', input: input.plan, partitions, shuffle } }
  const reach = reachOf(input.scope, context)
  const orderBy = relation.by.flatMap((key) => (key.kind === 'ordering' ? [key] : []))
  const written = orderBy.length > 0 ? [rangeNumber(orderBy, partitions)] : relation.by
  const [plan, keys] = extractWindows(
    ...reaching(
      input,
      written.map((key) => resolve(key, reach)),
      reach,
    ),
    context,
  )
  const expression = orderBy.length > 0 ? { ...keys[0], label: 'range of keys' } : bindCall('hash', keys, analyzer)
  const by = newAttribute(context, nameOf(expression), expression)
  const hashed: Plan = {
    kind: 'project',
    input: plan,
    items: [...outputOf(plan).map(passed), { attribute: by, expression }],
  }
  return { ...input, plan: { kind: 'repartition', input: hashed, partitions, shuffle, by } }
}
