import { literalSql } from '../../functions/core/literal-sql'
import { conjunctsOf } from '../../plan/conditions'
import { type InputPlan, outputOf, type Plan, type PlanOf } from '../../plan/plan'
import { expressionsOf, inputsOf } from '../../plan/plan-walk'
import { fieldSql, joinSql, raw, type Sql, sql } from '../../plan/sql-text'
import { type Attribute, hasKind, isPassed, type Named, type Typed } from '../../plan/typed'
import { isFloating } from '../../plan/types'
import { orderSql } from './calls'
import { columnSql, type Compilation } from './compilation'
import { conditionsSql, expressionSql, type Place } from './expressions'

/** SQL has no rows without columns, so such a plan gets this one. */
const FILLER = sql`NULL AS filler`
const INLINED_ROWS = 200

/** DuckDB's parser runs out of stack on deeply nested queries, so the inner part of a deep one is given a name. */
const MAX_NESTED_SELECTS = 40

/** The group of 0.0 and -0.0 is called 0.0 in Spark, and in DuckDB after whichever came first. */
const groupKeySql = (key: Attribute): Sql =>
  isFloating(key.type) ? sql`${columnSql(key)} + 0 AS ${columnSql(key)}` : columnSql(key)

const orFiller = (items: readonly Sql[]): readonly Sql[] => (items.length > 0 ? items : [FILLER])

/** Each of the plan's columns once. */
const columnsOf = (plan: Plan): Sql[] => [...new Map(outputOf(plan).map((one) => [one.id, columnSql(one)])).values()]

/** People sort before `first`, `collect_list` or `dropDuplicates` to choose their rows, so that order is kept. */
function isSorted(plan: Plan): boolean {
  if (plan.kind === 'sort') return true
  return (
    'input' in plan && ['project', 'filter', 'limit', 'offset', 'generate'].includes(plan.kind) && isSorted(plan.input)
  )
}

/** An inner join, perhaps under a filter and under a projection that only drops columns. */
function isInnerJoins(plan: Plan): boolean {
  if (plan.kind === 'filter') return plan.input.kind === 'join' && isInnerJoins(plan.input)
  if (plan.kind === 'project')
    return plan.input.kind !== 'project' && plan.items.every(isPassed) && isInnerJoins(plan.input)
  return plan.kind === 'join' && !plan.lateral && JOINS[plan.type] === 'INNER'
}

function withFilters(plan: Plan): { join: Plan; conditions: Typed[] } {
  const join = plan.kind === 'filter' ? plan.input : plan
  return { join, conditions: [...new Set([join, plan])].flatMap(expressionsOf).flatMap(conjunctsOf) }
}

const JOINS = { inner: 'INNER', cross: 'INNER', left: 'LEFT', right: 'RIGHT', full: 'FULL', semi: 'SEMI', anti: 'ANTI' }

/** Compiles the nodes of one query or subquery. Each node is a SELECT whose columns are named after their ids. */
class PlanCompiler {
  #depth = 0

  constructor(
    readonly compilation: Compilation,
    readonly correlated: boolean,
  ) {}

  #expression(expression: Typed): Sql {
    return expressionSql(expression, this)
  }

  #named(items: readonly Named[], place: Place = this): Sql[] {
    const unique = new Map(items.map((item) => [item.attribute.id, item]))
    return [...unique.values()].map((item) =>
      isPassed(item)
        ? columnSql(item.attribute)
        : sql`${expressionSql(item.expression, place)} AS ${columnSql(item.attribute)}`,
    )
  }

  #condition(condition: Typed | undefined): Sql {
    return condition
      ? joinSql(
          conjunctsOf(condition).map((one) => expressionSql(one, this, true)),
          ' AND ',
        )
      : sql`true`
  }

  #from(plan: Plan): Sql {
    const isDeep = ++this.#depth % MAX_NESTED_SELECTS === 0 && !this.correlated
    const select = this.#node(plan)
    this.#depth--
    if (!isDeep) return sql`(${select})`
    const name = this.compilation.fresh('t')
    this.compilation.commonTables.push(sql`${name} AS NOT MATERIALIZED (${select})`)
    return name
  }

  /** The plan's columns in order, where the other methods give them by name. */
  select(plan: Plan): Sql {
    return sql`SELECT ${orFiller(outputOf(plan).map(columnSql))} FROM ${this.#from(plan)}`
  }

  #renamed(select: Sql, output: readonly Attribute[]): Sql {
    const names = output.map((one, i) =>
      output.findIndex(({ id }) => id === one.id) === i ? columnSql(one) : this.compilation.fresh('v'),
    )
    return sql`SELECT * FROM (${select}) AS t(${names.length > 0 ? names : [sql`filler`]})`
  }

  #values(output: readonly Attribute[], rows: readonly (readonly Sql[])[]): Sql {
    const listed = rows.length > 0 ? rows : [output.map(({ type }) => literalSql(null, type))]
    const values = sql`VALUES ${listed.map((row) => sql`(${row.length > 0 ? row : [sql`NULL`]})`)}`
    return sql`${this.#renamed(values, output)}${rows.length > 0 ? sql`` : sql` WHERE false`}`
  }

  #input(plan: InputPlan): Sql {
    if (plan.kind !== 'local' || plan.rows.length > INLINED_ROWS)
      return this.#renamed(this.compilation.options.input(plan), plan.output)
    return this.#values(
      plan.output,
      plan.rows.map((row) => plan.output.map(({ type }, i) => literalSql(row[i], type))),
    )
  }

  #filter({ input, condition }: PlanOf<'filter'>): Sql {
    // Above a join, each condition must stay plain, for DuckDB to join on it.
    const test = input.kind === 'join' ? this.#condition(condition) : conditionsSql(conjunctsOf(condition), this)
    return sql`SELECT * FROM ${this.#from(input)} WHERE ${test}`
  }

  #aggregate({ input, keys, aggregates, grouping }: PlanOf<'aggregate'>): Sql {
    const computed = this.#named(keys.filter((key) => !isPassed(key)))
    const columns = keys.map(({ attribute }) => columnSql(attribute))
    let rowNumber: Sql | undefined
    const rowOrder = isSorted(input) ? () => (rowNumber ??= this.compilation.fresh('v')) : undefined
    const items = [
      ...keys.map(({ attribute }) => groupKeySql(attribute)),
      ...this.#named(aggregates, { compilation: this.compilation, rowOrder }),
    ]
    if (rowNumber) computed.push(sql`row_number() OVER () AS ${rowNumber}`)
    const rows = computed.length > 0 ? sql`(SELECT *, ${computed} FROM ${this.#from(input)})` : this.#from(input)
    if (!grouping) {
      return columns.length > 0
        ? sql`SELECT ${items} FROM ${rows} GROUP BY ${columns}`
        : sql`SELECT ${[...items, sql`count(*) AS filler`]} FROM ${rows}`
    }
    const id = sql`CAST(${columns.length > 0 ? sql`GROUPING(${columns})` : 0} AS BIGINT) AS ${columnSql(grouping.id)}`
    const sets = grouping.sets.map((set) => sql`(${set.map((place) => columns[place])})`)
    // DuckDB knows a key only if some set has it, so a set of all of them is added, and its rows are dropped.
    const isPadded = new Set(grouping.sets.flat()).size < columns.length
    const padding = isPadded ? [sql`(${columns})`] : []
    // Spark has no row for the empty set when there is no input.
    const having = isPadded ? sql`count(*) > 0 AND GROUPING(${columns}) <> 0` : sql`count(*) > 0`
    return sql`SELECT ${[...items, id]} FROM ${rows} GROUP BY GROUPING SETS (${[...sets, ...padding]}) HAVING ${having}`
  }

  #shared(plan: PlanOf<'aggregate'>): Sql {
    const { compilation } = this
    const [print, output] = [compilation.repeated.get(plan)!, outputOf(plan)]
    if (!compilation.shared.has(print)) {
      const [name, rows] = [compilation.fresh('t'), this.#aggregate(plan)]
      compilation.commonTables.push(
        sql`${name} AS MATERIALIZED (SELECT ${orFiller(output.map(columnSql))} FROM (${rows}))`,
      )
      compilation.shared.set(print, name)
    }
    return this.#renamed(sql`FROM ${compilation.shared.get(print)!}`, output)
  }

  #distinct({ input, keys }: PlanOf<'distinct'>): Sql {
    const [columns, rows] = [orFiller(columnsOf(input)), this.#from(input)]
    if (!keys) return sql`SELECT DISTINCT ${orFiller(outputOf(input).map(groupKeySql))} FROM ${rows}`
    if (keys.length === 0) return sql`SELECT * FROM ${rows} LIMIT 1`
    const select = sql`SELECT DISTINCT ON (${keys.map(columnSql)}) ${columns}`
    if (!isSorted(input)) return sql`${select} FROM ${rows}`
    const place = this.compilation.fresh('v')
    return sql`${select} FROM (SELECT *, row_number() OVER () AS ${place} FROM ${rows}) ORDER BY ${place}`
  }

  #generate({ input, generator, outer, generated }: PlanOf<'generate'>): Sql {
    const [list, row] = [this.compilation.fresh('v'), this.compilation.fresh('v')]
    const lists = sql`SELECT *, ${this.#expression(generator)} AS ${list} FROM ${this.#from(input)}`
    const padded = outer ? sql`CASE WHEN len(${list}) > 0 THEN ${list} ELSE [NULL] END` : list
    const fields = generated.map((attribute, i) => sql`${fieldSql(row, i)} AS ${columnSql(attribute)}`)
    const kept = columnsOf(input)
    return sql`SELECT ${orFiller([...kept, ...fields])} FROM (SELECT ${[...kept, sql`unnest(${padded}) AS ${row}`]} FROM (${lists}))`
  }

  #join({ left, right, type, condition, lateral }: PlanOf<'join'>): Sql {
    const [first, kind] = [this.#from(left), raw(JOINS[type])]
    if (!lateral) return sql`SELECT * FROM ${first} ${kind} JOIN ${this.#from(right)} ON ${this.#condition(condition)}`
    const rows = new PlanCompiler(this.compilation, true).#from(right)
    return sql`SELECT * FROM ${first} ${kind} JOIN LATERAL (SELECT * FROM ${rows} WHERE ${this.#condition(condition)}) ON true`
  }

  /** Inner joins as one FROM clause. DuckDB chooses the order of its tables, which it will not do across a SELECT. */
  #innerJoins(root: Plan): Sql {
    const [tables, tests]: Sql[][] = [[], []]
    const add = (plan: Plan, isSealed: boolean): void => {
      if (isSealed || !isInnerJoins(plan)) return void tables.push(this.#from(plan))
      if (plan.kind === 'project') return add(plan.input, false)
      const { join, conditions } = withFilters(plan)
      const compiled = conditions.map((one) => this.compilation.watching(() => expressionSql(one, this, true)))
      // In another order, a condition that can fail might meet rows that the joins under it drop.
      const canFail = compiled.some(([, fails], i) => fails && !hasKind(conditions[i], 'subquery'))
      for (const input of inputsOf(join)) add(input, canFail)
      tests.push(...compiled.map(([test]) => test))
    }
    add(root, false)
    const where = tests.length > 0 ? sql` WHERE ${joinSql(tests, ' AND ')}` : sql``
    return sql`SELECT ${orFiller(columnsOf(root))} FROM ${tables}${where}`
  }

  #tail(input: Plan, count: number): Sql {
    const [place, total] = [this.compilation.fresh('v'), this.compilation.fresh('v')]
    const numbered = sql`SELECT *, row_number() OVER () AS ${place} FROM ${this.#from(input)}`
    return sql`SELECT * FROM (SELECT *, count(*) OVER () AS ${total} FROM (${numbered})) WHERE ${place} > ${total} - ${count} ORDER BY ${place}`
  }

  #node(plan: Plan): Sql {
    const { compilation } = this
    if (plan !== compilation.options.narrowUnder) return this.#step(plan)
    compilation.mayNarrow = true
    const select = this.#step(plan)
    compilation.mayNarrow = false
    return select
  }

  #step(plan: Plan): Sql {
    if (plan.kind !== 'project' && isInnerJoins(plan)) return this.#innerJoins(plan)
    switch (plan.kind) {
      case 'oneRow':
        return sql`SELECT ${FILLER}`
      case 'local':
      case 'scan':
      case 'rdd':
      case 'held':
        return this.#input(plan)
      case 'values':
        return this.#values(
          plan.output,
          plan.rows.map((row) => row.map((cell) => this.#expression(cell))),
        )
      case 'range':
        return this.#renamed(sql`FROM range(${plan.start}, ${plan.end}, ${plan.step})`, plan.output)
      case 'project':
        return sql`SELECT ${orFiller(this.#named(plan.items))} FROM ${this.#from(plan.input)}`
      case 'filter':
        return this.#filter(plan)
      case 'aggregate':
        return this.compilation.repeated.has(plan) ? this.#shared(plan) : this.#aggregate(plan)
      case 'window':
        return sql`SELECT *, ${this.#named(plan.items)} FROM ${this.#from(plan.input)}`
      case 'generate':
        return this.#generate(plan)
      case 'distinct':
        return this.#distinct(plan)
      case 'sort': {
        const order = plan.order.filter(({ expression }) => expression.kind !== 'literal')
        return order.length > 0
          ? sql`SELECT * FROM ${this.#from(plan.input)} ORDER BY ${orderSql(order, this)}`
          : this.#node(plan.input)
      }
      case 'limit':
        return sql`SELECT * FROM ${this.#from(plan.input)} LIMIT ${plan.count}`
      case 'offset':
        return sql`SELECT * FROM ${this.#from(plan.input)} OFFSET ${plan.count}`
      case 'tail':
        return this.#tail(plan.input, plan.count)
      case 'alias':
        return this.#node(plan.input)
      case 'join':
        return this.#join(plan)
      case 'setOperation': {
        const inputs = plan.inputs.map((input) => sql`(${this.select(input)})`)
        const words = ` ${plan.operator.toUpperCase()}${plan.all ? ' ALL' : ''} `
        return this.#renamed(joinSql(inputs, words), plan.output)
      }
      default:
        throw new Error(`The step '${plan.kind}' runs on task threads, and cannot be compiled.`)
    }
  }
}

/** A SELECT of the plan's columns in order. `correlated` is set where it may read the columns of a query around it. */
export function selectSql(plan: Plan, compilation: Compilation, correlated: boolean): Sql {
  return new PlanCompiler(compilation, correlated).select(plan)
}
