import type { ChartData } from '../../notebook/chart'

const COLOURS = 8

export function seriesColour(index: number): string {
  return `var(--series-${index % COLOURS})`
}

/** What the legend lists: a chart's series, or the slices of a pie. */
export interface LegendEntry {
  index: number
  name: string
  colour: string
}

export function legendOf({ settings, series, points }: ChartData): LegendEntry[] {
  const names = settings.kind === 'pie' ? points.map(({ label }) => label) : series
  return names.map((name, index) => {
    const folded = name === 'Other' && index === names.length - 1
    return { index, name, colour: folded ? 'var(--series-other)' : seriesColour(index) }
  })
}
