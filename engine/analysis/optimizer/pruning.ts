import { outputOf, type Plan } from '../../plan/plan'
import { expressionsOf, mapInputs, mapSubqueries } from '../../plan/plan-walk'
import { countReferences, outerReferences } from '../../plan/references'
import { type Attribute, type Named, passed } from '../../plan/typed'

type Needed = Pick<ReadonlySet<number>, 'has'>

const idsOf = (attributes: readonly Attribute[]): Set<number> => new Set(attributes.map(({ id }) => id))

/** The plan with exactly these columns, for a step that takes its input by position. */
function exactly(plan: Plan, columns: readonly Attribute[]): Plan {
  return { kind: 'project', input: prune(plan, idsOf(columns)), items: columns.map(passed) }
}

const whole = (plan: Plan): Plan => exactly(plan, outputOf(plan))

/** The node without the columns that it makes and nothing reads. */
function narrowed(plan: Plan, needed: Needed): Plan {
  const used = <N extends Named>(items: readonly N[]): N[] => items.filter(({ attribute }) => needed.has(attribute.id))
  switch (plan.kind) {
    case 'project':
      return { ...plan, items: used(plan.items) }
    case 'aggregate':
      return { ...plan, aggregates: used(plan.aggregates) }
    case 'window':
      return { ...plan, items: used(plan.items) }
    case 'evaluate':
      return { ...plan, items: used(plan.items) }
    case 'scan': {
      const keeps = plan.output.map(({ id }) => needed.has(id))
      return {
        ...plan,
        output: plan.output.filter((_, i) => keeps[i]),
        ordinals: plan.ordinals.filter((_, i) => keeps[i]),
      }
    }
    default:
      return plan
  }
}

function prune(original: Plan, needed: Needed): Plan {
  const plan = mapSubqueries(narrowed(original, needed), whole)
  if ((plan.kind === 'window' || plan.kind === 'evaluate') && plan.items.length === 0) return prune(plan.input, needed)
  if (plan.kind === 'mapRows' || (plan.kind === 'distinct' && !plan.keys)) return { ...plan, input: whole(plan.input) }
  if (plan.kind === 'setOperation') {
    const keeps = plan.output.map(({ id }) => plan.operator !== 'union' || !plan.all || needed.has(id))
    const kept = (columns: readonly Attribute[]): Attribute[] => columns.filter((_, i) => keeps[i])
    return {
      ...plan,
      output: kept(plan.output),
      inputs: plan.inputs.map((input) => exactly(input, kept(outputOf(input)))),
    }
  }
  const read = countReferences(expressionsOf(plan))
  const lateral = plan.kind === 'join' && plan.lateral ? outerReferences(plan.right) : undefined
  const passesOn = plan.kind !== 'project' && plan.kind !== 'aggregate'
  const below: Needed = { has: (id) => read.has(id) || lateral?.has(id) || (passesOn && needed.has(id)) }
  return mapInputs(plan, (input) => prune(input, below))
}

/** Drops every column that nothing reads, down to the scans. */
export const pruneColumns = whole
