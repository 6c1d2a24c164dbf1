// Contenders do the same work in turn, and their answers are checked against Spark's.
import { setTimeout as sleep } from 'node:timers/promises'
import { type Answer, difference, KeptAnswers } from './answers'
import { type Bench, progress } from './benchmark'

export interface Lap {
  /** Milliseconds for each step of the work. */
  readonly millis: readonly number[]
  readonly answers: readonly Answer[]
  readonly peakBytes?: number
}

export interface Runner {
  lap(): Promise<Lap>
  close(): Promise<void>
}

export interface Contender {
  readonly name: string
  /** For one that is too slow for all of the race's rounds. */
  readonly mostRounds?: number
  open(): Promise<Runner>
}

/** Spark, with what identifies its answers. */
export interface Judge extends Contender {
  readonly program: unknown
}

export interface Race {
  readonly work: string
  readonly rounds: number
  /** Rounds at the start that are not counted. */
  readonly warmUps: number
  readonly contenders: readonly Contender[]
  /** Spark, which may also be a contender, or else the answers themselves. */
  readonly judge: Judge | readonly Answer[]
}

export interface Timing {
  readonly name: string
  /** Milliseconds for each round. */
  readonly samples: number[]
  readonly laps: Lap[]
  peakBytes?: number
  /** Why it did not run, or how its answer differs. */
  remark?: string
}

/** A compiler or a collector goes on for a moment after the work, and must not slow the next contender. */
const settle = (millis: number): Promise<void> => sleep(Math.min(300, millis / 4))

const isOurs = ({ name }: { name: string }): boolean => name.startsWith('Gondola')
const reasonOf = (error: unknown): string => (error as Error).message.trim().split('\n').at(-1)!.slice(0, 200)

/** Spark's answers: those that it has just given, or else those that were kept, or else those of a run for the purpose. */
export async function answersOf(judge: Judge, fresh?: readonly Answer[]): Promise<readonly Answer[]> {
  const kept = new KeptAnswers(judge.program)
  let answers = fresh ?? kept.read()
  if (!answers) {
    progress('  Asking Spark for the answers, which are then kept')
    const runner = await judge.open()
    answers = (await runner.lap().finally(() => runner.close())).answers
  }
  kept.write(answers)
  return answers
}

function firstDifference(timing: Timing, wanted: readonly Answer[]): string | undefined {
  for (const { answers } of timing.laps) {
    for (const [step, answer] of wanted.entries()) {
      const how = difference(answers[step], answer, isOurs(timing))
      if (how) return `Another answer${wanted.length > 1 ? ` in step ${step + 1}` : ''}: ${how}`.slice(0, 400)
    }
  }
  return undefined
}

async function runRounds(bench: Bench, { contenders, rounds, warmUps }: Race, timings: Timing[]): Promise<void> {
  const [first, end] = bench.tiny ? [0, 1] : [-warmUps, bench.rounds ?? rounds]
  const runners: Runner[] = []
  const runLap = async (place: number, round: number): Promise<void> => {
    const [contender, timing] = [contenders[place], timings[place]]
    if (timing.remark || round >= (contender.mostRounds ?? end)) return
    try {
      const lap = await (runners[place] ??= await contender.open()).lap()
      const total = lap.millis.reduce((sum, millis) => sum + millis)
      timing.laps.push(lap)
      if (round >= 0) timing.samples.push(total)
      if (lap.peakBytes) timing.peakBytes = Math.max(timing.peakBytes ?? 0, lap.peakBytes)
      await settle(total)
    } catch (error) {
      progress(`  ${contender.name} would not run: ${(error as Error).message.slice(-2000)}`)
      timing.samples.length = 0
      timing.remark = `Would not run: ${reasonOf(error)}`
    }
  }
  try {
    for (let round = first; round < end; round++) {
      const order = [...contenders.keys()]
      for (const place of round % 2 === 0 ? order : order.reverse()) await runLap(place, round)
    }
  } finally {
    for (const runner of runners) await runner?.close()
  }
}

/** Gives a timing for each contender, and reports them. The order is reversed in every other round. */
export async function race(bench: Bench, given: Race): Promise<Timing[]> {
  const { work, contenders, judge } = given
  progress(work)
  const isLeftOut = (name: string): boolean => bench.without.has(name.toLowerCase())
  const timings = contenders.map(({ name }): Timing => ({
    name,
    samples: [],
    laps: [],
    remark: isLeftOut(name) ? 'Left out' : undefined,
  }))
  await runRounds(bench, given, timings)
  try {
    const wanted =
      'program' in judge ? await answersOf(judge, timings[contenders.indexOf(judge)]?.laps[0]?.answers) : judge
    for (const timing of timings) timing.remark ??= firstDifference(timing, wanted)
  } catch (error) {
    bench.report.fault(`${work}: the answers were not checked, because Spark would not run: ${reasonOf(error)}`)
  }
  for (const timing of timings) {
    if (isLeftOut(timing.name)) continue
    if (isOurs(timing) && timing.remark) bench.report.fault(`${work}, ${timing.name}. ${timing.remark}`)
    bench.report.timing(work, timing)
  }
  return timings
}
