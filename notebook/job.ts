import { z } from 'zod'

/** An operator of a physical plan. `rows` and `millis` are there once it has run and was measured. */
export interface PlanNode {
  name: string
  detail: string
  rows?: number
  millis?: number
  children: PlanNode[]
}

export const planNode: z.ZodType<PlanNode> = z.object({
  name: z.string(),
  detail: z.string(),
  rows: z.number().optional(),
  millis: z.number().optional(),
  get children() {
    return z.array(planNode)
  },
})

const workStatus = z.enum(['pending', 'running', 'succeeded', 'failed', 'cancelled', 'skipped'])
export type WorkStatus = z.infer<typeof workStatus>

/** Times are in milliseconds since 1970. */
export const task = z.object({
  partition: z.number(),
  /** The task thread that ran it: its lane in a timeline. */
  thread: z.number(),
  status: workStatus,
  startedAt: z.number(),
  finishedAt: z.number().optional(),
  rows: z.number().optional(),
})
export type Task = z.infer<typeof task>

export const stage = z.object({
  id: z.number(),
  name: z.string(),
  status: workStatus,
  taskCount: z.number(),
  tasksDone: z.number(),
  /** From 0 to 1, for a stage that is a single query and so has no tasks to count. */
  fraction: z.number().optional(),
  /** The tasks that have started. A stage with very many may list only some. */
  tasks: z.array(task),
})
export type Stage = z.infer<typeof stage>

export const job = z.object({
  id: z.number(),
  name: z.string(),
  status: workStatus,
  startedAt: z.number(),
  finishedAt: z.number().optional(),
  stages: z.array(stage),
  /** The operators that the job ran. */
  plan: planNode.optional(),
})
export type Job = z.infer<typeof job>
