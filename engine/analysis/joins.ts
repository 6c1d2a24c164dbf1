import { bindCall } from '../functions/bind'
import { balanced } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { orNullable, outputOf, type Plan } from '../plan/plan'
import type { JoinType, RelationOf } from '../plan/relation'
import { hasKind, type Named, passed, type Typed } from '../plan/typed'
import { findAggregate } from './aggregation'
import { candidatesOf, type Names } from './columns'
import { type Context, newAttribute } from './context'
import { asCondition, resolve } from './expressions'
import { resolveRelation } from './relations'
import { type Column, type Resolved, Scope } from './scope'
import { suggest } from './suggestions'

const keepsLeftOnly = (type: JoinType): boolean => type === 'semi' || type === 'anti'

function joinedColumns(left: Scope, right: Scope, type: JoinType): [Column[], Column[]] {
  const side = ({ columns }: Scope, padded: boolean): Column[] =>
    columns.map((column) => (padded ? { ...column, attribute: orNullable(column.attribute) } : column))
  return [
    side(left, type === 'right' || type === 'full'),
    keepsLeftOnly(type) ? [] : side(right, type === 'left' || type === 'full'),
  ]
}

function usingColumn(scope: Scope, name: string, side: string): Column {
  const known = scope.attributes.map((attribute) => attribute.name)
  return (
    scope.find([name])?.column ??
    fail(
      'UNRESOLVED_USING_COLUMN_FOR_JOIN',
      `The ${side} side of the join has no column \`${name}\`.${suggest(name, known)}`,
    )
  )
}

function joinUsing(
  left: Resolved,
  right: Resolved,
  type: JoinType,
  names: readonly string[],
  context: Context,
): Resolved {
  const { analyzer } = context
  const pairs = names.map((name) => [usingColumn(left.scope, name, 'left'), usingColumn(right.scope, name, 'right')])
  const tests = pairs.map((pair) =>
    bindCall(
      '=',
      pair.map(({ attribute }) => attribute),
      analyzer,
    ),
  )
  const condition = tests.length > 0 ? balanced(tests, (a, b) => bindCall('and', [a, b], analyzer)) : undefined
  const joined: Plan = { kind: 'join', left: left.plan, right: right.plan, type, condition }
  const merged: Named[] = []
  const keys = pairs.map(([a, b]): Column => {
    if (type !== 'full') return type === 'right' ? b : a
    const expression = bindCall('coalesce', [orNullable(a.attribute), orNullable(b.attribute)], analyzer)
    merged.push({ attribute: newAttribute(context, a.attribute.name, expression), expression })
    return { attribute: merged.at(-1)!.attribute, qualifier: [] }
  })
  const [shown, paired] = [keys, pairs.flat()].map((columns) => new Set(columns.map(({ attribute }) => attribute.id)))
  const others = joinedColumns(left.scope, right.scope, type)
    .flat()
    .filter(({ attribute }) => !shown.has(attribute.id))
    .map((column) => (paired.has(column.attribute.id) ? { ...column, hidden: true } : column))
  const plan: Plan =
    merged.length > 0 ? { kind: 'project', input: joined, items: [...outputOf(joined).map(passed), ...merged] } : joined
  return { plan, scope: new Scope([...keys, ...others]) }
}

/** In `df.join(df, df.col('id').equalTo(df.col('id')))`, Spark takes one column from each side. */
function joinCondition(written: Expression, names: Names): Typed {
  const { analyzer } = names.context
  if (written.kind === 'call' && written.name === 'and') {
    return bindCall(
      'and',
      written.args.map((side) => joinCondition(side, names)),
      analyzer,
    )
  }
  if (written.kind === 'call' && (written.name === '=' || written.name === '<=>')) {
    const [a, b] = written.args.map((side) => (side.kind === 'column' && side.planId !== undefined ? side : undefined))
    const sides = a && b && a.planId === b.planId && a.parts.join() === b.parts.join() ? candidatesOf(a, names) : []
    if (sides.length === 2) return bindCall(written.name, sides, analyzer)
  }
  return resolve(written, names)
}

export function resolveJoin(relation: RelationOf<'join'>, context: Context): Resolved {
  const { type, using, lateral } = relation
  const left = resolveRelation(relation.left, context)
  const right = resolveRelation(
    relation.right,
    lateral ? { ...context, outer: [left.scope, ...context.outer] } : context,
  )
  if (using) {
    const shared = left.scope.attributes
      .map(({ name }) => name)
      .filter((name) => right.scope.named(name).some(({ hidden }) => !hidden))
    return joinUsing(left, right, type, using === 'natural' ? shared : using, context)
  }
  const names = { context, scopes: [new Scope([...left.scope.columns, ...right.scope.columns])] }
  const condition =
    relation.condition &&
    asCondition(joinCondition(relation.condition, names), names, 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE')
  const plan: Plan = { kind: 'join', left: left.plan, right: right.plan, type, condition, lateral }
  if (condition && (findAggregate(condition, { ...plan, type: 'inner' }) || hasKind(condition, 'window'))) {
    fail('UNSUPPORTED_EXPR_FOR_OPERATOR', "A join's condition cannot hold an aggregate or a window.")
  }
  return { plan, scope: new Scope(joinedColumns(left.scope, right.scope, type).flat()) }
}
