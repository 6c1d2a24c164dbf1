import type { RunMessage } from '../../notebook/kernel-messages'
import type { Kernel } from './kernel'
import { runShell } from './shell-interpreter'
import { runSql } from './sql-interpreter'
import { runTypeScript } from './typescript/interpreter'

/** Runs one paragraph. It fails the paragraph by throwing, and should stop when `kernel.work.signal` is aborted. */
export type Interpreter = (run: RunMessage, kernel: Kernel) => void | Promise<void>

const INTERPRETERS: Partial<Record<RunMessage['language'], Interpreter>> = {
  ts: runTypeScript,
  sql: runSql,
  sh: runShell,
}

export const interpret: Interpreter = (run, kernel) => {
  const interpreter = INTERPRETERS[run.language]
  if (!interpreter)
    throw new Error(`Gondola does not run %${run.language} paragraphs. Write this one in TypeScript or %sql.`)
  return interpreter(run, kernel)
}
