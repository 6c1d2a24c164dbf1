import type { Analysis } from '../../analysis/runner'
import type { ExplainMode } from '../../plan/command'
import type { Operator } from '../../plan/job'
import { outputOf, type Plan } from '../../plan/plan'
import { printPlan, printTree } from '../../plan/print-plan'
import { printRelation } from '../../plan/print-relation'
import { typeName } from '../../plan/types'
import { OperatorBuilder } from './operators'
import { toCollection } from './physical-plan'

const childrenOf = ({ children }: Operator): Operator[] => children
const lineOf = ({ name, detail }: Operator): string =>
  detail.startsWith('(limit=') ? name + detail : `${name} ${detail}`.trimEnd()

export const physicalOperators = (optimized: Plan): Operator =>
  new OperatorBuilder().ofCollection(toCollection(optimized))

/** A short tree with numbers, and then each operator's details under its number. */
function formatted(root: Operator): string {
  const order: Operator[] = []
  const visit = (operator: Operator): void => {
    operator.children.forEach(visit)
    order.push(operator)
  }
  visit(root)
  const tree = printTree(root, childrenOf, (operator) => `${operator.name} (${order.indexOf(operator) + 1})`)
  const details = order.map(({ name, detail }, i) =>
    `(${i + 1}) ${name.replace(/^\*\(\d+\) /, '')}\n${detail}`.trimEnd(),
  )
  return [tree.trimEnd(), ...details].join('\n\n')
}

export function explain({ parsed, analyzed }: Analysis, optimized: Plan, mode: ExplainMode): string {
  const root = physicalOperators(optimized)
  const sections: [title: string, text: string][] = []
  if (mode === 'extended') {
    const columns = outputOf(analyzed).map(({ name, type }) => `${name}: ${typeName(type)}`)
    sections.push(
      ['Parsed Logical Plan', printRelation(parsed)],
      ['Analyzed Logical Plan', `${columns.join(', ')}\n${printPlan(analyzed)}`],
    )
  }
  if (mode === 'extended' || mode === 'cost') sections.push(['Optimized Logical Plan', printPlan(optimized)])
  sections.push(['Physical Plan', mode === 'formatted' ? formatted(root) : printTree(root, childrenOf, lineOf)])
  return sections.map(([title, text]) => `== ${title} ==\n${text.trimEnd()}\n`).join('\n')
}
