import { formatValue } from '../../plan/format-value'
import type { Typed } from '../../plan/typed'
import { isIntegral } from '../../plan/types'

const COMPARISONS = new Set(['=', '<', '<=', '>', '>='])

function literalSql(expression: Typed, isEquality: boolean): string | undefined {
  if (expression.kind !== 'literal' || expression.value === null) return undefined
  const { type, value } = expression
  const text = formatValue(value, type, 'UTC')
  if (isIntegral(type) || type.kind === 'decimal' || (type.kind === 'double' && Number.isFinite(value))) return text
  if (type.kind === 'date') return /^\d{4}-/.test(text) ? `'${text}'` : undefined
  // Databases order text by their own collations, and read backslashes and other scripts each in its own way.
  return type.kind === 'string' && isEquality && /^[ -[\]-~]*$/.test(text)
    ? `'${text.replaceAll("'", "''")}'`
    : undefined
}

/**
 * A condition that a database can check, and that at least every row passes which passes the filter.
 * `columnSql` gives the quoted name of a column that may be compared.
 */
export function conditionSql(filter: Typed, columnSql: (id: number) => string | undefined): string | undefined {
  if (filter.kind !== 'scalar') return undefined
  const { name, args } = filter
  if (name === 'and' || name === 'or') {
    const parts = args.map((argument) => conditionSql(argument, columnSql))
    const known = parts.filter((part) => part !== undefined)
    return known.length === parts.length || (name === 'and' && known.length > 0)
      ? `(${known.join(` ${name.toUpperCase()} `)})`
      : undefined
  }
  const columnOf = (side: Typed): string | undefined => {
    const isWidened =
      side.kind === 'cast' && side.implicit && isIntegral(side.child.type) && side.type.kind === 'bigint'
    const inner = isWidened ? side.child : side
    return inner.kind === 'attribute' && inner.type.kind !== 'float' ? columnSql(inner.id) : undefined
  }
  if (name === 'isnull' || name === 'isnotnull')
    return columnOf(args[0]) && `${columnOf(args[0])} IS ${name === 'isnull' ? '' : 'NOT '}NULL`
  if (name !== 'in' && !COMPARISONS.has(name)) return undefined
  const sides = args.map((side) => columnOf(side) ?? literalSql(side, name === '=' || name === 'in'))
  const isSimple = args.filter(({ kind }) => kind !== 'literal').length === 1 && !sides.includes(undefined)
  return !isSimple
    ? undefined
    : name === 'in'
      ? `${sides[0]} IN (${sides.slice(1).join(', ')})`
      : sides.join(` ${name} `)
}
