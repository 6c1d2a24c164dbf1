import { binLabel, binsFor, binStart, widthText } from './bins'
import type { Aggregate, ChartData, ChartPoint, ChartSettings } from './chart'
import { keyOf, labelOfKey, NULL_KEY, OTHER_KEY } from './row-source'
import type { Bins, Dimension, Measure, RowSource, Top } from './row-source'
import { cellText, familyOf, numberOf } from './cells'
import type { Cell } from './table'

/** Past these, a chart cannot be read. */
const MOST = { series: 8, slices: 8, bars: 200, categories: 100, points: 1000, dots: 2000, bins: 40 }

type Drawn = Omit<ChartData, 'settings'>

/** A chart's settings with columns by position, and the result to draw. */
interface Chart extends Omit<ChartSettings, 'keys' | 'groups' | 'values'> {
  source: RowSource
  /** The result's first rows. Categories keep the order that they have there. */
  firstRows: Cell[][]
  keys: number[]
  groups: number[]
  values: { column: number; aggregate: Aggregate }[]
}

/** How rows fall along the x axis or into series. `places` lists the keys that were found, in the order to draw. */
interface Split {
  dimension: Dimension
  notices: string[]
  places(found: Set<string>): { key: string; x: ChartPoint['x']; label: string }[]
}

/** What a chart draws, over all the rows of the source. */
export function chartOf(source: RowSource, settings: ChartSettings, firstRows: Cell[][]): ChartData {
  const indexOf = (name: string): number => source.columns.findIndex((column) => column.name === name)
  const named = new Set([...settings.keys, ...settings.groups, ...settings.values.map(({ column }) => column)])
  const missing = [...named].filter((name) => indexOf(name) < 0).map((name) => `The result has no column ${name}.`)
  if (missing.length > 0) return { settings, ...nothing(...missing) }
  if (settings.values.length === 0) return { settings, ...nothing('Choose a value to draw.') }

  const chart: Chart = {
    kind: settings.kind,
    source,
    firstRows,
    keys: settings.keys.map(indexOf),
    groups: settings.groups.map(indexOf),
    values: settings.values.map(({ column, aggregate }) => ({ column: indexOf(column), aggregate })),
  }
  const draw = chart.kind === 'scatter' ? scatter : chart.kind === 'histogram' ? histogram : aggregated
  return { settings, ...draw(chart) }
}

function nothing(...notices: string[]): Drawn {
  return { axis: 'category', series: [], points: [], notices }
}

function aggregated(chart: Chart): Drawn {
  const { source, kind } = chart
  const values = kind === 'pie' ? chart.values.slice(0, 1) : chart.values
  const keys = kind === 'number' ? [] : kind === 'pie' ? [...chart.keys, ...chart.groups] : chart.keys
  const groups = kind === 'number' || kind === 'pie' ? [] : chart.groups
  const axis = keys.length === 1 && kind !== 'pie' ? axisOf(source.columns[keys[0]].type) : 'category'
  const across =
    axis === 'category'
      ? categories(chart, keys, kind === 'pie' ? MOST.slices : MOST.categories)
      : numberLine(chart, keys[0], kind === 'bar' ? MOST.bars : MOST.points)
  const within = categories(chart, groups, Math.max(2, Math.floor(MOST.series / values.length)))

  const measured = values.map(({ column }) => column)
  const found = source.group([across.dimension, within.dimension], measured)
  const cells = new Map(found.map(({ keys, measures }) => [JSON.stringify(keys), measures]))
  const series = within.places(new Set(found.map(({ keys }) => keys[1]))).flatMap(({ key, label }) =>
    values.map(({ column, aggregate }, at) => {
      const value = `${aggregate}(${source.columns[column].name})`
      const name = groups.length === 0 ? value : values.length === 1 ? label : `${label}: ${value}`
      return { key, name, at, aggregate }
    }),
  )
  const points = across.places(new Set(found.map(({ keys }) => keys[0]))).map(({ key, x, label }) => ({
    x,
    label,
    y: series.map((one) => valueOf(cells.get(JSON.stringify([key, one.key]))?.[one.at], one.aggregate)),
  }))

  const notices = [...across.notices, ...within.notices]
  const unplaced = found.reduce((sum, { keys, rows }) => sum + (keys[0] === NULL_KEY ? rows : 0), 0)
  if (axis !== 'category' && kind !== 'bar' && unplaced > 0) {
    notices.push(`${count(unplaced)} rows have no ${namesOf(chart, keys)}, and so no place on the axis.`)
  }
  return { axis, series: series.map(({ name }) => name), points, notices }
}

function histogram(chart: Chart): Drawn {
  const { source, values } = chart
  const { name, type } = source.columns[values[0].column]
  const { range } = source.summary(values[0].column)
  if (!range) return nothing(`${name} has no numbers to count.`)
  const bins = binsFor(range, MOST.bins, type)
  const within = categories({ ...chart, values: [{ ...values[0], aggregate: 'count' }] }, chart.groups, MOST.series)
  const found = source.group([{ kind: 'bins', column: values[0].column, bins }, within.dimension], [])
  const rows = new Map(found.map(({ keys, rows }) => [JSON.stringify(keys), rows]))
  const series = within.places(new Set(found.map(({ keys }) => keys[1])))
  const points = Array.from({ length: bins.count }, (_, bin) => ({
    ...binPlace(bin, bins, type),
    y: series.map(({ key }) => rows.get(JSON.stringify([String(bin), key])) ?? 0),
  }))
  const unplaced = found.reduce((sum, { keys, rows }) => sum + (keys[0] === NULL_KEY ? rows : 0), 0)
  return {
    axis: familyOf(type) === 'time' ? 'time' : 'number',
    series: series.map(({ label }) => (chart.groups.length === 0 ? 'rows' : label)),
    points,
    notices: [...within.notices, ...(unplaced > 0 ? [`${count(unplaced)} rows have no number in ${name}.`] : [])],
  }
}

function scatter(chart: Chart): Drawn {
  const { source, keys, groups, values } = chart
  if (keys.length === 0) return nothing('Choose a key for the x axis.')
  const [xColumn, yColumn] = [source.columns[keys[0]], source.columns[values[0].column]]
  const axis = axisOf(xColumn.type)
  const within = categories({ ...chart, values: [{ ...values[0], aggregate: 'count' }] }, groups, MOST.series)
  const kept = within.dimension.kind === 'labels' ? within.dimension.keep : undefined
  const { rows, total } = source.sample([keys[0], values[0].column, ...groups], MOST.dots)

  const dots = rows.flatMap(([label, yText, ...group]) => {
    const x = axis === 'category' ? label : numberOf(label, axis)
    const y = numberOf(yText, familyOf(yColumn.type))
    const key = !kept || kept.includes(keyOf(group)) ? keyOf(group) : OTHER_KEY
    return label === null || x === undefined || y === undefined ? [] : [{ x, label, y, key }]
  })
  const series = within.places(new Set(dots.map(({ key }) => key)))
  const notices = [...within.notices]
  if (rows.length < total) notices.push(`A sample of ${count(rows.length)} of the ${count(total)} rows is drawn.`)
  if (dots.length < rows.length) notices.push(`${count(rows.length - dots.length)} rows lack a number to draw.`)
  return {
    axis,
    series: series.map(({ label }) => (groups.length === 0 ? yColumn.name : label)),
    points: dots.map(({ x, label, y, key }) => ({ x, label, y: series.map((one) => (one.key === key ? y : null)) })),
    notices,
  }
}

function categories(chart: Chart, columns: number[], most: number): Split {
  const [{ column, aggregate }] = chart.values
  const top: Top = { count: most + 1, by: aggregate === 'sum' ? 'sum' : 'rows' }
  const largest = columns.length === 0 ? [] : chart.source.group([{ kind: 'labels', columns }], [column], top)
  const keep = largest.length > most ? largest.slice(0, most - 1).map(({ keys }) => keys[0]) : undefined
  const inResult = chart.firstRows.map((row) => keyOf(columns.map((at) => cellText(row[at] ?? null))))
  const name = namesOf(chart, columns)
  return {
    dimension: { kind: 'labels', columns, keep },
    notices: keep ? [`The ${keep.length} largest values of ${name} are shown. The rest are folded into "Other".`] : [],
    places: (found) =>
      [...new Set([...inResult, ...[...found].filter((key) => key !== OTHER_KEY).sort(), OTHER_KEY])]
        .filter((key) => found.has(key))
        .map((key) => ({ key, x: key === NULL_KEY ? null : labelOfKey(key), label: labelOfKey(key) })),
  }
}

function numberLine({ source }: Chart, column: number, most: number): Split {
  const { name, type } = source.columns[column]
  const { distinct, range } = source.summary(column)
  const bins = range && distinct > most ? binsFor(range, most, type) : undefined
  const place = (key: string): Pick<ChartPoint, 'x' | 'label'> =>
    bins && key !== NULL_KEY
      ? binPlace(Number(key), bins, type)
      : { x: numberOf(key, familyOf(type)) ?? null, label: labelOfKey(key) }
  const position = ({ x }: Pick<ChartPoint, 'x'>): number => Number(x ?? Number.MAX_VALUE)
  return {
    dimension: bins ? { kind: 'bins', column, bins } : { kind: 'labels', columns: [column] },
    notices: bins ? [`The ${count(distinct)} values of ${name} are put in bins of ${widthText(bins, type)}.`] : [],
    places: (found) => [...found].map((key) => ({ key, ...place(key) })).sort((a, b) => position(a) - position(b)),
  }
}

function binPlace(bin: number, bins: Bins, type: string): Pick<ChartPoint, 'x' | 'label'> {
  return { x: binStart(bin, bins), label: binLabel(bin, bins, type) }
}

function valueOf(measure: Measure | undefined, aggregate: Aggregate): number | null {
  if (!measure) return null
  if (aggregate !== 'avg') return measure[aggregate]
  return measure.sum === null ? null : measure.sum / measure.numbers
}

function axisOf(type: string): ChartData['axis'] {
  const family = familyOf(type)
  return family === 'number' || family === 'time' ? family : 'category'
}

function namesOf({ source }: Chart, columns: number[]): string {
  return columns.map((column) => source.columns[column].name).join(' and ')
}

function count(value: number): string {
  return value.toLocaleString('en-US')
}
