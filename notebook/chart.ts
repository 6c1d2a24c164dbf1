import { z } from 'zod'

const chartKind = z.enum(['table', 'bar', 'line', 'area', 'pie', 'scatter', 'histogram', 'number'])
export type ChartKind = z.infer<typeof chartKind>

export const aggregate = z.enum(['sum', 'count', 'avg', 'min', 'max'])
export type Aggregate = z.infer<typeof aggregate>

const names = z.array(z.string()).max(100)
const values = z.array(z.object({ column: z.string(), aggregate })).max(100)

/**
 * How a table is drawn. Columns are given by name.
 * A scatter plots `values[0]` against `keys[0]`, a histogram bins `values[0]`, and a number shows each value.
 */
export const chartSettings = z.object({
  kind: chartKind,
  keys: names,
  groups: names,
  values,
  stacked: z.boolean().optional(),
  /** What an imported chart had that these settings cannot say. It is exported again until the chart is changed. */
  imported: z.object({ mode: z.string(), keys: names, groups: names, values }).optional(),
})
export type ChartSettings = z.infer<typeof chartSettings>

export const chartData = z.object({
  /** The settings that this data was computed for. */
  settings: chartSettings,
  /** On a `time` axis, `x` is in milliseconds, with the cell's clock time read as UTC. */
  axis: z.enum(['category', 'number', 'time']),
  series: z.array(z.string()),
  /** `y[i]` belongs to `series[i]`. `label` is `x` as text; `x` is null for a NULL key. */
  points: z.array(
    z.object({ x: z.union([z.string(), z.number(), z.null()]), label: z.string(), y: z.array(z.number().nullable()) }),
  ),
  /** Sentences to show with the chart: that it is binned, sampled, folded, or drawn from a cut result. */
  notices: z.array(z.string()),
})
export type ChartData = z.infer<typeof chartData>
export type ChartPoint = ChartData['points'][number]
