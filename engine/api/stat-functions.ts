import { call, column, constant, intConstant, NULL, textConstant } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { DOUBLE, isNumeric, STRING } from '../plan/types'
import { Column, type ColumnOrName, type Literal, nameExpression, valueExpression } from './column'
import type { DataFrame } from './dataframe'
import { F } from './functions'

const asDouble = (child: Expression): Expression => ({ kind: 'cast', child, to: DOUBLE })
const asText = (child: Expression): Expression => ({ kind: 'cast', child, to: STRING })

function statistic(name: string, value: Expression, isText: boolean): Expression {
  const number: Expression = isText ? { kind: 'cast', child: value, to: DOUBLE, safe: true } : value
  const percent = /^(\d+(?:\.\d+)?)%$/.exec(name)
  if (percent) return call('percentile_approx', number, constant(DOUBLE, Number(percent[1]) / 100))
  if (name === 'count_distinct') return { ...call('count', value), distinct: true }
  if (['count', 'min', 'max', 'approx_count_distinct'].includes(name)) return call(name, value)
  if (name === 'mean' || name === 'stddev') return call(name, number)
  return fail(
    'UNRECOGNIZED_STATISTIC',
    `'${name}' is none of count, mean, stddev, min, max, count_distinct or a percentage.`,
  )
}

/** One row for each statistic, and a text column for each numeric or text column of the frame. */
export function summarize(frame: DataFrame<unknown>, statistics: readonly string[]): DataFrame {
  const all = frame.schema.resolved.map((field, i) => ({ ...field, value: column(`c${i}`) }))
  const fields = all.filter(({ type }) => isNumeric(type) || type.kind === 'string')
  const rows = statistics.map((name) =>
    call(
      'struct',
      call('nullif', textConstant(name), NULL),
      ...fields.map(({ type, value }) => asText(statistic(name.toLowerCase(), value, type.kind === 'string'))),
    ),
  )
  return frame
    .toDF(all.map((_, i) => `c${i}`))
    .agg(new Column(call('array', ...rows)).as('rows'))
    .select(F.inline('rows'))
    .toDF('summary', ...fields.map(({ name }) => name))
}

/** Statistics of a DataFrame: `df.stat`. */
export class StatFunctions {
  readonly #frame: DataFrame<unknown>

  /** @internal */
  constructor(frame: DataFrame<unknown>) {
    this.#frame = frame
  }

  /** As in Spark, NULL counts as 0 here, unlike in the SQL function. */
  #ofPair(first: string, second: string, measure: (a: Column, b: Column) => Column): number | null {
    const [a, b] = [first, second].map(
      (name) => new Column(call('coalesce', asDouble(nameExpression(name)), intConstant(0))),
    )
    return this.#frame.agg(measure(a, b)).first().get(0)
  }

  /** Pearson's correlation of two columns. */
  corr(first: string, second: string): number {
    const ratio = (a: Column, b: Column): Column =>
      F.try_divide(F.covar_pop(a, b), F.stddev_pop(a).multiply(F.stddev_pop(b)))
    return this.#ofPair(first, second, ratio) ?? NaN
  }

  /** The sample covariance of two columns. */
  cov(first: string, second: string): number {
    return this.#ofPair(first, second, F.covar_samp) ?? 0
  }

  /** The values at these places, from 0 to 1, in a column's order. They are exact, whatever error is allowed. */
  approxQuantile(column: string, probabilities: readonly number[], relativeError: number): number[]
  approxQuantile(columns: readonly string[], probabilities: readonly number[], relativeError: number): number[][]
  approxQuantile(
    columns: string | readonly string[],
    probabilities: readonly number[],
    relativeError: number,
  ): number[] | number[][] {
    if (relativeError < 0) fail('INVALID_PARAMETER_VALUE', `The relative error cannot be negative: ${relativeError}.`)
    const places = call('array', ...probabilities.map((one) => constant(DOUBLE, one)))
    const accuracy = intConstant(Math.min(2 ** 31 - 1, Math.ceil(1 / relativeError)))
    const quantiles = [columns]
      .flat()
      .map(
        (name) =>
          new Column(
            call(
              'percentile_approx',
              call('nanvl', asDouble(nameExpression(name)), valueExpression(null)),
              places,
              accuracy,
            ),
          ),
      )
    const results = this.#frame
      .agg(quantiles)
      .first()
      .toSeq()
      .map((values) => values ?? [])
    return typeof columns === 'string' ? results[0] : results
  }

  /** How often each pair of values occurs: a row for each value of the first column, and a column for each of the second. */
  crosstab(first: string, second: string): DataFrame {
    const label = (name: string): Column =>
      new Column(call('coalesce', asText(nameExpression(name)), textConstant('null')))
    return this.#frame
      .groupBy(label(first).as(`${first}_${second}`))
      .pivot(label(second))
      .count()
      .na.fill(0)
  }

  /** For each column, the values that are in at least this share of the rows. */
  freqItems(columns: readonly string[], support = 0.01): DataFrame {
    if (!(support >= 1e-4 && support <= 1))
      fail('INVALID_PARAMETER_VALUE', `The support must be from 0.0001 to 1, not ${support}.`)
    const frequent = columns.map((name) =>
      this.#frame
        .groupBy(new Column(nameExpression(name)).as('item'))
        .count()
        .withColumn('total', F.sum('count').over())
        .where(F.col('count').geq(F.col('total').multiply(support)))
        .agg(F.collect_list('item').as(`${name}_freqItems`)),
    )
    return frequent.reduce((a, b) => a.crossJoin(b))
  }

  /** A sample that keeps its own fraction of the rows for each value of a column, and none for other values. */
  sampleBy(
    key: ColumnOrName,
    fractions: ReadonlyMap<Literal, number> | Readonly<Record<string, number>>,
    seed?: number | bigint,
  ): DataFrame {
    const pairs: [Literal, number][] = fractions instanceof Map ? [...fractions] : Object.entries(fractions)
    if (pairs.some(([, fraction]) => !(fraction >= 0 && fraction <= 1)))
      fail('INVALID_FRACTION', 'Each fraction must be from 0 to 1.')
    const branches = pairs.flatMap(([value, fraction]) => [
      call('<=>', nameExpression(key), valueExpression(value)),
      constant(DOUBLE, fraction),
    ])
    return this.#frame
      .toDF()
      .filter(F.rand(seed).lt(pairs.length > 0 ? new Column(call('when', ...branches, constant(DOUBLE, 0))) : 0))
  }
}
