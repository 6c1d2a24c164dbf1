/** Round numbers, about `most` of them, that reach from at or below `from` to at or above `to`. */
export function numberTicks(from: number, to: number, most: number, whole: boolean): number[] {
  const span = to - from || Math.abs(to) || 1
  const power = 10 ** Math.floor(Math.log10(span / most))
  const round = [1, 2, 5, 10].map((digit) => digit * power).find((step) => span / step <= most) ?? 10 * power
  const step = whole ? Math.max(1, round) : round
  const first = Math.floor(from / step) - (from === to && from !== 0 ? 1 : 0)
  const last = Math.ceil(to / step) + (from === to ? 1 : 0)
  // Multiples of 0.1 pick up a tail of noise.
  return Array.from({ length: last - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(15)))
}

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 }).format
const exact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 15 }).format

/** One style for all the ticks of an axis: short, as in 1.25M, as long as that tells them apart. */
export function tickLabels(ticks: number[]): (tick: number) => string {
  const largest = Math.max(...ticks.map(Math.abs))
  if (largest >= 1e15 || largest < 1e-5) return String
  return largest >= 10_000 && new Set(ticks.map((tick) => compact(tick))).size === ticks.length
    ? (tick) => compact(tick)
    : (tick) => exact(tick)
}
