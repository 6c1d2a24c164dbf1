import { castToSql } from '../../functions/casting/cast-sql'
import { literalSql } from '../../functions/core/literal-sql'
import { joinSql, fieldSql, type Sql, sql, structSql } from '../../plan/sql-text'
import { outputOf } from '../../plan/plan'
import { hasKind, type Subquery, type Typed } from '../../plan/typed'
import { aggregateSql, scalarSql, windowSql } from './calls'
import { columnSql, type Compilation } from './compilation'
import { selectSql } from './plans'

/** Where an expression stands. */
export interface Place {
  readonly compilation: Compilation
  /** The SQL for each parameter of the lambdas around it. */
  readonly variables?: ReadonlyMap<number, Sql>
}

const REPEATABLE_LENGTH = 150

/**
 * SQL that checks a value before it uses it names the value twice, so nesting would double its length at every level.
 * Where that starts to show, the long values are computed once, as the parameter of a lambda.
 */
export function usingOnce(
  args: readonly Typed[],
  values: readonly Sql[],
  { compilation }: Place,
  build: (values: readonly Sql[]) => Sql,
): Sql {
  const direct = build(values)
  const long = values.filter(({ text }, i) => text.length > REPEATABLE_LENGTH && args[i].kind !== 'literal')
  const given = values.reduce((sum, { text }) => sum + text.length, 0)
  const canShare = long.length > 0 && !args.some((arg, i) => !long.includes(values[i]) && hasKind(arg, 'subquery'))
  if (!canShare || direct.text.length < Math.max(2500, given * 1.9)) return direct
  const body = compilation
    .tools()
    .lambda((shared) =>
      build(values.map((value) => (long.includes(value) ? fieldSql(shared, long.indexOf(value)) : value))),
    )
  return sql`list_transform([${structSql(long)}], ${body})[1]`
}

/** `truthOnly` says that NULL and false need not be told apart. */
function subquerySql({ form, plan, args, nullable }: Subquery, place: Place, truthOnly: boolean): Sql {
  const rows = selectSql(plan, place.compilation, true)
  if (form !== 'in') return form === 'exists' ? sql`(EXISTS (${rows}))` : sql`(${rows})`
  const values = args.map((value) => expressionSql(value, place))
  if (values.length === 1) return sql`(${values[0]} IN (${rows}))`
  // DuckDB compares several columns as one struct, in which NULL equals NULL.
  const names = outputOf(plan).map(() => place.compilation.fresh('v'))
  const equal = joinSql(
    values.map((value, i) => sql`${value} = ${names[i]}`),
    ' AND ',
  )
  const exists = (condition: Sql): Sql => sql`(EXISTS (SELECT 1 FROM (${rows}) AS t(${names}) WHERE ${condition}))`
  if (truthOnly || !nullable) return exists(equal)
  return sql`CASE WHEN ${exists(equal)} THEN true WHEN ${exists(sql`(${equal}) IS NULL`)} THEN NULL ELSE false END`
}

export function expressionSql(expression: Typed, place: Place, truthOnly = false): Sql {
  switch (expression.kind) {
    case 'attribute':
      return columnSql(expression)
    case 'literal':
      return literalSql(expression.value, expression.type)
    case 'variable':
      return place.variables!.get(expression.id)!
    case 'cast': {
      const { child, type, mode, position } = expression
      const tools = place.compilation.tools(position)
      return usingOnce([child], [expressionSql(child, place)], place, ([value]) =>
        castToSql(value, child.type, type, mode, tools),
      )
    }
    case 'scalar':
      return scalarSql(expression, place)
    case 'aggregate':
      return aggregateSql(expression, place)
    case 'window':
      return windowSql(expression, place)
    case 'subquery':
      return subquerySql(expression, place, truthOnly)
    default:
      throw new Error(`An expression of the kind '${expression.kind}' must be planned before it is compiled.`)
  }
}
