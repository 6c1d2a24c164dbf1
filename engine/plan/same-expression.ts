import { canonicalText } from './fingerprint'
import { referencesOf } from './references'
import { childrenOf, type Typed } from './typed'
import { sameType } from './types'

const COMMUTATIVE = ['+', '*', '=', '<=>', 'and', 'or', '&', '|', '^']

function textOf(expression: Typed): string {
  const read = referencesOf(expression)
  return canonicalText(expression, (id) => read.has(id))
}

/** Whether two expressions always have the same value, as far as their shapes show. */
export function sameExpression(a: Typed, b: Typed): boolean {
  if (a.kind === 'attribute' || b.kind === 'attribute')
    return a.kind === b.kind && (a as typeof a & { id: number }).id === (b as { id: number }).id
  if (a.kind !== b.kind || !sameType(a.type, b.type)) return false
  const [left, right] = [childrenOf(a), childrenOf(b)]
  const pairUp = (others: readonly Typed[]): boolean =>
    left.length === others.length && left.every((child, i) => sameExpression(child, others[i]))
  if (a.kind === 'scalar' && b.kind === 'scalar') {
    return a.name === b.name && (pairUp(right) || (COMMUTATIVE.includes(a.name) && pairUp(right.toReversed())))
  }
  if (a.kind === 'cast' && b.kind === 'cast') return a.mode === b.mode && pairUp(right)
  return ('name' in a ? a.name === (b as typeof a).name : true) && textOf(a) === textOf(b)
}
