import type { ChartSettings } from '../chart'
import type { ParagraphConfig } from '../note'
import { fieldsOf, isFields, type Fields } from './fields'
import { readGraph } from './zeppelin-charts'

/** Zeppelin's name for each of a paragraph's switches. */
const SWITCHES = {
  showTitle: 'title',
  hideCode: 'editorHide',
  hideOutput: 'tableHide',
  lineNumbers: 'lineNumbers',
  enabled: 'enabled',
  runOnChange: 'runOnSelectionChange',
  scala: 'scala',
} as const

/** The settings that a Zeppelin `config` has. `types` are those of the paragraph's messages. */
export function readConfig(stored: Fields, types: string[]): Partial<ParagraphConfig> {
  const switches = Object.entries(SWITCHES).filter(([, theirs]) => typeof stored[theirs] === 'boolean')
  const config: Partial<ParagraphConfig> = Object.fromEntries(switches.map(([ours, theirs]) => [ours, stored[theirs]]))
  const width = Math.round(Number(stored.colWidth))
  if (width >= 1) config.width = Math.min(12, width)
  if (stored.results || stored.graph) config.charts = readCharts(stored, types)
  return config
}

export function writeSwitches(config: ParagraphConfig): Fields {
  const switches = Object.entries(SWITCHES).map(([ours, theirs]) => [theirs, config[ours as keyof typeof SWITCHES]])
  return { colWidth: config.width, ...Object.fromEntries(switches), scala: config.scala || undefined }
}

/** Zeppelin ties a chart to a message's place, and keeps `results` as either a list or an object. */
function readCharts(stored: Fields, types: string[]): ParagraphConfig['charts'] {
  const results: Fields = Array.isArray(stored.results) ? { ...stored.results } : fieldsOf(stored.results)
  const graphAt = (place: number | string): unknown => fieldsOf(results[place]).graph
  const tables = types.flatMap((type, place) => (type === 'TABLE' ? [place] : []))
  const graphs = tables.length > 0 ? tables.map(graphAt) : Object.keys(results).map(graphAt).filter(isFields)
  graphs[0] ??= stored.graph
  const charts = graphs.map((graph): ChartSettings | undefined => readGraph(fieldsOf(graph)))
  return Object.fromEntries(charts.flatMap((chart, table) => (chart ? [[table, chart]] : [])))
}
