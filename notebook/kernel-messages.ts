import { z } from 'zod'
import { chartData, type ChartSettings } from './chart'
import { form, formScope, type FormValues } from './form'
import { job } from './job'
import { output, planOutput } from './output'
import type { Language } from './prefix'
import { columnProfile, tableColumn, tableOutput, tablePage, type TableView } from './table'

/** What a kernel holds: for the side panel, and for completion in SQL. */
export const inventory = z.object({
  variables: z.array(
    z.object({ name: z.string(), type: z.string(), preview: z.string(), language: z.literal('python').optional() }),
  ),
  tables: z.array(z.object({ name: z.string(), temporary: z.boolean(), columns: z.array(tableColumn) })),
  cached: z.array(
    z.object({
      name: z.string(),
      level: z.string(),
      partitions: z.number(),
      cachedPartitions: z.number(),
      memoryBytes: z.number(),
      diskBytes: z.number(),
    }),
  ),
})
export type Inventory = z.infer<typeof inventory>

/** `text` takes the place of `replaces`, which is what stands before the cursor. */
export const completion = z.object({
  text: z.string(),
  replaces: z.string(),
  kind: z.string(),
  detail: z.string(),
  doc: z.string().optional(),
})
export type Completion = z.infer<typeof completion>

/** A question for the kernel's main thread. The server asks one at a time, and only between runs. */
export type KernelRequest =
  | { kind: 'inventory' }
  /** `code` is Python up to the cursor. There is no answer while no Python runs. */
  | { kind: 'complete'; code: string }
  | { kind: 'preview'; handle: string }
  /** The first rows that `spark.read.auto` makes of a file. */
  | { kind: 'file'; path: string }
  | { kind: 'plan'; handle: string }
  | { kind: 'page'; handle: string; view: TableView; offset: number; limit: number }
  /** The same rows for a download, packed. It gives fewer when they are large, and at least one. */
  | { kind: 'texts'; handle: string; view: TableView; offset: number; limit: number }
  | { kind: 'profile'; handle: string; column: number }
  | { kind: 'chart'; handle: string; settings: ChartSettings }
  /** Writes the view's rows to a Parquet file, which `read` then hands over piece by piece. */
  | { kind: 'parquet'; handle: string; view: TableView }
  | { kind: 'read'; file: string; offset: number }

export const kernelReplies = {
  inventory,
  complete: z.array(completion).optional(),
  preview: tableOutput,
  file: tableOutput,
  plan: planOutput,
  page: tablePage,
  texts: z.object({ packed: z.string(), total: z.number() }),
  profile: columnProfile,
  chart: chartData,
  parquet: z.object({ file: z.string() }),
  read: z.object({ base64: z.string(), done: z.boolean() }),
} satisfies Record<KernelRequest['kind'], z.ZodType>
export type KernelReply<Kind extends KernelRequest['kind']> = z.infer<(typeof kernelReplies)[Kind]>

export interface RunMessage {
  type: 'run'
  runId: string
  /** A new run of a paragraph frees the handles and stops the background jobs of its last run. */
  paragraphId: string
  language: Exclude<Language, 'md'>
  /** With blanks in the place of the prefix and with templates filled in. Its lines are the paragraph's. */
  code: string
  properties: Record<string, string>
  params: FormValues
  noteParams: FormValues
  /** Variables to add to a shell's environment. */
  env?: Record<string, string>
}

export interface ClusterTarget {
  name: string
  /** An sc:// URL. It holds the token, so it is never in a kernel's environment or arguments. */
  url: string
}

/** Comes once, before any run or request. A kernel that gets none uses the embedded engine. */
export interface ClusterMessage extends ClusterTarget {
  type: 'cluster'
}

/** A kernel's connection to its cluster. */
export const clusterState = z.object({
  state: z.enum(['connecting', 'connected', 'lost', 'failed']),
  /** Spark's. */
  version: z.string().optional(),
  /** Why it failed or was lost. */
  message: z.string().optional(),
})
export type ClusterState = z.infer<typeof clusterState>

export type ToKernel =
  | ClusterMessage
  | RunMessage
  /** Stops the run or the request with this id. After a run has ended, it stops the run's background jobs. */
  | { type: 'cancel'; runId: string }
  | { type: 'request'; id: string; request: KernelRequest }

const runId = z.string()

/** The server checks all of these, because the user's code can write to the channel. */
export const fromKernel = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  /** Sent whenever the state changes. */
  clusterState.extend({ type: z.literal('cluster') }),
  /** Printed text as it is. The server finds display directives such as `%table` in it. */
  z.object({ type: z.literal('text'), runId, text: z.string() }),
  z.object({ type: z.literal('output'), runId, output }),
  /** What a run is waiting for that is no job, such as an install. It is no output, and empty text ends it. */
  z.object({ type: z.literal('progress'), runId, text: z.string() }),
  /** The job's whole state, which replaces the last one with its id. */
  z.object({ type: z.literal('job'), runId, job }),
  z.object({ type: z.literal('form'), runId, scope: formScope, form }),
  /** `z.run`: queues paragraphs of this note, by id or position. With none named, it queues them all. */
  z.object({ type: z.literal('enqueue'), runId, paragraph: z.union([z.string(), z.number()]).optional() }),
  /** A failed run sends its `error` output first. */
  z.object({ type: z.literal('done'), runId, status: z.enum(['FINISHED', 'ERROR', 'ABORT']) }),
  z.object({ type: z.literal('reply'), id: z.string(), value: z.unknown().optional(), error: z.string().optional() }),
])
export type FromKernel = z.infer<typeof fromKernel>
