/** Evaluates calls in JavaScript: for DuckDB's host functions, and to fold constants. */
import { orNull } from '../plan/errors'
import { literal, mapChildren, type Typed, type TypedCall } from '../plan/typed'
import type { Value } from '../plan/value'
import { caster } from './casting/cast-value'
import type { Dialect, Implementation, TypedSite } from './core/entry'
import { entryOf } from './table'

export const implementationOf = ({ name }: TypedCall): Implementation => entryOf(name) as Implementation

export function typedSite({ name, args, type, withinGroup }: TypedCall, { ansi, zone }: Dialect): TypedSite {
  return { name, args, types: args.map((argument) => argument.type), withinGroup, type, ansi, zone }
}

/** The call's JavaScript, if it has any. */
export function javascriptOf(call: TypedCall, dialect: Dialect): ((...values: Value[]) => Value) | undefined {
  const { js, prepare } = implementationOf(call)
  return (js ?? prepare?.(typedSite(call, dialect))) as (...values: Value[]) => Value
}

function valueOf(expression: Typed, dialect: Dialect): Value | undefined {
  if (expression.kind === 'cast' && expression.child.kind === 'literal') {
    const { child, type, mode } = expression
    return caster(child.type, type, mode, dialect.zone)(child.value)
  }
  if (expression.kind !== 'scalar') return undefined
  const values = expression.args.map((argument) => (argument.kind === 'literal' ? argument.value : undefined))
  const { volatile, takesNull } = implementationOf(expression)
  if (volatile || !values.every((value) => value !== undefined)) return undefined
  const evaluate = javascriptOf(expression, dialect)
  return evaluate && (!takesNull && values.includes(null) ? null : evaluate(...values))
}

/** Replaces what has a constant value with that value. What fails is left, to fail only if it is reached. */
export function foldConstants(expression: Typed, dialect: Dialect): Typed {
  if (expression.kind === 'attribute' || expression.kind === 'literal') return expression
  const folded = mapChildren(expression, (child) => foldConstants(child, dialect))
  const value = orNull(() => [valueOf(folded, dialect)])?.[0]
  return value === undefined ? folded : literal(folded.type, value)
}
