import type { AggregateClauses, SqlSite } from '../../functions/core/entry'
import { sortKeySql } from '../../functions/core/sort-key'
import { javascriptOf, implementationOf, typedSite } from '../../functions/evaluate'
import { unsupported } from '../../plan/errors'
import type { Bound, Ordering, WindowOf } from '../../plan/expression'
import { joinSql, raw, type Sql, sql, structSql } from '../../plan/sql-text'
import type { Lambda, Typed, TypedCall, WindowCall } from '../../plan/typed'
import { arrayOf, type DataType, field, isDatetime, isFloating, structOf } from '../../plan/types'
import { type Value, valueKey } from '../../plan/value'
import { expressionSql, narrowed, type Place, usingOnce } from './expressions'

const NOTHING = sql``

/**
 * DuckDB rebuilds the columns that it sorts by from their sorted form, which turns -0.0 into 0.0. A key that is computed leaves
 * the column alone.
 */
function keySql(key: Typed, place: Place): Sql {
  return isFloating(key.type) ? sql`(${expressionSql(key, place)} + 0)` : expressionSql(key, place)
}

export function orderSql(order: readonly Ordering<Typed>[], place: Place): Sql {
  const keys = order.map(({ expression, descending, nullsFirst }) => {
    // A bare number would name a column by its place.
    const value = expression.kind === 'literal' ? sql`(SELECT 1)` : keySql(expression, place)
    return sql`${expression.kind === 'literal' ? value : sortKeySql(value, expression.type)} ${raw(descending ? 'DESC' : 'ASC')} NULLS ${raw(nullsFirst ? 'FIRST' : 'LAST')}`
  })
  return joinSql(keys)
}

/** What tells apart the JavaScript of two calls of one function with the same types. */
function hostKey(call: TypedCall): string {
  const { args, prepare } = implementationOf(call)
  const parameters = Object.values(args)
  const isFixed = (i: number): boolean => parameters[Math.min(i, parameters.length - 1)].constant === true
  const constants = prepare
    ? call.args.map((arg, i) => (arg.kind === 'literal' && isFixed(i) ? valueKey(arg.value) : ''))
    : []
  return JSON.stringify([
    call.name,
    constants,
    call.withinGroup?.map(({ descending, nullsFirst }) => [descending, nullsFirst]),
  ])
}

function siteOf(call: TypedCall, place: Place, js: () => Sql, window?: Sql): SqlSite {
  const { compilation, variables = new Map() } = place
  const over = (name: string, args: readonly Sql[], clauses: AggregateClauses = {}): Sql => {
    const conditions = [call.filter && expressionSql(call.filter, place), clauses.where].filter(
      (one) => one !== undefined,
    )
    const distinct = (clauses.distinct ?? call.distinct) ? sql`DISTINCT ` : NOTHING
    const order =
      clauses.keepsOrder && distinct === NOTHING && place.rowOrder ? sql` ORDER BY ${place.rowOrder()}` : NOTHING
    const filter = conditions.length > 0 ? sql` FILTER (WHERE ${joinSql(conditions, ' AND ')})` : NOTHING
    const nulls = clauses.ignoreNulls ? sql` IGNORE NULLS` : NOTHING
    return sql`${raw(name)}(${distinct}${args}${order}${nulls})${filter}${window ? sql` OVER (${window})` : NOTHING}`
  }
  return {
    ...typedSite(call, compilation.options),
    ...compilation.tools(call.position),
    windowed: window !== undefined,
    ignoreNulls: call.ignoreNulls === true,
    js,
    over,
    apply(argument, ...values) {
      const { parameters, body } = call.args[argument] as Lambda
      const own = parameters.map(({ id }, i) => [id, values[i]] as const)
      return expressionSql(body, { compilation, variables: new Map([...variables, ...own]) })
    },
  }
}

const argumentsSql = ({ args }: TypedCall, place: Place): Sql[] =>
  args.map((argument) => (argument.kind === 'lambda' ? NOTHING : expressionSql(argument, place)))

function requireJavascript(call: TypedCall, { compilation }: Place): (...values: Value[]) => Value {
  return javascriptOf(call, compilation.options) ?? unsupported(`\`${call.name}\` with these arguments`, call.position)
}

export function scalarSql(call: TypedCall, place: Place): Sql {
  const entry = implementationOf(call)
  const tools = place.compilation.tools(call.position)
  return usingOnce(call.args, argumentsSql(call, place), place, (values) => {
    const js = (): Sql => {
      const host = {
        key: hostKey(call),
        args: call.args.map(({ type }) => type),
        returns: call.type,
        takesNull: entry.takesNull,
        volatile: entry.volatile,
      }
      return tools.host({ ...host, evaluate: requireJavascript(call, place) }, values)
    }
    return entry.sql?.(values, siteOf(call, place, js)) ?? js()
  })
}

/** An aggregate in JavaScript gets its group's rows as one list. The keys of WITHIN GROUP follow the arguments. */
export function aggregateSql(call: TypedCall, place: Place, window?: Sql): Sql {
  const entry = implementationOf(call)
  // These widen their total, so the values need not be widened one by one.
  const narrow = ['sum', 'avg', 'mean'].includes(call.name) && narrowed(call.args[0], place)
  const values = narrow ? [narrow] : argumentsSql(call, place)
  const js = (): Sql => {
    const keys = call.withinGroup?.map(({ expression }) => expression) ?? []
    const row: DataType = structOf([...call.args, ...keys].map(({ type }) => field('', type)))
    const cells = [...values, ...keys.map((key) => expressionSql(key, place))]
    const rows = site.over('list', [structSql(cells)], {
      where: entry.takesNull ? undefined : sql`${cells[0]} IS NOT NULL`,
      keepsOrder: true,
    })
    const reduce = requireJavascript(call, place)
    const host = { key: hostKey(call), args: [arrayOf(row)], returns: call.type, takesNull: true }
    return site.host({ ...host, evaluate: (list: Value) => reduce(list ?? []) }, [rows])
  }
  const site = siteOf(call, place, js, window)
  return entry.sql?.(values, site) ?? js()
}

function boundSql(bound: Bound<Typed>, { orderBy }: WindowOf<Typed>, place: Place): Sql {
  const words = raw(bound.kind.replace(/[A-Z]/, ' $&').toUpperCase())
  if (!('offset' in bound)) return words
  const offset = expressionSql(bound.offset, place)
  const { kind } = bound.offset.type
  if (!isDatetime(orderBy[0]?.expression.type ?? bound.offset.type)) return sql`${offset} ${words}`
  return sql`${kind === 'dayTime' ? sql`to_microseconds(${offset})` : kind === 'yearMonth' ? sql`to_months(${offset})` : offset} ${words}`
}

export function windowSql({ call, window }: WindowCall, place: Place): Sql {
  const { partitionBy, orderBy, frame } = window
  const keys = partitionBy.filter(({ kind }) => kind !== 'literal').map((key) => keySql(key, place))
  const isFramed = frame && (call.kind === 'aggregate' || implementationOf(call).framed)
  const clauses = [
    keys.length > 0 && sql`PARTITION BY ${keys}`,
    orderBy.length > 0 && sql`ORDER BY ${orderSql(orderBy, place)}`,
    isFramed &&
      sql`${raw(frame.unit.toUpperCase())} BETWEEN ${boundSql(frame.start, window, place)} AND ${boundSql(frame.end, window, place)}`,
  ]
  return aggregateSql(
    call,
    place,
    joinSql(
      clauses.filter((clause) => typeof clause === 'object'),
      ' ',
    ),
  )
}
