import type { ChartData, ChartKind, ChartSettings } from '../../notebook/chart'
import { guessChart } from '../../notebook/chart-guess'
import type { TableOutput } from '../../notebook/table'

/** Kinds whose keys, groups and values mean the same, so that switching among them keeps the fields. */
const PIVOTS: readonly ChartKind[] = ['bar', 'line', 'area', 'pie', 'table']
/** Kinds that can draw each other's data. */
const ON_AXES: readonly ChartKind[] = ['bar', 'line', 'area']

export const AS_TABLE: ChartSettings = { kind: 'table', keys: [], groups: [], values: [] }

/** The settings after choosing another kind. Fields are kept where they still apply, and guessed otherwise. */
export function withKind(settings: ChartSettings, kind: ChartKind, table: TableOutput): ChartSettings {
  if (kind === 'table' || kind === settings.kind) return { ...settings, kind }
  const named = [...settings.keys, ...settings.groups, ...settings.values.map(({ column }) => column)]
  const usable = settings.keys.length > 0 && named.every((name) => table.columns.some((column) => column.name === name))
  return usable && PIVOTS.includes(kind) && PIVOTS.includes(settings.kind)
    ? { ...settings, kind }
    : guessChart(kind, table)
}

function fieldsOf({ keys, groups, values }: ChartSettings): string {
  return JSON.stringify([keys, groups, values.map(({ column, aggregate }) => [column, aggregate])])
}

/** The saved data, if it is what `settings` would draw. It covers every row, which the saved rows may not. */
export function reusedData(saved: ChartData | undefined, settings: ChartSettings): ChartData | undefined {
  if (!saved || fieldsOf(saved.settings) !== fieldsOf(settings)) return undefined
  const { kind } = saved.settings
  return kind === settings.kind || (ON_AXES.includes(kind) && ON_AXES.includes(settings.kind))
    ? { ...saved, settings }
    : undefined
}
