import { rowSize } from '../../notebook/cells'
import type { Cell, DownloadFormat, TableOutput, TablePage, TableView } from '../../notebook/table'
import type { LiveNote } from '../notes/live-note'
import { checkView, pageOf } from '../operations/results'
import { Refusal } from '../refusal'
import { delimitedFile } from './delimited'
import { excelFile } from './excel'

/** Characters in each piece that the kernel hands over, going by the saved rows. */
const BATCH_SIZE = 1_000_000

/**
 * All the rows of a view of a table, as the pieces of a file. Only one piece is fetched ahead of the reader.
 * The first is fetched at once, so that a refusal comes before the download starts.
 */
export async function tableFile(
  live: LiveNote,
  table: TableOutput,
  view: TableView,
  format: DownloadFormat,
): Promise<AsyncIterable<Uint8Array>> {
  if (format === 'parquet') return parquetFile(live, table, view)
  const savedSize = table.rows.reduce((size, row) => size + rowSize(row), 1)
  const limit = Math.min(50_000, Math.ceil((BATCH_SIZE * table.rows.length) / savedSize) || 1)
  const first = await pageOf(live, table, view, 0, limit)
  async function* batches(): AsyncGenerator<Cell[][]> {
    for (let page: TablePage | undefined = first, offset = limit; page; offset += limit) {
      // The kernel fetches the next rows while these are written. If the reader has gone, nobody awaits them.
      const next = offset < first.total ? pageOf(live, table, view, offset, limit) : undefined
      next?.catch(() => {})
      yield page.rows
      page = await next
    }
  }
  if (format === 'xlsx') return excelFile(table.columns, batches(), first.total)
  return delimitedFile(table.columns, batches(), format === 'csv' ? ',' : '\t')
}

/** The kernel writes it, because only it has the values with their types. The server never opens a kernel's files. */
async function parquetFile(
  { queue: { kernel } }: LiveNote,
  table: TableOutput,
  view: TableView,
): Promise<AsyncIterable<Uint8Array>> {
  checkView(table, view)
  if (table.handle === undefined) {
    throw new Refusal(
      'stale',
      'Parquet is written from a DataFrame in a running kernel. Run the paragraph again, or download CSV.',
    )
  }
  const { file } = await kernel.request({ kind: 'parquet', handle: table.handle, view })
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for (let offset = 0, done = false; !done;) {
      const piece = await kernel.request({ kind: 'read', file, offset })
      const bytes = Buffer.from(piece.base64, 'base64')
      yield bytes
      offset += bytes.length
      done = piece.done
    }
  }
  return pieces()
}
