import type { RunMessage } from '../../notebook/kernel-messages'
import type { Kernel } from './kernel'
import { runShell } from './shell-interpreter'
import { runSql } from './sql-interpreter'
import { runTypeScript } from './typescript/interpreter'

/** Runs one paragraph. It fails the paragraph by throwing, and should stop when `kernel.work.signal` is aborted. */
export type Interpreter = (run: RunMessage, kernel: Kernel) => void | Promise<void>

const runPython: Interpreter = async (run, kernel) => {
  const { signal } = kernel.work
  // A note with no Python does not pay for loading it.
  const { PythonInterpreter } = await import('./python/interpreter')
  if (!signal.aborted) await (kernel.python ??= new PythonInterpreter(kernel)).run(run)
}

const INTERPRETERS: Record<RunMessage['language'], Interpreter> = {
  ts: runTypeScript,
  sql: runSql,
  sh: runShell,
  python: runPython,
}

export const interpret: Interpreter = (run, kernel) => INTERPRETERS[run.language](run, kernel)
