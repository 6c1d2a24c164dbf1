import type { Query, Statement } from '../duckdb/database'
import type { Batch } from '../../plan/batch'
import type { Goal, Recipe, TaskResult } from '../tasks/task'

export interface TaskSpec {
  readonly partition: number
  readonly recipe: Recipe
  readonly goal: Goal
}

/** How a stage does its work, so that the work is counted, measured and can be cancelled. */
export interface StageWork {
  readonly signal: AbortSignal
  /** `onResult` gets each task's place in the list. */
  runTasks(tasks: readonly TaskSpec[], onResult: (result: TaskResult, place: number) => void): Promise<void>
  /** Counts work on the engine thread as one of the stage's tasks. It gives the number of rows. */
  runHere(work: () => Promise<number | undefined>): Promise<void>
  stream(query: Query): AsyncIterable<Batch>
  execute(statement: Statement): Promise<void>
}

/** What must be there before some tasks can run. */
export interface Needs {
  readonly stages: readonly Stage[]
  /** The ids of the closures that they, and all before them, use. */
  readonly closures: ReadonlySet<number>
}

export interface Stage {
  /** The job's name, when absent. */
  readonly name?: string
  readonly taskCount: number
  readonly needs: Needs
  /** Its output is there, so a later job skips it. */
  done?: boolean
  run(work: StageWork): Promise<void>
}

export interface StageRunner {
  /** Runs a stage, after those before it whose output is missing. A background job gives way to others where it can. */
  run(last: Stage, options?: { readonly background?: boolean }): Promise<void>
}

export const NO_NEEDS: Needs = { stages: [], closures: new Set() }

/** The ids of the closure references among the members of some steps, goals or merges. */
function closuresIn(holders: readonly object[]): number[] {
  const names = ['fn', 'key', 'zero', 'create', 'add', 'merge', 'closure']
  return holders.flatMap((holder) => names.flatMap((name) => Reflect.get(holder, name)?.id || []))
}

export function needsOf(inputs: readonly Needs[], ...holders: readonly object[]): Needs {
  const closures = closuresIn(holders)
  if (inputs.length === 1 && closures.length === 0) return inputs[0]
  return {
    stages: [...new Set(inputs.flatMap(({ stages }) => stages))],
    closures: new Set([...inputs.flatMap((input) => [...input.closures]), ...closures]),
  }
}

export const after = (stage: Stage): Needs => ({ stages: [stage], closures: stage.needs.closures })

/** A stage and all before it, in the order in which they run, and whether each still has to. */
export function stagesOf(last: Stage): Map<Stage, boolean> {
  const order = new Map<Stage, boolean>()
  const visit = (stage: Stage, needed: boolean): void => {
    needed &&= !stage.done
    if (order.has(stage) && (order.get(stage) || !needed)) return
    for (const parent of stage.needs.stages) visit(parent, needed)
    order.set(stage, needed)
  }
  visit(last, true)
  return order
}
