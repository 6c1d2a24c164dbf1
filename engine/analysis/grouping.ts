/** SELECT and GROUP BY. A select list that has an aggregate is a GROUP BY with no keys. */
import { nameOf } from '../functions/core/names'
import { column } from '../plan/build-expression'
import { at, fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { referencesOf } from '../plan/references'
import type { Grouping, RelationOf } from '../plan/relation'
import { sameExpression } from '../plan/same-expression'
import { type Attribute, hasKind, type Typed } from '../plan/typed'
import { Aggregation, findAggregate } from './aggregation'
import { findColumn, type Item, missingColumn, type Names } from './columns'
import type { Context } from './context'
import { asCondition, parsed, requireNoGenerator, resolve, resolveItem, resolveItems } from './expressions'
import { resolveLateralView } from './reshaping'
import type { Resolved } from './scope'
import { project, resolveSelectList, type SelectList } from './select-list'

/** The place from 1 that an ORDER BY or GROUP BY key names, if it is a plain whole number. */
export function ordinalOf(key: Expression): number | undefined {
  return key.kind === 'literal' && key.type.kind === 'int' && key.value !== null ? (key.value as number) : undefined
}

export function isKeywordAll(keys: readonly Expression[], names: Names): boolean {
  const [key] = keys
  return (
    keys.length === 1 && key.kind === 'column' && key.parts.join('.').toLowerCase() === 'all' && !findColumn(key, names)
  )
}

function checkKey(key: Typed, errorClass = 'GROUP_BY_AGGREGATE'): Typed {
  if (hasKind(key, 'aggregate'))
    fail(errorClass, `\`${nameOf(key)}\` is an aggregate, so it cannot be a key of GROUP BY.`)
  if (hasKind(key, 'window'))
    fail('UNSUPPORTED_EXPR_FOR_OPERATOR', `\`${nameOf(key)}\` has a window, so it cannot be a key.`)
  return requireNoGenerator(key)
}

function sqlKey(key: Expression, { items }: SelectList, names: Names): Typed {
  const { settings } = names.context.analyzer
  const ordinal = settings.isOn('spark.sql.groupByOrdinal') ? ordinalOf(key) : undefined
  if (ordinal === undefined) {
    const named = items.map(
      (item) => [(item.names?.[0] ?? nameOf(item.expression)).toLowerCase(), [item.expression]] as const,
    )
    const firstOfEach = new Map(named.reverse())
    return checkKey(
      resolve(key, settings.isOn('spark.sql.groupByAliases') ? { ...names, aliases: firstOfEach } : names),
    )
  }
  const item =
    items[ordinal - 1] ?? fail('GROUP_BY_POS_OUT_OF_RANGE', `GROUP BY ${ordinal} is not from 1 to ${items.length}.`)
  return checkKey(item.expression, 'GROUP_BY_POS_AGGREGATE')
}

interface Groups {
  readonly keys: readonly Typed[]
  readonly sets?: readonly (readonly Typed[])[]
  readonly ungrouped?: (column: Attribute) => never
}

function groupsOf(grouping: Grouping, keyOf: (key: Expression) => Typed[]): Groups {
  const keys = (list: readonly Expression[]): Typed[] => list.flatMap((key) => at(key.position, () => keyOf(key)))
  if (grouping.kind === 'keys') return { keys: keys(grouping.keys) }
  return { keys: keys(grouping.keys ?? grouping.sets.flat()), sets: grouping.sets.map(keys) }
}

function allGroups(items: readonly Item[]): Groups {
  const keys = items.map(({ expression }) => expression).filter((expression) => !hasKind(expression, 'aggregate'))
  const ungrouped = ({ name }: Attribute): never =>
    fail('UNRESOLVED_ALL_IN_GROUP_BY', `GROUP BY ALL cannot tell whether \`${name}\` is a key. List the keys.`)
  return { keys: keys.map((key) => checkKey(key)), ungrouped: keys.length === 0 ? ungrouped : undefined }
}

function missingAggregation(hasKeys: boolean, { name }: Attribute): never {
  if (!hasKeys)
    fail(
      'MISSING_GROUP_BY',
      `\`${name}\` stands beside an aggregate. Add GROUP BY, or make the aggregate a window with OVER.`,
    )
  fail(
    'MISSING_AGGREGATION',
    `\`${name}\` is neither a key nor inside an aggregate. Add it to GROUP BY, or use any_value(${name}).`,
  )
}

export function aggregate(
  input: Resolved,
  list: SelectList,
  groups: Groups,
  having: Expression | undefined,
  context: Context,
): Resolved {
  const aggregation = new Aggregation(input.plan, groups.keys, groups.sets, context)
  const ungrouped =
    groups.ungrouped ??
    ((column: Attribute) => missingAggregation(groups.keys.length > 0 || groups.sets !== undefined, column))
  const items = list.items.map((item) => {
    const expression = at(item.expression.position, () => aggregation.rewrite(item.expression, ungrouped))
    const keepsName = item.names || item.expression.kind === 'generator' || sameExpression(expression, item.expression)
    return { ...item, expression, names: keepsName ? item.names : [nameOf(item.expression)] }
  })
  if (!having) return project(aggregation.plan, items, input.scope, context, aggregation)
  const inAggregates = { context, scopes: [input.scope], aliases: list.aliases }
  const names = { ...inAggregates, inAggregates, yieldsToAlias: (column: Attribute) => !aggregation.isKeyPart(column) }
  const condition = at(having.position, () => {
    const written = asCondition(resolve(having, names), names)
    if (hasKind(written, 'window'))
      fail('UNSUPPORTED_EXPR_FOR_OPERATOR', 'HAVING cannot hold a window. Use a subquery.')
    return aggregation.rewrite(written, ({ name }) =>
      missingColumn([name], project(aggregation.plan, items, input.scope, context).scope),
    )
  })
  return project({ kind: 'filter', input: aggregation.plan, condition }, items, input.scope, context, aggregation)
}

export function resolveProject({ items, having }: RelationOf<'project'>, input: Resolved, context: Context): Resolved {
  const list = resolveSelectList(items, { context, scopes: [input.scope] })
  const isGrouped = having || list.items.some(({ expression }) => findAggregate(expression, input.plan))
  if (isGrouped) return aggregate(input, list, { keys: [] }, having, context)
  const outer = list.items.find(
    ({ expression }) => hasKind(expression, 'aggregate') && referencesOf(expression).size > 0,
  )
  if (outer) {
    const detail = `\`${nameOf(outer.expression)}\` aggregates the outer query, which only a subquery's WHERE can do.`
    fail('UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE', detail)
  }
  return project(input.plan, list.items, input.scope, context)
}

/** A key such as `window(time, '1 hour')` first adds the column `window`, with a row for each span that holds the time. */
function withTimeWindow(relation: RelationOf<'aggregate'>, input: Resolved, context: Context): Resolved | undefined {
  const isWindow = (key: Expression): boolean =>
    key.kind === 'alias' ? isWindow(key.child) : key.kind === 'call' && key.name.toLowerCase() === 'window'
  const asColumn = (key: Expression): Expression =>
    !isWindow(key) ? key : key.kind === 'alias' ? { ...key, child: column('window') } : column('window')
  const keys = relation.grouping.kind === 'keys' ? relation.grouping.keys.map(parsed) : []
  const [generator, another] = keys.filter(isWindow)
  if (!generator) return undefined
  if (another) fail('MULTIPLE_TIME_WINDOWS', 'A GROUP BY can have only one window of time.')
  const spans = resolveLateralView(
    { kind: 'lateralView', generator, outer: false, name: '', columns: [] },
    input,
    context,
  )
  const grouping = { kind: 'keys', keys: keys.map(asColumn) } as const
  return resolveAggregate({ ...relation, grouping, items: relation.items.map(asColumn) }, spans, context)
}

export function resolveAggregate(relation: RelationOf<'aggregate'>, input: Resolved, context: Context): Resolved {
  const windowed = withTimeWindow(relation, input, context)
  if (windowed) return windowed
  const { grouping, having } = relation
  const names = { context, scopes: [input.scope] }
  const list = resolveSelectList(relation.items, names)
  if (!relation.fromSql) {
    const groups = groupsOf(grouping, (key) => resolveItem(key, names).map(({ expression }) => checkKey(expression)))
    const items = [...resolveItems(grouping.keys ?? [], names), ...list.items]
    return aggregate(input, { ...list, items }, groups, having, context)
  }
  if (grouping.kind === 'keys' && isKeywordAll(grouping.keys, { ...names, aliases: list.aliases })) {
    return aggregate(input, list, allGroups(list.items), having, context)
  }
  if (
    relation.items.some((item) => parsed(item).kind === 'star') &&
    grouping.keys?.some((key) => ordinalOf(key) !== undefined)
  ) {
    fail('STAR_GROUP_BY_POS', 'GROUP BY cannot name places in a select list that has a star.')
  }
  return aggregate(
    input,
    list,
    groupsOf(grouping, (key) => [sqlKey(key, list, names)]),
    having,
    context,
  )
}
