import type { ReactNode } from 'react'
import { Pie as Slices, PieChart, ResponsiveContainer, Tooltip, type PieLabelRenderProps } from 'recharts'
import type { ChartData } from '../../notebook/chart'
import { Notice } from '../ui/notices'
import { formatNumber } from '../ui/quantities'
import { ChartTooltip } from './chart-tooltip'
import type { LegendEntry } from './series'

const SMALLEST_LABELLED = 0.03

export function Pie({ data, shown }: { data: ChartData; shown: LegendEntry[] }): ReactNode {
  const slices = shown.map(({ index, name, colour }) => ({ name, fill: colour, value: data.points[index].y[0] ?? 0 }))
  const negative = slices.find(({ value }) => value < 0)
  if (negative)
    return (
      <Notice tone="warning">
        A pie cannot show a negative value, and {negative.name} has one. Choose a bar chart.
      </Notice>
    )
  const total = slices.reduce((sum, { value }) => sum + value, 0)
  const share = (value: number): string => `${((100 * value) / (total || 1)).toFixed(1)}%`
  const label = ({ x, y, textAnchor, value }: PieLabelRenderProps): ReactNode =>
    value >= total * SMALLEST_LABELLED && (
      <text x={x} y={y} textAnchor={textAnchor} dominantBaseline="central" fill="var(--muted)">
        {share(value)}
      </text>
    )
  return (
    <ResponsiveContainer>
      <PieChart title="Pie chart">
        <Slices
          data={slices}
          dataKey="value"
          innerRadius="48%"
          outerRadius="80%"
          startAngle={90}
          endAngle={-270}
          stroke="var(--surface)"
          strokeWidth={2}
          label={label}
          labelLine={false}
          isAnimationActive={false}
        />
        <Tooltip
          isAnimationActive={false}
          content={({ payload }) => {
            const slice: (typeof slices)[number] | undefined = payload?.[0]?.payload
            return (
              slice && (
                <ChartTooltip
                  title={slice.name}
                  lines={[
                    {
                      name: data.series[0],
                      colour: slice.fill,
                      value: `${formatNumber(slice.value)} (${share(slice.value)})`,
                    },
                  ]}
                />
              )
            )
          }}
        />
      </PieChart>
    </ResponsiveContainer>
  )
}
