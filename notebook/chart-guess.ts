import type { ChartKind, ChartSettings } from './chart'
import { cellText, familyOf } from './cells'
import type { TableOutput } from './table'

/** More values than this make too many series for a first guess. */
const FEW = 8

/** Settings that draw something sensible, from the columns' types. */
export function guessChart(kind: ChartKind, { columns, rows }: Pick<TableOutput, 'columns' | 'rows'>): ChartSettings {
  const all = columns.map(({ name, type }, at) => ({ name, at, family: familyOf(type) }))
  const blank: ChartSettings = { kind, keys: [], groups: [], values: [] }
  if (all.length === 0) return blank
  const distinct = (at: number): number => new Set(rows.map((row) => cellText(row[at] ?? null))).size
  const numbers = all.filter(({ family }) => family === 'number')
  const labels = all.filter(({ family }) => family === 'text' || family === 'boolean')
  const time = all.find(({ family }) => family === 'time')

  const valuesBeside = (key?: (typeof all)[number]): ChartSettings['values'] => {
    const others = numbers.filter((column) => column !== key)
    const value = others.find(({ name }) => !/(^|_)(id|year)$/i.test(name)) ?? others[0]
    return [value ? { column: value.name, aggregate: 'sum' } : { column: (key ?? all[0]).name, aggregate: 'count' }]
  }

  if (kind === 'number' || kind === 'histogram') return { ...blank, values: valuesBeside() }
  const first = all[0].family === 'number' && numbers.length > 1 ? all[0] : undefined
  const preferred = {
    scatter: [time, numbers[0]],
    pie: [labels[0]],
    line: [time, first, labels[0]],
    area: [time, first, labels[0]],
    bar: [labels[0] === all[0] ? labels[0] : undefined, time, all.length > 3 ? labels[0] : first, labels[0]],
    table: [],
  }[kind]
  const key = preferred.find(Boolean) ?? all[0]
  // A result such as (day, city, total) repeats its key, and the other label tells its rows apart.
  const repeats = kind !== 'pie' && all.length <= 4 && (kind === 'scatter' || distinct(key.at) < rows.length)
  const group = repeats ? labels.find((label) => label !== key && distinct(label.at) <= FEW) : undefined
  return { kind, keys: [key.name], groups: group ? [group.name] : [], values: valuesBeside(key) }
}
