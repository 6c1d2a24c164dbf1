import { cellText, rowSize } from '../../notebook/cells'
import type { KernelReply } from '../../notebook/kernel-messages'
import { type TextRow, unpackRows } from '../../notebook/packed-rows'
import type { DownloadFormat, TableOutput, TableView } from '../../notebook/table'
import { viewRows } from '../../notebook/table-rows'
import type { LiveNote } from '../notes/live-note'
import { checkView, handleOf } from '../operations/results'
import { Refusal } from '../refusal'
import { delimitedFile } from './delimited'
import { excelFile } from './excel'

interface TextRows {
  total: number
  batches: AsyncIterable<TextRow[]> | Iterable<TextRow[]>
}

/** Characters in each piece that the kernel hands over. */
const BATCH_SIZE = 1_000_000

/** Going by the size of the last rows that were seen. */
const rowsPerBatch = (rows: number, size: number): number =>
  Math.min(50_000, Math.ceil((BATCH_SIZE * rows) / size) || 1)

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
  checkView(table, view)
  if (format === 'parquet') return parquetFile(live, table, view)
  const { total, batches } = table.truncated ? await kernelRows(live, table, view) : savedRows(table, view)
  if (format === 'xlsx') return excelFile(table.columns, batches, total)
  return delimitedFile(table.columns, batches, format === 'csv' ? ',' : '\t')
}

function savedRows(table: TableOutput, view: TableView): TextRows {
  const rows = viewRows(table, view).map((row) => row.map(cellText))
  return { total: rows.length, batches: [rows] }
}

async function kernelRows({ queue: { kernel } }: LiveNote, table: TableOutput, view: TableView): Promise<TextRows> {
  const handle = handleOf(table)
  const savedSize = table.rows.reduce((size, row) => size + rowSize(row), 1)
  const fetchRows = (offset: number, limit: number): Promise<KernelReply<'texts'>> =>
    kernel.request({ kind: 'texts', handle, view, offset, limit })
  const first = await fetchRows(0, rowsPerBatch(table.rows.length, savedSize))
  async function* batches(): AsyncGenerator<TextRow[]> {
    for (let page: KernelReply<'texts'> | undefined = first, offset = 0; page;) {
      const rows = unpackRows(page.packed)
      offset += rows.length
      if (rows.length === 0 && offset < first.total) throw new Error('The kernel gave fewer rows than it counted.')
      // The kernel fetches the next rows while these are written. If the reader has gone, nobody awaits them.
      const next: Promise<KernelReply<'texts'>> | undefined =
        offset < first.total ? fetchRows(offset, rowsPerBatch(rows.length, page.packed.length)) : undefined
      next?.catch(() => {})
      yield rows
      page = await next
    }
  }
  return { total: first.total, batches: batches() }
}

/** The kernel writes it, because only it has the values with their types. The server never opens a kernel's files. */
async function parquetFile(
  { queue: { kernel } }: LiveNote,
  table: TableOutput,
  view: TableView,
): Promise<AsyncIterable<Uint8Array>> {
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
