import os from 'node:os'
import type { Figure, Reporter } from './benchmark'
import { median } from './goals'
import type { Timing } from './race'

function table(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return []
  // A row names its work only where that changes.
  const body = rows.map(([work, ...rest], i) => [work === rows[i - 1]?.[0] ? '' : work, ...rest])
  const cells = [header, ...body].map((row) => row.map((cell) => cell.replaceAll('|', '\\|')))
  const widths = header.map((_, i) => Math.max(3, ...cells.map((row) => row[i].length)))
  const line = (row: readonly string[]): string => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`
  return [[cells[0], widths.map((width) => '-'.repeat(width)), ...cells.slice(1)].map(line).join('\n')]
}

function duration(millis: number): string {
  return millis >= 1000 ? `${(millis / 1000).toPrecision(3)} s` : `${millis.toFixed(millis < 100 ? 1 : 0)} ms`
}

export const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20).toLocaleString('en')} MiB`

function timingCells({ name, samples, peakBytes, remark = '' }: Timing): string[] {
  const spread = samples.length > 1 ? `${duration(Math.min(...samples))} to ${duration(Math.max(...samples))}` : ''
  const measured = samples.length > 0 ? [duration(median(samples)), spread, String(samples.length)] : ['', '', '']
  return [name, ...measured, peakBytes ? mebibytes(peakBytes) : '', remark]
}

/** The results so far, as Markdown. */
export class Report implements Reporter {
  readonly faults: string[] = []
  readonly #timings: [string, Timing][] = []
  readonly #figures: Figure[] = []

  /** With `answersOnly`, times and goals are left out, since they would mean nothing. */
  constructor(private readonly answersOnly: boolean) {}

  timing(work: string, timing: Timing): void {
    this.#timings.push([work, timing])
  }

  figure(figure: Figure): void {
    this.#figures.push(figure)
  }

  fault(message: string): void {
    this.faults.push(message)
  }

  toString(): string {
    const faults = this.faults.map((fault) => `FAULT: ${fault}`)
    if (this.answersOnly) {
      const rows = this.#timings.map(([work, { name, remark }]) => [work, name, remark ?? 'Answered'])
      return `${[...table(['Work', 'Contender', 'Outcome'], rows), ...faults].join('\n\n')}\n`
    }
    const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`
    const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${memory}, ${os.type()}, Node ${process.version}`
    const goals = this.#figures.flatMap(({ work, goal, reached, met }) =>
      goal ? [[work, goal, reached, met === undefined ? '' : met ? 'Yes' : 'No']] : [],
    )
    const others = this.#figures.flatMap(({ work, goal, reached }) => (goal ? [] : [[work, reached]]))
    const timings = this.#timings.map(([work, timing]) => [work, ...timingCells(timing)])
    const parts = [
      machine,
      ...table(['Work', 'Goal', 'Reached', 'Met'], goals),
      ...table(['Work', 'Contender', 'Median', 'Spread', 'Runs', 'Peak memory', 'Remark'], timings),
      ...table(['Work', 'Figure'], others),
      ...faults,
    ]
    return `${parts.join('\n\n')}\n`
  }
}
