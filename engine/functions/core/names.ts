import { formatValue, toHex } from '../../plan/format-value'
import { printWindow } from '../../plan/print-typed'
import type { Literal, Typed } from '../../plan/typed'
import { isDatetime, typeSql } from '../../plan/types'

function literalName({ value, type }: Literal): string {
  if (value === null) return 'NULL'
  if (type.kind === 'binary') return `X'${toHex(value as Uint8Array)}'`
  const text = formatValue(value, type, 'UTC')
  return isDatetime(type) || type.kind === 'interval' ? `${typeSql(type)} '${text}'` : text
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
      if (expression.form === 'in') return `(${expression.args.map(nameOf).join(', ')} IN (listquery()))`
      return expression.form === 'scalar' ? 'scalarsubquery()' : 'exists()'
    case 'partitionValue':
      return `${expression.name}()`
    case 'generator':
      return `${expression.name}(${nameOf(expression.child)})`
    default:
      return `${expression.name}(${expression.args.map(nameOf).join(', ')})`
  }
}
