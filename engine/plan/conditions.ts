import { balanced } from './build-expression'
import type { Typed } from './typed'
import { BOOLEAN } from './types'

export function conjunctsOf(condition: Typed): Typed[] {
  return condition.kind === 'scalar' && condition.name === 'and' ? condition.args.flatMap(conjunctsOf) : [condition]
}

/** The AND of one or more conditions. */
export function allOf(conditions: readonly Typed[]): Typed {
  return balanced(conditions, (a, b) => ({
    kind: 'scalar',
    name: 'and',
    args: [a, b],
    type: BOOLEAN,
    nullable: a.nullable || b.nullable,
  }))
}
