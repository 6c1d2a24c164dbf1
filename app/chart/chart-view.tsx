import clsx from 'clsx'
import { Download, Play, SlidersHorizontal } from 'lucide-react'
import { useRef, useState, type ReactNode } from 'react'
import type { ChartData } from '../../notebook/chart'
import { guessChart } from '../../notebook/chart-guess'
import type { TableOutput } from '../../notebook/table'
import { ResultLayout } from '../table/result-layout'
import { Button, IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { Menu, MenuItem } from '../ui/menu'
import { Notice, Spinner } from '../ui/notices'
import { formatNumber } from '../ui/quantities'
import { AxisChart } from './axis-chart'
import { saveChartPicture } from './chart-picture'
import { ChartSettingsForm } from './chart-settings-form'
import { Pie } from './pie'
import { legendOf, type LegendEntry } from './series'
import type { Chart } from './use-chart'

interface ChartViewProps {
  chart: Chart
  table: TableOutput
  tools: ReactNode
  onRun?: () => void
}

export function ChartView({ chart, table, tools, onRun }: ChartViewProps): ReactNode {
  const { settings, data, computing } = chart
  const [editing, setEditing] = useState(false)
  const [muted, setMuted] = useState<string[]>([])
  const figure = useRef<HTMLDivElement>(null)
  const legend = data ? legendOf(data) : []
  const shown = legend.filter(({ name }) => !muted.includes(name))
  const drawable =
    data !== undefined &&
    data.points.some(({ y }) => data.settings.kind === 'number' || y.some((value) => value !== null))
  const isPicture = drawable && data.settings.kind !== 'number'

  const toolbar = (
    <>
      {computing && <Spinner label="Computing the chart" />}
      <IconButton
        icon={SlidersHorizontal}
        label="Chart settings"
        aria-pressed={editing}
        onClick={() => setEditing(!editing)}
      />
      {isPicture && (
        <Menu trigger={<IconButton icon={Download} label="Save as a picture" />}>
          {(['png', 'svg'] as const).map((format) => (
            <MenuItem
              key={format}
              onSelect={() => attempt(saveChartPicture(figure.current!, shown, data.notices, format))}
            >
              {format.toUpperCase()}
            </MenuItem>
          ))}
        </Menu>
      )}
      {tools}
    </>
  )
  const runAgain = chart.partial && onRun && (
    <Button small icon={Play} onClick={onRun}>
      Run again
    </Button>
  )

  return (
    <ResultLayout tools={toolbar}>
      {editing && <ChartSettingsForm settings={settings} columns={table.columns} onChange={chart.change} />}
      {chart.error && <Notice tone="danger">{chart.error}</Notice>}
      <div
        ref={figure}
        role="figure"
        aria-label={`Chart of ${data?.series.join(', ') ?? ''}`}
        aria-busy={computing}
        className={clsx('text-2xs', settings.kind !== 'number' && 'h-72', computing && 'opacity-50')}
      >
        {drawable && <Drawing data={data} shown={shown} />}
        {data && !drawable && (
          <div className="text-muted grid h-full place-content-center justify-items-center gap-2 text-sm">
            There is nothing to draw.
            {table.rows.length > 0 && (
              <Button onClick={() => chart.change(guessChart(settings.kind, table))}>Choose the columns for me</Button>
            )}
          </div>
        )}
      </div>
      {isPicture && (
        <div role="group" aria-label="Legend" className="flex flex-wrap justify-center gap-x-1 text-xs">
          {legend.map(({ index, name, colour }) => {
            const on = !muted.includes(name)
            return (
              <button
                key={index}
                aria-pressed={on}
                onClick={() => setMuted(on ? [...muted, name] : muted.filter((other) => other !== name))}
                className={clsx(
                  'hover:bg-hover flex h-6 max-w-64 items-center gap-1.5 rounded px-1.5',
                  !on && 'text-muted line-through',
                )}
              >
                <span
                  className="size-2.5 flex-none rounded-xs"
                  style={{ background: on ? colour : 'var(--line-strong)' }}
                />
                <span className="truncate">{name || '(empty)'}</span>
              </button>
            )
          })}
        </div>
      )}
      {data && data.notices.length > 0 && (
        <Notice tone={chart.partial ? 'warning' : 'info'} action={runAgain}>
          {data.notices.join(' ')}
        </Notice>
      )}
    </ResultLayout>
  )
}

function Drawing({ data, shown }: { data: ChartData; shown: LegendEntry[] }): ReactNode {
  if (data.settings.kind === 'pie') return <Pie data={data} shown={shown} />
  if (data.settings.kind !== 'number') return <AxisChart data={data} shown={shown} />
  return (
    <dl className="flex flex-wrap justify-center gap-x-14 gap-y-4 py-6 text-center">
      {data.series.map((name, index) => {
        const value = data.points[0].y[index]
        return (
          <div key={index} className="flex min-w-0 flex-col-reverse">
            <dt className="text-muted text-sm">{name}</dt>
            <dd className="text-4xl font-semibold tracking-tight wrap-anywhere tabular-nums @max-sm:text-2xl">
              {value === null ? 'NULL' : formatNumber(value)}
            </dd>
          </div>
        )
      })}
    </dl>
  )
}
