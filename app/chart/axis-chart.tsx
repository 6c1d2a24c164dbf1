import { useMemo, useState, type ReactNode } from 'react'
import {
  Area,
  Bar,
  BarChart,
  CartesianGrid,
  ComposedChart,
  Line,
  ResponsiveContainer,
  Scatter,
  ScatterChart,
  Tooltip,
  XAxis,
  YAxis,
  ZAxis,
  type XAxisProps,
  type YAxisProps,
} from 'recharts'
import type { ChartData, ChartPoint } from '../../notebook/chart'
import { formatNumber } from '../ui/quantities'
import { ChartTooltip } from './chart-tooltip'
import { numberTicks, tickLabels } from './number-ticks'
import type { LegendEntry } from './series'
import { timeTicks } from './time-ticks'

const AXIS = { stroke: 'var(--line-strong)', tick: { fill: 'var(--muted)' }, tickLine: false }
const LONGEST_TICK = 18
const CHARACTER_WIDTH = 6.5
const MOST_DOTTED_POINTS = 40

/** A bar, line, area or scatter chart, or a histogram. */
export function AxisChart({ data, shown }: { data: ChartData; shown: LegendEntry[] }): ReactNode {
  const [width, setWidth] = useState(600)
  const { kind, stacked, keys, values } = data.settings
  // Bars stand side by side, one for each key, unless they are on a time line, where a gap must show.
  const barsInBands =
    kind === 'histogram' ||
    (kind === 'bar' && (data.axis === 'number' || data.points.length < 3 || data.points.some(({ x }) => x === null)))
  const hasBars = kind === 'bar' || kind === 'histogram'
  const inBands = data.axis === 'category' || barsInBands
  const points = useMemo(() => data.points.filter(({ x }) => inBands || x !== null), [data, inBands])
  const title = kind === 'histogram' ? values[0].column : keys.join(', ')
  const stackId = stacked || kind === 'histogram' ? 'all' : undefined

  const drawSeries = ({ index, name, colour }: LegendEntry): ReactNode => {
    const dataKey = (point: ChartPoint): number | null => point.y[index] ?? (kind === 'area' && stacked ? 0 : null)
    const shared = { name, isAnimationActive: false }
    const dot = points.length <= MOST_DOTTED_POINTS && { r: 2.5, fill: colour, strokeWidth: 0 }
    if (kind === 'line')
      return (
        <Line key={index} {...shared} dataKey={dataKey} stroke={colour} strokeWidth={1.75} dot={dot} connectNulls />
      )
    if (kind === 'area')
      return (
        <Area
          key={index}
          {...shared}
          dataKey={dataKey}
          stackId={stackId}
          stroke={colour}
          strokeWidth={stacked && shown.length > 1 ? 0 : 1.5}
          fill={colour}
          fillOpacity={stacked ? 0.8 : 0.2}
          dot={points.length === 1}
          connectNulls
        />
      )
    if (kind !== 'scatter')
      return (
        <Bar
          key={index}
          {...shared}
          dataKey={dataKey}
          stackId={stackId}
          fill={colour}
          maxBarSize={kind === 'bar' ? 72 : undefined}
          radius={stackId ? 0 : [2, 2, 0, 0]}
        />
      )
    const dots = points.flatMap((point) => (point.y[index] === null ? [] : [{ ...point, value: point.y[index] }]))
    return <Scatter key={index} {...shared} data={dots} fill={colour} fillOpacity={points.length > 200 ? 0.5 : 0.85} />
  }

  const describe = (point?: ChartPoint): ReactNode => {
    const lines = shown.flatMap(({ index, name, colour }) => {
      const value = point?.y[index] ?? null
      return value === null ? [] : [{ name, colour, value: formatNumber(value) }]
    })
    return point && <ChartTooltip title={point.label} lines={lines} />
  }

  const Frame = kind === 'scatter' ? ScatterChart : hasBars ? BarChart : ComposedChart
  return (
    <ResponsiveContainer onResize={setWidth}>
      <Frame
        title={`${kind} chart`}
        data={kind === 'scatter' ? undefined : points}
        margin={{ top: 8, right: 20, bottom: 4, left: 4 }}
        stackOffset="sign"
        barCategoryGap={kind === 'histogram' ? 0.5 : '16%'}
        barGap={1}
      >
        <CartesianGrid stroke="var(--line)" vertical={kind === 'scatter'} />
        <XAxis
          {...AXIS}
          height={36}
          {...(inBands ? bandAxis(points, width, kind === 'histogram') : lineAxis(data, points, width))}
          allowDuplicatedCategory={kind !== 'scatter'}
          label={{ value: title, position: 'insideBottom', offset: 0, fill: 'var(--muted)' }}
        />
        <YAxis
          {...AXIS}
          axisLine={false}
          width="auto"
          type="number"
          dataKey={kind === 'scatter' ? 'value' : undefined}
          {...valueAxis(data, points, shown)}
        />
        {kind === 'scatter' && <ZAxis range={[28, 28]} />}
        <Tooltip
          isAnimationActive={false}
          cursor={hasBars ? { fill: 'var(--hover)', stroke: 'none' } : { stroke: 'var(--line-strong)' }}
          content={({ payload }) => describe(payload?.[0]?.payload)}
        />
        {shown.map(drawSeries)}
      </Frame>
    </ResponsiveContainer>
  )
}

/** Names are slanted when they would not fit side by side, and only then thinned out. */
function bandAxis(points: ChartPoint[], width: number, ordered: boolean): XAxisProps {
  const shorten = (label: string): string =>
    label.length > LONGEST_TICK && !ordered ? `${label.slice(0, LONGEST_TICK - 6)}…${label.slice(-5)}` : label
  const names = new Set(points.map(({ label }) => label))
  const longest = Math.max(...[...names].map((name) => shorten(name).length)) * CHARACTER_WIDTH
  const room = (width - 80) / names.size
  const axis: XAxisProps = { type: 'category', dataKey: 'label', tickFormatter: shorten }
  if (ordered || longest < room || points.every(({ x }) => typeof x !== 'string'))
    return { ...axis, minTickGap: 12, interval: 'equidistantPreserveStart' }
  return { ...axis, angle: -35, textAnchor: 'end', height: 36 + longest * 0.55, interval: Math.floor(20 / room) }
}

function lineAxis({ axis, settings }: ChartData, points: ChartPoint[], width: number): XAxisProps {
  const xs = points.map(({ x }) => Number(x))
  const [from, to] = [Math.min(...xs), Math.max(...xs)]
  const shared: XAxisProps = {
    type: 'number',
    dataKey: 'x',
    padding: settings.kind === 'bar' ? 'gap' : { left: 8, right: 8 },
  }
  const most = Math.max(3, Math.floor(width / 100))
  if (axis === 'time') {
    const { ticks, label } = timeTicks(from, to, most)
    return { ...shared, domain: [from, to], ticks, tickFormatter: label }
  }
  const whole = xs.every(Number.isInteger)
  const ticks = numberTicks(from, to, Math.ceil(most * 1.5), whole)
  const inside = ticks.filter((tick) => from <= tick && tick <= to)
  const years = whole && from >= 1000 && to <= 3000
  return {
    ...shared,
    ...(inside.length < 2 ? spanning(ticks) : { domain: [from, to], ticks: inside }),
    tickFormatter: years ? String : tickLabels(ticks),
  }
}

/** Bars and areas start at zero, or their sizes would mislead. */
function valueAxis({ settings }: ChartData, points: ChartPoint[], shown: LegendEntry[]): YAxisProps {
  const { kind, stacked } = settings
  const fromZero = kind !== 'line' && kind !== 'scatter'
  const ends = points.flatMap(({ y }) => {
    const values = shown.map(({ index }) => y[index]).filter((value) => value !== null)
    if (kind !== 'histogram' && !(stacked && fromZero)) return values
    return [Math.min, Math.max].map((side) => values.reduce((sum, value) => sum + side(0, value), 0))
  })
  if (fromZero || ends.length === 0) ends.push(0)
  const ticks = numberTicks(Math.min(...ends), Math.max(...ends), 6, ends.every(Number.isInteger))

  return { ...spanning(ticks), interval: 0, tickFormatter: tickLabels(ticks) }
}

function spanning(ticks: number[]): Pick<YAxisProps, 'domain' | 'ticks'> {
  return { domain: [ticks[0], ticks[ticks.length - 1]], ticks }
}
