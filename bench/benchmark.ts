import type { Peers } from './peers/peers'
import type { Timing } from './race'

/** What a benchmark is run with. */
export interface Bench {
  /** Little data and one round, which checks the answers and measures nothing. */
  readonly tiny: boolean
  readonly peers: Peers
  /** An empty working folder, which goes when the run ends. */
  readonly folder: string
  /** The names of the contenders to leave out, in lower case. */
  readonly without: ReadonlySet<string>
  /** In the place of each race's own number of rounds. */
  readonly rounds?: number
  readonly report: Reporter
}

/** A measured value, and where it has a goal, whether it meets it. */
export interface Figure {
  readonly work: string
  readonly reached: string
  readonly goal?: string
  readonly met?: boolean
}

export interface Reporter {
  timing(work: string, timing: Timing): void
  figure(figure: Figure): void
  /** A wrong or unchecked answer of Gondola's, which fails the run. */
  fault(message: string): void
}

export type Benchmark = (bench: Bench) => Promise<void>

export const progress = (message: string): void => void process.stderr.write(`${message}\n`)
