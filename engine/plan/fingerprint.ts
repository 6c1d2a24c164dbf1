import { createHash } from 'node:crypto'
import type { Plan } from './plan'
import { outerReferences } from './references'
import type { Typed } from './typed'

const identities = new WeakMap<object, number>()
let lastIdentity = 0

function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, ++lastIdentity)
  return identities.get(object)!
}

const plain = (value: unknown): unknown =>
  typeof value === 'bigint' || typeof value === 'number' ? `${Object.is(value, -0) ? '-0' : value}` : value

/** Text that is the same for two plans or expressions that differ only in their columns' ids and names. */
export function canonicalText(root: Plan | Typed, isOuter: (id: number) => boolean): string {
  const places = new Map<number, number>()
  return JSON.stringify(root, function (this: Plan | Typed, key, original) {
    let value = original
    while (value?.kind === 'alias') value = value.input
    if (key === 'label' || key === 'position' || key === 'implicit') return undefined
    if (key === 'rows' && this.kind === 'local' && value.length > 100) return identityOf(value)
    if (key === 'rdd') return value.id
    if (value?.kind !== 'attribute' && value?.kind !== 'variable') return plain(value)
    if (value.kind === 'attribute' && isOuter(value.id)) return `outer ${value.id}`
    if (!places.has(value.id)) places.set(value.id, places.size)
    return [places.get(value.id), value.type]
  })
}

/** The same for two plans that give the same rows, as far as their shapes show. */
export function fingerprint(plan: Plan): string {
  const outer = outerReferences(plan)
  return createHash('sha256')
    .update(canonicalText(plan, (id) => outer.has(id)))
    .digest('hex')
}
