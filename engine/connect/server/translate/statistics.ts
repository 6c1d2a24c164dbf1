/** `df.na`, `df.stat`, `describe` and `summary`. */
import { Column, nameParts } from '../../../api/column'
import type { DataFrame } from '../../../api/dataframe'
import { toPublic } from '../../../plan/convert-values'
import { unsupported } from '../../../plan/errors'
import type { Relation } from '../../../plan/relation'
import { arrayOf, type DataType, DOUBLE, field } from '../../../plan/types'
import type { Value } from '../../../plan/value'
import type { Decoded } from '../../protocol/messages'
import { expressionOf, literalOf } from './expressions'

export const STATISTICS = [
  'fillNa',
  'dropNa',
  'replace',
  'summary',
  'describe',
  'crosstab',
  'cov',
  'corr',
  'approxQuantile',
  'freqItems',
  'sampleBy',
] as const

export function oneValue(name: string, type: DataType, value: Value): Relation {
  return { kind: 'local', fields: [field(name, type, false)], rows: [[value]] }
}

/** A long stays a `bigint`, since a number would lose its last digits. */
function plainValue(message: Decoded<'Expression.Literal'> | undefined): never {
  const { type, value } = literalOf(message)
  return (type.kind === 'bigint' ? value : toPublic(type, 'UTC')(value)) as never
}

const orAll = (names: readonly string[]): readonly string[] | undefined => (names.length > 0 ? names : undefined)

function ofMissingValues({ fillNa, dropNa, replace }: Decoded<'Relation'>, { na }: DataFrame): DataFrame {
  if (dropNa) return na.drop(dropNa.minNonNulls ?? 'any', orAll(dropNa.cols))
  if (replace) {
    const pairs = replace.replacements.map(
      ({ oldValue, newValue }) => [plainValue(oldValue), plainValue(newValue)] as const,
    )
    return na.replace(orAll(replace.cols) ?? '*', new Map(pairs))
  }
  const { cols, values } = fillNa!
  if (values.length === 1) return na.fill(plainValue(values[0]), orAll(cols))
  return na.fill(Object.fromEntries(cols.map((name, i) => [nameParts(name).join('.'), plainValue(values[i])])))
}

export function statisticOf(message: Decoded<'Relation'>, frame: DataFrame): Relation {
  const { summary, describe, crosstab, cov, corr, approxQuantile, freqItems, sampleBy } = message
  const { stat } = frame
  if (summary) return frame.summary(...summary.statistics).relation
  if (describe) return frame.describe(...describe.cols).relation
  if (crosstab) return stat.crosstab(crosstab.col1, crosstab.col2).relation
  if (freqItems) return stat.freqItems(freqItems.cols, freqItems.support).relation
  if (cov) return oneValue('cov', DOUBLE, stat.cov(cov.col1, cov.col2))
  if (corr) {
    if (corr.method && corr.method !== 'pearson') unsupported(`the correlation method ${corr.method}`)
    return oneValue('corr', DOUBLE, stat.corr(corr.col1, corr.col2))
  }
  if (approxQuantile) {
    const { cols, probabilities, relativeError } = approxQuantile
    return oneValue(
      'approx_quantile',
      arrayOf(arrayOf(DOUBLE)),
      stat.approxQuantile(cols, probabilities, relativeError),
    )
  }
  if (sampleBy) {
    const fractions = new Map(sampleBy.fractions.map(({ stratum, fraction }) => [plainValue(stratum), fraction]))
    return stat.sampleBy(new Column(expressionOf(sampleBy.col, new Map())), fractions, sampleBy.seed).relation
  }
  return ofMissingValues(message, frame).relation
}
