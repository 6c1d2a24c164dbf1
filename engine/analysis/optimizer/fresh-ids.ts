import { outputOf, type Plan } from '../../plan/plan'
import { someNode } from '../../plan/plan-walk'
import type { Attribute, Typed } from '../../plan/typed'

/** Makes columns whose ids are not yet used in the plan. */
export function columnMaker(plan: Plan): (name: string, of: Typed) => Attribute {
  let last: number | undefined
  const highest = (): number => {
    let most = 0
    someNode(plan, (node) => {
      for (const { id } of outputOf(node)) most = Math.max(most, id)
      return false
    })
    return most
  }
  return (name, { type, nullable }) => ({
    kind: 'attribute',
    id: (last = (last ?? highest()) + 1),
    name,
    type,
    nullable,
  })
}
