// Charts for the HTML report, as plain SVG: the file has no script, so that it is safe to open and to mail.
import { binsFor, binStart } from '../bins'
import type { ChartData } from '../chart'
import { markup, type Html } from './html'

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#b8a900', '#888888']
const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [280, 56, 24, 12, 28]
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 })
const full = new Intl.NumberFormat('en-US', { maximumFractionDigits: 4 })

const colour = (at: number): string => COLOURS[at % COLOURS.length]
const round = (value: number): number => Math.round(value * 10) / 10

export function chartHtml(chart: ChartData, width: number): Html {
  const { settings, points, series, notices } = chart
  const pie = settings.kind === 'pie'
  const drawing = settings.kind === 'number' ? bigNumbers(chart) : pie ? pieChart(chart) : axisChart(chart, width)
  const names = pie ? points.map(({ label, y }) => `${label}: ${full.format(y[0] ?? 0)}`) : series
  const legend = names.map((name, at) => markup`<span><b style="background:${colour(at)}"></b>${name}</span>`)
  return markup`<figure>${points.length > 0 && drawing}<figcaption>${settings.kind !== 'number' && legend}</figcaption></figure>${notices.map((notice) => markup`<p class="notice">${notice}</p>`)}`
}

function bigNumbers({ series, points }: ChartData): Html {
  const text = (value: number | null | undefined): string => (typeof value === 'number' ? full.format(value) : 'NULL')
  return markup`${series.map((name, at) => markup`<p class="big"><b>${text(points[0]?.y[at])}</b>${name}</p>`)}`
}

function pieChart({ points }: ChartData): Html {
  const sizes = points.map(({ y }) => Math.max(0, y[0] ?? 0))
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1
  const slices = sizes.map((size, at) => {
    const before = sizes.slice(0, at).reduce((sum, other) => sum + other, 0)
    return markup`<circle r="90" fill="none" stroke="${colour(at)}" stroke-width="60" pathLength="1" stroke-dasharray="${size / total} 1" stroke-dashoffset="${-before / total}" transform="rotate(-90)"><title>${points[at].label}</title></circle>`
  })
  return markup`<svg role="img" aria-label="Pie chart" viewBox="-130 -130 260 260" style="max-height:260px">${slices}</svg>`
}

function axisChart({ settings, axis, series, points: all }: ChartData, width: number): Html {
  const bars = settings.kind === 'bar' || settings.kind === 'histogram'
  const stacked = settings.kind === 'histogram' || (settings.stacked && (bars || settings.kind === 'area'))
  const banded = bars || axis === 'category'
  const points = banded ? all : all.filter(({ x }) => x !== null)

  // Each value spans from its base to its top. A stack has one pile above zero and one below.
  const spans = points.map(({ y }) => {
    const piles = [0, 0]
    return y.map((given) => {
      // A gap in a stacked area is nothing, or its outline would jump across the others.
      const value = given ?? (stacked && !bars ? 0 : null)
      if (value === null) return undefined
      const base = stacked ? piles[Number(value < 0)] : 0
      piles[Number(value < 0)] += value
      return { value, base, top: base + value }
    })
  })
  const tops = spans.flat().flatMap((span) => (span ? [span.top] : []))
  const fromZero = settings.kind === 'scatter' && tops.length > 0 ? [] : [0]
  const yTicks = ticks([...tops, ...fromZero])
  const toY = scale(yTicks, HEIGHT - BOTTOM, TOP)

  const labels = [...new Set(points.map(({ label }) => label))]
  const band = (width - LEFT - RIGHT) / labels.length
  const xs = banded ? [] : points.map(({ x }) => Number(x))
  const toX = scale([Math.min(...xs), Math.max(...xs)], LEFT, width - RIGHT)
  const xOf = (at: number): number =>
    banded ? round(LEFT + band * (labels.indexOf(points[at].label) + 0.5)) : toX(xs[at])

  const marks = series.map((name, s) => {
    const own = spans.flatMap((row, at) => (row[s] ? [{ ...row[s], x: xOf(at), label: points[at].label }] : []))
    const tip = ({ label, value }: (typeof own)[number]): Html =>
      markup`<title>${label}, ${name}: ${full.format(value)}</title>`
    if (bars) {
      const size = (band * 0.85) / (stacked ? 1 : series.length)
      const offset = -band * 0.425 + (stacked ? 0 : s * size)
      return own.map(
        (one) =>
          markup`<rect fill="${colour(s)}" x="${round(one.x + offset)}" width="${round(size)}" y="${Math.min(toY(one.top), toY(one.base))}" height="${round(Math.abs(toY(one.top) - toY(one.base)))}">${tip(one)}</rect>`,
      )
    }
    const dots = own.map(
      (one) => markup`<circle fill="${colour(s)}" cx="${one.x}" cy="${toY(one.top)}" r="2.5">${tip(one)}</circle>`,
    )
    if (settings.kind === 'scatter') return dots
    const line = own.map(({ x, top }) => `${x},${toY(top)}`).join(' ')
    const floor = own
      .map(({ x, base }) => `${x},${toY(base)}`)
      .reverse()
      .join(' ')
    const area =
      settings.kind === 'area' && markup`<polygon fill="${colour(s)}" opacity="0.35" points="${line} ${floor}"/>`
    if (stacked) return markup`<polygon fill="${colour(s)}" points="${line} ${floor}"><title>${name}</title></polygon>`
    return markup`${area}<polyline fill="none" stroke="${colour(s)}" stroke-width="2" points="${line}"/>${own.length <= 60 && dots}`
  })

  const grid = yTicks.map(
    (tick) =>
      markup`<path class="grid" d="M${LEFT} ${toY(tick)}H${width - RIGHT}"/><text x="${LEFT - 6}" y="${toY(tick) + 4}" text-anchor="end">${compact.format(tick)}</text>`,
  )
  const xTicks =
    axis === 'number' && !banded
      ? ticks(xs)
          .map((tick) => ({ x: toX(tick), label: compact.format(tick) }))
          .filter(({ x }) => x >= LEFT && x <= width - RIGHT)
      : points.map(({ label }, at) => ({ x: xOf(at), label }))
  return markup`<svg role="img" aria-label="Chart of ${series.join(', ')}" viewBox="0 0 ${width} ${HEIGHT}">${grid}${marks}${xLabels(xTicks)}</svg>`
}

/** As many of the labels as fit side by side. */
function xLabels(places: { x: number; label: string }[]): Html[] {
  let taken = -Infinity
  return places
    .toSorted((a, b) => a.x - b.x)
    .flatMap(({ x, label }) => {
      const text = label.length > 20 ? `${label.slice(0, 19)}…` : label
      const half = text.length * 3.4 + 4
      if (x - half < taken) return []
      taken = x + half
      return [markup`<text x="${x}" y="${HEIGHT - 8}" text-anchor="middle">${text}</text>`]
    })
}

function ticks(values: number[]): number[] {
  if (values.length === 0) return [0, 1]
  const bins = binsFor([values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))], 6, 'double')
  return Array.from({ length: bins.count + 1 }, (_, at) => binStart(at, bins))
}

function scale(domain: number[], from: number, to: number): (value: number) => number {
  const [low, high] = [domain[0], domain[domain.length - 1]]
  return (value) => round(from + (high > low ? (value - low) / (high - low) : 0.5) * (to - from))
}
