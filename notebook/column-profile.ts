import { binLabel, binsFor } from './bins'
import { labelOfKey, NULL_KEY, type Bins, type RowSource } from './row-source'
import { familyOf } from './cells'
import type { ColumnProfile } from './table'

const BARS = 12

export function profileOf(source: RowSource, column: number): ColumnProfile {
  const type = source.columns[column]?.type
  if (type === undefined) throw new RangeError(`The table has no column ${column}.`)
  const { range, ...summary } = source.summary(column)
  if (range && ['number', 'time'].includes(familyOf(type))) {
    const bins = binsFor(range, BARS, type)
    const histogram = binCounts(source, column, bins).map((count, bin) => ({ label: binLabel(bin, bins, type), count }))
    return { ...summary, histogram }
  }
  const frequent = source.group([{ kind: 'labels', columns: [column] }], [], { count: BARS, by: 'rows' })
  const values = frequent.filter(({ keys }) => keys[0] !== NULL_KEY)
  return { ...summary, histogram: values.map(({ keys, rows }) => ({ label: labelOfKey(keys[0]), count: rows })) }
}

function binCounts(source: RowSource, column: number, bins: Bins): number[] {
  const rows = new Map(source.group([{ kind: 'bins', column, bins }], []).map(({ keys, rows }) => [keys[0], rows]))
  return Array.from({ length: bins.count }, (_, bin) => rows.get(String(bin)) ?? 0)
}
