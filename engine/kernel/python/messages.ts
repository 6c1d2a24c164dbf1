// What the kernel and gondola_driver say to each other.
import type { TableOutput } from '../../../notebook/table'

export type Task =
  | { type: 'run'; code: string; paragraphId: string; url: string }
  | { type: 'variables' }
  /** `code` ends at the cursor. */
  | { type: 'complete'; code: string }

export type ToPython =
  | (Task & { id: number })
  | { type: 'answer'; id: number; value?: unknown; error?: string }
  /** For Windows, which has no SIGINT to send. */
  | { type: 'interrupt' }

export interface Failure {
  message: string
  line?: number
  column?: number
  stack?: string
}

export interface Done {
  type: 'done'
  id: number
  value?: unknown
  failure?: Failure
}

export type News =
  | { type: 'text'; text: string }
  | { type: 'progress'; text: string }
  /** A value in each of the MIME types that it has, as in Jupyter. */
  | { type: 'display'; bundle: Record<string, string> }
  | { type: 'table'; table: Omit<TableOutput, 'kind'> }
  | { type: 'call'; id: number; method: string; args: unknown[] }

export type FromPython =
  | News
  | Done
  | { type: 'ready' }
  /** This Python cannot run paragraphs: it lacks these modules, or has another reason. */
  | { type: 'unfit'; missing?: string[]; reason?: string }
