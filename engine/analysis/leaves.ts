/** Relations that read no other: tables, views, files and rows. */
import { implicitCast, isVolatile } from '../functions/bind'
import { nameOf } from '../functions/core/names'
import { commonType, listTypes } from '../functions/core/widening'
import { entryOf } from '../functions/table'
import { call } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { Relation, RelationOf } from '../plan/relation'
import type { ReadSpec, Source } from '../plan/source'
import { type Attribute, findPart, hasKind, type Typed } from '../plan/typed'
import { BIGINT, type Field } from '../plan/types'
import { parseStatement } from '../sql'
import { tableRead } from './catalog'
import { type Context, newAttribute } from './context'
import { parsed, resolve } from './expressions'
import { aliased, resolveQuery, resolveRelation } from './relations'
import { resolveLateralView } from './reshaping'
import { resolved, type Resolved, Scope } from './scope'
import { quoted, suggest } from './suggestions'

const FILE_FORMATS = ['csv', 'json', 'parquet', 'orc', 'text', 'libsvm', 'excel', 'xlsx']

export const attributesFor = (fields: readonly Field[], context: Context): Attribute[] =>
  fields.map((field) => newAttribute(context, field.name, field))

export function resolveScan(source: Source, context: Context): Resolved {
  const output = attributesFor(source.schema, context)
  return resolved({ kind: 'scan', source, output, ordinals: output.map((_, i) => i), filters: [] })
}

export function resolveRange({ start, end, step, partitions }: RelationOf<'range'>, context: Context): Resolved {
  if (step === 0n) fail('INVALID_PARAMETER_VALUE', "A range's step cannot be 0.")
  const output = [newAttribute(context, 'id', { type: BIGINT, nullable: false })]
  return resolved({ kind: 'range', start, end, step, partitions, output })
}

function resolveView(
  name: readonly string[],
  query: Relation,
  columns: readonly string[] | undefined,
  context: Context,
): Resolved {
  const key = name.join('.').toLowerCase()
  if (context.views.includes(key))
    fail('RECURSIVE_VIEW', `The view ${quoted(name)} reads itself: ${[...context.views, key].join(' -> ')}.`)
  const inner = { ...context, commonTables: new Map(), outer: [], views: [...context.views, key] }
  return aliased(resolveQuery(query, inner), name, columns, context)
}

const pathReads = new WeakMap<object, ReadSpec>()

export function resolveTable(relation: RelationOf<'table'>, context: Context): Resolved {
  const { name } = relation
  const { namespace, analyzer } = context
  const common = name.length === 1 ? context.commonTables.get(name[0].toLowerCase()) : undefined
  if (common) {
    common.used = true
    return resolveRelation(common.query, { ...common.context, depth: context.depth })
  }
  const view = analyzer.catalog.temporaryView(name, namespace)
  if (view) return resolveView(name, view.query, view.columns, context)
  const table = analyzer.catalog.findTable(name, namespace)
  if (table) {
    const qualifier = ['spark_catalog', table.database, table.name]
    if (table.kind === 'table')
      return aliased(resolveScan(analyzer.freshSource(tableRead(table)), context), qualifier, undefined, context)
    const { query } = parseStatement(table.text) as { query: Relation }
    return resolveView(qualifier, query, table.columns, {
      ...context,
      namespace: { views: new Map(), database: table.seenFrom },
    })
  }
  if (name.length === 2 && FILE_FORMATS.includes(name[0].toLowerCase())) {
    if (!pathReads.has(relation))
      pathReads.set(relation, { format: name[0].toLowerCase(), paths: [name[1]], options: {} })
    return resolveScan(analyzer.source(pathReads.get(relation)!), context)
  }
  const known = [...context.commonTables.keys(), ...analyzer.catalog.list(namespace.database).map((one) => one.name)]
  const advice = suggest(name.at(-1)!, known) || ' To query a DataFrame, register it with createOrReplaceTempView.'
  return fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table or view ${quoted(name)}.${advice}`)
}

const NO_COLUMNS = new Scope([])

export const resolveAlone = (expression: Expression, context: Context): Typed =>
  resolve(expression, { context, scopes: [NO_COLUMNS] })

export function resolveValues({ rows }: RelationOf<'values'>, context: Context): Resolved {
  const { analyzer } = context
  const cells = rows.map((row) => {
    if (row.length !== rows[0].length) {
      fail(
        'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
        `One row of VALUES has ${rows[0].length} columns, and another has ${row.length}.`,
      )
    }
    return row.map((written) => {
      const cell = resolveAlone(written, context)
      if (!hasKind(cell, 'attribute', 'aggregate', 'window', 'generator', 'subquery') && !findPart(cell, isVolatile))
        return cell
      return fail(
        'INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
        `VALUES takes constants, not \`${nameOf(cell)}\`.`,
      )
    })
  })
  const output = rows[0].map(parsed).map((first, i) => {
    const types = cells.map((row) => row[i].type)
    const name = first.kind === 'alias' ? first.names[0] : `col${i + 1}`
    const type =
      commonType(types, analyzer.ansi, 'refuse') ??
      fail(
        'INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
        `Column ${i + 1} of VALUES is ${listTypes(types)}.`,
      )
    return newAttribute(context, name, { type, nullable: cells.some((row) => row[i].nullable) })
  })
  return resolved({
    kind: 'values',
    output,
    rows: cells.map((row) => row.map((cell, i) => implicitCast(cell, output[i].type, analyzer))),
  })
}

function rangeOf(args: readonly Expression[], context: Context): RelationOf<'range'> {
  const { analyzer } = context
  if (args.length < 1 || args.length > 4)
    fail('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `\`range\` takes 1 to 4 arguments, not ${args.length}.`)
  const numbers = args.map((written) => {
    const argument = resolveAlone(written, context)
    if (hasKind(argument, 'attribute', 'subquery')) fail('NON_FOLDABLE_ARGUMENT', '`range` takes constants.')
    const value = analyzer.evaluate(implicitCast(argument, BIGINT, analyzer))
    return (value as bigint | null) ?? fail('UNEXPECTED_INPUT_TYPE', '`range` takes numbers, not NULL.')
  })
  const [start, end, step = 1n, partitions] = numbers.length === 1 ? [0n, ...numbers] : numbers
  return { kind: 'range', start, end, step, partitions: partitions === undefined ? undefined : Number(partitions) }
}

export function resolveTableFunction({ name, args }: RelationOf<'tableFunction'>, context: Context): Resolved {
  const lower = name.toLowerCase()
  if (lower === 'range') return resolveRange(rangeOf(args, context), context)
  if (!entryOf(lower)?.generates) fail('UNRESOLVABLE_TABLE_VALUED_FUNCTION', `There is no table function \`${name}\`.`)
  const view = { kind: 'lateralView', generator: call(lower, ...args), outer: false, name: lower, columns: [] } as const
  return resolveLateralView(view, resolved({ kind: 'oneRow' }), context)
}
