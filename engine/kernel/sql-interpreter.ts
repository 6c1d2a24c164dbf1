import type { RunMessage } from '../../notebook/kernel-messages'
import { SparkError } from '../plan/errors'
import { splitStatements } from '../sql/split'
import { tableOf } from './display'
import { PlacedError } from './error-output'
import type { Kernel } from './kernel'

/** Runs a paragraph's statements in order, and shows a table for each that has columns. */
export function runSql({ code }: RunMessage, kernel: Kernel): void {
  let start = { line: 1, column: 1 }
  let offset = 0
  try {
    for (const { text, line } of splitStatements(code)) {
      offset = code.indexOf(text, offset)
      start = { line, column: offset - code.lastIndexOf('\n', offset) }
      offset += text.length
      const frame = kernel.spark.sql(text)
      if (frame.columns.length > 0) kernel.emit(tableOf(frame, kernel))
    }
  } catch (error) {
    if (!(error instanceof SparkError)) throw error
    const { position } = error
    const column = position && position.column + (position.line === 1 ? start.column - 1 : 0)
    throw new PlacedError(`[${error.errorClass}] ${error.detail}`, start.line + (position?.line ?? 1) - 1, column)
  }
}
