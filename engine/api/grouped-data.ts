import { aliased, call, column, intConstant, STAR } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { Grouping, PivotSpec } from '../plan/relation'
import { isNumeric } from '../plan/types'
import { Column, type ColumnOrName, type ColumnOrValue, nameExpression, valueExpression } from './column'
import { DataFrame } from './dataframe'

/** Aggregates as columns, or as the name of a function for each column: `{ age: 'max' }`. */
export type Aggregates = readonly (Column | readonly Column[] | Readonly<Record<string, string>>)[]

function expressionsOf(aggregates: Aggregates): Expression[] {
  return aggregates.flat().flatMap((given): Expression[] => {
    if (given instanceof Column) return [given.expression]
    if (typeof given !== 'object')
      throw new TypeError("agg takes aggregates such as F.sum('x'), or an object such as { x: 'sum' }.")
    return Object.entries(given).map(([name, aggregate]) => call(aggregate, name === '*' ? STAR : nameExpression(name)))
  })
}

/** Rows in groups, waiting for their aggregates. */
export class GroupedData {
  readonly #frame: DataFrame<unknown>
  readonly #grouping: Grouping
  readonly #pivot?: PivotSpec

  /** @internal */
  constructor(frame: DataFrame<unknown>, grouping: Grouping, pivot?: PivotSpec) {
    this.#frame = frame
    this.#grouping = grouping
    this.#pivot = pivot
  }

  #aggregate(items: readonly Expression[]): DataFrame {
    const { session, relation: input } = this.#frame
    const [grouping, pivot] = [this.#grouping, this.#pivot]
    if (!pivot) return new DataFrame(session, { kind: 'aggregate', input, grouping, items })
    // Pinned, so that the pivot's values are looked up once.
    return new DataFrame(
      session,
      session.backend.pin({ kind: 'pivot', input, keys: grouping.keys, pivot, aggregates: items }),
    )
  }

  #overNumbers(name: string, columns: readonly string[]): DataFrame {
    const numeric = (): Expression[] =>
      this.#frame.schema.resolved.filter(({ type }) => isNumeric(type)).map((field) => column(field.name))
    return this.#aggregate(
      (columns.length > 0 ? columns.map((one) => nameExpression(one)) : numeric()).map((one) => call(name, one)),
    )
  }

  /** One row for each group, with its keys and these aggregates. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.#aggregate(expressionsOf(aggregates))
  }

  /** The number of rows in each group, as the column `count`. */
  count(): DataFrame {
    return this.#aggregate([aliased(call('count', intConstant(1)), 'count')])
  }

  /** The sum of these columns, or of all numeric ones. */
  sum(...columns: readonly string[]): DataFrame {
    return this.#overNumbers('sum', columns)
  }

  /** The mean of these columns, or of all numeric ones. */
  avg(...columns: readonly string[]): DataFrame {
    return this.#overNumbers('avg', columns)
  }

  /** The same as `avg`. */
  mean(...columns: readonly string[]): DataFrame {
    return this.avg(...columns)
  }

  /** The least value of these columns, or of all numeric ones. */
  min(...columns: readonly string[]): DataFrame {
    return this.#overNumbers('min', columns)
  }

  /** The greatest value of these columns, or of all numeric ones. */
  max(...columns: readonly string[]): DataFrame {
    return this.#overNumbers('max', columns)
  }

  /** Makes a column of each aggregate for each of the values. Without `values`, a query finds them all. */
  pivot(pivotColumn: ColumnOrName, values?: readonly ColumnOrValue[]): GroupedData {
    if (this.#pivot) fail('REPEATED_CLAUSE', 'There can be only one pivot.')
    if (this.#grouping.kind !== 'keys') fail('UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY', 'A pivot must follow groupBy.')
    return new GroupedData(this.#frame, this.#grouping, {
      column: nameExpression(pivotColumn),
      values: values?.map(valueExpression),
    })
  }
}
