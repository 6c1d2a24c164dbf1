import { z } from 'zod'
import { chartData, chartSettings } from './chart'

/** `type` is Spark's simple name for it, such as `int`, `decimal(10,2)` or `array<string>`. */
export const tableColumn = z.object({ name: z.string(), type: z.string() })
export type TableColumn = z.infer<typeof tableColumn>

/** A value as Spark casts it to string, or `null` for NULL. An array, map or struct also carries its JSON. */
export const cell = z.union([z.string(), z.null(), z.object({ text: z.string(), json: z.string() })])
export type Cell = z.infer<typeof cell>

export const tableOutput = z.object({
  kind: z.literal('table'),
  columns: z.array(tableColumn),
  rows: z.array(z.array(cell)),
  /** The result has more rows than `rows`. */
  truncated: z.boolean(),
  /** Names the whole result in the kernel that made it. */
  handle: z.string().optional(),
  /** What the table's chart draws, saved so that it shows with no kernel. */
  chart: chartData.optional(),
  /** The text that an imported table was read from, where its rows do not give that text back. */
  source: z.string().optional(),
})
export type TableOutput = z.infer<typeof tableOutput>

const filterOperator = z.enum(['=', '!=', '<', '<=', '>', '>=', 'contains', 'null', 'not-null'])

/** Columns are named by position, because a result may repeat a name. */
const columnIndex = z.number().int().nonnegative()

/** Which rows of a result to look at, and in which order. */
export const tableView = z.object({
  sort: z.array(z.object({ column: columnIndex, descending: z.boolean() })).optional(),
  filters: z.array(z.object({ column: columnIndex, operator: filterOperator, value: z.string() })).optional(),
  /** Keeps the rows in which some cell holds this text, in any case. */
  search: z.string().optional(),
})
export type TableView = z.infer<typeof tableView>
export type TableFilter = NonNullable<TableView['filters']>[number]

/** `total` counts the rows that pass the view's filters. */
export const tablePage = z.object({ rows: z.array(z.array(cell)), total: z.number() })
export type TablePage = z.infer<typeof tablePage>

export const columnProfile = z.object({
  rows: z.number(),
  nulls: z.number(),
  distinct: z.number(),
  min: z.string().nullable(),
  max: z.string().nullable(),
  /** Equal ranges for a number, else the most frequent values. */
  histogram: z.array(z.object({ label: z.string(), count: z.number() })),
})
export type ColumnProfile = z.infer<typeof columnProfile>

export const downloadFormat = z.enum(['csv', 'tsv', 'xlsx', 'parquet'])
export type DownloadFormat = z.infer<typeof downloadFormat>

export const pageRequest = z.object({
  view: tableView,
  offset: z.number().int().nonnegative(),
  limit: z.number().int().min(1).max(10_000),
})
export const profileRequest = z.object({ column: columnIndex })
export const chartRequest = z.object({ settings: chartSettings })
