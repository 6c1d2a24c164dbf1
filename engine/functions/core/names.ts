import { formatValue, toHex } from '../../plan/format-value'
import { expressionsOf, someNode } from '../../plan/plan-walk'
import { printWindow } from '../../plan/print-typed'
import { outerReferences } from '../../plan/references'
import { childrenOf, type Literal, type Subquery, type Typed } from '../../plan/typed'
import { isDatetime, typeSql } from '../../plan/types'

function literalName({ value, type }: Literal): string {
  if (value === null) return 'NULL'
  if (type.kind === 'binary') return `X'${toHex(value as Uint8Array)}'`
  const text = formatValue(value, type, 'UTC')
  return isDatetime(type) || type.kind === 'interval' ? `${typeSql(type)} '${text}'` : text
}

/** Lists each use of a column of the outer query. */
function subqueryName({ form, plan, args }: Subquery): string {
  const outer = outerReferences(plan)
  const uses: string[] = []
  const visit = (part: Typed): void =>
    part.kind === 'attribute' && outer.has(part.id) ? void uses.push(part.name) : childrenOf(part).forEach(visit)
  someNode(plan, (node) => (expressionsOf(node).forEach(visit), false))
  if (form === 'in') return `(${args.map(nameOf).join(', ')} IN (listquery(${uses.join(', ')})))`
  return `${form === 'scalar' ? 'scalarsubquery' : 'exists'}(${uses.join(', ')})`
}

/** The name that Spark gives a column with no alias. */
export function nameOf(expression: Typed): string {
  if (expression.label !== undefined) return expression.label
  switch (expression.kind) {
    case 'attribute':
      return expression.name
    case 'literal':
      return literalName(expression)
    case 'variable':
      return 'namedlambdavariable()'
    case 'cast': {
      const child = nameOf(expression.child)
      if (expression.implicit || ['array', 'map', 'struct'].includes(expression.type.kind)) return child
      return `${expression.mode === 'try' ? 'TRY_CAST' : 'CAST'}(${child} AS ${typeSql(expression.type)})`
    }
    case 'lambda':
      return `lambdafunction(${[expression.body, ...expression.parameters].map(nameOf).join(', ')})`
    case 'window':
      return `${nameOf(expression.call)} OVER (${printWindow(expression.window, nameOf)})`
    case 'subquery':
      return subqueryName(expression)
    case 'partitionValue':
      return `${expression.name}()`
    case 'generator':
      return `${expression.name}(${nameOf(expression.child)})`
    default:
      return `${expression.name}(${expression.args.map(nameOf).join(', ')})`
  }
}
