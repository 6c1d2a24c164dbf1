import { castToSql } from '../../functions/casting/cast-sql'
import { literalSql } from '../../functions/core/literal-sql'
import { castSql, fieldSql, joinSql, raw, type Sql, sql, structSql } from '../../plan/sql-text'
import { outputOf } from '../../plan/plan'
import { hasKind, type Subquery, type Typed, type TypedCall } from '../../plan/typed'
import { aggregateSql, scalarSql, windowSql } from './calls'
import { columnSql, type Compilation } from './compilation'
import { canNarrow, narrowSql } from './narrow-decimals'
import { selectSql } from './plans'

/** Where an expression stands. */
export interface Place {
  readonly compilation: Compilation
  /** The SQL for each parameter of the lambdas around it. */
  readonly variables?: ReadonlyMap<number, Sql>
  /** For an aggregate of sorted rows, gives the column that has their order. */
  readonly rowOrder?: () => Sql
  /** Set under an odd number of NOTs, with only ANDs and ORs between. */
  readonly negated?: boolean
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
  alsoInside?: Typed,
): Sql {
  const direct = build(values)
  const long = values.filter(({ text }, i) => text.length > REPEATABLE_LENGTH && args[i].kind !== 'literal')
  const given = values.reduce((sum, { text }) => sum + text.length, 0)
  const inside = [...args.filter((_, i) => !long.includes(values[i])), ...(alsoInside ? [alsoInside] : [])]
  // A lambda cannot hold a subquery.
  const canShare = long.length > 0 && !inside.some((one) => hasKind(one, 'subquery'))
  if (!canShare || direct.text.length < Math.max(2500, given * 1.9)) return direct
  const body = compilation
    .tools()
    .lambda((shared) =>
      build(values.map((value) => (long.includes(value) ? fieldSql(shared, long.indexOf(value)) : value))),
    )
  return sql`list_transform([${structSql(long)}], ${body})[1]`
}

/**
 * Spark runs IN as a join, so it is never NULL: what is unknown counts as false for both IN and NOT IN.
 * `truthOnly` says that NULL and false need not be told apart.
 */
function subquerySql({ form, plan, args, nullable }: Subquery, place: Place, truthOnly: boolean): Sql {
  const { compilation, negated = false } = place
  const rows = selectSql(plan, compilation, true)
  if (form !== 'in') return form === 'exists' ? sql`(EXISTS (${rows}))` : sql`(${rows})`
  const values = args.map((value) => expressionSql(value, { compilation }))
  const known = (test: Sql): Sql => (nullable && !truthOnly ? sql`coalesce(${test}, ${negated})` : sql`(${test})`)
  if (values.length === 1) return known(sql`${values[0]} IN (${rows})`)
  // DuckDB compares several columns as one struct, in which NULL equals NULL.
  const names = outputOf(plan).map(() => compilation.fresh('v'))
  const equal = joinSql(
    values.map((value, i) => sql`${value} = ${names[i]}`),
    ' AND ',
  )
  return sql`(EXISTS (SELECT 1 FROM (${rows}) AS t(${names}) WHERE ${negated ? known(equal) : equal}))`
}

/** DuckDB may evaluate the sides of AND and OR in any order, so a right side that can fail is put in a branch. */
function connectiveSql({ name, args }: TypedCall, place: Place): Sql {
  const [word, decisive] = [raw(name.toUpperCase()), name === 'or']
  const left = expressionSql(args[0], place)
  const [right, canFail] = place.compilation.watching(() => expressionSql(args[1], place))
  if (!canFail) return sql`(${left} ${word} ${right})`
  return usingOnce(
    args.slice(0, 1),
    [left],
    place,
    ([first]) => sql`CASE WHEN ${first} = ${decisive} THEN ${decisive} ELSE ${first} ${word} ${right} END`,
    args[1],
  )
}

/** The conditions of a filter. One that can fail sees only the rows that passed those before it. */
export function conditionsSql(conditions: readonly Typed[], place: Place): Sql {
  const compiled = conditions.map((condition) =>
    place.compilation.watching(() => expressionSql(condition, place, true)),
  )
  const last = compiled.findLastIndex(([, canFail]) => canFail)
  if (last < 1)
    return joinSql(
      compiled.map(([test]) => test),
      ' AND ',
    )
  const guards = compiled.slice(0, last).map(([test]) => sql`WHEN ${test} IS NOT TRUE THEN false`)
  // The others also stand alone, where DuckDB can push them into a scan.
  const free = compiled.filter(([, canFail], i) => !canFail && (i > last || !hasKind(conditions[i], 'subquery')))
  return joinSql(
    [...free.map(([test]) => test), sql`CASE ${joinSql(guards, ' ')} ELSE ${compiled[last][0]} END`],
    ' AND ',
  )
}

/** Decimal arithmetic in 64 bits, where that may be tried. */
export function narrowed(expression: Typed, { compilation, variables }: Place): Sql | undefined {
  if (!compilation.mayNarrow || !canNarrow(expression)) return undefined
  compilation.isNarrowed = true
  return narrowSql(expression, (leaf) => expressionSql(leaf, { compilation, variables }))
}

export function expressionSql(expression: Typed, outer: Place, truthOnly = false): Sql {
  if (expression.kind === 'subquery') return subquerySql(expression, outer, truthOnly)
  if (expression.kind === 'scalar' && (expression.name === 'and' || expression.name === 'or'))
    return connectiveSql(expression, outer)
  const { compilation, variables } = outer
  const place = {
    compilation,
    variables,
    negated: expression.kind === 'scalar' && expression.name === 'not' && !outer.negated,
  }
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
    case 'scalar': {
      const narrow = narrowed(expression, place)
      return narrow ? castSql(narrow, expression.type) : scalarSql(expression, place)
    }
    case 'aggregate':
      return aggregateSql(expression, outer)
    case 'window':
      return windowSql(expression, place)
    default:
      throw new Error(`An expression of the kind '${expression.kind}' must be planned before it is compiled.`)
  }
}
