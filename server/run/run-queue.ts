import type { ClusterState } from '../../notebook/kernel-messages'
import type { Limits } from '../../notebook/limits'
import type { Paragraph } from '../../notebook/note'
import { parsePrefix } from '../../notebook/prefix'
import type { KernelStatus } from '../../notebook/socket-messages'
import type { RunNews } from '../kernel/kernel-session'
import type { Launch } from '../kernel/launch'
import { FormState, type NoteState } from './form-state'
import { withPasswordsHidden } from './hide-passwords'
import { NoteKernel } from './note-kernel'
import { ParagraphRun, type Outcome, type RunContext, type RunOptions } from './paragraph-run'

export interface QueueOptions {
  limits: Limits
  launch(): Launch
  kernelChanged?(status: KernelStatus, cluster?: ClusterState): void
}

/** Runs one note's paragraphs in its kernel, one at a time, in the order asked. */
export class RunQueue {
  readonly forms: FormState
  readonly kernel: NoteKernel
  readonly #context: RunContext
  /** Each paragraph's latest run. One that has ended may still get news, from a timer or an estimate. */
  readonly #runs = new Map<string, ParagraphRun>()
  readonly #outcomes = new WeakMap<ParagraphRun, Promise<Outcome>>()
  #inKernel: { run: ParagraphRun; options: RunOptions } | undefined

  constructor(state: NoteState, { limits, launch, kernelChanged }: QueueOptions) {
    this.forms = new FormState(state)
    this.kernel = new NoteKernel({
      launch,
      changed: (status, cluster) => kernelChanged?.(status, cluster),
      news: (news) => this.#route(news),
      noise: (text) => this.#inKernel?.run.output.text(text),
      ended: () => {
        for (const [paragraphId, run] of this.#runs) {
          run.output.end()
          state.apply({ type: 'paragraph', paragraphId, event: { type: 'detached' } })
        }
      },
    })
    this.#context = { state, forms: this.forms, kernel: this.kernel, limits }
  }

  get busy(): boolean {
    return [...this.#runs.values()].some((run) => !run.ended)
  }

  /** Queues the paragraphs, or all. Gives the first outcome that is not a success. One that is queued already stays so. */
  async run(paragraphIds?: readonly string[], options: RunOptions = {}): Promise<Outcome> {
    const { paragraphs } = this.#context.state.note
    const byId = new Map(paragraphs.map((paragraph) => [paragraph.id, paragraph]))
    const asked = paragraphIds?.flatMap((id) => byId.get(id) ?? []) ?? paragraphs
    const batch: ParagraphRun[] = []
    const outcomes = asked
      .filter(({ config }) => config.enabled)
      .map((paragraph) => {
        const earlier = this.#runs.get(paragraph.id)
        return earlier && !earlier.ended
          ? this.#outcomes.get(earlier)
          : this.#enqueue(paragraph, batch, options, asked.length)
      })
    return (await Promise.all(outcomes)).find((outcome) => outcome !== 'FINISHED') ?? 'FINISHED'
  }

  /** Waits until nothing is queued, which includes what the runs have queued with `z.run`. */
  async drained(): Promise<void> {
    while (this.busy) await Promise.all([...this.#runs.values()].map((run) => this.#outcomes.get(run)))
  }

  cancel(paragraphId: string): void {
    this.#runs.get(paragraphId)?.cancel()
  }

  cancelAll(): void {
    for (const run of this.#runs.values()) run.cancel()
    this.kernel.interrupt()
  }

  /** Empties the queue and ends the kernel. `how` completes "The kernel …". */
  async stop(how: string, expected = true): Promise<void> {
    this.cancelAll()
    await this.kernel.stop(how, expected)
    await this.drained()
  }

  #enqueue(paragraph: Paragraph, batch: ParagraphRun[], options: RunOptions, batchSize: number): Promise<Outcome> {
    this.cancel(paragraph.id)
    const run = new ParagraphRun(paragraph.id, this.#context, options.by)
    this.#runs.set(paragraph.id, run)
    batch.push(run)
    const inTurn = async (): Promise<Outcome> => {
      if (run.ended) return 'ABORT'
      this.#inKernel = { run, options }
      const outcome = await run.execute(options)
      if (outcome === 'ABORT' || (outcome === 'ERROR' && !options.keepGoing)) {
        batch.filter((later) => !later.ended).forEach((later) => later.cancel())
      }
      return outcome
    }
    // Markdown needs no kernel, so by itself it does not wait for one.
    const atOnce = batchSize === 1 && parsePrefix(paragraph.text).language === 'md'
    const outcome = atOnce ? run.execute(options) : this.kernel.inTurn(inTurn)
    this.#outcomes.set(run, outcome)
    return outcome
  }

  #route(news: RunNews): void {
    const current = this.#inKernel?.run
    const run = current?.id === news.runId ? current : [...this.#runs.values()].find(({ id }) => id === news.runId)
    if (!run) return
    if (news.type === 'text') run.output.text(news.text)
    else if (news.type === 'output') run.output.output(withPasswordsHidden(news.output, this.forms.usedPasswords))
    else if (news.type === 'job') run.output.job(withPasswordsHidden(news.job, this.forms.usedPasswords))
    else if (news.type === 'progress') run.output.progress(news.text)
    else if (news.type === 'form') run.declare(news.scope, news.form)
    else this.#runFromCode(run, news.paragraph)
    if (news.type === 'job') this.kernel.lastUsed = Date.now()
  }

  /** `z.run` and `z.runAll`. */
  #runFromCode(caller: ParagraphRun, target: string | number | undefined): void {
    const others = this.#context.state.note.paragraphs.filter(
      ({ id }, index) => id !== caller.paragraphId && (target === undefined || target === id || target === index),
    )
    if (others.length === 0 && target !== undefined) {
      caller.output.output({ kind: 'warning', message: `z.run: ${target} is not another paragraph of this note.` })
    }
    void this.run(
      others.map(({ id }) => id),
      this.#inKernel?.options,
    )
  }
}
