import { aggregate, chartSettings, type ChartKind, type ChartSettings } from '../chart'
import type { TableColumn } from '../table'
import { fieldsOf, listOf, textOf, valid, type Fields } from './fields'

/** Zeppelin has no histogram and no big number. It shows their tables. */
const MODES: Record<ChartKind, string> = {
  table: 'table',
  bar: 'multiBarChart',
  line: 'lineChart',
  area: 'stackedAreaChart',
  pie: 'pieChart',
  scatter: 'scatterChart',
  histogram: 'table',
  number: 'table',
}

/** The settings in a Zeppelin `graph`, if it is more than a plain table. */
export function readGraph(graph: Fields): ChartSettings | undefined {
  const mode = textOf(graph.mode) || 'table'
  const [own] = valid(chartSettings, graph.gondola)
  if (mode === 'table') return own

  const entries = (role: unknown): Fields[] =>
    listOf(role)
      .map(fieldsOf)
      .filter(({ name }) => name !== undefined)
  const names = (role: unknown): string[] => entries(role).map(({ name }) => String(name))
  const values = (role: unknown): ChartSettings['values'] =>
    entries(role).map(({ name, aggr }) => ({ column: String(name), aggregate: valid(aggregate, aggr)[0] ?? 'sum' }))
  const pivot = { keys: names(graph.keys), groups: names(graph.groups), values: values(graph.values) }
  const setting = fieldsOf(fieldsOf(graph.setting)[mode])
  const kind = (Object.keys(MODES) as ChartKind[]).find((kind) => MODES[kind] === mode)

  if (kind === 'bar') return { kind, ...pivot, stacked: setting.stacked === true }
  if (kind === 'area') return { kind, ...pivot, stacked: setting.style !== 'overlap' }
  if (kind === 'line' || kind === 'pie') return { kind, ...pivot }
  const imported = { mode, ...pivot }
  if (kind !== 'scatter') return { kind: 'table', ...pivot, imported }
  const { xAxis, yAxis, group } = { ...fieldsOf(graph.scatter), ...setting }
  if (!xAxis || !yAxis) return { kind, ...pivot }
  return { kind, keys: names([xAxis]), groups: names([group]), values: values([yAxis]), imported }
}

export function writeGraph(settings: ChartSettings, columns: TableColumn[]): Fields {
  const { kind, stacked } = settings
  const { mode, keys, groups, values } = settings.imported ?? { ...settings, mode: MODES[kind] }
  const entry = (name: string, aggr = 'sum'): Fields => {
    const index = columns.findIndex((column) => column.name === name)
    return { name, index: Math.max(0, index), aggr }
  }
  const first = (names: string[]): Fields | undefined => (names.length > 0 ? entry(names[0]) : undefined)
  const setting: Partial<Record<ChartKind, Fields>> = {
    bar: { stacked: stacked === true },
    area: { style: stacked ? 'stack' : 'overlap' },
    scatter: {
      xAxis: first(settings.keys),
      yAxis: first(settings.values.map(({ column }) => column)),
      group: first(settings.groups),
    },
  }
  return {
    mode,
    height: 300,
    keys: keys.map((name) => entry(name)),
    groups: groups.map((name) => entry(name)),
    values: values.map(({ column, aggregate }) => entry(column, aggregate)),
    setting: { [mode]: setting[kind] ?? {} },
    gondola: mode === 'table' ? settings : undefined,
  }
}
