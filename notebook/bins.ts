import type { Bins } from './row-source'
import { familyOf } from './cells'

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000]
const TIME_UNITS = { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND }
const TIME_WIDTHS = [
  ...[1, 5, 15, 30].map((n) => n * SECOND),
  ...[1, 5, 15, 30].map((n) => n * MINUTE),
  ...[1, 3, 6, 12].map((n) => n * HOUR),
  ...[1, 2, 7, 14].map((n) => n * DAY),
]

/** A value this close under a bin's edge, in widths, is on the edge: 0.3 / 0.1 is 2.9999999999999996. */
export const EDGE_TOLERANCE = 1e-9

/** About `most` bins with round edges that cover the range of a column of this type. */
export function binsFor([low, high]: [number, number], most: number, type: string): Bins {
  const width = widthFor(high / most - low / most || 1, type)
  const start = tidy(Math.floor(low / width + EDGE_TOLERANCE) * width)
  return { start, width, count: Math.floor(high / width - start / width + EDGE_TOLERANCE) + 1 }
}

export function binOf(value: number, { start, width, count }: Bins): number {
  return Math.max(0, Math.min(count - 1, Math.floor((value - start) / width + EDGE_TOLERANCE)))
}

export function binStart(bin: number, { start, width }: Bins): number {
  const digits = Math.min(100, Math.max(0, -Math.floor(Math.log10(width))))
  return Number((start + bin * width).toFixed(digits))
}

export function binLabel(bin: number, bins: Bins, type: string): string {
  const [from, to] = [binStart(bin, bins), binStart(bin + 1, bins)]
  if (familyOf(type) === 'time') {
    const text = new Date(from).toISOString().replace('T', ' ')
    return text.slice(0, bins.width % DAY === 0 ? -14 : -5)
  }
  if (!isWhole(type)) return `${from} to ${to}`
  return bins.width === 1 ? String(from) : `${from} to ${to - 1}`
}

export function widthText({ width }: Bins, type: string): string {
  if (familyOf(type) !== 'time') return String(width)
  const [unit, size] = Object.entries(TIME_UNITS).find(([, size]) => width % size === 0) ?? ['second', SECOND]
  return `${width / size} ${unit}${width === size ? '' : 's'}`
}

function widthFor(least: number, type: string): number {
  if (familyOf(type) !== 'time') return roundUp(isWhole(type) ? Math.max(1, least) : least)
  const fits = (width: number): boolean => width >= least && (type !== 'date' || width >= DAY)
  return TIME_WIDTHS.find(fits) ?? roundUp(least / DAY) * DAY
}

/** The next 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  return tidy(([1, 2, 5].find((step) => step * power >= value) ?? 10) * power)
}

function tidy(value: number): number {
  return Number(value.toPrecision(15))
}

function isWhole(type: string): boolean {
  return /^(tinyint|smallint|int|bigint)$/.test(type)
}
