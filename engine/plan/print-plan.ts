/** Analysed plans in the notation of Spark's logical plans. */
import { outputOf, type Plan } from './plan'
import { inputsOf, subqueriesOf } from './plan-walk'
import { listed, printAttribute, printNamed, printOrdering, printTyped } from './print-typed'
import type { JoinType } from './relation'
import type { Attribute } from './typed'

/** One line for each node, with Spark's `+-` and `:-` branches. */
export function printTree<N>(root: N, childrenOf: (node: N) => readonly N[], line: (node: N) => string): string {
  const lines: string[] = []
  const visit = (node: N, branch: string, indent: string): void => {
    lines.push(branch + line(node))
    childrenOf(node).forEach((child, i, all) => {
      const isLast = i === all.length - 1
      visit(child, indent + (isLast ? '+- ' : ':- '), indent + (isLast ? '   ' : ':  '))
    })
  }
  visit(root, '', '')
  return lines.join('\n')
}

export const JOIN_NAMES: Readonly<Record<JoinType, string>> = {
  inner: 'Inner',
  cross: 'Cross',
  left: 'LeftOuter',
  right: 'RightOuter',
  full: 'FullOuter',
  semi: 'LeftSemi',
  anti: 'LeftAnti',
}

export const ROW_OPERATOR_NAMES = {
  map: 'MapElements',
  flatMap: 'MapPartitions',
  filter: 'TypedFilter',
  mapPartitions: 'MapPartitions',
}
export const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1)

const columns = (attributes: readonly Attribute[]): string => `[${listed(attributes, printAttribute)}]`

export function describeNode(plan: Plan): string {
  switch (plan.kind) {
    case 'oneRow':
      return 'OneRowRelation'
    case 'local':
    case 'values':
      return `LocalRelation ${plan.rows.length === 0 ? '<empty>, ' : ''}${columns(plan.output)}`
    case 'scan':
      return `Relation [${listed(plan.output, printAttribute, ',')}] ${plan.source.format}`
    case 'rdd':
      return `LogicalRDD ${columns(plan.output)}`
    case 'held':
      return `${plan.description} ${columns(plan.output)}`
    case 'range':
      return `Range (${plan.start}, ${plan.end}, step=${plan.step}${plan.partitions ? `, splits=Some(${plan.partitions})` : ''})`
    case 'project':
      return `Project [${listed(plan.items, printNamed)}]`
    case 'filter':
      return `Filter ${printTyped(plan.condition)}`
    case 'aggregate': {
      const keys = plan.keys.map(({ expression }) => printTyped(expression))
      const sets = plan.grouping?.sets.map((set) => `(${set.map((place) => keys[place]).join(', ')})`)
      const by = sets
        ? `[groupingsets(${listed(sets, String)})], `
        : keys.length > 0
          ? `[${listed(keys, String)}], `
          : ''
      return `Aggregate ${by}[${listed([...plan.keys, ...plan.aggregates], printNamed)}]`
    }
    case 'window':
      return `Window [${listed(plan.items, printNamed)}]`
    case 'evaluate':
      return `BatchEval [${listed(plan.items, printNamed)}]`
    case 'generate':
      return `Generate inline(${printTyped(plan.generator)}), ${plan.outer}, ${columns(plan.generated)}`
    case 'distinct':
      return `Deduplicate ${columns(plan.keys ?? outputOf(plan))}`
    case 'sort':
      return `Sort [${listed(plan.order, (key) => printOrdering(key, printTyped))}], ${plan.global}`
    case 'limit':
      return `GlobalLimit ${plan.count}`
    case 'offset':
    case 'tail':
      return `${capitalized(plan.kind)} ${plan.count}`
    case 'alias':
      return `SubqueryAlias ${plan.name}`
    case 'mapRows':
      return `${ROW_OPERATOR_NAMES[plan.operator]} ${columns(plan.output)}`
    case 'sample':
      return `Sample ${plan.lower}, ${plan.upper}, ${plan.withReplacement}, ${plan.seed}`
    case 'repartition':
      return plan.by
        ? `RepartitionByExpression ${columns([plan.by])}, ${plan.partitions}`
        : `Repartition ${plan.partitions}, ${plan.shuffle}`
    case 'join':
      return `${plan.lateral ? 'Lateral' : ''}Join ${JOIN_NAMES[plan.type]}${plan.condition ? `, ${printTyped(plan.condition)}` : ''}`
    case 'setOperation':
      return (
        capitalized(plan.operator) +
        (plan.operator === 'union' ? (plan.all ? '' : ' Distinct') : plan.all ? ' All' : '')
      )
  }
}

/** A node as it is drawn. */
export interface Drawn {
  readonly line: string
  readonly children: readonly Drawn[]
}

/** Spark draws a limit as two steps. */
export const drawnLimit = (count: string, children: readonly Drawn[]): Drawn => ({
  line: `GlobalLimit ${count}`,
  children: [{ line: `LocalLimit ${count}`, children }],
})

export const printDrawn = (root: Drawn): string =>
  printTree(
    root,
    ({ children }) => children,
    ({ line }) => line,
  )

function drawn(plan: Plan): Drawn {
  const subqueries = subqueriesOf(plan).map((subquery) => ({ line: 'Subquery', children: [drawn(subquery)] }))
  const children = [...subqueries, ...inputsOf(plan).map(drawn)]
  return plan.kind === 'limit' ? drawnLimit(String(plan.count), children) : { line: describeNode(plan), children }
}

export const printPlan = (plan: Plan): string => printDrawn(drawn(plan))
