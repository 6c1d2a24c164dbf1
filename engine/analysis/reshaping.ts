/** PIVOT, UNPIVOT and LATERAL VIEW. */
import { bindCall, implicitCast, isFoldable } from '../functions/bind'
import { canCast } from '../functions/casting/cast-rules'
import { nameOf } from '../functions/core/names'
import { commonType, listTypes } from '../functions/core/widening'
import { ascending } from '../plan/build-expression'
import { fail } from '../plan/errors'
import { formatValue } from '../plan/format-value'
import type { Plan } from '../plan/plan'
import { referencesOf } from '../plan/references'
import type { RelationOf } from '../plan/relation'
import { type Generator, hasKind, literal, replaceParts, type Typed } from '../plan/typed'
import * as T from '../plan/types'
import type { Item, Names } from './columns'
import { type Context, newAttribute } from './context'
import { resolve, resolveItems } from './expressions'
import { aggregate } from './grouping'
import { type Resolved, Scope } from './scope'
import { generate, project } from './select-list'

function unusedColumns({ scope }: Resolved, used: readonly Typed[]): Item[] {
  const ids = new Set(used.flatMap((expression) => [...referencesOf(expression).keys()]))
  return scope.attributes.filter(({ id }) => !ids.has(id)).map((expression) => ({ expression }))
}

const itemName = ({ expression, names }: Item): string => names?.[0] ?? nameOf(expression)

function pivotValues({ pivot }: RelationOf<'pivot'>, column: Typed, input: Plan, names: Names): Item[] {
  const { context } = names
  const { analyzer } = context
  const named = (expression: Typed, name?: string): Item => ({
    expression: implicitCast(expression, column.type, analyzer),
    names: [name ?? formatValue(analyzer.evaluate(expression), expression.type, analyzer.zone)],
  })
  if (pivot.values) {
    return resolveItems(pivot.values, names).map(({ expression, names: given }) => {
      if (!isFoldable(expression))
        fail('NON_LITERAL_PIVOT_VALUES', `The pivot value \`${nameOf(expression)}\` is not a constant.`)
      if (!canCast(expression.type, column.type, 'legacy')) {
        fail(
          'PIVOT_VALUE_DATA_TYPE_MISMATCH',
          `The pivot value \`${nameOf(expression)}\` is not ${T.typeSql(column.type)}.`,
        )
      }
      return named(expression, given?.[0])
    })
  }
  const most = Number(analyzer.settings.get('spark.sql.pivotMaxValues'))
  const attribute = newAttribute(context, nameOf(column), column)
  const distinct: Plan = {
    kind: 'distinct',
    input: { kind: 'project', input, items: [{ attribute, expression: column }] },
  }
  const sorted: Plan = { kind: 'sort', input: distinct, order: [ascending(attribute)], global: true }
  const rows = analyzer.rows(pivot, { kind: 'limit', input: sorted, count: most + 1 })
  if (rows.length > most) {
    fail(
      'PIVOT_TOO_MANY_VALUES',
      `\`${nameOf(column)}\` has over ${most} values. List them, or raise spark.sql.pivotMaxValues.`,
    )
  }
  return rows.map(([value]) => named(literal(column.type, value)))
}

export function resolvePivot(relation: RelationOf<'pivot'>, input: Resolved, context: Context): Resolved {
  const names = { context, scopes: [input.scope] }
  const call = (name: string, ...args: Typed[]): Typed => bindCall(name, args, context.analyzer)
  const column = resolve(relation.pivot.column, names)
  if (!T.isOrderable(column.type))
    fail('INCOMPARABLE_PIVOT_COLUMN', `\`${nameOf(column)}\` cannot be compared, so it cannot be a pivot.`)
  const measures = resolveItems(relation.aggregates, names)
  const plain = measures.find(({ expression }) => !hasKind(expression, 'aggregate'))
  if (plain) fail('PIVOT_AGGREGATE_REQUIRED', `A pivot needs aggregates, and \`${itemName(plain)}\` is none.`)
  const used = [column, ...measures.map(({ expression }) => expression)]
  const keys = relation.keys ? resolveItems(relation.keys, names) : unusedColumns(input, used)
  // Where all the results are numbers or booleans, Spark gives NULL for a cell with no rows, even as its count.
  const blanksEmpty = measures.every(({ expression: { type } }) => T.isNumeric(type) || type.kind === 'boolean')
  const cells = pivotValues(relation, column, input.plan, names).flatMap((value) => {
    const test = call('<=>', column, value.expression)
    const filtered = (expression: Typed): Typed =>
      replaceParts(expression, (part) =>
        part.kind === 'aggregate'
          ? { ...part, filter: part.filter ? call('and', part.filter, test) : test }
          : undefined,
      )
    const hasRows = call('>', filtered(call('count', literal(T.INT, 1))), literal(T.INT, 0))
    return measures.map((measure) => ({
      expression: blanksEmpty ? call('when', hasRows, filtered(measure.expression)) : filtered(measure.expression),
      names: [itemName(value) + (measures.length > 1 ? `_${itemName(measure)}` : '')],
    }))
  })
  const list = { items: [...keys, ...cells], aliases: new Map() }
  return aggregate(input, list, { keys: keys.map(({ expression }) => expression) }, undefined, context)
}

export function resolveUnpivot(relation: RelationOf<'unpivot'>, input: Resolved, context: Context): Resolved {
  const { analyzer } = context
  const { valueNames, variableName } = relation
  const names = { context, scopes: [input.scope] }
  const call = (name: string, ...args: Typed[]): Typed => bindCall(name, args, analyzer)
  const listed = relation.ids && resolveItems(relation.ids, names)
  const groups =
    relation.groups?.map(({ columns, label }) => ({ items: resolveItems(columns, names), label })) ??
    unusedColumns(
      input,
      listed!.map(({ expression }) => expression),
    ).map((item) => ({ items: [item], label: undefined }))
  if (groups.length === 0) fail('UNPIVOT_REQUIRES_VALUE_COLUMNS', 'An unpivot needs at least one column of values.')
  if (groups.some(({ items }) => items.length !== valueNames.length)) {
    fail(
      'UNPIVOT_VALUE_SIZE_MISMATCH',
      `Each group of an unpivot needs ${valueNames.length} columns, one for each value.`,
    )
  }
  const types = valueNames.map((name, i) => {
    const all = groups.map(({ items }) => items[i].expression.type)
    return (
      commonType(all, analyzer.ansi, 'refuse') ??
      fail('UNPIVOT_VALUE_DATA_TYPE_MISMATCH', `\`${name}\` would be ${listTypes(all)}.`)
    )
  })
  const rows = groups.map(({ items, label }) => {
    const values = items.map(({ expression }, i) => implicitCast(expression, types[i], analyzer))
    const fields = [literal(T.STRING, label ?? items.map(itemName).join('_')), ...values]
    return call('named_struct', ...fields.flatMap((value, i) => [literal(T.STRING, `f${i}`), value]))
  })
  const generator = call('inline', call('array', ...rows)) as Generator
  const [generated, columns] = generate(input.plan, generator, [variableName, ...valueNames], context)
  const condition = columns
    .slice(1)
    .map((value) => call('isnotnull', value))
    .reduce((a, b) => call('or', a, b))
  const ids =
    listed ??
    unusedColumns(
      input,
      groups.flatMap(({ items }) => items.map(({ expression }) => expression)),
    )
  const items = [...ids, ...columns.map((expression) => ({ expression }))]
  return project(
    relation.keepNulls ? generated : { kind: 'filter', input: generated, condition },
    items,
    input.scope,
    context,
  )
}

export function resolveLateralView(
  view: Omit<RelationOf<'lateralView'>, 'input'>,
  input: Resolved,
  context: Context,
): Resolved {
  const generator = resolve(view.generator, { context, scopes: [input.scope] })
  if (generator.kind !== 'generator')
    fail('UNSUPPORTED_GENERATOR.NOT_GENERATOR', `\`${nameOf(generator)}\` does not make rows.`)
  const aliases = view.columns.length > 0 ? view.columns : undefined
  const [plan, columns] = generate(input.plan, { ...generator, outer: generator.outer || view.outer }, aliases, context)
  return { plan, scope: new Scope([...input.scope.columns, ...Scope.of(columns, [view.name]).columns]) }
}
