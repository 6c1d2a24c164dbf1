import process from 'node:process'
import type { MessagePort } from 'node:worker_threads'
import type { FromKernel, RunMessage, ToKernel } from '../../notebook/kernel-messages'
import { SparkSession } from '../api/session'
import type { Line } from '../local/threads/calls'
import { captureOutput } from '../local/threads/capture-output'
import { waitingMessages } from '../local/threads/waiting-messages'
import { connectToEngine } from './engine-client'
import { errorOutput } from './error-output'
import { installGlobals } from './globals'
import { interpret } from './interpreters'
import { Kernel } from './kernel'
import { answer } from './requests'
import { ParquetDownloads } from './tables/parquet-download'
import type { Outbox } from './threads/outbox'

/** Takes runs and requests from the link thread, one at a time, until the process ends. */
export function serve(link: MessagePort, outbox: Outbox, line: Line, scratchFolder: string): void {
  const engine = connectToEngine(line, () => kernel.work.id)
  const kernel: Kernel = new Kernel(
    outbox,
    engine,
    new SparkSession(engine),
    new ParquetDownloads(scratchFolder, engine),
  )
  const lastRuns = new Map<string, string>()
  let open: { id: string; controller: AbortController; whenCancelled: FromKernel } | undefined

  const finish = (id: string, message: FromKernel): void => {
    if (open?.id !== id) return
    kernel.send(message)
    open = undefined
  }

  /** A cancel can fail the work's job while its message still waits on the port, so the port is read before the end. */
  const heedingCancel = async <T>(work: () => T): Promise<Awaited<T>> => {
    try {
      return await work()
    } finally {
      for (const message of waitingMessages<ToKernel>(link)) void receive(message)
    }
  }

  const begin = (id: string, whenCancelled: FromKernel, run?: RunMessage): void => {
    open = { id, controller: new AbortController(), whenCancelled }
    kernel.work = { id, signal: open.controller.signal, run }
  }

  const runParagraph = async (run: RunMessage): Promise<void> => {
    const { runId, paragraphId } = run
    if (lastRuns.has(paragraphId)) engine.cancelRun(lastRuns.get(paragraphId)!)
    lastRuns.set(paragraphId, runId)
    kernel.handles.free(paragraphId)
    begin(runId, { type: 'done', runId, status: 'ABORT' }, run)
    engine.beginRun()
    try {
      await heedingCancel(() => interpret(run, kernel))
      finish(runId, { type: 'done', runId, status: 'FINISHED' })
    } catch (error) {
      if (open?.id !== runId) return
      kernel.emit(errorOutput(error, paragraphId))
      finish(runId, { type: 'done', runId, status: 'ERROR' })
    }
  }

  const receive = async (message: ToKernel): Promise<void> => {
    if (message.type === 'cluster') return engine.useCluster(message.url)
    if (message.type === 'run') return runParagraph(message)
    if (message.type === 'cancel') {
      if (open?.id !== message.runId) return
      open.controller.abort()
      return finish(open.id, open.whenCancelled)
    }
    const { id, request } = message
    begin(id, { type: 'reply', id, error: 'The request was cancelled.' })
    try {
      finish(id, { type: 'reply', id, value: await heedingCancel(() => answer(request, kernel)) })
    } catch (error) {
      finish(id, { type: 'reply', id, error: errorOutput(error).message })
    }
  }

  // A timer or a promise that a paragraph left behind must not take the kernel down.
  const reportStray = (error: unknown): void =>
    kernel.emit({ kind: 'warning', message: `Code that ran in the background failed: ${errorOutput(error).message}` })
  process.on('uncaughtException', reportStray).on('unhandledRejection', reportStray)
  // Ctrl+C reaches every process in a terminal. The server decides when its kernels end.
  process.on('SIGINT', () => {})

  Error.stackTraceLimit = 50
  captureOutput((text) => kernel.print(text))
  installGlobals(kernel)
  link.on('message', (message: ToKernel) => void receive(message))
  kernel.send({ type: 'ready' })
}
