import { setTimeout as sleep } from 'node:timers/promises'
import { rowSize } from '../../../notebook/cells'
import type { Completion, Inventory, RunMessage } from '../../../notebook/kernel-messages'
import { outputsOfBundle } from '../../../notebook/mime-bundle'
import { clientPython } from '../../python/environment'
import { errorOutput, PlacedError } from '../error-output'
import type { Kernel, Work } from '../kernel'
import { SAVED_SIZE } from '../tables/whole-result'
import { createCalls } from './calls'
import type { Done, News, Task } from './messages'
import { PythonProcess } from './python-process'

/** Milliseconds between the interrupts of a cancelled run, and how many it may ignore before Python is ended. */
const [INSIST, MOST_INTERRUPTS] = [1000, 10]

/** Milliseconds that the side panel and the editor wait for Python. A run may be waiting behind them. */
const PATIENCE = 4000

/** pip's lines that say how far it is. */
const PIP_STEP = /^(Collecting|Installing|Building wheel for) (collected packages|[\w.-]+)/

/** A note's Python: started by the first paragraph that needs it, and again after it has died. */
export class PythonInterpreter {
  readonly #calls: ReturnType<typeof createCalls>
  #process: PythonProcess | undefined
  /** The run that Python is busy with, or was last. What it prints belongs to that. */
  #work: Work
  /** Settles when Python has left the last run, which after a cancel is later than the run's own end. */
  #left: Promise<unknown> = Promise.resolve()
  #variables: Inventory['variables'] = []

  constructor(private readonly kernel: Kernel) {
    this.#work = kernel.work
    this.#calls = createCalls(kernel)
  }

  async run({ code, paragraphId }: RunMessage): Promise<void> {
    const { work } = this.kernel
    await this.#left
    work.signal.throwIfAborted()
    this.#work = work
    const done = this.#started(work.signal).then((python) =>
      this.#untilDone(python, { type: 'run', code, paragraphId, url: this.kernel.engine.connectUrl() }, work),
    )
    this.#left = done.catch(() => {})
    const { failure } = await done
    if (failure) throw new PlacedError(failure.message, failure.line, failure.column, failure.stack)
  }

  async variables(): Promise<Inventory['variables']> {
    if (this.#process?.ended) return []
    const found = await this.#ask<Inventory['variables']>({ type: 'variables' })
    return (this.#variables = found?.map((variable) => ({ ...variable, language: 'python' })) ?? this.#variables)
  }

  complete(code: string): Promise<Completion[] | undefined> {
    return this.#ask({ type: 'complete', code })
  }

  async #ask<Value>(task: Task): Promise<Value | undefined> {
    const python = this.#process
    if (!python || python.ended || python.busy) return undefined
    const done = await Promise.race([python.perform(task).catch(() => undefined), sleep(PATIENCE)])
    return done?.value as Value | undefined
  }

  async #started(signal: AbortSignal): Promise<PythonProcess> {
    if (this.#process && !this.#process.ended) return this.#process
    const how = this.#process?.ended?.how
    if (how)
      this.kernel.emit({ kind: 'warning', message: `Python ${how}. This is a new one, with none of its variables.` })
    this.#process = undefined
    const onProgress = (line: string): void => {
      const step = line.endsWith('…') ? line : PIP_STEP.exec(line)?.[0]
      if (step) this.#progress(`Setting up Python, once: ${step}`)
    }
    const python: PythonProcess = new PythonProcess(await clientPython({ onProgress, signal }), (news) =>
      this.#receive(python, news),
    )
    const stop = (): void => python.kill('was stopped while it started')
    signal.addEventListener('abort', stop)
    if (signal.aborted) stop()
    try {
      await python.ready
    } finally {
      signal.removeEventListener('abort', stop)
      this.#progress('')
    }
    return (this.#process = python)
  }

  async #untilDone(python: PythonProcess, task: Task, { signal }: Work): Promise<Done> {
    signal.throwIfAborted()
    let interrupts = 0
    const interrupt = (): void => {
      if (++interrupts > MOST_INTERRUPTS) python.kill('was ended because it did not stop when asked')
      else python.interrupt()
    }
    signal.addEventListener('abort', interrupt)
    const insist = setInterval(() => signal.aborted && interrupt(), INSIST)
    try {
      return await python.perform(task)
    } finally {
      clearInterval(insist)
      signal.removeEventListener('abort', interrupt)
      // The run's error tells of this death, so the next run need not.
      if (python.ended && !signal.aborted) [this.#process, this.#variables] = [undefined, []]
    }
  }

  #progress(text: string): void {
    this.kernel.send({ type: 'progress', runId: this.#work.id, text })
  }

  #receive(python: PythonProcess, news: News): void {
    const { id: runId, signal } = this.#work
    if (news.type === 'call') return python.send({ type: 'answer', id: news.id, ...this.#answer(news) })
    if (signal.aborted) return
    if (news.type === 'progress') this.#progress(news.text)
    else if (news.type === 'text') this.kernel.send({ type: 'text', runId, text: news.text })
    else if (news.type === 'table') {
      let size = 0
      const rows = news.table.rows.filter((row) => (size += rowSize(row)) <= SAVED_SIZE)
      const truncated = news.table.truncated || rows.length < news.table.rows.length
      this.kernel.send({ type: 'output', runId, output: { ...news.table, kind: 'table', rows, truncated } })
    } else {
      for (const output of outputsOfBundle(news.bundle)) {
        if (output.kind === 'text') this.kernel.send({ type: 'text', runId, text: `${output.text}\n` })
        else this.kernel.send({ type: 'output', runId, output })
      }
    }
  }

  #answer({ method, args }: Extract<News, { type: 'call' }>): { value?: unknown; error?: string } {
    // A thread that a paragraph left behind would otherwise draw in whatever runs now.
    const isOver = this.#work.signal.aborted || this.#work !== this.kernel.work
    try {
      return { value: this.#calls(method, args, isOver) }
    } catch (error) {
      return { error: errorOutput(error).message }
    }
  }
}
