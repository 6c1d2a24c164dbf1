import { isVolatile } from '../../functions/bind'
import { fingerprint } from '../../plan/fingerprint'
import type { Plan, PlanOf } from '../../plan/plan'
import { expressionsOf, someNode } from '../../plan/plan-walk'
import { outerReferences } from '../../plan/references'
import { findPart } from '../../plan/typed'

const isRepeatable = (plan: Plan): boolean =>
  outerReferences(plan).size === 0 &&
  !someNode(plan, (node) => expressionsOf(node).some((expression) => findPart(expression, isVolatile)))

/** A key may be its input's column or a new one, which makes no difference to the rows. */
function withNewKeys(plan: PlanOf<'aggregate'>): Plan {
  return { ...plan, keys: plan.keys.map((key, i) => ({ ...key, attribute: { ...key.attribute, id: -1 - i } })) }
}

/**
 * The aggregates that a query has more than once, as when it reads one view or WITH clause twice. Each is given with
 * the fingerprint that it shares with its twins.
 */
export function repeatedAggregates(root: Plan): ReadonlyMap<Plan, string> {
  const [aggregates, handles]: [PlanOf<'aggregate'>[], number[]] = [[], []]
  someNode(root, (node) => {
    if (node.kind === 'aggregate') aggregates.push(node)
    if (node.kind === 'held') handles.push(node.handle)
    return false
  })
  if (aggregates.length < 2 || new Set(handles).size === handles.length) return new Map()
  const prints = aggregates.filter(isRepeatable).map((plan) => [plan, fingerprint(withNewKeys(plan))] as const)
  return new Map(prints.filter(([plan, print]) => prints.some((other) => other[1] === print && other[0] !== plan)))
}
