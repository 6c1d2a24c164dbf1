import type { RunMessage } from '../../notebook/kernel-messages'
import { SparkError } from '../plan/errors'
import { splitStatements } from '../sql/split'
import { showTable } from './display'
import { PlacedError } from './error-output'
import type { Kernel } from './kernel'

/** Puts what `z.put` stored in the place of `{name}`. `{{text}}` gives `{text}`. A form's value has its braces escaped. */
function interpolated(code: string, stored: Map<string, unknown>): string {
  return code.replace(/\\.|\{(\{[^{}]*\})\}|\{([A-Za-z_][\w.]*)\}/gs, (whole, literal?: string, name?: string) => {
    if (name === undefined) return literal ?? whole
    if (!stored.has(name)) throw new PlacedError(`Nothing is stored for {${name}}. Call z.put('${name}', value) first.`)
    return String(stored.get(name))
  })
}

/** Runs a paragraph's statements in order, and shows a table for each that has columns. */
export function runSql({ code: written, properties }: RunMessage, kernel: Kernel): void {
  const code = properties.interpolate === 'true' ? interpolated(written, kernel.stored) : written
  const savedRows = properties.limit === undefined ? undefined : Number(properties.limit)
  let start = { line: 1, column: 1 }
  let offset = 0
  try {
    for (const { text, line } of splitStatements(code)) {
      offset = code.indexOf(text, offset)
      start = { line, column: offset - code.lastIndexOf('\n', offset) }
      offset += text.length
      const frame = kernel.spark.sql(text)
      if (frame.columns.length > 0) showTable(frame, kernel, savedRows)
    }
  } catch (error) {
    if (!(error instanceof SparkError)) throw error
    const { position } = error
    const column = position && position.column + (position.line === 1 ? start.column - 1 : 0)
    throw new PlacedError(`[${error.errorClass}] ${error.detail}`, start.line + (position?.line ?? 1) - 1, column)
  }
}
