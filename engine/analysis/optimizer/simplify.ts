import { isVolatile } from '../../functions/bind'
import { outputOf, type Plan } from '../../plan/plan'
import { countReferences, substitute } from '../../plan/references'
import { childrenOf, findPart, isPassed, type Literal, type Typed } from '../../plan/typed'

export type Rule = (plan: Plan) => Plan

export const removeAliases: Rule = (plan) => (plan.kind === 'alias' ? plan.input : plan)

export const combineLimits: Rule = (plan) => {
  if (plan.kind !== 'limit') return plan
  const { input, count } = plan
  if (count === 0) return { kind: 'local', output: outputOf(plan), rows: [] }
  if (input.kind === 'local') return count < input.rows.length ? { ...input, rows: input.rows.slice(0, count) } : input
  if (input.kind === 'limit') return { ...input, count: Math.min(count, input.count) }
  if (input.kind !== 'project' || input.input.kind !== 'limit') return plan
  return { ...plan, count: Math.min(count, input.input.count), input: { ...input, input: input.input.input } }
}

export const localValues: Rule = (plan) =>
  plan.kind === 'values' && plan.rows.every((row) => row.every(({ kind }) => kind === 'literal'))
    ? { kind: 'local', output: plan.output, rows: plan.rows.map((row) => row.map((cell) => (cell as Literal).value)) }
    : plan

export const isTrivial = ({ kind }: Typed): boolean => kind === 'attribute' || kind === 'literal'

/** Whether the expression must be computed exactly where it stands. */
export function isAnchored(expression: Typed): boolean {
  return (
    findPart(expression, (part) => ['udf', 'subquery', 'partitionValue'].includes(part.kind) || isVolatile(part)) !==
    undefined
  )
}

const heightOf = (expression: Typed): number =>
  childrenOf(expression).reduce((most, child) => Math.max(most, heightOf(child)), 0) + 1

/** Past this, inlining saves little and DuckDB's parser runs short of stack. */
const MAX_INLINED_HEIGHT = 24

export const collapseProjects: Rule = (plan) => {
  if (plan.kind !== 'project' || plan.input.kind !== 'project') return plan
  const lower = plan.input.items.filter((item) => !isPassed(item))
  const uses = countReferences(plan.items.map(({ expression }) => expression))
  const canMove = ({ attribute, expression }: (typeof lower)[number]): boolean => {
    const count = uses.get(attribute.id) ?? 0
    return (
      count === 0 ||
      isTrivial(expression) ||
      (count === 1 && !isAnchored(expression) && heightOf(expression) < MAX_INLINED_HEIGHT)
    )
  }
  if (!lower.every(canMove)) return plan
  const definitions = new Map(lower.map(({ attribute, expression }) => [attribute.id, expression]))
  const items = plan.items.map((item) => ({ ...item, expression: substitute(item.expression, definitions) }))
  return { kind: 'project', input: plan.input.input, items }
}

/** Drops a projection that changes nothing, and one that only names an aggregate's columns. */
export const removeEmptyProject: Rule = (plan) => {
  if (plan.kind !== 'project') return plan
  const { input, items } = plan
  const output = outputOf(input)
  const isSameColumns =
    output.length === items.length &&
    items.every(({ expression }, i) => expression.kind === 'attribute' && expression.id === output[i].id)
  if (!isSameColumns) return plan
  if (items.every((item, i) => isPassed(item) && item.attribute.name === output[i].name)) return input
  if (input.kind !== 'aggregate' || input.grouping) return plan
  return {
    ...input,
    keys: input.keys.map((key, i) => ({ ...key, attribute: items[i].attribute })),
    aggregates: input.aggregates.map((one, i) => ({ ...one, attribute: items[input.keys.length + i].attribute })),
  }
}
