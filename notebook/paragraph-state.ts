import type { ChartData } from './chart'
import type { Form } from './form'
import type { Job } from './job'
import { DEFAULT_LIMITS, type Limits } from './limits'
import type { Paragraph, ParagraphConfig } from './note'
import type { Output, OutputOf } from './output'

/** A paragraph keeps its latest jobs only: a loop may start thousands. */
const KEPT_JOBS = 100

export type ParagraphPatch = Partial<Pick<Paragraph, 'title' | 'text' | 'params' | 'forms'>> & {
  config?: Partial<ParagraphConfig>
}

/** What a run reports. `skipped` counts characters that came before `text` and were dropped on the way. */
export type RunEvent =
  | { type: 'started'; runId: string; at: number }
  | { type: 'text'; runId: string; text: string; skipped?: number }
  | { type: 'output'; runId: string; output: Output }
  | { type: 'progress'; runId: string; text: string }
  | { type: 'job'; runId: string; job: Job }
  | { type: 'form'; runId: string; form: Form }
  | { type: 'finished'; runId: string; status: 'FINISHED' | 'ERROR' | 'ABORT'; at: number }

export type ParagraphEvent =
  | RunEvent
  | { type: 'queued'; runId: string; by?: string }
  /** The run left the queue before it started. */
  | { type: 'dequeued'; runId: string }
  | { type: 'charted'; output: number; chart: ChartData | undefined }
  | { type: 'edited'; patch: ParagraphPatch }
  | { type: 'cleared' }
  /** The kernel has ended, and with it every handle and background job. */
  | { type: 'detached' }

/** The paragraph after an event. The server and every page apply the same events, and so agree. */
export function reduceParagraph(
  paragraph: Paragraph,
  event: ParagraphEvent,
  limits: Limits = DEFAULT_LIMITS,
): Paragraph {
  if (event.type !== 'queued' && 'runId' in event && event.runId !== paragraph.runId) return paragraph
  const { outputs } = paragraph
  switch (event.type) {
    case 'queued':
      return { ...paragraph, status: 'PENDING', runId: event.runId, ranBy: event.by, outputs: outputs.map(stopped) }
    case 'dequeued':
      return { ...paragraph, status: statusAtRest(paragraph) }
    case 'started':
      return { ...paragraph, status: 'RUNNING', startedAt: event.at, finishedAt: undefined, outputs: [], jobs: [] }
    case 'text':
      return { ...paragraph, outputs: withText(outputs, event.text, event.skipped ?? 0, limits.textOutput) }
    case 'output':
      return { ...paragraph, outputs: withOutput(outputs, event.output, limits.outputs) }
    case 'progress':
      return paragraph.status === 'RUNNING' ? { ...paragraph, progress: event.text || undefined } : paragraph
    case 'job':
      return { ...paragraph, jobs: upsert(paragraph.jobs, event.job, ({ id }) => id).slice(-KEPT_JOBS) }
    case 'form':
      return { ...paragraph, forms: upsert(paragraph.forms, event.form, ({ name }) => name) }
    case 'finished':
      return { ...paragraph, status: event.status, finishedAt: event.at, progress: undefined }
    case 'charted': {
      const table = outputs[event.output]
      if (table?.kind !== 'table') return paragraph
      return { ...paragraph, outputs: outputs.with(event.output, { ...table, chart: event.chart }) }
    }
    case 'edited':
      return { ...paragraph, ...event.patch, config: { ...paragraph.config, ...event.patch.config } }
    case 'cleared': {
      const cleared = { ...paragraph, outputs: [], jobs: [] }
      if (paragraph.status === 'RUNNING' || paragraph.status === 'PENDING') return cleared
      return { ...cleared, status: 'READY', runId: undefined, startedAt: undefined, finishedAt: undefined }
    }
    case 'detached':
      return {
        ...paragraph,
        progress: undefined,
        outputs: outputs.map(stopped).map(withoutHandle),
        jobs: paragraph.jobs.map(ended),
      }
  }
}

export function upsert<T>(items: readonly T[], item: T, key: (item: T) => unknown): T[] {
  const index = items.findIndex((other) => key(other) === key(item))
  return index < 0 ? [...items, item] : items.with(index, item)
}

function statusAtRest({ outputs, finishedAt }: Paragraph): Paragraph['status'] {
  if (outputs.some(({ kind }) => kind === 'error')) return 'ERROR'
  return finishedAt === undefined ? 'READY' : 'FINISHED'
}

function stopped(output: Output): Output {
  return output.kind === 'estimate' && output.status === 'running' ? { ...output, status: 'stopped' } : output
}

function withoutHandle(output: Output): Output {
  return 'handle' in output ? { ...output, handle: undefined } : output
}

function ended(job: Job): Job {
  const end = <T extends Pick<Job, 'status'>>(work: T): T =>
    work.status === 'running' || work.status === 'pending' ? { ...work, status: 'cancelled' } : work
  return { ...end(job), stages: job.stages.map((stage) => ({ ...end(stage), tasks: stage.tasks.map(end) })) }
}

function withOutput(outputs: Output[], output: Output, limit: number): Output[] {
  const replaced =
    output.kind === 'estimate' ? outputs.findIndex((old) => old.kind === 'estimate' && old.id === output.id) : -1
  if (replaced >= 0) return outputs.with(replaced, output)
  if (outputs.length < limit || output.kind === 'error') return [...outputs, output]
  const message = `A paragraph shows at most ${limit} outputs. The rest are left out.`
  const warned = outputs.slice(limit).some((old) => old.kind === 'warning')
  return warned ? outputs : [...outputs, { kind: 'warning', message }]
}

/** How much of the text limit goes to the end of the output. */
export function tailLength(limit: number): number {
  return Math.ceil(limit / 10)
}

function withText(outputs: Output[], text: string, skipped: number, limit: number): Output[] {
  const cutAt = outputs.findIndex((output) => output.kind === 'text' && output.cut)
  const last = outputs.length - 1
  const index = cutAt >= 0 ? cutAt : outputs[last]?.kind === 'text' ? last : last + 1
  const old = (outputs[index] ?? { kind: 'text', text: '' }) as OutputOf<'text'>
  const used = outputs.reduce((sum, output) => sum + (output.kind === 'text' ? output.text.length : 0), 0)
  const room = old.cut || skipped > 0 ? 0 : Math.max(0, limit - tailLength(limit) - used)

  const next: OutputOf<'text'> = { kind: 'text', text: old.text + text.slice(0, room) }
  if (old.cut || skipped > 0 || text.length > room) {
    const [before, rest] = [old.cut?.tail ?? '', text.slice(room)]
    const tail = (skipped > 0 ? rest : before + rest).slice(-tailLength(limit))
    next.cut = { omitted: (old.cut?.omitted ?? 0) + before.length + skipped + rest.length - tail.length, tail }
  }
  return outputs.toSpliced(index, 1, next)
}
