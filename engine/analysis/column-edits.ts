/** The steps that add, rename and drop columns. */
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { referencesOf, substitute } from '../plan/references'
import type { Relation, RelationOf } from '../plan/relation'
import { type Attribute, childrenOf, hasKind, type Typed } from '../plan/typed'
import { isAnchored } from './optimizer/simplify'
import { findColumn, type Item } from './columns'
import { type Context, newAttribute } from './context'
import { parsed, resolve } from './expressions'
import { aggregate } from './grouping'
import { resolveRelation } from './relations'
import { type Resolved, sameName, type Scope } from './scope'
import { project } from './select-list'

const itemsOf = ({ visible }: Scope): Item[] =>
  visible.map(({ attribute, qualifier }) => ({ expression: attribute, qualifier }))

export function renamed(input: Resolved, names: readonly string[], context: Context): Resolved {
  const items = itemsOf(input.scope)
  if (items.length !== names.length) {
    fail(
      'ASSIGNMENT_ARITY_MISMATCH',
      `There are ${items.length} columns (${input.scope.attributes.map(({ name }) => name).join(', ')}) but ${names.length} names.`,
    )
  }
  return project(
    input.plan,
    items.map(({ expression }, i) => ({ expression, names: [names[i]] })),
    input.scope,
    context,
  )
}

export function resolveRename({ names }: RelationOf<'rename'>, input: Resolved, context: Context): Resolved {
  const items = itemsOf(input.scope).map((item) => {
    const { name } = item.expression as Attribute
    const next = names.reduce((current, [from, to]) => (sameName(current, from) ? to : current), name)
    return next === name ? item : { expression: item.expression, names: [next] }
  })
  return project(input.plan, items, input.scope, context)
}

export function resolveDrop({ columns }: RelationOf<'drop'>, input: Resolved, context: Context): Resolved {
  const idsOf = (column: string | Expression): number[] => {
    if (typeof column === 'string') return input.scope.named(column).map(({ attribute }) => attribute.id)
    const name = parsed(column)
    const found = name.kind === 'column' ? findColumn(name, { context, scopes: [input.scope] }) : undefined
    return found?.kind === 'attribute' ? [found.id] : []
  }
  const dropped = new Set(columns.flatMap(idsOf))
  return project(
    input.plan,
    itemsOf(input.scope).filter(({ expression }) => !dropped.has((expression as Attribute).id)),
    input.scope,
    context,
  )
}

// Each projection lists every column, so a long run inlines small expressions to need fewer projections.
const LONG_RUN = 40
const INLINED_SIZE = 24

const sizeOf = (expression: Typed): number => childrenOf(expression).reduce((sum, child) => sum + sizeOf(child), 1)

/** New columns that are one projection, however many calls added them. */
class Layer {
  readonly scope: Scope
  readonly #added = new Map<number, Typed>()

  constructor(readonly input: Resolved) {
    this.scope = input.scope.extended()
  }

  /** The first new column may still read each side's copy of a join's USING column. */
  get scopes(): Scope[] {
    return [this.#added.size === 0 ? this.input.scope : this.scope]
  }

  /** The expression in terms of the layer's input, if that leaves it no larger than `size` or reads nothing new. */
  rebased(expression: Typed, size: number): Typed | undefined {
    const read = [...referencesOf(expression).keys()].flatMap((id) => this.#added.get(id) ?? [])
    if (read.length === 0) return expression
    const inlined = read.some(isAnchored) ? undefined : substitute(expression, this.#added)
    return inlined && sizeOf(inlined) <= size ? inlined : undefined
  }

  add(attribute: Attribute, expression: Typed): void {
    this.#added.set(attribute.id, expression)
    this.scope.put(attribute)
  }

  close(): Resolved {
    if (this.#added.size === 0) return this.input
    const items = this.scope.columns.map(({ attribute }) => ({
      attribute,
      expression: this.#added.get(attribute.id) ?? attribute,
    }))
    return { plan: { kind: 'project', input: this.input.plan, items }, scope: this.scope }
  }
}

function withSpecialColumns(input: Resolved, added: readonly (readonly [string, Typed])[], context: Context): Resolved {
  const itemOf = ([name, expression]: readonly [string, Typed]): Item => ({ expression, names: [name] })
  const kept = itemsOf(input.scope).map((item) => {
    const replacement = added.find(([name]) => sameName(name, (item.expression as Attribute).name))
    return replacement ? itemOf(replacement) : item
  })
  const items = [
    ...kept,
    ...added.filter(([name]) => input.scope.named(name).every(({ hidden }) => hidden)).map(itemOf),
  ]
  if (!added.some(([, expression]) => hasKind(expression, 'aggregate')))
    return project(input.plan, items, input.scope, context)
  return aggregate(input, { items, aliases: new Map() }, { keys: [] }, undefined, context)
}

/** Takes a whole run of `withColumn` calls, so that the work grows with their number and not with its square. */
export function resolveWithColumns(top: RelationOf<'withColumns'>, context: Context): Resolved {
  const steps = [top]
  let bottom: Relation = top.input
  for (; bottom.kind === 'withColumns'; bottom = bottom.input) steps.push(bottom)
  let layer = new Layer(resolveRelation(bottom, { ...context, depth: context.depth + steps.length - 1 }))
  for (const [i, { columns, input }] of steps.toReversed().entries()) {
    if (i > 0) context.analyzer.occurrences.record(input, layer.scope, context.depth + steps.length - i)
    const twice = columns.find(([name], i) => columns.findIndex(([other]) => sameName(name, other)) !== i)
    if (twice) fail('COLUMN_ALREADY_EXISTS', `The column \`${twice[0]}\` is given twice.`)
    const names = { context, scopes: layer.scopes }
    const added = columns.map(([name, value]) => [name, resolve(value, names)] as const)
    if (added.some(([, expression]) => hasKind(expression, 'window', 'generator', 'aggregate'))) {
      layer = new Layer(withSpecialColumns(layer.close(), added, context))
      continue
    }
    const rebased = added.map(([, expression]) => layer.rebased(expression, steps.length > LONG_RUN ? INLINED_SIZE : 0))
    const fits = !rebased.includes(undefined)
    if (!fits) layer = new Layer(layer.close())
    added.forEach(([name, expression], i) =>
      layer.add(newAttribute(context, name, expression), fits ? rebased[i]! : expression),
    )
  }
  return layer.close()
}
