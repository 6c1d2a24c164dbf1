import { type Stage, type StageRunner, stagesOf, type StageWork, type TaskSpec } from '../../../local/jobs/stage'
import { decode } from '../../../local/serial/decoder'
import type { TaskResult } from '../../../local/tasks/task'
import { fail } from '../../../plan/errors'
import type { ClusterJobs } from '../jobs'
import type { StagePlans } from './stage-plans'

/** How many tasks an estimate's first round has, and by how much each next round grows. */
const [FIRST_ROUND, GROWTH] = [6, 4]
const MOST_IDLE_TASKS = 8

/**
 * An estimate gives its tasks in a random order, and trusts only a run of results from the start of that order. Spark runs
 * a relation's partitions in their own order, so the tasks go in rounds, each a random sample that runs to its end.
 */
function* roundsOf(count: number): Generator<[from: number, to: number]> {
  for (let from = 0, size = FIRST_ROUND; from < count; from += size, size *= GROWTH) yield [from, from + size]
}

/** Runs the stages whose results the driver needs. Each is one job. */
export class ClusterStages implements StageRunner {
  constructor(
    private readonly jobs: ClusterJobs,
    private readonly plans: StagePlans,
  ) {}

  async run(last: Stage, { background = false } = {}): Promise<void> {
    for (const [stage, needed] of stagesOf(last)) {
      const runTasks: StageWork['runTasks'] = (tasks, onResult) =>
        this.runTasks(tasks, stage.needs.closures, background && stage === last, onResult)
      // An RDD's stages only run tasks. The rest of the work is for DuckDB's queries.
      if (needed) await stage.run({ runTasks } as StageWork)
      stage.done = true
    }
  }

  private async runTasks(
    tasks: readonly TaskSpec[],
    closures: ReadonlySet<number>,
    isEstimate: boolean,
    onResult: (result: TaskResult, place: number) => void,
  ): Promise<void> {
    if (tasks.length === 0) return
    const direct = this.plans.directFeed(tasks)
    const rounds = isEstimate && direct ? [...roundsOf(tasks.length)] : [[0, tasks.length]]
    // All are planned now, so that each has the closures' variables as they are at the action.
    const plans = await Promise.all(
      rounds.map(([from, to]) => this.plans.plan(tasks.slice(from, to), closures, { kind: 'result' })),
    )
    // Spark starts a task for every partition of a relation, though `take` may want only the first.
    const stopsEarly = direct && direct.count - tasks.length > MOST_IDLE_TASKS
    let missing = tasks.length
    await this.jobs.during(async (job) => {
      for (const [round, { relation }] of plans.entries()) {
        await job.rows(relation, ({ length, columns: [places, , results] }) => {
          for (let row = 0; row < length; row++)
            onResult(decode(results[row] as Uint8Array)[0] as TaskResult, rounds[round][0] + (places[row] as number))
          if ((missing -= length) === 0 && stopsEarly) return 'enough'
        })
      }
      if (missing !== 0)
        fail('PARTITIONS_CHANGED', 'The data under this RDD has changed since it was first used. Make the RDD again.')
      // What tasks have printed and accumulated comes only with the end of a run, which may be any run.
      if (stopsEarly) await job.collect({ localRelation: { schema: 'none int' } })
    })
  }
}
