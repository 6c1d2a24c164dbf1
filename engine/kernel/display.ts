import { inspect } from 'node:util'
import { DataFrame } from '../api/dataframe'
import type { Kernel } from './kernel'
import { WholeResult } from './tables/whole-result'

/** Runs a DataFrame for its first rows. The table's handle leads to all of them. */
export function showTable(frame: DataFrame<unknown>, kernel: Kernel, savedRows?: number): void {
  const result = new WholeResult(frame, kernel)
  kernel.emit({ ...result.table(savedRows), handle: kernel.handles.add(result, kernel.work.run?.paragraphId) })
}

/** Shows the value of a paragraph's last expression. A DataFrame is only described: nothing runs until asked. */
export function display(value: unknown, kernel: Kernel): void {
  if (!(value instanceof DataFrame))
    return kernel.print(`${typeof value === 'string' ? value : inspect(value, { depth: 4 })}\n`)
  const result = new WholeResult(value, kernel)
  // A statement such as CREATE VIEW has run already, and has nothing to show.
  if (result.columns.length === 0) return
  kernel.emit({
    kind: 'dataframe',
    columns: result.columns,
    handle: kernel.handles.add(result, kernel.work.run?.paragraphId),
  })
}
