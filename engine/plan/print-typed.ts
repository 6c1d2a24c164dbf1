/** Resolved expressions in the notation of Spark's plans. */
import type { Bound, Ordering, WindowOf } from './expression'
import { formatValue } from './format-value'
import { type Attribute, isPassed, type Named, type Typed } from './typed'
import { typeName } from './types'

const MAX_LISTED = 25

/** Like Spark, cuts a long list short. */
export function listed<T>(items: readonly T[], print: (item: T) => string, separator = ', '): string {
  if (items.length <= MAX_LISTED) return items.map((item) => print(item)).join(separator)
  return `${listed(items.slice(0, MAX_LISTED - 1), print, separator)}${separator}... ${items.length - MAX_LISTED + 1} more fields`
}

export const printAttribute = ({ name, id, type }: Attribute): string =>
  `${name}#${id}${type.kind === 'bigint' ? 'L' : ''}`

/** A call, with operators between their operands. */
export function printCall(name: string, args: readonly string[], distinct?: boolean): string {
  const all = (items: readonly string[]): string => listed(items, String)
  if (name === 'and' || name === 'or') return `(${args[0]} ${name.toUpperCase()} ${args[1]})`
  if (/^(\W+|div)$/.test(name) && args.length === 2) return `(${args[0]} ${name} ${args[1]})`
  if (name === 'not') return `NOT ${args[0]}`
  if (name === 'in') return `${args[0]} IN (${listed(args.slice(1), String, ',')})`
  if (name === '$array_item' || name === '$map_item') return `${args[0]}[${args[1]}]`
  if (name !== 'when') return `${name.replace(/[$?()]/g, '')}(${distinct ? 'distinct ' : ''}${all(args)})`
  return `CASE ${args.map((arg, i) => `${i % 2 ? 'THEN' : i < args.length - 1 ? 'WHEN' : 'ELSE'} ${arg}`).join(' ')} END`
}

export function printOrdering<E>(
  { expression, descending, nullsFirst }: Ordering<E>,
  print: (expression: E) => string,
): string {
  return `${print(expression)} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`
}

/** What stands between the brackets after OVER. */
export function printWindow<E>({ partitionBy, orderBy, frame }: WindowOf<E>, print: (expression: E) => string): string {
  const bound = (one: Bound<E>): string =>
    ('offset' in one ? `${print(one.offset)} ` : '') + one.kind.replace(/[A-Z]/, ' $&').toUpperCase()
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => print(key)).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map((key) => printOrdering(key, print)).join(', ')}`,
    frame && `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
  ]
  return clauses.filter(Boolean).join(' ')
}

export function printTyped(expression: Typed): string {
  switch (expression.kind) {
    case 'attribute':
      return printAttribute(expression)
    case 'literal':
      return (
        formatValue(expression.value, expression.type, 'UTC') + (expression.type.kind === 'timestamp' ? ' UTC' : '')
      )
    case 'variable':
      return `lambda ${expression.name}#${expression.id}`
    case 'cast':
      return `${expression.mode === 'try' ? 'try_cast' : 'cast'}(${printTyped(expression.child)} as ${typeName(expression.type)})`
    case 'lambda':
      return `lambdafunction(${listed([expression.body, ...expression.parameters], printTyped)})`
    case 'window':
      return `${printTyped(expression.call)} OVER (${printWindow(expression.window, printTyped)})`
    case 'subquery':
      if (expression.form === 'in') return `${listed(expression.args, printTyped)} IN (list)`
      return expression.form === 'scalar' ? 'scalar-subquery' : 'exists'
    case 'partitionValue':
      return `${expression.name}(${expression.name.startsWith('rand') ? expression.seed : ''})`
    case 'generator':
      return `${expression.name}(${printTyped(expression.child)})`
    case 'udf':
      return printCall(expression.name, expression.args.map(printTyped))
    default: {
      const { name, args, distinct, filter } = expression
      const [child, place] = args
      if (name === '$field' && child.type.kind === 'struct' && place.kind === 'literal') {
        return `${printTyped(child)}.${child.type.fields[place.value as number].name}`
      }
      return printCall(name, args.map(printTyped), distinct) + (filter ? ` FILTER (WHERE ${printTyped(filter)})` : '')
    }
  }
}

export function printNamed(item: Named): string {
  return isPassed(item)
    ? printAttribute(item.attribute)
    : `${printTyped(item.expression)} AS ${printAttribute(item.attribute)}`
}
