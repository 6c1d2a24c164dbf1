import { useMemo, useState } from 'react'
import type { ChartData, ChartSettings } from '../../notebook/chart'
import { chartOfRows } from '../../notebook/chart-rows'
import type { TableOutput } from '../../notebook/table'
import type { ResultAccess } from '../outputs/result-access'
import { messageOf } from '../ui/failures'
import { AS_TABLE, reusedData } from './chart-choice'

export interface Chart {
  settings: ChartSettings
  /** While the engine computes new data, this is the last. */
  data?: ChartData
  computing: boolean
  /** The data is of the saved rows, and the result has more. */
  partial: boolean
  error?: string
  change: (settings: ChartSettings) => void
}

/** A table's chart. A writer's changes are saved with the note; anyone else's last as long as the page. */
export function useChart(table: TableOutput, saved: ChartSettings | undefined, access?: ResultAccess): Chart {
  const [own, setOwn] = useState<{ settings: ChartSettings; error?: string }>()
  const settings = own?.settings ?? saved ?? AS_TABLE
  const engineAnswers =
    table.truncated && table.handle !== undefined && (!own || (access?.saveChart !== undefined && !own.error))

  const drawn = useMemo(() => {
    if (settings.kind === 'table') return { computing: false, partial: false }
    const reused = reusedData(table.chart, settings)
    if (reused) return { data: reused, computing: false, partial: false }
    if (engineAnswers) return { data: table.chart, computing: true, partial: false }
    return { data: chartOfRows(table, settings), computing: false, partial: table.truncated }
  }, [table, settings, engineAnswers])

  const change = (next: ChartSettings): void => {
    setOwn({ settings: next })
    const settle = (outcome: typeof own): void => setOwn((latest) => (latest?.settings === next ? outcome : latest))
    access?.saveChart?.(next).then(
      () => settle(undefined),
      (error: unknown) => settle({ settings: next, error: messageOf(error) }),
    )
  }
  return { settings, ...drawn, error: own?.error, change }
}
