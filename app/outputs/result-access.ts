import type { ChartSettings } from '../../notebook/chart'
import type { OutputOf } from '../../notebook/output'
import type { ColumnProfile, DownloadFormat, TablePage, TableView } from '../../notebook/table'

/**
 * What can be asked of the server about one output. A shared report has none, and works from the saved rows.
 * A member is missing where the user lacks the right to it.
 */
export interface ResultAccess {
  downloadUrl: (format: DownloadFormat, view: TableView) => string
  saveChart?: (settings: ChartSettings) => Promise<void>
  run?: () => void
  cancel?: () => void
  /** Missing, too, once the kernel that made the output is gone. */
  kernel?: {
    page: (view: TableView, offset: number, limit: number) => Promise<TablePage>
    profile: (column: number) => Promise<ColumnProfile>
    preview: () => Promise<OutputOf<'table'>>
    plan: () => Promise<OutputOf<'plan'>>
  }
}
