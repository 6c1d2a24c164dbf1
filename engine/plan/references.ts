/** Which columns an expression reads, also from inside its subqueries. */
import { outputOf, type Plan } from './plan'
import { expressionsOf, inputsOf, mapExpressions, transformUp } from './plan-walk'
import { type Attribute, childrenOf, mapChildren, type Typed } from './typed'

function visitReferences(expression: Typed, visit: (attribute: Attribute, inSubquery: boolean) => void): void {
  if (expression.kind === 'attribute') return visit(expression, false)
  if (expression.kind === 'subquery') for (const outer of outerReferences(expression.plan).values()) visit(outer, true)
  for (const child of childrenOf(expression)) visitReferences(child, visit)
}

export function referencesOf(expression: Typed): Map<number, Attribute> {
  const found = new Map<number, Attribute>()
  visitReferences(expression, (attribute) => found.set(attribute.id, attribute))
  return found
}

/** How often each column is read. A use inside a subquery counts as many. */
export function countReferences(expressions: readonly Typed[]): Map<number, number> {
  const counts = new Map<number, number>()
  const count = ({ id }: Attribute, inSubquery: boolean): void =>
    void counts.set(id, (counts.get(id) ?? 0) + (inSubquery ? 2 : 1))
  for (const expression of expressions) visitReferences(expression, count)
  return counts
}

const outers = new WeakMap<Plan, ReadonlyMap<number, Attribute>>()

/** The columns of the queries around it that a plan reads. */
export function outerReferences(plan: Plan): ReadonlyMap<number, Attribute> {
  const known = outers.get(plan)
  if (known) return known
  const inputs = inputsOf(plan)
  const found = new Map(inputs.flatMap((input) => [...outerReferences(input)]))
  for (const expression of expressionsOf(plan))
    visitReferences(expression, (attribute) => found.set(attribute.id, attribute))
  for (const input of inputs) for (const { id } of outputOf(input)) found.delete(id)
  outers.set(plan, found)
  return found
}

/** The expression with some columns replaced by what defines them. */
export function substitute(expression: Typed, definitions: ReadonlyMap<number, Typed>): Typed {
  if (expression.kind === 'attribute') return definitions.get(expression.id) ?? expression
  const inner = (child: Typed): Typed => substitute(child, definitions)
  const changed = mapChildren(expression, inner)
  if (changed.kind !== 'subquery' || outerReferences(changed.plan).size === 0) return changed
  const own = (part: Typed): Typed =>
    part.kind === 'attribute' ? (definitions.get(part.id) ?? part) : mapChildren(part, own)
  return { ...changed, plan: transformUp(changed.plan, (node) => mapExpressions(node, own)) }
}
