// A physical plan in Spark's notation. A star marks what DuckDB runs, with the number of its query.
import type { Operator } from '../../plan/job'
import { outputOf, type PartitionedPlan, type Plan, type PlanOf } from '../../plan/plan'
import { inputsOf, someNode, subqueriesOf } from '../../plan/plan-walk'
import { describeNode } from '../../plan/print-plan'
import { printTyped } from '../../plan/print-typed'
import { structOf, typeName } from '../../plan/types'
import { describeSource } from '../../sources/describe-source'
import type { Collection, PartitionNode, QueryNode } from './physical-plan'

const operator = (name: string, detail: string, ...children: Operator[]): Operator => ({ name, detail, children })
const columnsOf = (plan: Plan): string =>
  `[${outputOf(plan)
    .map((attribute) => printTyped(attribute))
    .join(', ')}]`

function scanOperator(plan: PlanOf<'scan'>): Operator {
  const filters = plan.filters.map((filter) => printTyped(filter)).join(', ')
  const detail = `${plan.source.format} ${columnsOf(plan)} ${describeSource(plan.source)}, DataFilters: [${filters}], ReadSchema: ${typeName(structOf(plan.output))}`
  return operator(plan.source.paths.length > 0 ? 'FileScan' : 'Scan', detail)
}

function nodeOperator(plan: Plan, children: Operator[]): Operator {
  switch (plan.kind) {
    case 'scan':
      return scanOperator(plan)
    case 'local':
    case 'values':
      return operator('LocalTableScan', columnsOf(plan))
    case 'rdd':
      return operator('Scan', `ExistingRDD${columnsOf(plan)}`)
    case 'held':
      return operator(
        'InMemoryTableScan',
        columnsOf(plan),
        operator('InMemoryRelation', plan.description.replace(/^\S+ /, '')),
      )
    case 'limit':
      return operator('GlobalLimit', String(plan.count), ...children)
    default: {
      const [, name, detail] = /^(\S+?),?(?: (.*))?$/s.exec(describeNode(plan))!
      return operator(name === 'Aggregate' ? 'HashAggregate' : name, detail ?? '', ...children)
    }
  }
}

function stepOperator(plan: PartitionedPlan, input: Operator): Operator {
  switch (plan.kind) {
    case 'mapRows':
    case 'evaluate':
    case 'sample':
      return nodeOperator(plan, [input])
    case 'repartition': {
      if (!plan.shuffle) return operator('Coalesce', String(plan.partitions), input)
      const how = plan.by
        ? `hashpartitioning(${printTyped(plan.by)}, ${plan.partitions})`
        : `RoundRobinPartitioning(${plan.partitions})`
      return operator('Exchange', how, input)
    }
  }
}

/** DuckDB's profile calls each column `c` and its id. This gives the names that the user knows. */
export function withColumnNames(profile: Operator, plan: Plan): Operator {
  const names = new Map<string, string>()
  someNode(plan, (node) => (outputOf(node).forEach(({ id, name }) => names.set(`c${id}`, name)), false))
  const renamed = ({ detail, children, ...rest }: Operator): Operator => ({
    ...rest,
    // A scan has the names in its file, and quoted text is a value.
    detail: children.length > 0 ? detail.replace(/'[^']*'|\bc\d+\b/g, (word) => names.get(word) ?? word) : detail,
    children: children.map(renamed),
  })
  return renamed(profile)
}

export class OperatorBuilder {
  private queries = 0

  ofCollection(collection: Collection): Operator {
    if (collection.kind === 'query') return this.ofQuery(collection.query, true)
    const input = this.ofPartitions(collection.input)
    return collection.limit === undefined ? input : operator('CollectLimit', String(collection.limit), input)
  }

  ofQuery({ plan, staged }: QueryNode, isRoot = false): Operator {
    return this.ofSql(plan, isRoot, (handle) => {
      const input = staged.get(handle)?.input
      return input && operator('Exchange', 'SinglePartition', this.ofPartitions(input))
    })
  }

  ofPartitions(node: PartitionNode): Operator {
    switch (node.kind) {
      case 'leaf':
        return nodeOperator(node.plan, [])
      case 'cut':
        return operator('Materialize', '', this.ofQuery(node.query))
      case 'sql':
        return this.ofSql(node.plan, false, () => this.ofPartitions(node.input))
      case 'select':
        return nodeOperator(node.plan, [this.ofPartitions(node.input)])
      case 'step':
        return stepOperator(node.plan, this.ofPartitions(node.input))
      case 'limit':
        return operator('LocalLimit', String(node.count), this.ofPartitions(node.input))
      case 'union':
        return operator('Union', '', ...node.inputs.map((input) => this.ofPartitions(input)))
    }
  }

  private ofSql(root: Plan, isRoot: boolean, replace: (handle: number) => Operator | undefined): Operator {
    const marked: Operator[] = []
    const visit = (plan: Plan): Operator => {
      if (plan.kind === 'alias') return visit(plan.input)
      const replaced = plan.kind === 'held' && replace(plan.handle)
      if (replaced) return replaced
      return marked[marked.push(ownOperator(plan)) - 1]
    }
    const ownOperator = (plan: Plan): Operator => {
      const below = plan.kind === 'limit' ? (plan.input.kind === 'project' ? plan.input.input : plan.input) : undefined
      if (plan.kind === 'limit' && below?.kind === 'sort' && subqueriesOf(plan.input).length === 0) {
        const order = /\[.*\]/s.exec(describeNode(below))?.[0]
        return operator(
          'TakeOrderedAndProject',
          `(limit=${plan.count}, orderBy=${order}, output=${columnsOf(plan)})`,
          visit(below.input),
        )
      }
      const children = [
        ...inputsOf(plan).map(visit),
        ...subqueriesOf(plan).map((inner) => operator('Subquery', '', visit(inner))),
      ]
      return plan.kind === 'limit' && plan === root && isRoot
        ? operator('CollectLimit', String(plan.count), ...children)
        : nodeOperator(plan, children)
    }
    const top = visit(root)
    const query = ++this.queries
    for (const one of marked) one.name = `*(${query}) ${one.name}`
    return top
  }
}
