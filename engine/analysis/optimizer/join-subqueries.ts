import { fail } from '../../plan/errors'
import { outputOf, type Plan } from '../../plan/plan'
import { transformUp } from '../../plan/plan-walk'
import { outerReferences, referencesOf } from '../../plan/references'
import { findPart, hasKind, type Named, passed, replaceParts, type Typed } from '../../plan/typed'
import { columnMaker } from './fresh-ids'

function withItems(input: Plan, items: readonly Named[]): Plan {
  return items.length > 0 ? { kind: 'project', input, items: [...outputOf(input).map(passed), ...items] } : input
}

/**
 * DuckDB takes only plain conditions in an outer join. So subqueries, UDFs and the columns of an outer query are
 * computed on the side that they read, or else after an inner join.
 */
export function isolateJoinSubqueries(root: Plan): Plan {
  const newColumn = columnMaker(root)
  return transformUp(root, (plan) => {
    if (plan.kind !== 'join' || !plan.condition) return plan
    const outer = plan.type === 'inner' || plan.type === 'cross' ? undefined : outerReferences(plan)
    const standsApart = (part: Typed): boolean =>
      ['subquery', 'udf', 'partitionValue'].includes(part.kind) ||
      (part.kind === 'attribute' && outer?.has(part.id) === true)
    if (!findPart(plan.condition, standsApart)) return plan
    const sides = [plan.left, plan.right].map((side) => ({
      ids: new Set(outputOf(side).map(({ id }) => id)),
      items: [] as Named[],
    }))
    let readsBoth = false
    const condition = replaceParts(plan.condition, (part) => {
      if (!standsApart(part)) return undefined
      const read = sides.filter(({ ids }) => [...referencesOf(part).keys()].some((id) => ids.has(id)))
      readsBoth ||= read.length > 1 || hasKind(part, 'partitionValue')
      const attribute = newColumn('condition', part)
      ;(read[0] ?? sides[0]).items.push({ attribute, expression: part })
      return attribute
    })
    if (!readsBoth) {
      const joined = {
        ...plan,
        condition,
        left: withItems(plan.left, sides[0].items),
        right: withItems(plan.right, sides[1].items),
      }
      return { kind: 'project', input: joined, items: outputOf(plan).map(passed) }
    }
    if (plan.type === 'inner' || plan.type === 'cross')
      return { kind: 'filter', input: { ...plan, condition: undefined }, condition: plan.condition }
    return fail(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION',
      `In a ${plan.type} join's condition, a subquery or UDF may read only one side, and nothing may be random.`,
    )
  })
}
