import type { ChartData, ChartSettings } from '../../../notebook/chart'
import { chartOf } from '../../../notebook/chart-data'
import type { KernelReply } from '../../../notebook/kernel-messages'
import { packRow } from '../../../notebook/packed-rows'
import type { RowSource } from '../../../notebook/row-source'
import { rowSize, SAVED_ROWS } from '../../../notebook/cells'
import type { Cell, TableColumn, TableOutput, TablePage, TableView } from '../../../notebook/table'
import { DataFrame } from '../../api/dataframe'
import { expr } from '../../api/functions'
import type { Rows } from '../../plan/backend'
import { cellsOf, columnsOf, textsOf } from './cells'
import type { Kernel } from '../kernel'
import { frameSource } from './frame-source'
import { columnAt, conditionOf, orderedAt, ROW } from './sql-pieces'

/** How many sorted or filtered views of one result stay kept: two people may look at it in different ways. */
const KEPT_VIEWS = 3

const MOST_SAVED_ROWS = 10_000

/** Characters. Of very wide rows fewer are saved, and a page must fit in a message to the server. */
export const [SAVED_SIZE, PAGE_SIZE] = [5_000_000, 60_000_000]

const tooLarge = (): Error =>
  new RangeError('These rows are too large to show. Select shorter values, or download them as Parquet.')

interface Kept {
  id: number
  count: number
  /** Its columns are named by position, and the last is `ROW`. */
  frame: DataFrame
}

/**
 * All the rows behind a table. The first request that needs them computes the result once and keeps it with row numbers,
 * so that pages never repeat or skip a row, and closures do not run again.
 */
export class WholeResult {
  readonly columns: TableColumn[]
  private firstRows: Cell[][] = []
  private all?: Kept
  private readonly views = new Map<string, Kept>()

  constructor(
    readonly frame: DataFrame<unknown>,
    private readonly kernel: Kernel,
  ) {
    this.columns = columnsOf(kernel.engine.schema(frame.relation))
  }

  /** Runs the frame for the rows that are saved with the note. */
  table(savedRows = SAVED_ROWS): TableOutput {
    if (!Number.isInteger(savedRows) || savedRows < 1)
      throw new RangeError('The number of rows to show must be a whole number above 0.')
    const count = Math.min(savedRows, MOST_SAVED_ROWS)
    const found = this.kernel.engine.collect(this.frame.limit(count + 1).relation)
    const rows = cellsOf({ ...found, rows: found.rows.slice(0, count) })
    let size = 0
    this.firstRows = rows.filter((row) => (size += rowSize(row)) <= SAVED_SIZE)
    return {
      kind: 'table',
      columns: this.columns,
      rows: this.firstRows,
      truncated: found.rows.length > this.firstRows.length,
    }
  }

  chart(settings: ChartSettings): ChartData {
    return chartOf(this.source(), settings, this.firstRows)
  }

  page(view: TableView, offset: number, limit: number): TablePage {
    const { found, total } = this.slice(view, offset, limit)
    const rows = cellsOf(found)
    if (rows.reduce((size, row) => size + rowSize(row), 0) > PAGE_SIZE) throw tooLarge()
    return { rows, total }
  }

  texts(view: TableView, offset: number, limit: number): KernelReply<'texts'> {
    const { found, total } = this.slice(view, offset, limit)
    let packed = ''
    for (const row of found.rows) {
      const next = packRow(textsOf(row, found))
      if (packed && packed.length + next.length > SAVED_SIZE) break
      packed += next
    }
    if (packed.length > PAGE_SIZE) throw tooLarge()
    return { packed, total }
  }

  /** The view's rows, in order, with columns named by position. */
  rowsOf(view: TableView): DataFrame {
    return this.keptView(view).frame.orderBy(ROW).drop(ROW)
  }

  /** A plan that gives the same rows each time is aggregated as it is, which saves holding them all. */
  source(): RowSource {
    const direct = !this.all && !this.kernel.engine.isWorthKeeping(this.frame.relation)
    return frameSource(direct ? this.byPosition() : this.keptView({}).frame, this.columns, this.kernel)
  }

  release(): void {
    for (const kept of [this.all, ...this.views.values()]) if (kept) this.kernel.engine.dropKept(kept.id)
  }

  private slice(view: TableView, offset: number, limit: number): { found: Rows; total: number } {
    const { frame, count } = this.keptView(view)
    const rows = frame
      .where(`${ROW} >= ${offset} and ${ROW} < ${offset + limit}`)
      .orderBy(ROW)
      .drop(ROW)
    return { found: this.kernel.engine.collect(rows.relation), total: count }
  }

  private byPosition(): DataFrame {
    return this.frame.toDF(...this.columns.map((_, place) => columnAt(place)))
  }

  private keep(frame: DataFrame): Kept {
    const { id, count, relation } = this.kernel.engine.keep(frame.relation, ROW)
    return { id, count, frame: new DataFrame(this.kernel.spark, relation) }
  }

  private keptView(view: TableView): Kept {
    this.all ??= this.keep(this.byPosition())
    const { sort = [] } = view
    const condition = conditionOf(view, this.columns)
    if (condition === undefined && sort.length === 0) return this.all

    const key = JSON.stringify([condition, sort])
    const order = sort.map(({ column, descending }) =>
      expr(orderedAt(column, this.columns[column]))[descending ? 'desc' : 'asc'](),
    )
    const rows = condition === undefined ? this.all.frame : this.all.frame.where(condition)
    const kept = this.views.get(key) ?? this.keep(rows.orderBy(...order, expr(ROW)).drop(ROW))
    this.views.delete(key)
    this.views.set(key, kept)
    for (const [old, { id }] of [...this.views].slice(0, -KEPT_VIEWS)) {
      this.views.delete(old)
      this.kernel.engine.dropKept(id)
    }
    return kept
  }
}
