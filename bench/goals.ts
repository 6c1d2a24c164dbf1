// Figures that compare two timings of one run.
import type { Figure } from './benchmark'
import type { Timing } from './race'

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export const ratio = (a: number, b: number): string => `${(a / b).toFixed(a / b < 10 ? 2 : 0)}×`

function compared(
  work: string,
  goal: string,
  sides: Timing[],
  judge: (...medians: number[]) => [string, boolean],
): Figure {
  const absent = sides.find(({ samples }) => samples.length === 0)
  if (absent) return { work, goal, reached: `${absent.name} did not run` }
  const [reached, met] = judge(...sides.map(({ samples }) => median(samples)))
  return { work, goal, reached, met }
}

export function fasterThan(work: string, ours: Timing, theirs: Timing, factor: number): Figure {
  const goal = factor === 1 ? `Faster than ${theirs.name}` : `${factor}× as fast as ${theirs.name}`
  return compared(work, goal, [ours, theirs], (a, b) => [ratio(b, a), b / a >= factor])
}

export function within(work: string, ours: Timing, theirs: Timing, factor: number, name = theirs.name): Figure {
  return compared(work, `At most ${factor}× the time of ${name}`, [ours, theirs], (a, b) => [
    ratio(a, b),
    a / b <= factor,
  ])
}

export function under(work: string, ours: Timing, millis: number): Figure {
  return compared(work, `Median under ${millis} ms`, [ours], (a) => [`${a.toFixed(0)} ms`, a < millis])
}
