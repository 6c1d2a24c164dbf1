import type { Plan } from './plan'
import { type Attribute, childrenOf, mapChildren, mapOrder, type Named, type Typed } from './typed'

export function inputsOf(plan: Plan): readonly Plan[] {
  if (plan.kind === 'join') return [plan.left, plan.right]
  if (plan.kind === 'setOperation') return plan.inputs
  return 'input' in plan ? [plan.input] : []
}

export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  if (plan.kind === 'join') return { ...plan, left: change(plan.left), right: change(plan.right) }
  if (plan.kind === 'setOperation') return { ...plan, inputs: plan.inputs.map((input) => change(input)) }
  if (!('input' in plan)) return plan
  const input = change(plan.input)
  return input === plan.input ? plan : { ...plan, input }
}

/** The node with each of its own expressions changed. A change must keep the kind of an aggregate or window call. */
export function mapExpressions(plan: Plan, change: (expression: Typed) => Typed): Plan {
  const named = <E extends Typed>(items: readonly Named<E>[]): Named<E>[] =>
    items.map((item) => {
      const expression = change(item.expression) as E
      return expression === item.expression ? item : { ...item, expression }
    })
  switch (plan.kind) {
    case 'project':
      return { ...plan, items: named(plan.items) }
    case 'window':
      return { ...plan, items: named(plan.items) }
    case 'evaluate':
      return { ...plan, items: named(plan.items) }
    case 'aggregate':
      return { ...plan, keys: named(plan.keys), aggregates: named(plan.aggregates) }
    case 'filter':
      return { ...plan, condition: change(plan.condition) }
    case 'join':
      return plan.condition ? { ...plan, condition: change(plan.condition) } : plan
    case 'generate':
      return { ...plan, generator: change(plan.generator) }
    case 'sort':
      return { ...plan, order: mapOrder(plan.order, change) }
    case 'values':
      return { ...plan, rows: plan.rows.map((row) => row.map((cell) => change(cell))) }
    case 'distinct':
      return plan.keys ? { ...plan, keys: plan.keys.map((key) => change(key) as Attribute) } : plan
    case 'repartition':
      return plan.by ? { ...plan, by: change(plan.by) as Attribute } : plan
    default:
      return plan
  }
}

export function expressionsOf(plan: Plan): Typed[] {
  const found: Typed[] = []
  mapExpressions(plan, (expression) => (found.push(expression), expression))
  return found
}

/** The node with the plan of each subquery in its own expressions changed. */
export function mapSubqueries(plan: Plan, change: (subquery: Plan) => Plan): Plan {
  if (subqueriesOf(plan).length === 0) return plan
  const visit = (expression: Typed): Typed => {
    const changed = mapChildren(expression, visit)
    return changed.kind === 'subquery' ? { ...changed, plan: change(changed.plan) } : changed
  }
  return mapExpressions(plan, visit)
}

export function subqueriesOf(plan: Plan): Plan[] {
  const found: Plan[] = []
  const visit = (expression: Typed): void => {
    if (expression.kind === 'subquery') found.push(expression.plan)
    childrenOf(expression).forEach(visit)
  }
  expressionsOf(plan).forEach(visit)
  return found
}

/** Applies `rule` to every node from the leaves up, in subqueries too. */
export function transformUp(plan: Plan, rule: (plan: Plan) => Plan): Plan {
  const below = (inner: Plan): Plan => transformUp(inner, rule)
  return rule(mapSubqueries(mapInputs(plan, below), below))
}

/** Whether any node passes the test, in subqueries too. */
export function someNode(plan: Plan, test: (plan: Plan) => boolean): boolean {
  return test(plan) || [...inputsOf(plan), ...subqueriesOf(plan)].some((inner) => someNode(inner, test))
}
