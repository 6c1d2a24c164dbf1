import { fail } from '../plan/errors'
import { outputOf, type Plan } from '../plan/plan'
import { type Attribute, passed } from '../plan/typed'
import type { Aggregation } from './aggregation'
import { quoted } from './suggestions'

export interface Column {
  readonly attribute: Attribute
  /** The table or alias that it can be named through. */
  readonly qualifier: readonly string[]
  /** One side's copy of a USING column: only a qualified name or star finds it. */
  readonly hidden?: boolean
}

export interface Match {
  readonly column: Column
  /** The rest of the name, which picks fields out of the column. */
  readonly fields: readonly string[]
}

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase()

export function hasQualifier({ qualifier }: Column, wanted: readonly string[]): boolean {
  const skipped = qualifier.length - wanted.length
  return skipped >= 0 && wanted.every((part, i) => sameName(part, qualifier[skipped + i]))
}

/** The columns that a name can mean at one step of a query. */
export class Scope {
  readonly #columns: Column[]
  #places?: Map<string, number[]>

  constructor(
    columns: readonly Column[],
    /** What this step was computed from. ORDER BY and a DataFrame's filter may reach into it. */
    readonly below?: Scope,
    readonly aggregation?: Aggregation,
  ) {
    this.#columns = [...columns]
  }

  static of(attributes: readonly Attribute[], qualifier: readonly string[] = []): Scope {
    return new Scope(attributes.map((attribute) => ({ attribute, qualifier })))
  }

  get columns(): readonly Column[] {
    return this.#columns
  }

  get visible(): Column[] {
    return this.#columns.filter(({ hidden }) => !hidden)
  }

  get attributes(): Attribute[] {
    return this.visible.map(({ attribute }) => attribute)
  }

  #placesOf(name: string): number[] {
    if (!this.#places) {
      this.#places = new Map()
      this.#columns.forEach(({ attribute }, place) => this.#placesOf(attribute.name).push(place))
    }
    const key = name.toLowerCase()
    if (!this.#places.has(key)) this.#places.set(key, [])
    return this.#places.get(key)!
  }

  named(name: string): Column[] {
    return this.#placesOf(name).map((place) => this.#columns[place])
  }

  /** A scope above this one to `put` columns in. It takes over the index of names, which is costly to make again. */
  extended(): Scope {
    const next = new Scope(this.visible, this)
    if (next.#columns.length === this.#columns.length) [next.#places, this.#places] = [this.#places, undefined]
    return next
  }

  /** Puts a column in the place of those with its name, or last. Only for a scope that is still being built. */
  put(attribute: Attribute): void {
    const places = this.#placesOf(attribute.name)
    if (places.length === 0) places.push(this.#columns.length)
    for (const place of places) this.#columns[place] = { attribute, qualifier: [] }
  }

  /** A longer qualifier wins: `a.b` is the column b of table a before it is the field b of column a. */
  find(parts: readonly string[]): Match | undefined {
    for (let length = Math.min(parts.length - 1, 3); length >= 0; length--) {
      const qualifier = parts.slice(0, length)
      const found = this.named(parts[length]).filter(
        (one) => hasQualifier(one, qualifier) && (length > 0 || !one.hidden),
      )
      if (found.length === 0) continue
      if (found.some(({ attribute }) => attribute.id !== found[0].attribute.id)) {
        const choices = found.map((one) => quoted([...one.qualifier.slice(-1), one.attribute.name])).join(' or ')
        fail('AMBIGUOUS_REFERENCE', `${quoted(parts)} could be ${choices}. Qualify it, or rename one of them.`)
      }
      return { column: found[0], fields: parts.slice(length + 1) }
    }
    return undefined
  }
}

/** A plan and its names. The plan may have more columns than the scope shows. */
export interface Resolved {
  readonly plan: Plan
  readonly scope: Scope
}

export const resolved = (plan: Plan, qualifier?: readonly string[]): Resolved => ({
  plan,
  scope: Scope.of(outputOf(plan), qualifier),
})

/** The plan with exactly the columns that the scope shows. */
export function visiblePlan({ plan, scope }: Resolved): Plan {
  const [wanted, output] = [scope.attributes, outputOf(plan)]
  const isExact =
    wanted.length === output.length && wanted.every(({ id, name }, i) => output[i].id === id && output[i].name === name)
  return isExact ? plan : { kind: 'project', input: plan, items: wanted.map(passed) }
}
