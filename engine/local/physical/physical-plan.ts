// Decides what DuckDB runs as one query, and what runs on task threads, a partition at a time.
import { isPartitioned, outputOf, type PartitionedPlan, type Plan, type PlanOf } from '../../plan/plan'
import { mapInputs, mapSubqueries, subqueriesOf } from '../../plan/plan-walk'
import { type Attribute, isPassed } from '../../plan/typed'

/** One DuckDB query. Each of `staged` is computed by tasks first, and is a `held` leaf of `plan`. */
export interface QueryNode {
  readonly plan: Plan
  readonly staged: ReadonlyMap<number, { readonly input: PartitionNode; readonly ordered: boolean }>
}

export type PartitionNode = { readonly output: readonly Attribute[] } & (
  | { readonly kind: 'leaf'; readonly plan: PlanOf<'range' | 'scan' | 'local' | 'rdd' | 'held' | 'oneRow'> }
  /** A query's result, cut into partitions. */
  | { readonly kind: 'cut'; readonly query: QueryNode }
  /** Narrow steps that DuckDB runs for each partition. The `held` leaf of `plan` stands for the input. */
  | { readonly kind: 'sql'; readonly plan: Plan; readonly whole: boolean; readonly input: PartitionNode }
  | { readonly kind: 'select'; readonly plan: PlanOf<'project'>; readonly input: PartitionNode }
  | { readonly kind: 'step'; readonly plan: PartitionedPlan; readonly input: PartitionNode }
  | { readonly kind: 'limit'; readonly count: number; readonly input: PartitionNode }
  | { readonly kind: 'union'; readonly inputs: readonly PartitionNode[] }
)

let lastHandle = 0

export function heldLeaf(output: readonly Attribute[], description = ''): PlanOf<'held'> {
  return { kind: 'held', handle: ++lastHandle, description, output }
}

type Narrow = PlanOf<'project' | 'filter' | 'generate' | 'alias' | 'sort'>

function isNarrow(plan: Plan): plan is Narrow {
  const isLocalSort = plan.kind === 'sort' && !plan.global
  return (
    (isLocalSort || ['project', 'filter', 'generate', 'alias'].includes(plan.kind)) && subqueriesOf(plan).length === 0
  )
}

const isUnionAll = (plan: Plan): boolean => plan.kind === 'setOperation' && plan.operator === 'union' && plan.all

const onlySelects = (plan: Plan): boolean =>
  plan.kind === 'project' && plan.items.every(({ expression }) => expression.kind === 'attribute')

/** Its top steps run on task threads. */
export function runsByPartition(plan: Plan): boolean {
  if (isPartitioned(plan) || plan.kind === 'rdd') return true
  if (plan.kind === 'setOperation') return isUnionAll(plan) && plan.inputs.some(runsByPartition)
  return isNarrow(plan) && runsByPartition(plan.input)
}

export function toPartitions(plan: Plan): PartitionNode {
  const output = outputOf(plan)
  if (isPartitioned(plan)) return { kind: 'step', plan, input: toPartitions(plan.input), output }
  if (isNarrow(plan)) {
    const input = toPartitions(plan.input)
    if (plan.kind === 'alias') return input
    if (
      plan.kind === 'project' &&
      plan.items.length === input.output.length &&
      plan.items.every((item, i) => isPassed(item) && item.attribute.id === input.output[i].id)
    )
      return input
    if (plan.kind === 'project' && onlySelects(plan) && input.kind !== 'sql' && runsByPartition(plan.input)) {
      return { kind: 'select', plan, input, output }
    }
    return onTop(input, (below) => ({ ...plan, input: below }), plan.kind === 'sort')
  }
  switch (plan.kind) {
    case 'range':
    case 'scan':
    case 'local':
    case 'rdd':
    case 'held':
    case 'oneRow':
      return { kind: 'leaf', plan, output }
    default:
      if (plan.kind === 'setOperation' && isUnionAll(plan))
        return { kind: 'union', inputs: plan.inputs.map(toPartitions), output }
      return { kind: 'cut', query: toQuery(plan), output }
  }
}

/** Adds a step that DuckDB runs for each partition, to the query of the step below if that is one too. */
function onTop(input: PartitionNode, step: (below: Plan) => Plan, whole: boolean): PartitionNode {
  const plan = step(input.kind === 'sql' ? input.plan : heldLeaf(input.output))
  const output = outputOf(plan)
  return input.kind === 'sql'
    ? { ...input, plan, whole: whole || input.whole, output }
    : { kind: 'sql', plan, whole, input, output }
}

const onlyProjects = (plan: Plan): boolean =>
  plan.kind === 'held' || (plan.kind === 'project' && onlyProjects(plan.input))

/** A limit for each partition, under every step that keeps the number of rows, so that those see no more than it. */
export function localLimit(node: PartitionNode, count: number): PartitionNode {
  const keepsRows =
    node.kind === 'select' ||
    (node.kind === 'sql' && onlyProjects(node.plan)) ||
    (node.kind === 'step' && node.plan.kind === 'evaluate')
  return keepsRows
    ? { ...node, input: localLimit(node.input, count) }
    : { kind: 'limit', count, input: node, output: node.output }
}

const ORDER_FREE = new Set(['count', 'sum', 'min', 'max', 'avg'])

function ignoresOrder(plan: Plan): boolean {
  if (plan.kind === 'aggregate') return plan.aggregates.every(({ expression }) => ORDER_FREE.has(expression.name))
  return plan.kind === 'join' || (plan.kind === 'distinct' && !plan.keys)
}

export function toQuery(root: Plan): QueryNode {
  const staged = new Map<number, { input: PartitionNode; ordered: boolean }>()
  const stage = (input: PartitionNode, ordered: boolean): Plan => {
    const leaf = heldLeaf(input.output)
    staged.set(leaf.handle, { input, ordered })
    return leaf
  }
  /** `top` is the limit above, while only projections lie between. */
  const lower = (plan: Plan, ordered: boolean, top?: number): Plan => {
    const isCheaperInTasks = isPartitioned(plan) || plan.kind === 'rdd' || onlySelects(plan) || plan.kind === 'sort'
    if (isCheaperInTasks && runsByPartition(plan)) return stage(toPartitions(plan), ordered)
    if (plan.kind === 'limit' && runsByPartition(plan.input)) {
      return { ...plan, input: stage(localLimit(toPartitions(plan.input), plan.count), true) }
    }
    if (plan.kind === 'sort' && top !== undefined && runsByPartition(plan.input) && subqueriesOf(plan).length === 0) {
      const best = (below: Plan): Plan => ({ kind: 'limit', count: top, input: { ...plan, input: below } })
      return { ...plan, input: stage(onTop(toPartitions(plan.input), best, false), true) }
    }
    const keepsOrder = isNarrow(plan) ? ordered : !ignoresOrder(plan)
    const limit = plan.kind === 'limit' ? plan.count : plan.kind === 'project' ? top : undefined
    return mapSubqueries(
      mapInputs(plan, (input) => lower(input, keepsOrder, limit)),
      (inner) => lower(inner, true),
    )
  }
  return { plan: lower(root, true), staged }
}

/** A limit over steps that give rows as they get them, and drop none: only the start of the input is read. */
export function endsEarly(plan: Plan): boolean {
  const streams = (step: Plan): boolean =>
    step.kind === 'scan' || ((step.kind === 'project' || step.kind === 'alias') && streams(step.input))
  const limited = limitOnTop(plan)
  return limited !== undefined && limited.count <= EARLY_ROWS && streams(limited.input)
}

const EARLY_ROWS = 100_000

/** How a plan's rows come to the driver. */
export type Collection =
  | { readonly kind: 'query'; readonly query: QueryNode }
  | { readonly kind: 'partitions'; readonly input: PartitionNode; readonly limit?: number }

export function toCollection(plan: Plan): Collection {
  if (runsByPartition(plan)) return { kind: 'partitions', input: toPartitions(plan) }
  const limited = limitOnTop(plan)
  if (limited && runsByPartition(limited.input)) {
    return { kind: 'partitions', input: toPartitions(limited.input), limit: limited.count }
  }
  return { kind: 'query', query: toQuery(plan) }
}

/** A projection does not change which rows a limit takes, so the limit may be seen as above it. */
function limitOnTop(plan: Plan): { count: number; input: Plan } | undefined {
  if (plan.kind === 'limit') {
    const inner = limitOnTop(plan.input)
    return inner ? { ...inner, count: Math.min(plan.count, inner.count) } : plan
  }
  const below = plan.kind === 'project' && isNarrow(plan) ? limitOnTop(plan.input) : undefined
  return below && { count: below.count, input: { ...(plan as PlanOf<'project'>), input: below.input } }
}
