import { allOf, conjunctsOf } from '../../plan/conditions'
import { outputOf, type Plan, type PlanOf } from '../../plan/plan'
import { referencesOf, substitute } from '../../plan/references'
import { hasKind, isPassed, type Typed } from '../../plan/typed'
import { isAnchored, isTrivial, type Rule } from './simplify'

const filtered = (input: Plan, conditions: readonly Typed[]): Plan =>
  conditions.length > 0 ? { kind: 'filter', input, condition: allOf(conditions) } : input

function split(conditions: readonly Typed[], canMove: (condition: Typed) => boolean): [moved: Typed[], kept: Typed[]] {
  const moves = conditions.map((condition) => !isAnchored(condition) && canMove(condition))
  return [conditions.filter((_, i) => moves[i]), conditions.filter((_, i) => !moves[i])]
}

function readsOnly(plan: Plan): (condition: Typed) => boolean {
  const ids = new Set(outputOf(plan).map(({ id }) => id))
  return (condition) => [...referencesOf(condition).keys()].every((id) => ids.has(id))
}

function throughProject(plan: PlanOf<'project'>, conditions: readonly Typed[]): Plan {
  // Which random value a row gets depends on the rows before it.
  if (plan.items.some(({ expression }) => hasKind(expression, 'partitionValue'))) return filtered(plan, conditions)
  const computed = new Map(
    plan.items.filter((item) => !isPassed(item)).map(({ attribute, expression }) => [attribute.id, expression]),
  )
  const isCheap = (id: number): boolean => !computed.has(id) || isTrivial(computed.get(id)!)
  const [moved, kept] = split(conditions, (condition) => [...referencesOf(condition).keys()].every(isCheap))
  return filtered(
    {
      ...plan,
      input: pushInto(
        plan.input,
        moved.map((condition) => substitute(condition, computed)),
      ),
    },
    kept,
  )
}

function throughJoin(plan: PlanOf<'join'>, conditions: readonly Typed[]): Plan {
  const { type, left, right } = plan
  const [toLeft, others] = split(conditions, type === 'right' || type === 'full' ? () => false : readsOnly(left))
  const [toRight, kept] = split(
    others,
    ['inner', 'cross', 'right'].includes(type) && !plan.lateral ? readsOnly(right) : () => false,
  )
  return filtered({ ...plan, left: pushInto(left, toLeft), right: pushInto(right, toRight) }, kept)
}

function pushInto(plan: Plan, conditions: readonly Typed[]): Plan {
  if (conditions.length === 0) return plan
  switch (plan.kind) {
    case 'project':
      return throughProject(plan, conditions)
    case 'join':
      return throughJoin(plan, conditions)
    case 'sort': {
      const [moved, kept] = split(conditions, () => !plan.order.some(({ expression }) => isAnchored(expression)))
      return filtered({ ...plan, input: pushInto(plan.input, moved) }, kept)
    }
    case 'filter':
      if ([plan.condition, ...conditions].some((condition) => hasKind(condition, 'partitionValue', 'udf')))
        return filtered(plan, conditions)
      return pushInto(plan.input, [...conjunctsOf(plan.condition), ...conditions])
    case 'scan':
      return filtered({ ...plan, filters: split(conditions, readsOnly(plan))[0] }, conditions)
    default:
      return filtered(plan, conditions)
  }
}

/** Moves each condition as near to its columns' source as is safe, and tells a scan about those that reach it. */
export const pushFilters: Rule = (plan) => {
  if (plan.kind !== 'filter') return plan
  return pushInto(
    plan.input,
    conjunctsOf(plan.condition).filter((one) => one.kind !== 'literal' || one.value !== true),
  )
}
