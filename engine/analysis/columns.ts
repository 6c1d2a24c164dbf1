/** Finds what a name or a star means. */
import { bindCall, isVolatile } from '../functions/bind'
import { nameOf } from '../functions/core/names'
import { javaRegex } from '../functions/formats/java-regex'
import { fail, unsupported } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { type Attribute, findPart, literal, type Typed, type Variable } from '../plan/typed'
import { type DataType, INT, STRING, type StructOf, typeSql } from '../plan/types'
import type { Context } from './context'
import { type Column, hasQualifier, type Match, sameName, type Scope } from './scope'
import { quoted, suggest } from './suggestions'

/** All that a name in one expression can mean. */
export interface Names {
  readonly context: Context
  /** Tried in order. */
  readonly scopes: readonly Scope[]
  readonly variables?: ReadonlyMap<string, Variable>
  /** The aliases of the select list so far, by their names in lower case. */
  readonly aliases?: ReadonlyMap<string, readonly Typed[]>
  /** Whether an alias of the same name hides this column. */
  readonly yieldsToAlias?: (attribute: Attribute) => boolean
  /** What names mean in the arguments of an aggregate function, where that differs. */
  readonly inAggregates?: Names
}

type ColumnName = Extract<Expression, { kind: 'column' }>
type Star = Extract<Expression, { kind: 'star' }>

function fieldPlace(type: StructOf, name: string): number {
  const places = type.fields.flatMap((field, place) => (sameName(field.name, name) ? [place] : []))
  if (places.length > 1)
    fail('AMBIGUOUS_REFERENCE_TO_FIELDS', `The struct has ${places.length} fields named \`${name}\`.`)
  const known = type.fields.map((field) => field.name)
  return places[0] ?? fail('FIELD_NOT_FOUND', `The struct has no field \`${name}\`.${suggest(name, known)}`)
}

/** `child.key` or `child[key]`, of a struct, an array or a map. */
export function extract(child: Typed, key: Typed, { analyzer }: Context): Typed {
  const { type } = child
  const struct: DataType = type.kind === 'array' ? type.element : type
  if (struct.kind === 'struct' && key.kind === 'literal' && typeof key.value === 'string') {
    const place = literal(INT, fieldPlace(struct, key.value))
    const field = bindCall(type.kind === 'array' ? '$field_of_each' : '$field', [child, place], analyzer)
    return { ...field, label: `${nameOf(child)}.${key.value}` }
  }
  if (type.kind === 'struct')
    fail('INVALID_EXTRACT_FIELD_TYPE', `A field's name must be a string, not \`${nameOf(key)}\`.`)
  if (type.kind === 'array' || type.kind === 'map') return bindCall(`$${type.kind}_item`, [child, key], analyzer)
  return fail(
    'INVALID_EXTRACT_BASE_FIELD_TYPE',
    `\`${nameOf(child)}\` is ${typeSql(type)}, so it has no \`${nameOf(key)}\`.`,
  )
}

function withFields(base: Typed, fields: readonly string[], context: Context): Typed {
  return fields.reduce((child, name) => extract(child, literal(STRING, name), context), base)
}

function matched({ column, fields }: Match, parts: readonly string[], context: Context): Typed {
  // A column is named as it was spelled.
  return withFields({ ...column.attribute, name: parts[parts.length - fields.length - 1] }, fields, context)
}

function findIn(scopes: readonly Scope[], parts: readonly string[]): Match | undefined {
  for (const scope of scopes) {
    const match = scope.find(parts)
    if (match) return match
  }
  return undefined
}

function aliasNamed(name: string, { aliases }: Names): Typed | undefined {
  const [found, another] = aliases?.get(name.toLowerCase()) ?? []
  if (another) fail('AMBIGUOUS_LATERAL_COLUMN_ALIAS', `The select list has several aliases named \`${name}\`.`)
  if (found && findPart(found, (part) => part.kind === 'scalar' && isVolatile(part))) {
    unsupported(`using the alias \`${name}\` of a random value in its own select list. Use a subquery`)
  }
  return found && { ...found, label: `lateralAliasReference(${name})` }
}

const BARE_FUNCTIONS = ['current_date', 'current_timestamp', 'current_user', 'user', 'session_user', 'grouping__id']

function byName(parts: readonly string[], names: Names): Typed | undefined {
  const { context } = names
  const [first, ...rest] = parts
  const variable = names.variables?.get(first.toLowerCase())
  if (variable) return withFields(variable, rest, context)
  const match = findIn(names.scopes, parts)
  const hidden = match && names.yieldsToAlias?.(match.column.attribute) && names.aliases?.has(first.toLowerCase())
  if (match && !hidden) return matched(match, parts, context)
  if (parts.length === 1 && BARE_FUNCTIONS.includes(first.toLowerCase())) {
    return bindCall(first.toLowerCase().replace('__', '_'), [], context.analyzer)
  }
  const alias = aliasNamed(first, names)
  if (alias && (rest.length === 0 || ['struct', 'array', 'map'].includes(alias.type.kind))) {
    return withFields(alias, rest, context)
  }
  const outer = findIn(context.outer, parts)
  return outer && matched(outer, parts, context)
}

/** The column of this scope that stands for one of an earlier step. */
function current(attribute: Attribute, scopes: readonly Scope[]): Column | undefined {
  return scopes.flatMap((scope) => scope.named(attribute.name)).find((column) => column.attribute.id === attribute.id)
}

/** What `df.col(name)` can mean. Where `df` stands twice in the query, its use nearest to the top wins. */
export function candidatesOf({ parts, planId }: ColumnName, { context, scopes }: Names): Typed[] {
  const found = context.analyzer.occurrences.of(planId).flatMap(({ scope, depth }) => {
    const match = scope.find(parts)
    const column = match && current(match.column.attribute, [...scopes, ...context.outer])
    return column ? [{ depth, value: matched({ ...match, column }, parts, context) }] : []
  })
  const top = Math.min(...found.map(({ depth }) => depth))
  return found.filter(({ depth }) => depth === top).map(({ value }) => value)
}

function ofDataFrame(name: ColumnName, names: Names): Typed | undefined {
  const [found, another] = candidatesOf(name, names)
  if (another) {
    const advice = "Alias each side with `as`, and name the column through it, as in col('a.id')."
    fail('AMBIGUOUS_COLUMN_REFERENCE', `${quoted(name.parts)} is in both sides of a self-join. ${advice}`)
  }
  const uses = names.context.analyzer.occurrences.of(name.planId)
  if (found || (uses.length > 0 && !uses[0].scope.find(name.parts))) return found
  return fail(
    'CANNOT_RESOLVE_DATAFRAME_COLUMN',
    `${quoted(name.parts)} is a column of another DataFrame, or was replaced.`,
  )
}

export function findColumn(name: ColumnName, names: Names): Typed | undefined {
  return name.planId === undefined ? byName(name.parts, names) : ofDataFrame(name, names)
}

export function missingColumn(parts: readonly string[], scope: Scope): never {
  const known = scope.attributes.map(({ name }) => name)
  const dotted = parts.length > 1 && known.find((name) => sameName(name, parts.join('.')))
  const advice = dotted ? ` Write a name that has a dot in backticks: \`${dotted}\`.` : suggest(parts.at(-1)!, known)
  fail(`UNRESOLVED_COLUMN.${advice ? 'WITH' : 'WITHOUT'}_SUGGESTION`, `There is no column ${quoted(parts)}.${advice}`)
}

/** An item of a select list, before it has an attribute. */
export interface Item {
  readonly expression: Typed
  /** Its aliases: one, or several for a generator. */
  readonly names?: readonly string[]
  readonly qualifier?: readonly string[]
}

function fieldItems(struct: Typed, context: Context): Item[] {
  if (struct.type.kind !== 'struct') {
    fail(
      'INVALID_USAGE_OF_STAR_OR_REGEX',
      `Only a struct has a star, and \`${nameOf(struct)}\` is ${typeSql(struct.type)}.`,
    )
  }
  return struct.type.fields.map(({ name }, place) => ({
    expression: bindCall('$field', [struct, literal(INT, place)], context.analyzer),
    names: [name],
  }))
}

function starItems({ qualifier, planId }: Star, names: Names): Item[] {
  const { context, scopes } = names
  const itemOf = (column: Column): Item => ({ expression: column.attribute, qualifier: column.qualifier })
  if (planId !== undefined) {
    const uses = context.analyzer.occurrences.of(planId)
    const own = uses.toSorted((a, b) => a.depth - b.depth)[0]?.scope.attributes.map((one) => current(one, scopes))
    if (own?.every((column) => column !== undefined)) return own.map(itemOf)
    fail('CANNOT_RESOLVE_DATAFRAME_COLUMN', 'The star belongs to another DataFrame.')
  }
  if (qualifier.length === 0) return scopes[0].visible.map(itemOf)
  for (const scope of [scopes[0], ...context.outer]) {
    const columns = scope.columns.filter((column) => hasQualifier(column, qualifier))
    if (columns.length > 0)
      return [...columns.filter(({ hidden }) => hidden), ...columns.filter(({ hidden }) => !hidden)].map(itemOf)
  }
  const struct = byName(qualifier, names)
  if (struct) return fieldItems(struct, context)
  return fail('CANNOT_RESOLVE_STAR_EXPAND', `There is no table or struct ${quoted(qualifier)} to take a star from.`)
}

const itemName = ({ expression, names }: Item): string => names?.[0] ?? nameOf(expression)

function without(items: readonly Item[], excluded: readonly (readonly string[])[], context: Context): Item[] {
  const paths = excluded.map((parts) => {
    const named = (name: string, qualifier: readonly string[]): Item | undefined =>
      items.find(
        (item) =>
          sameName(itemName(item), name) &&
          qualifier.every((part) => item.qualifier?.some((one) => sameName(one, part))),
      )
    const qualified = parts.length > 1 ? named(parts[1], parts.slice(0, 1)) : undefined
    const item = qualified ?? named(parts[0], [])
    if (item) return { item, fields: parts.slice(qualified ? 2 : 1) }
    return fail(
      'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      `There is no column ${quoted(parts)}.${suggest(parts[0], items.map(itemName))}`,
    )
  })
  return items.flatMap((item) => {
    const own = paths.filter((path) => path.item === item).map(({ fields }) => fields)
    if (own.length === 0) return [item]
    if (own.some((fields) => fields.length === 0)) {
      return own.length === 1
        ? []
        : fail('EXCEPT_OVERLAPPING_COLUMNS', `EXCEPT names \`${itemName(item)}\` more than once.`)
    }
    const kept = without(fieldItems(item.expression, context), own, context)
    const args = kept.flatMap((field) => [literal(STRING, itemName(field)), field.expression])
    return [{ expression: bindCall('named_struct', args, context.analyzer), names: [itemName(item)] }]
  })
}

export function expandStar(star: Star, names: Names): Item[] {
  const pattern = star.matching === undefined ? undefined : javaRegex(`(?i)^(?:${star.matching})$`).expression
  const items = starItems(star, names).filter((item) => !pattern || itemName(item).search(pattern) === 0)
  return star.except ? without(items, star.except, names.context) : items
}
