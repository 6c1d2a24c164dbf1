import type { ChartData, ChartSettings } from './chart'
import { chartOf } from './chart-data'
import { tableNumber, type Paragraph } from './note'
import type { TableOutput } from './table'
import { savedRows } from './table-rows'

/** A chart of the saved rows alone. When the result has more, the chart says so. */
export function chartOfRows(table: TableOutput, settings: ChartSettings): ChartData {
  const chart = chartOf(savedRows(table), settings, table.rows)
  if (!table.truncated) return chart
  const cut = `Drawn from the first ${table.rows.length.toLocaleString('en-US')} rows only. Run the paragraph to chart them all.`
  return { ...chart, notices: [cut, ...chart.notices] }
}

/** The settings of the chart of `outputs[index]`, unless it is shown as a table. */
export function chartSettingsOf({ config, outputs }: Paragraph, index: number): ChartSettings | undefined {
  const settings = outputs[index]?.kind === 'table' ? config.charts[tableNumber(outputs, index)] : undefined
  return settings?.kind === 'table' ? undefined : settings
}

/** The paragraph with data for each chart that has none. */
export function withCharts(paragraph: Paragraph): Paragraph {
  const outputs = paragraph.outputs.map((output, index) => {
    const settings = chartSettingsOf(paragraph, index)
    return settings && output.kind === 'table' && !output.chart
      ? { ...output, chart: chartOfRows(output, settings) }
      : output
  })
  return { ...paragraph, outputs }
}
