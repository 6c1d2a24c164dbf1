import type { Expression } from '../plan/expression'
import type { Relation } from '../plan/relation'
import { Scope } from './scope'

export interface Occurrence {
  readonly scope: Scope
  readonly depth: number
}

type Reference = Extract<Expression, { kind: 'column' | 'star' }>

const references = new WeakMap<Relation, readonly Reference[]>()

/** The columns and stars in a relation that were taken from a DataFrame, with `df.col`. */
function referencesIn(root: Relation): readonly Reference[] {
  if (references.has(root)) return references.get(root)!
  const [found, seen] = [[] as Reference[], new Set<object>()]
  for (const pending: object[] = [root]; pending.length > 0;) {
    const node = pending.pop() as Relation | Expression
    if (seen.has(node) || ['local', 'rdd', 'literal'].includes(node.kind)) continue
    seen.add(node)
    if ((node.kind === 'column' || node.kind === 'star') && node.planId !== undefined) found.push(node)
    for (const part of Object.values(node)) if (typeof part === 'object' && part !== null) pending.push(part)
  }
  references.set(root, found)
  return found
}

/** Where each DataFrame that a column was taken from stands in the query. */
export class Occurrences {
  readonly #wanted = new Map<number | undefined, Set<Reference>>()
  readonly #found = new Map<number | undefined, Occurrence[]>()

  /** Call this before a query, a view or a pinned relation is resolved. */
  watch(relation: Relation): void {
    for (const reference of referencesIn(relation)) {
      this.#wanted.set(reference.planId, (this.#wanted.get(reference.planId) ?? new Set()).add(reference))
    }
  }

  isWanted({ planId }: Relation): boolean {
    return this.#wanted.has(planId)
  }

  /** Keeps the columns that are asked for as they are now, since the scope may still be growing. */
  record({ planId }: Relation, scope: Scope, depth: number): void {
    const wanted = [...(this.#wanted.get(planId) ?? [])]
    if (wanted.length === 0) return
    const columns = wanted.flatMap((one) => (one.kind === 'star' ? [] : one.parts.flatMap((part) => scope.named(part))))
    const kept = new Scope(wanted.some(({ kind }) => kind === 'star') ? scope.columns : [...new Set(columns)])
    this.#found.set(planId, [...this.of(planId), { scope: kept, depth }])
  }

  of(planId: number | undefined): readonly Occurrence[] {
    return this.#found.get(planId) ?? []
  }
}
