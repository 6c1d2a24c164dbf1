/** Builds the steps that compute a select list: its generators, its windows and its projection. */
import { nameOf } from '../functions/core/names'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { outputOf, type Plan } from '../plan/plan'
import { type Attribute, type Generator, hasKind, type Named, type Typed } from '../plan/typed'
import type { ArrayOf, StructOf } from '../plan/types'
import type { Aggregation } from './aggregation'
import type { Item, Names } from './columns'
import { type Context, newAttribute } from './context'
import { parsed, resolveItem } from './expressions'
import { type Resolved, Scope } from './scope'
import { extractWindows } from './windows'

export interface SelectList {
  readonly items: readonly Item[]
  readonly aliases: ReadonlyMap<string, readonly Typed[]>
}

/** An item may use the aliases of those before it. */
export function resolveSelectList(written: readonly Expression[], names: Names): SelectList {
  const aliases = new Map<string, readonly Typed[]>()
  const withAliases = { ...names, aliases }
  const items = written.map(parsed).flatMap((expression) => {
    const resolved = resolveItem(expression, withAliases)
    if (expression.kind === 'alias' && resolved[0].expression.kind !== 'generator') {
      const key = expression.names[0].toLowerCase()
      aliases.set(key, [...(aliases.get(key) ?? []), resolved[0].expression])
    }
    return resolved
  })
  return { items, aliases }
}

/** The node that makes a generator's rows, and its new columns. */
export function generate(
  input: Plan,
  generator: Generator,
  names: readonly string[] | undefined,
  context: Context,
): [Plan, Attribute[]] {
  const { child, outer } = generator
  const { element, containsNull } = child.type as ArrayOf
  const { fields } = element as StructOf
  if (hasKind(child, 'generator'))
    fail('UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS', `\`${nameOf(generator)}\` has a generator inside it.`)
  if (names && names.length !== fields.length) {
    fail(
      'UDTF_ALIAS_NUMBER_MISMATCH',
      `\`${generator.name}\` makes ${fields.length} columns, but has ${names.length} aliases.`,
    )
  }
  const generated = fields.map(({ name, type, nullable }, i) =>
    newAttribute(context, names?.[i] ?? name, { type, nullable: nullable || outer || containsNull }),
  )
  return [{ kind: 'generate', input, generator: child, outer, generated }, generated]
}

function extractGenerators(input: Plan, items: readonly Item[], context: Context): [Plan, Item[]] {
  let plan = input
  const flat = items.flatMap((item): Item[] => {
    const { expression, names } = item
    if (expression.kind === 'generator') {
      const [next, columns] = generate(plan, expression, names, context)
      plan = next
      return columns.map((column) => ({ expression: column }))
    }
    if (hasKind(expression, 'generator')) {
      fail(
        'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS',
        `\`${nameOf(expression)}\` has a generator inside it. Select the generator first.`,
      )
    }
    if (names && names.length > 1)
      fail('MULTI_ALIAS_WITHOUT_GENERATOR', `\`${nameOf(expression)}\` is one column, so it takes one alias.`)
    return [item]
  })
  return [plan, flat]
}

/** `below` is the scope in which the items were resolved. */
export function project(
  input: Plan,
  list: readonly Item[],
  below: Scope,
  context: Context,
  aggregation?: Aggregation,
): Resolved {
  const [generated, items] = extractGenerators(input, list, context)
  const [windowed, expressions] = extractWindows(
    generated,
    items.map(({ expression }) => expression),
    context,
  )
  const available = new Set(outputOf(windowed).map(({ id }) => id))
  const named = expressions.map((expression, i): Named => {
    const isPassed = expression.kind === 'attribute' && !items[i].names && available.has(expression.id)
    return {
      expression,
      attribute: isPassed ? expression : newAttribute(context, items[i].names?.[0] ?? nameOf(expression), expression),
    }
  })
  const columns = named.map(({ attribute }, i) => ({
    attribute,
    qualifier:
      items[i].qualifier ??
      below.named(attribute.name).find((column) => column.attribute.id === attribute.id)?.qualifier ??
      [],
  }))
  return { plan: { kind: 'project', input: windowed, items: named }, scope: new Scope(columns, below, aggregation) }
}
