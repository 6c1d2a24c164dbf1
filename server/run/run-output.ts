import { DirectiveReader } from '../../notebook/directives'
import type { Job } from '../../notebook/job'
import type { Limits } from '../../notebook/limits'
import type { Output } from '../../notebook/output'
import { tailLength, type RunEvent } from '../../notebook/paragraph-state'

/** Milliseconds between reports, and between those of a run whose text is already over its limit. */
const [PACE, FLOOD_PACE] = [30, 300]

/** Characters of JSON that the tables, images and HTML of one run may add up to. */
const OUTPUT_BUDGET = 50_000_000

/** Turns what a kernel says about one run into few and bounded events, however fast it talks. */
export class RunOutput {
  readonly #runId: string
  readonly #limits: Limits
  readonly #emit: (event: RunEvent) => void
  readonly #directives = new DirectiveReader({
    text: (text) => this.#addText(text),
    output: (output) => this.#addOutput(output),
  })
  readonly #jobs = new Map<number, Job>()
  readonly #estimates = new Set<string>()
  #progress: string | undefined
  #text = ''
  #skipped = 0
  #printed = 0
  #outputs = 0
  #budget = OUTPUT_BUDGET
  #timer: NodeJS.Timeout | undefined

  constructor(runId: string, limits: Limits, emit: (event: RunEvent) => void) {
    this.#runId = runId
    this.#limits = limits
    this.#emit = emit
  }

  text(text: string): void {
    this.#directives.write(text)
  }

  output(output: Output): void {
    // An estimate moves on by itself, and must not cut short a table that is being printed.
    if (output.kind !== 'estimate') this.#directives.end()
    this.#addOutput(output)
  }

  job(job: Job): void {
    this.#jobs.set(job.id, job)
    this.#flushSoon()
  }

  progress(text: string): void {
    this.#progress = text.slice(0, 300)
    this.#flushSoon()
  }

  /** Reports all that is held back. Timers and background jobs may still add more. */
  end(): void {
    this.#directives.end()
    this.#flush()
  }

  #addText(text: string): void {
    const room = this.#limits.textOutput - this.#printed
    this.#printed += text.length
    this.#text += text.slice(0, Math.max(0, room))
    if (room > 0 && room <= text.length) this.#flush()
    this.#text += text.slice(Math.max(0, room))

    const kept = tailLength(this.#limits.textOutput)
    if (room < text.length && this.#text.length > 2 * kept) {
      this.#skipped += this.#text.length - kept
      this.#text = this.#text.slice(-kept)
    }
    this.#flushSoon()
  }

  #addOutput(output: Output): void {
    const update = output.kind === 'estimate' && this.#estimates.has(output.id)
    if (!update && output.kind !== 'error') {
      // One more than the limit gets through, so that the paragraph says that there were too many.
      if (this.#outputs++ > this.#limits.outputs || this.#budget < 0) return
      if (output.kind === 'estimate') this.#estimates.add(output.id)
      this.#budget -= JSON.stringify(output).length
      if (this.#budget < 0) output = { kind: 'warning', message: 'The output is over 50 MB. The rest is left out.' }
    }
    this.#flush()
    this.#emit({ type: 'output', runId: this.#runId, output })
  }

  #flushSoon(): void {
    this.#timer ??= setTimeout(() => this.#flush(), this.#printed > this.#limits.textOutput ? FLOOD_PACE : PACE)
  }

  #flush(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    const runId = this.#runId
    if (this.#progress !== undefined) this.#emit({ type: 'progress', runId, text: this.#progress })
    if (this.#text) this.#emit({ type: 'text', runId, text: this.#text, skipped: this.#skipped || undefined })
    for (const job of this.#jobs.values()) this.#emit({ type: 'job', runId, job })
    this.#progress = undefined
    this.#text = ''
    this.#skipped = 0
    this.#jobs.clear()
  }
}
