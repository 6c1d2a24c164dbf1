import type { ApproximateRequest } from '../../plan/backend'
import { fail } from '../../plan/errors'
import type { Approximation, Bounds } from '../../plan/job'
import { KeyIndex } from '../../plan/keys'
import { JavaRandom, randomSeed } from '../../plan/random'
import type { Moments } from '../../plan/rdd'
import { type Dataset, indexes, type Piece } from '../datasets/dataset'
import { currentCaller, type Estimate, type Host } from '../jobs/caller'
import { isCancellation } from '../jobs/job-log'
import { Resources } from '../jobs/resources'
import type { Stage, StageRunner } from '../jobs/stage'
import { decode } from '../serial/decoder'
import { encode } from '../serial/encoder'
import type { Goal, Values } from '../tasks/task'
import { estimateMean, estimateTotal, type Observation, spreadOrder } from './estimator'

/** An `Approximation` whose values are serialized, as all of an RDD's elements are between threads. */
export type PackedApproximation = Omit<Approximation, 'byValue'> & { readonly byValue?: Uint8Array }

interface Seen {
  readonly weight: number
  readonly count: number
  readonly sum: number
  /** Counts by the number of the value. */
  readonly byValue?: Map<number, number>
}

const REPORT_MS = 150
/** The pieces that are queued at once: few at first, so that the work begins soon. */
const WAVE = { first: 64, most: 512 }
const LONGEST_TIMER = 2 ** 31 - 1
const GOALS = {
  countApprox: 'count',
  sumApprox: 'stats',
  meanApprox: 'stats',
  countByValueApprox: 'countByValue',
} as const

/** What the pieces of one approximate action have come to so far. */
class Tally {
  totalWeight = Infinity
  isFinal = false
  /** By their place in the random order. */
  private readonly seen: (Seen | undefined)[] = []
  private readonly values = new KeyIndex()

  constructor(private readonly request: ApproximateRequest) {}

  add(place: number, weight: number, results: unknown[]): void {
    if (this.request.kind === 'countByValueApprox') {
      const pairs = results as [unknown, number][]
      const byValue = new Map(pairs.map(([value, count]) => [this.values.indexOf(value), count]))
      this.seen[place] = { weight, count: pairs.reduce((sum, [, count]) => sum + count, 0), sum: 0, byValue }
    } else if (typeof results[0] === 'number') this.seen[place] = { weight, count: results[0], sum: 0 }
    else {
      const { count, sum } = results[0] as Moments
      this.seen[place] = { weight, count, sum }
    }
  }

  get fraction(): number {
    return this.isFinal ? 1 : this.done().reduce((sum, { weight }) => sum + weight, 0) / this.totalWeight || 0
  }

  bounds(): Bounds {
    const { kind, confidence } = this.request
    if (kind !== 'meanApprox')
      return this.total(({ count, sum }) => (kind === 'sumApprox' ? sum : count), kind !== 'sumApprox')
    const sample = this.sample()
    const share = sample.reduce((sum, { weight }) => sum + weight, 0) / this.totalWeight
    return estimateMean(
      sample.map(({ count, sum }) => ({ weight: count, value: sum })),
      this.isFinal ? 0 : Math.max(1e-9, 1 - share),
      confidence,
    )
  }

  packed(id: number): PackedApproximation {
    const boundsOf = (value: unknown, i: number): unknown => [
      value,
      this.total(({ byValue }) => byValue!.get(i) ?? 0, true),
    ]
    const byValue = this.request.kind === 'countByValueApprox' ? encode(this.values.keys.map(boundsOf)) : undefined
    return { id, isFinal: this.isFinal, bounds: this.bounds(), byValue }
  }

  private done(): Seen[] {
    return this.seen.filter((one) => one !== undefined)
  }

  /**
   * Quick pieces finish first, so only an unbroken run from the start of the random order is a fair sample. Until there
   * is one, a single later piece gives a value, and is too little to give an interval.
   */
  private sample(): Seen[] {
    const gap = this.seen.findIndex((one) => one === undefined)
    if (gap === 0) return this.done().slice(0, 1)
    return (gap < 0 ? this.seen : this.seen.slice(0, gap)) as Seen[]
  }

  private total(valueOf: (one: Seen) => number, nonNegative: boolean): Bounds {
    const sample = this.sample().map((one): Observation => ({ weight: one.weight, value: valueOf(one) }))
    const known = this.done().reduce((sum, one) => sum + valueOf(one), 0)
    const unseenWeight = this.isFinal
      ? 0
      : Number.isFinite(this.totalWeight)
        ? Math.max(1e-9, this.totalWeight * (1 - this.fraction))
        : 1
    return estimateTotal(sample, { known, unseenWeight, confidence: this.request.confidence, nonNegative })
  }
}

/** Ids go on from one Spark session to the next, so an old result never gets a new one's value. */
let nextId = 0

/** Approximate actions: each visits pieces of its input in random order, in a job that goes on in the background. */
export class Approximations {
  private readonly exact = new Map<number, Promise<PackedApproximation>>()

  constructor(
    private readonly stages: StageRunner,
    private readonly host: Host,
  ) {}

  async start(
    open: (resources: Resources) => Promise<Dataset>,
    request: ApproximateRequest,
    goal: Goal = { kind: GOALS[request.kind] },
  ): Promise<PackedApproximation> {
    const id = nextId++
    const { runId } = currentCaller()
    const tally = new Tally(request)
    const report = (status: Estimate['status']): void =>
      this.host.reportEstimate(runId, {
        id,
        kind: request.kind,
        status,
        fraction: tally.fraction,
        ...tally.bounds(),
      })
    let timer: NodeJS.Timeout | undefined
    const timedOut = new Promise<void>(
      (resolve) => (timer = setTimeout(resolve, Math.min(request.timeout, LONGEST_TIMER))),
    )
    const reporter = setInterval(() => report('running'), REPORT_MS)

    const finished = Resources.during(async (resources) => {
      try {
        await this.stages.run(stageOf(await open(resources), goal, tally), { background: true })
        tally.isFinal = true
        report('exact')
        return tally.packed(id)
      } catch (error) {
        report(isCancellation(error) ? 'stopped' : 'failed')
        throw error
      } finally {
        clearInterval(reporter)
        clearTimeout(timer)
      }
    })
    this.exact.set(id, finished)
    await Promise.race([finished, timedOut])
    if (!tally.isFinal) report('running')
    return tally.packed(id)
  }

  whenExact(id: number): Promise<PackedApproximation> {
    return this.exact.get(id) ?? fail('CLUSTER_SESSION_LOST', 'This estimate went with a Spark session that was lost.')
  }
}

function stageOf(dataset: Dataset, goal: Goal, tally: Tally): Stage {
  const fine = dataset.needs.stages.length === 0 ? dataset.pieces?.() : undefined
  const whole = (): Piece[] =>
    indexes(dataset.count).map((partition) => ({
      partition,
      weight: dataset.weight(partition),
      recipe: () => dataset.recipe(partition),
    }))
  return {
    taskCount: fine?.length ?? dataset.count,
    needs: dataset.needs,
    async run(work) {
      const pieces = spreadOrder(fine ?? whole(), new JavaRandom(randomSeed()))
      // Even an empty partition may give rows, so none weighs nothing.
      const weightOf = ({ weight }: Piece): number => weight || 1
      tally.totalWeight = pieces.reduce((sum, piece) => sum + weightOf(piece), 0)
      for (let first = 0, size = WAVE.first; first < pieces.length; first += size, size = WAVE.most) {
        const tasks = pieces
          .slice(first, first + size)
          .map(({ partition, recipe }) => ({ partition, recipe: recipe(), goal }))
        await work.runTasks(tasks, ({ output }, place) =>
          tally.add(first + place, weightOf(pieces[first + place]), decode((output as Values).bytes)),
        )
      }
    },
  }
}
