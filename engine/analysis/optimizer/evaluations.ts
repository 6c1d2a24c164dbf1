import { nameOf } from '../../functions/core/names'
import { unsupported } from '../../plan/errors'
import { isPartitioned, outputOf, type Plan } from '../../plan/plan'
import { expressionsOf, mapExpressions, someNode, transformUp } from '../../plan/plan-walk'
import { outerReferences } from '../../plan/references'
import { sameExpression } from '../../plan/same-expression'
import {
  type Attribute,
  findPart,
  hasKind,
  type Named,
  type PartitionValue,
  passed,
  replaceParts,
  type Typed,
  type UdfCall,
} from '../../plan/typed'
import { columnMaker } from './fresh-ids'

const needsTask = (expression: Typed): boolean => hasKind(expression, 'udf', 'partitionValue')

/** Whether the expression reads a parameter of a lambda around it. */
function readsVariable(expression: Typed): boolean {
  const own = new Set<number>()
  const isFree = (part: Typed): boolean => {
    if (part.kind === 'lambda') for (const { id } of part.parameters) own.add(id)
    return part.kind === 'variable' && !own.has(part.id)
  }
  return findPart(expression, isFree) !== undefined
}

/** Moves UDFs and values that depend on the partition into `evaluate` nodes, which run on task threads. */
export function extractEvaluations(root: Plan): Plan {
  const newColumn = columnMaker(root)
  const extract = (plan: Plan): Plan => {
    if (plan.kind === 'evaluate' || !expressionsOf(plan).some(needsTask)) return plan
    if (!('input' in plan)) unsupported('a UDF in VALUES')
    const [inputs, items]: [Named[], Named<UdfCall | PartitionValue>[]] = [[], []]
    const asColumn = (expression: Typed): Attribute => {
      if (expression.kind !== 'attribute')
        inputs.push({ attribute: newColumn(nameOf(expression), expression), expression })
      return expression.kind === 'attribute' ? expression : inputs.at(-1)!.attribute
    }
    const seen: Named[] = []
    const pull = (part: Typed): Typed | undefined => {
      if (part.kind !== 'partitionValue' && (part.kind !== 'udf' || part.args.some(needsTask))) return undefined
      if (readsVariable(part)) unsupported("a UDF of a lambda's parameter")
      const known = part.kind === 'partitionValue' && seen.find(({ expression }) => sameExpression(expression, part))
      if (known) return known.attribute
      const attribute = newColumn(nameOf(part), part)
      seen.push({ attribute, expression: part })
      items.push({ attribute, expression: part.kind === 'udf' ? { ...part, args: part.args.map(asColumn) } : part })
      return attribute
    }
    const rewritten = mapExpressions(plan, (expression) => replaceParts(expression, pull)) as typeof plan
    const input: Plan =
      inputs.length > 0
        ? { kind: 'project', input: plan.input, items: [...outputOf(plan.input).map(passed), ...inputs] }
        : plan.input
    const result = extract({ ...rewritten, input: { kind: 'evaluate', input, items } })
    return plan.kind === 'project' ? result : { kind: 'project', input: result, items: outputOf(plan).map(passed) }
  }
  const extracted = transformUp(root, extract)
  if (someNode(extracted, (plan) => isPartitioned(plan) && outerReferences(plan).size > 0)) {
    unsupported("a UDF, a random value or a sample over rows that depend on a subquery's outer query")
  }
  return extracted
}
