import { randomUUID } from 'node:crypto'
import type { ChartData, ChartSettings } from '../../notebook/chart'
import { chartOfRows, chartSettingsOf } from '../../notebook/chart-rows'
import type { Form, FormScope, FormValues } from '../../notebook/form'
import { valueOfForm } from '../../notebook/form-values'
import type { Limits } from '../../notebook/limits'
import type { Paragraph } from '../../notebook/note'
import type { ParagraphEvent } from '../../notebook/paragraph-state'
import type { TableOutput } from '../../notebook/table'
import type { KernelSession } from '../kernel/kernel-session'
import { messageOf, Refusal } from '../refusal'
import type { FormState, NoteState } from './form-state'
import type { NoteKernel } from './note-kernel'
import { prepare } from './prepare'
import { RunOutput } from './run-output'

export type Outcome = 'FINISHED' | 'ERROR' | 'ABORT'

export interface RunOptions {
  /** The name of who asked. */
  by?: string
  /** Form values for this run only. */
  params?: FormValues
  /** Go on after a paragraph fails. */
  keepGoing?: boolean
  /** Who asked may not run code. The text can change while it waits, so this is checked when its turn comes. */
  markdownOnly?: boolean
}

export function noSandbox(): Refusal {
  const remedy = 'The admin can install bubblewrap, or trust every account with GONDOLA_TRUST_ALL=1.'
  return new Refusal('forbidden', `This server cannot isolate kernels, so only the admin may run code. ${remedy}`)
}

export interface RunContext {
  state: NoteState
  forms: FormState
  kernel: NoteKernel
  limits: Limits
}

/** A chart over all of a table's rows. When the kernel cannot give one, it is of the saved rows and says so. */
export async function chartOfTable(
  table: TableOutput,
  settings: ChartSettings,
  ask: (handle: string) => Promise<ChartData>,
): Promise<ChartData> {
  if (!table.truncated || table.handle === undefined) return chartOfRows(table, settings)
  try {
    return await ask(table.handle)
  } catch (error) {
    const chart = chartOfRows(table, settings)
    return { ...chart, notices: [...chart.notices, messageOf(error)] }
  }
}

/** One run of one paragraph, from the queue to its end. */
export class ParagraphRun {
  readonly id = randomUUID()
  readonly output: RunOutput
  readonly #context: RunContext
  readonly #declared = { paragraph: new Set<string>(), note: new Set<string>() }
  #values: Record<FormScope, FormValues> = { paragraph: {}, note: {} }
  #state: 'queued' | 'running' | 'ended' = 'queued'
  #cancelled = false

  constructor(
    readonly paragraphId: string,
    context: RunContext,
    by?: string,
  ) {
    this.#context = context
    this.output = new RunOutput(this.id, context.limits, (event) => this.#emit(event))
    this.#emit({ type: 'queued', runId: this.id, by })
  }

  get ended(): boolean {
    return this.#state === 'ended'
  }

  async execute(options: RunOptions): Promise<Outcome> {
    if (!this.#paragraph) this.cancel()
    if (this.ended || !this.#paragraph) return 'ABORT'
    this.#state = 'running'
    this.#emit({ type: 'started', runId: this.id, at: Date.now() })
    let status: Outcome
    try {
      status = await this.#interpret(this.#paragraph, options)
    } catch (error) {
      this.output.output({ kind: 'error', message: messageOf(error) })
      status = this.#cancelled ? 'ABORT' : 'ERROR'
    }
    this.output.end()
    if (status === 'FINISHED') this.#context.forms.settle(this.paragraphId, this.#declared)
    this.#state = 'ended'
    this.#emit({ type: 'finished', runId: this.id, status, at: Date.now() })
    return status
  }

  /** Takes the run from the queue, stops its code, or stops the background jobs that it left. */
  cancel(): void {
    if (this.#state !== 'queued') {
      this.#cancelled = true
      this.#context.kernel.cancel(this.id)
      return
    }
    this.#state = 'ended'
    this.#emit({ type: 'dequeued', runId: this.id })
  }

  declare(scope: FormScope, form: Form): void {
    this.#declared[scope].add(form.name)
    const password = form.kind === 'password' && String(valueOfForm(form, this.#values[scope]))
    if (password) this.#context.forms.usedPasswords.add(password)
    this.#context.forms.declare(scope === 'paragraph' ? this.paragraphId : undefined, form)
  }

  get #paragraph(): Paragraph | undefined {
    return this.#context.state.note.paragraphs.find(({ id }) => id === this.paragraphId)
  }

  async #interpret(paragraph: Paragraph, options: RunOptions): Promise<Outcome> {
    const values = (this.#values = this.#context.forms.valuesFor(paragraph, options.params))
    const { language, slots, ...prepared } = prepare(paragraph, values)
    for (const { scope, form } of slots) this.declare(scope, form)
    if (prepared.code.trim() === '') return 'FINISHED'
    if (language === 'md') {
      this.output.output({ kind: 'markdown', source: prepared.code.trim() })
      return 'FINISHED'
    }
    if (options.markdownOnly) throw noSandbox()
    const loss = this.#context.kernel.takeLoss()
    if (loss)
      this.output.output({
        kind: 'warning',
        message: `The kernel ${loss}. This is a new one, with none of its variables.`,
      })
    return this.#context.kernel.use(async (session) => {
      const ids = { runId: this.id, paragraphId: this.paragraphId }
      const forms = { params: values.paragraph, noteParams: values.note }
      const status = await session.run({ type: 'run', ...ids, language, ...prepared, ...forms })
      this.output.end()
      await this.#drawCharts(session)
      return status
    })
  }

  async #drawCharts(session: KernelSession): Promise<void> {
    const paragraph = this.#paragraph
    if (!paragraph) return
    for (const [index, table] of paragraph.outputs.entries()) {
      const settings = chartSettingsOf(paragraph, index)
      if (!settings || table.kind !== 'table') continue
      const ask = (handle: string): Promise<ChartData> => session.request({ kind: 'chart', handle, settings }, this.id)
      const chart = this.#cancelled ? chartOfRows(table, settings) : await chartOfTable(table, settings, ask)
      this.#emit({ type: 'charted', output: index, chart })
    }
  }

  #emit(event: ParagraphEvent): void {
    this.#context.state.apply({ type: 'paragraph', paragraphId: this.paragraphId, event })
  }
}
