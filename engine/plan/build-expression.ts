import type { Call, Expression, Ordering } from './expression'
import { BOOLEAN, type DataType, INT, STRING, VOID } from './types'
import type { Value } from './value'

export const constant = (type: DataType, value: Value): Expression => ({ kind: 'literal', type, value })
export const textConstant = (value: string): Expression => constant(STRING, value)
export const intConstant = (value: number): Expression => constant(INT, value)
export const booleanConstant = (value: boolean): Expression => constant(BOOLEAN, value)
export const NULL: Expression = constant(VOID, null)
/** The name of the call that `(a, b)` stands for. */
export const ROW = '(row)'
export const STAR: Expression = { kind: 'star', qualifier: [] }

export const call = (name: string, ...args: readonly Expression[]): Call => ({ kind: 'call', name, args })
export const column = (...parts: readonly string[]): Expression => ({ kind: 'column', parts })
export const aliased = (child: Expression, name: string): Expression => ({ kind: 'alias', child, names: [name] })

/** The values of `(a, b)` or `struct(a, b)`. Anything else is a row of one. */
export function rowValues(row: Expression): readonly Expression[] {
  return row.kind === 'call' && (row.name === ROW || row.name.toLowerCase() === 'struct') ? row.args : [row]
}

export function ascending<E>(expression: E): Ordering<E> {
  return { expression, descending: false, nullsFirst: true }
}

/** Joins the terms as a balanced tree, so that a long chain of ANDs or ORs nests only a little. */
export function balanced<E>(terms: readonly E[], join: (left: E, right: E) => E): E {
  if (terms.length === 1) return terms[0]
  const middle = Math.ceil(terms.length / 2)
  return join(balanced(terms.slice(0, middle), join), balanced(terms.slice(middle), join))
}

/** The sets of ROLLUP: all the groups, then one fewer, down to none. */
export function rollupSets<E>(groups: readonly (readonly E[])[]): E[][] {
  return Array.from({ length: groups.length + 1 }, (_, i) => groups.slice(0, groups.length - i).flat())
}

/** The sets of CUBE: every choice of the groups. */
export function cubeSets<E>(groups: readonly (readonly E[])[]): E[][] {
  return groups.reduceRight<E[][]>((sets, group) => [...sets.map((set) => [...group, ...set]), ...sets], [[]])
}
