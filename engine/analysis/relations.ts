/** Gives a relation its plan: the analyzer's dispatch, and the steps that are too small for a file of their own. */
import { isFoldable } from '../functions/bind'
import { nameOf } from '../functions/core/names'
import { ascending } from '../plan/build-expression'
import { at, fail, MAX_NESTING, tooDeep } from '../plan/errors'
import { outputOf, type Plan } from '../plan/plan'
import type { Relation, RelationOf } from '../plan/relation'
import { isOrderable, typeSql } from '../plan/types'
import { renamed, resolveDrop, resolveRename, resolveWithColumns } from './column-edits'
import { missingColumn } from './columns'
import type { CommonTable, Context } from './context'
import { resolve } from './expressions'
import { resolveFilter, resolveRepartition, resolveSort } from './filter-sort'
import { resolveAggregate, resolveProject } from './grouping'
import { resolveJoin } from './joins'
import { attributesFor, resolveRange, resolveScan, resolveTable, resolveTableFunction, resolveValues } from './leaves'
import { resolveLateralView, resolvePivot, resolveUnpivot } from './reshaping'
import { resolved, type Resolved, Scope, visiblePlan } from './scope'
import { refuseMaps, resolveSetOperation } from './set-operations'

export function aliased(
  input: Resolved,
  qualifier: readonly string[],
  columns: readonly string[] | undefined,
  context: Context,
): Resolved {
  const plan = visiblePlan(columns ? renamed(input, columns, context) : input)
  return resolved({ kind: 'alias', input: plan, name: qualifier.join('.') }, qualifier)
}

function countOf({ kind, count }: RelationOf<'limit' | 'offset' | 'tail'>, scope: Scope, context: Context): number {
  const expression = resolve(count, { context, scopes: [scope] })
  const refuse = (subclass: string, reason: string): never =>
    fail(`INVALID_LIMIT_LIKE_EXPRESSION.${subclass}`, `The ${kind} \`${nameOf(expression)}\` ${reason}.`)
  if (!isFoldable(expression)) refuse('IS_UNFOLDABLE', 'must be a constant')
  if (expression.type.kind !== 'int') refuse('DATA_TYPE', `must be INT, not ${typeSql(expression.type)}`)
  const value = (context.analyzer.evaluate(expression) as number | null) ?? refuse('IS_NULL', 'cannot be NULL')
  return value < 0 ? refuse('IS_NEGATIVE', 'cannot be negative') : value
}

function resolveDistinct({ columns }: RelationOf<'distinct'>, input: Resolved): Resolved {
  const { scope } = input
  const keys = columns?.flatMap((name) => {
    const found = scope.named(name).filter(({ hidden }) => !hidden)
    return found.length > 0 ? found.map(({ attribute }) => attribute) : missingColumn([name], scope)
  })
  refuseMaps(keys ?? scope.attributes, 'DISTINCT')
  return { plan: { kind: 'distinct', input: visiblePlan(input), keys }, scope: new Scope(scope.visible) }
}

function resolveWith({ ctes, input }: RelationOf<'with'>, outer: Context): Resolved {
  let context = outer
  const tables = ctes.map(({ name, query }) => {
    const table: CommonTable = { query, context, used: false }
    context = { ...context, commonTables: new Map(context.commonTables).set(name.toLowerCase(), table) }
    return table
  })
  const result = resolveRelation(input, context)
  // A mistake is a mistake in a query that nothing reads, too.
  for (const table of tables.reverse()) if (!table.used) resolveRelation(table.query, table.context)
  return result
}

/** Only the hints that change the partitions are followed. DuckDB chooses its own joins. */
function resolveHint({ name, args }: RelationOf<'hint'>, input: Resolved, context: Context): Resolved {
  const shuffle = name.toUpperCase() === 'REPARTITION'
  if (!shuffle && name.toUpperCase() !== 'COALESCE') return input
  const [first] = args
  const partitions = first?.kind === 'literal' && typeof first.value === 'number' ? first.value : undefined
  const by = args.slice(partitions === undefined ? 0 : 1)
  return resolveRepartition({ kind: 'repartition', input: { kind: 'oneRow' }, partitions, by, shuffle }, input, context)
}

function resolveSample(
  { lower, upper, withReplacement, seed, sorted }: RelationOf<'sample'>,
  input: Resolved,
): Resolved {
  const order = sorted ? input.scope.attributes.filter(({ type }) => isOrderable(type)).map(ascending) : []
  const rows: Plan = order.length > 0 ? { kind: 'sort', input: input.plan, order, global: false } : input.plan
  return { ...input, plan: { kind: 'sample', input: rows, lower, upper, withReplacement, seed } }
}

function resolveMapRows(
  { operator, closure, shape, fields }: RelationOf<'mapRows'>,
  input: Resolved,
  context: Context,
): Resolved {
  const rows = visiblePlan(input)
  const output =
    operator === 'filter'
      ? outputOf(rows)
      : attributesFor(fields ?? outputOf(rows).map((field) => ({ ...field, nullable: true })), context)
  const plan: Plan = { kind: 'mapRows', input: rows, operator, closure, shape, output }
  return operator === 'filter' ? { plan, scope: new Scope(input.scope.visible) } : resolved(plan)
}

type Step = Exclude<Extract<Relation, { input: Relation }>, { kind: 'with' | 'withColumns' }>

function resolveStep(relation: Step, input: Resolved, context: Context): Resolved {
  switch (relation.kind) {
    case 'project':
      return resolveProject(relation, input, context)
    case 'filter':
      return resolveFilter(relation.condition, input, context)
    case 'aggregate':
      return resolveAggregate(relation, input, context)
    case 'pivot':
      return resolvePivot(relation, input, context)
    case 'unpivot':
      return resolveUnpivot(relation, input, context)
    case 'sort':
      return resolveSort(relation, input, context)
    case 'limit':
    case 'offset':
    case 'tail':
      return {
        ...input,
        plan: { kind: relation.kind, input: input.plan, count: countOf(relation, input.scope, context) },
      }
    case 'distinct':
      return resolveDistinct(relation, input)
    case 'alias':
      return aliased(input, [relation.name], relation.columns, context)
    case 'toDF':
      return renamed(input, relation.names, context)
    case 'rename':
      return resolveRename(relation, input, context)
    case 'drop':
      return resolveDrop(relation, input, context)
    case 'lateralView':
      return resolveLateralView(relation, input, context)
    case 'hint':
      return resolveHint(relation, input, context)
    case 'sample':
      return resolveSample(relation, input)
    case 'repartition':
      return resolveRepartition(relation, input, context)
    case 'mapRows':
      return resolveMapRows(relation, input, context)
  }
}

function resolveKind(relation: Relation, context: Context): Resolved {
  switch (relation.kind) {
    case 'oneRow':
      return resolved({ kind: 'oneRow' })
    case 'local':
      return resolved({ kind: 'local', rows: relation.rows, output: attributesFor(relation.fields, context) })
    case 'kept':
      return resolved({
        kind: 'held',
        handle: relation.handle,
        description: 'kept result',
        output: attributesFor(relation.fields, context),
      })
    case 'rdd':
      return resolved({ kind: 'rdd', rdd: relation.rdd, output: attributesFor(relation.fields, context) })
    case 'values':
      return resolveValues(relation, context)
    case 'range':
      return resolveRange(relation, context)
    case 'read':
      return resolveScan(context.analyzer.source(relation.read), context)
    case 'table':
      return resolveTable(relation, context)
    case 'tableFunction':
      return resolveTableFunction(relation, context)
    case 'pinned': {
      const { relation: pinned, namespace } = context.analyzer.pin(relation.handle)
      return resolveQuery(pinned, { ...context, namespace, commonTables: new Map(), views: [] })
    }
    case 'with':
      return resolveWith(relation, context)
    case 'withColumns':
      return resolveWithColumns(relation, context)
    case 'join':
      return resolveJoin(relation, context)
    case 'setOperation':
      return resolveSetOperation(relation, context)
    default:
      return resolveStep(relation, resolveRelation(relation.input, context), context)
  }
}

export function resolveRelation(relation: Relation, outer: Context): Resolved {
  const context = { ...outer, depth: outer.depth + 1 }
  if (context.depth > MAX_NESTING) tooDeep('The plan')
  const result = at(relation.position, () => resolveKind(relation, context))
  context.analyzer.occurrences.record(relation, result.scope, context.depth)
  return result
}

/** For a relation that is not part of another: a whole query, a view's or a pinned one. */
export function resolveQuery(relation: Relation, context: Context): Resolved {
  context.analyzer.occurrences.watch(relation)
  return resolveRelation(relation, context)
}
