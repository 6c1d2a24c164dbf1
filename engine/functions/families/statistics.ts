import { decimalToNumber } from '../../plan/decimal-math'
import { castSql, type Sql, sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { compareValues, type Value } from '../../plan/value'
import { fail } from '../../plan/errors'
import { aggregate, type BindSite, type Entry, type Family, literalAt, type Site, type SqlSite } from '../core/entry'
import { NAN } from '../core/numbers'
import * as P from '../core/parameters'
import { constant, double, int, of, oneOf, optional } from '../core/parameters'
import { summable } from './aggregate'
import { DIVIDE_BY_ZERO } from './arithmetic'

/** DuckDB fails where a variance is not finite, and Spark gives NaN. */
function spread(name: string, values: readonly Sql[], { over }: SqlSite, where?: Sql): Sql {
  const finite = values.map((value) => sql`isfinite(${value})`).reduce((a, b) => sql`${a} AND ${b}`)
  const present = values
    .map((value) => sql`${value} IS NOT NULL`)
    .reduce((a, b) => sql`${a} AND ${b}`, where ?? sql`true`)
  const enough = sql`${over('count', [values[0]], { where: present })} > ${name.endsWith('samp') ? 1 : 0}`
  const isTame = over('bool_and', [finite], { where: present })
  return sql`CASE WHEN ${isTame} THEN ${over(name, values, { where: sql`${present} AND ${finite}` })} WHEN ${enough} THEN ${NAN} END`
}

function ofOne(name: string, doc: string, aliases?: readonly string[]): Entry {
  return aggregate({
    doc,
    aliases,
    args: { value: double },
    returns: T.DOUBLE,
    sql: (args, site) => spread(name, args, site),
  })
}

interface Pairs {
  readonly count: Sql
  readonly covariance: Sql
  mean(value: Sql): Sql
  variance(value: Sql): Sql
}

/** A statistic of the rows in which neither value is NULL. */
function ofPairs(doc: string, build: (pairs: Pairs, y: Sql, x: Sql, site: SqlSite) => Sql): Entry {
  return aggregate({
    doc,
    args: { y: double, x: double },
    returns: T.DOUBLE,
    sql([y, x], site) {
      const where = sql`${y} IS NOT NULL AND ${x} IS NOT NULL`
      const pairs: Pairs = {
        count: site.over('count', [sql`struct_pack(y := ${y}, x := ${x})`], { where }),
        covariance: spread('covar_pop', [y, x], site),
        mean: (value) => site.over('avg', [value], { where }),
        variance: (value) => spread('var_pop', [value], site, where),
      }
      return build(pairs, y, x, site)
    },
  })
}

function moment(doc: string, finish: (count: number, m2: number, m3: number, m4: number) => number): Entry {
  return aggregate({
    doc,
    args: { value: double },
    returns: T.DOUBLE,
    js(rows: [number][]) {
      const mean = rows.reduce((sum, [x]) => sum + x, 0) / rows.length
      const [m2, m3, m4] = [2, 3, 4].map((power) => rows.reduce((sum, [x]) => sum + (x - mean) ** power, 0))
      return rows.every(([x]) => x - rows[0][0] === 0) ? null : finish(rows.length, m2, m3, m4)
    },
  })
}

const fractions = constant(oneOf(double, of(T.arrayOf(T.DOUBLE))))

function perFraction(site: BindSite, place: number, type: DataType): DataType {
  const given = literalAt<number | number[] | null>(site, place)
  if (given === null) site.mismatch('UNEXPECTED_NULL', 'the percentage cannot be NULL.')
  if ([given].flat().some((one) => !(one! >= 0 && one! <= 1)))
    site.mismatch('VALUE_OUT_OF_RANGE', 'a percentage must be from 0 to 1.')
  return Array.isArray(given) ? T.arrayOf(type, false) : type
}

const interpolatedType = (type: DataType): DataType =>
  type.kind === 'yearMonth' ? T.YEAR_MONTH : type.kind === 'dayTime' ? T.DAY_TIME : T.DOUBLE
const numberOf = (value: Value, type: DataType): number =>
  type.kind === 'decimal' ? decimalToNumber(value as bigint, type.scale) : Number(value)

function fromNumber(n: number, type: DataType): Value {
  if (type.kind === 'decimal') return BigInt(Math.round(n * 10 ** type.scale))
  if (T.isFloating(type)) return type.kind === 'float' ? Math.fround(n) : n
  return ['bigint', 'dayTime'].includes(type.kind) || T.isTimestamp(type) ? BigInt(Math.trunc(n)) : Math.trunc(n)
}

type Weighted = readonly [value: Value, weight: bigint]

function percentiles(
  weighted: Weighted[],
  wanted: number | number[],
  type: DataType,
  descending: boolean,
  discrete: boolean,
): Value {
  if (weighted.some(([, weight]) => weight < 0n))
    fail('NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION', 'A frequency cannot be negative.')
  const sorted = weighted
    .filter(([, weight]) => weight > 0n)
    .sort((a, b) => compareValues(a[0], b[0]) * (descending ? -1 : 1))
  if (sorted.length === 0) return null
  let total = 0
  const ends = sorted.map(([, weight]) => (total += Number(weight)))
  const valueAt = (place: number): number => numberOf(sorted[ends.findIndex((end) => end > place)][0], type)
  const one = (fraction: number): Value => {
    const place = discrete ? Math.max(0, Math.ceil(fraction * total) - 1) : (total - 1) * fraction
    const [low, high] = [Math.floor(place), Math.ceil(place)]
    const [below, above] = [valueAt(low), valueAt(high)]
    return fromNumber(
      Object.is(below, above) ? below : (high - place) * below + (place - low) * above,
      interpolatedType(type),
    )
  }
  return Array.isArray(wanted) ? wanted.map(one) : one(wanted)
}

const orderedBy = ({ withinGroup }: Site): DataType => withinGroup![0].expression.type

function inverseDistribution(doc: string, discrete: boolean): Entry {
  return aggregate({
    doc,
    args: { percentage: fractions },
    clauses: { withinGroup: 'required' },
    returns(site) {
      if (!summable.accepts(orderedBy(site)))
        site.mismatch('UNEXPECTED_INPUT_TYPE', 'WITHIN GROUP must order by a number or an interval.')
      return perFraction(site, 0, interpolatedType(orderedBy(site)))
    },
    prepare: (site) => (rows: Value[][]) => {
      const weighted = rows.filter(([, value]) => value !== null).map(([, value]): Weighted => [value, 1n])
      return percentiles(
        weighted,
        literalAt<number>(site, 0)!,
        orderedBy(site),
        site.withinGroup![0].descending,
        discrete,
      )
    },
  })
}

/** Ben-Haim and Tom-Tov's streaming histogram: past the limit, the two nearest bins become one. */
function histogram(values: readonly number[], limit: number): [number, number][] {
  const bins: [number, number][] = []
  for (const x of values) {
    const place = bins.findIndex(([centre]) => centre >= x)
    if (bins[place]?.[0] === x) bins[place][1]++
    else bins.splice(place < 0 ? bins.length : place, 0, [x, 1])
    if (bins.length <= limit) continue
    const gaps = bins.slice(1).map(([centre], i) => centre - bins[i][0])
    const nearest = gaps.indexOf(Math.min(...gaps))
    const [[a, weightA], [b, weightB]] = bins.slice(nearest, nearest + 2)
    bins.splice(nearest, 2, [(a * weightA + b * weightB) / (weightA + weightB), weightA + weightB])
  }
  return bins
}

const rankable = oneOf(summable, P.date, P.anyTimestamp)

export const STATISTICS: Family = {
  stddev_samp: ofOne('stddev_samp', 'The sample standard deviation.', ['stddev', 'std']),
  stddev_pop: ofOne('stddev_pop', 'The population standard deviation.'),
  var_samp: ofOne('var_samp', 'The sample variance.', ['variance']),
  var_pop: ofOne('var_pop', 'The population variance.'),
  skewness: moment('The skewness.', (count, m2, m3) => (Math.sqrt(count) * m3) / Math.sqrt(m2 ** 3)),
  kurtosis: moment('The excess kurtosis.', (count, m2, _, m4) => (count * m4) / (m2 * m2) - 3),
  covar_pop: ofPairs('The population covariance.', ({ covariance }) => covariance),
  covar_samp: ofPairs('The sample covariance.', (_, y, x, site) => spread('covar_samp', [y, x], site)),
  corr: ofPairs("Pearson's correlation.", ({ count, covariance, variance }, y, x, site) => {
    const scale = sql`sqrt(${variance(y)} * ${variance(x)})`
    return sql`CASE WHEN ${count} < 2 THEN NULL WHEN ${scale} = 0 THEN ${site.ansi ? site.fail(...DIVIDE_BY_ZERO) : sql`NULL`} ELSE ${covariance} / ${scale} END`
  }),
  regr_count: {
    ...ofPairs('The number of pairs with no NULL.', ({ count }) => count),
    returns: T.BIGINT,
    nullable: false,
  } as Entry,
  regr_avgx: ofPairs('The mean of x, over the pairs with no NULL.', ({ mean }, _, x) => mean(x)),
  regr_avgy: ofPairs('The mean of y, over the pairs with no NULL.', ({ mean }, y) => mean(y)),
  regr_sxx: ofPairs(
    'The sum of the squared deviations of x.',
    ({ count, variance }, _, x) => sql`(${count} * ${variance(x)})`,
  ),
  regr_syy: ofPairs(
    'The sum of the squared deviations of y.',
    ({ count, variance }, y) => sql`(${count} * ${variance(y)})`,
  ),
  regr_sxy: ofPairs(
    'The sum of the products of the deviations.',
    ({ count, covariance }) => sql`(${count} * ${covariance})`,
  ),
  regr_slope: ofPairs(
    'The slope of the least-squares line.',
    ({ covariance, variance }, _, x) => sql`(${covariance} / nullif(${variance(x)}, 0))`,
  ),
  regr_intercept: ofPairs(
    'Where the least-squares line crosses the y axis.',
    ({ covariance, variance, mean }, y, x) =>
      sql`(${mean(y)} - ${covariance} / nullif(${variance(x)}, 0) * ${mean(x)})`,
  ),
  regr_r2: ofPairs(
    'How much of the variance of y the least-squares line explains.',
    ({ covariance, variance }, y, x) =>
      sql`CASE WHEN ${variance(x)} = 0 THEN NULL WHEN ${variance(y)} = 0 THEN 1 ELSE pow(${covariance}, 2) / (${variance(x)} * ${variance(y)}) END`,
  ),
  median: aggregate({
    doc: 'The middle value, or the mean of the two middle ones.',
    args: { value: summable },
    returns: ({ types }) => interpolatedType(types[0]),
    sql: ([value], site) =>
      site.type.kind === 'double' ? site.over('quantile_cont', [castSql(value, T.DOUBLE), sql`0.5`]) : undefined,
    prepare:
      ({ types }) =>
      (rows: Value[][]) =>
        percentiles(
          rows.map(([value]) => [value, 1n]),
          0.5,
          types[0],
          false,
          false,
        ),
  }),
  percentile: aggregate({
    doc: 'The exact value at a place from 0 to 1, or at each of an array of places, found between its neighbours.',
    args: { value: summable, percentage: fractions, frequency: optional(P.integral, 1) },
    returns: (site) => perFraction(site, 1, interpolatedType(site.types[0])),
    sql: ([value, wanted], site) =>
      T.isNumeric(site.types[0]) && literalAt(site, 2) === 1
        ? site.over('quantile_cont', [castSql(value, T.DOUBLE), wanted])
        : undefined,
    prepare: (site) => (rows: Value[][]) =>
      percentiles(
        rows.map(([value, , weight]) => [value, BigInt((weight as number) ?? 0)]),
        literalAt<number>(site, 1)!,
        site.types[0],
        false,
        false,
      ),
  }),
  percentile_cont: inverseDistribution(
    'The value at a place from 0 to 1 in the order of WITHIN GROUP, found between its neighbours.',
    false,
  ),
  percentile_disc: inverseDistribution(
    'The first value, in the order of WITHIN GROUP, that reaches a place from 0 to 1.',
    true,
  ),
  percentile_approx: aggregate({
    doc: 'The first value that reaches a place from 0 to 1, or each of an array of places. It is exact at any accuracy.',
    aliases: ['approx_percentile'],
    args: { value: rankable, percentage: fractions, accuracy: optional(constant(P.integral), 10000) },
    returns(site) {
      if (!(literalAt<number>(site, 2)! > 0)) site.mismatch('VALUE_OUT_OF_RANGE', 'the accuracy must be above 0.')
      return perFraction(site, 1, site.types[0])
    },
    sql: ([value, wanted], site) => site.over('quantile_disc', [value, wanted]),
  }),
  histogram_numeric: aggregate({
    doc: 'The centres `x` and the heights `y` of at most this many uneven bins.',
    args: { value: rankable, bins: constant(int) },
    returns(site) {
      if (!(literalAt<number>(site, 1)! >= 2)) site.mismatch('VALUE_OUT_OF_RANGE', 'there must be at least 2 bins.')
      return T.arrayOf(T.structOf([T.field('x', site.types[0]), T.field('y', T.DOUBLE)]))
    },
    prepare: (site) => (rows: Value[][]) => {
      const bins = histogram(
        rows.map(([value]) => numberOf(value, site.types[0])),
        literalAt<number>(site, 1)!,
      )
      return bins.length > 0 ? bins.map(([x, y]) => [fromNumber(x, site.types[0]), y]) : null
    },
  }),
}
