import { z } from 'zod'
import { chartSettings } from './chart'
import type { Form, FormValues } from './form'
import type { Job } from './job'
import type { Output } from './output'

export type Status = 'READY' | 'PENDING' | 'RUNNING' | 'FINISHED' | 'ERROR' | 'ABORT'

export const paragraphConfig = z.object({
  /** Columns of the 12-column grid. */
  width: z.number().int().min(1).max(12),
  showTitle: z.boolean(),
  hideCode: z.boolean(),
  hideOutput: z.boolean(),
  lineNumbers: z.boolean(),
  /** A disabled paragraph is never run. */
  enabled: z.boolean(),
  /** Changing a select or a checkbox runs the paragraph again. */
  runOnChange: z.boolean(),
  /** Zeppelin wrote it, so with no prefix it is Scala. */
  scala: z.boolean(),
  /** By the table's place among the paragraph's tables, from 0: see `tableNumber`. */
  charts: z.record(z.string().regex(/^\d{1,4}$/), chartSettings),
})
export type ParagraphConfig = z.infer<typeof paragraphConfig>

/** Times are in milliseconds since 1970. */
export interface Paragraph {
  id: string
  title: string
  /** With its `%prefix`. While a note is open for editing, the Yjs text named by `id` is the newer one. */
  text: string
  config: ParagraphConfig
  forms: Form[]
  /** Never holds a password. */
  params: FormValues
  status: Status
  /** Names the latest run, so that news of an older one is dropped. */
  runId?: string
  ranBy?: string
  startedAt?: number
  finishedAt?: number
  /** What the run is waiting for. It is never saved. */
  progress?: string
  outputs: Output[]
  jobs: Job[]
}

export interface Schedule {
  /** Five fields, or Quartz's six or seven. */
  cron: string
  enabled: boolean
  /** End the kernel after each run. */
  releaseKernel: boolean
}

export interface Note {
  id: string
  /** Folders and name, joined by slashes, with none in front: `Sales/2024/Weekly`. */
  path: string
  paragraphs: Paragraph[]
  forms: Form[]
  params: FormValues
  schedule?: Schedule
  /** A cluster's name, or `LOCAL_ENGINE`. With none, it is the cluster of `--remote`, or else this machine. */
  engine?: string
}

/** The embedded engine, whatever `--remote` says. */
export const LOCAL_ENGINE = 'local'

/** The cluster that the note has chosen by name. */
export function clusterOf({ engine }: Pick<Note, 'engine'>): string | undefined {
  return engine === LOCAL_ENGINE ? undefined : engine
}

export const DEFAULT_CONFIG: ParagraphConfig = {
  width: 12,
  showTitle: false,
  hideCode: false,
  hideOutput: false,
  lineNumbers: false,
  enabled: true,
  runOnChange: true,
  scala: false,
  charts: {},
}

export type ParagraphDraft = Partial<Omit<Paragraph, 'config'>> & { config?: Partial<ParagraphConfig> }

/** An id in Zeppelin's style, such as `2K7TQ4MZB`. */
export function newNoteId(): string {
  const letters = '123456789ABCDEFGHJKMNPQRSTUVWXYZ'
  return Array.from(crypto.getRandomValues(new Uint8Array(9)), (byte) => letters[byte % letters.length]).join('')
}

export function newParagraphId(): string {
  return `paragraph_${Date.now()}_${crypto.getRandomValues(new Uint32Array(1))[0]}`
}

export function createParagraph({ id = newParagraphId(), config, ...draft }: ParagraphDraft = {}): Paragraph {
  const blank = { title: '', text: '', forms: [], params: {}, status: 'READY' as const, outputs: [], jobs: [] }
  return { id, ...blank, ...draft, config: { ...DEFAULT_CONFIG, ...config } }
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

export function isBusy({ status }: Pick<Paragraph, 'status'>): boolean {
  return status === 'PENDING' || status === 'RUNNING'
}

/** How many tables come before `outputs[index]`. A chart is tied to this, so that printing more does not lose it. */
export function tableNumber(outputs: readonly Output[], index: number): number {
  return outputs.slice(0, index).filter(({ kind }) => kind === 'table').length
}

/** The editor and the shared text must count a line break alike. */
export function withUnixLines(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}
