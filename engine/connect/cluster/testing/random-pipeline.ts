import { awkwardData } from './awkward-data'
import { Chance } from './chance'
import { type Columns, columnsOf, randomColumn, type Sort } from './random-columns'

export interface Pipeline {
  readonly ansi: boolean
  /** Source that makes the DataFrames `left` and `right`. */
  readonly data: string
  /** Source for a DataFrame. Its rows, but not their order, are the same however it is planned. */
  readonly query: string
}

interface Situation {
  readonly chance: Chance
  readonly columns: Columns
  readonly query: string
  /** Differs for each step, so that new columns have new names. */
  readonly mark: string
  column(sort: Sort, depth?: number): string
}

const quoted = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ')
const namesOf = (columns: Columns): string[] => columns.map(([name]) => name)
const ORDERS = ['asc', 'desc', 'asc_nulls_last', 'desc_nulls_first']

/** By every column, so that only equal rows tie. */
const wholeOrder = ({ chance, columns }: Situation): string =>
  [...new Set([chance.pick(namesOf(columns)), ...namesOf(columns)])]
    .map((name) => `F.${chance.pick(ORDERS)}('${name}')`)
    .join()

function aggregate({ chance, columns, column }: Situation): string {
  // Sums of these neither overflow nor depend on their order.
  const tame = namesOf(columns).filter((name) => /^(key|small|whole|quarter|money)$/.test(name))
  const summed = tame.length > 0 ? `'${chance.pick(tame)}'` : 'lit(1)'
  return chance.pick([
    () => `F.${chance.pick(['sum', 'avg'])}(${summed})`,
    () => `F.${chance.pick(['min', 'max', 'count'])}(${column('X', 1)})`,
    () => `F.${chance.pick(['count_if', 'bool_and'])}(${column('B', 1)})`,
  ])()
}

const STEPS: ((situation: Situation) => string)[] = [
  ({ column, mark }) => `.withColumn('${mark}', ${column('X')})`,
  ({ column }) => `.where(${column('B')})`,
  ({ column }) => `.where(${column('B')}.or(${column('B')}))`,
  ({ chance, columns }) => `.select(${quoted(chance.some(namesOf(columns), 5))}).distinct()`,
  (at) => `.orderBy(${wholeOrder(at)})${at.chance.oneIn(3) ? '.offset(2)' : ''}.limit(${at.chance.below(9)})`,
  (at) => {
    const { chance, columns, column, mark } = at
    const groups = `${chance.pick(['groupBy', 'groupBy', 'rollup', 'cube'])}(${quoted(chance.some(namesOf(columns), 2))})`
    const distinct = `F.countDistinct(${column('X', 0)})`
    const items = [
      aggregate(at),
      aggregate(at),
      chance.pick([distinct, `F.sort_array(F.collect_list(${column('I', 0)}))`]),
    ]
    return `.${chance.oneIn(6) ? 'groupBy()' : groups}.agg(${items.map((item, i) => `${item}.as('${mark}_${i}')`)})`
  },
  (at) => {
    const { chance, columns, column, mark } = at
    const window = `Window.partitionBy(${column('X', 0)}).orderBy(${wholeOrder(at)})`
    const byOne = `Window.orderBy(F.${chance.pick(ORDERS)}('${chance.pick(namesOf(columns))}'))`
    const windowed = chance.pick([
      () => `F.${chance.pick(['rank', 'dense_rank', 'percent_rank', 'cume_dist'])}().over(${byOne})`,
      () => `F.${chance.pick(['lag', 'lead'])}(${column('X', 0)}).over(${window})`,
      () => `F.${chance.pick(['row_number()', 'ntile(3)'])}.over(${window})`,
      () => `${aggregate(at)}.over(${chance.pick([byOne, `${window}.rowsBetween(-1, 1)`])})`,
    ])()
    return `.withColumn('${mark}', ${windowed})`
  },
  ({ chance, columns, mark }) => {
    const [sort, name] = chance.pick([['I', 'key'], ['N', 'real'], ['N', 'money'], ['S', 'text'], ['D', 'day']] as const) // prettier-ignore
    const own = chance.pick([...columnsOf(columns, sort), undefined])
    const other = `right.select(col('${name}').as('${mark}_0'), col('flag').as('${mark}_1'))`
    const comparison = chance.pick(['equalTo', 'equalTo', 'eqNullSafe', 'lt'])
    const condition = `${own ? `col('${own}')` : 'lit(null)'}.${comparison}(col('${mark}_0'))`
    return `.join(${other}, ${condition}, '${chance.pick(['inner', 'left', 'right', 'full', 'semi', 'anti'])}')`
  },
  ({ chance, query, column }) =>
    `.${chance.pick(['union', 'intersect', 'intersectAll', 'except', 'exceptAll'])}(${query}.where(${column('B', 1)}))`,
  ({ chance, column, mark }) =>
    `.withColumn('${mark}', F.${chance.pick(['explode', 'explode_outer'])}(${column('A', 1)}))`,
  ({ chance }) => chance.pick(['.na.fill(0)', ".na.fill('none')", '.na.fill(2.5)', ".na.drop('all')", '.na.drop(11)']),
  (at) => `.groupBy('${at.columns[0][0]}').pivot(${at.column('B', 1)}.cast('string')).agg(${aggregate(at)})`,
]

/** A closure costs a process on an executor, so these are picked less often. */
const CLOSURES: ((situation: Situation) => string)[] = [
  ({ chance, columns, mark }) => {
    const [name, type] = chance.pick(columns)
    return `.withColumn('${mark}', F.udf((value) => value, '${type}')('${name}'))`
  },
  ({ column, mark }) => `.withColumn('${mark}', F.udf((value) => typeof value + String(value))(${column('X', 1)}))`,
  () => '.map((row) => row)',
  () => '.filter((row) => row.get(0) !== null)',
]

/** `columnsOfQuery` gives a query's columns, or nothing if it is not valid. */
export function randomPipeline(seed: number, columnsOfQuery: (pipeline: Pipeline) => Columns | undefined): Pipeline {
  const chance = new Chance(seed)
  const ansi = chance.oneIn(2)
  const data = `const [left, right] = [${awkwardData(chance)}, ${awkwardData(chance)}]`
  let query = 'left'
  for (let left = chance.below(4); left >= 0; left--) {
    const columns = columnsOfQuery({ ansi, data, query })
    if (!columns) break
    // With ANSI on, whether a row gets to a step that fails depends on the plan. Only the last step sees every row.
    const risky = ansi ? Number(left === 0 && chance.oneIn(2)) : Infinity
    const column = (sort: Sort, depth = 2): string => randomColumn(chance, columns, sort, depth, risky)
    const situation = { chance, columns, query, column, mark: `x${left}` }
    const last = Array.from({ length: risky === 1 ? 2 : 8 }, (_, i) => `${column('X', 3)}.as('y${i}')`)
    query += left === 0 ? `.select('*', ${last})` : chance.pick(chance.oneIn(12) ? CLOSURES : STEPS)(situation)
  }
  return { ansi, data, query }
}
