import { z } from 'zod'
import { planNode } from './job'
import { tableColumn, tableOutput } from './table'

/** Printed text. Past the limit, `text` is the head, and `cut` has the tail and counts what lay between. */
const textOutput = z.object({
  kind: z.literal('text'),
  text: z.string(),
  cut: z.object({ omitted: z.number(), tail: z.string() }).optional(),
})

/** `message` leaves out the leading `Warning:`. */
const warningOutput = z.object({ kind: z.literal('warning'), message: z.string() })

/** `line` and `column` count from 1, in the paragraph's whole text. */
const errorOutput = z.object({
  kind: z.literal('error'),
  message: z.string(),
  line: z.number().optional(),
  column: z.number().optional(),
  /** The user's own frames. */
  stack: z.string().optional(),
})

/** Markdown's source, with its forms filled in. It is sanitized when it is drawn. */
const markdownOutput = z.object({ kind: z.literal('markdown'), source: z.string() })

/** Never trusted: it is drawn only in a sandboxed frame. */
const htmlOutput = z.object({ kind: z.literal('html'), html: z.string() })

const imageOutput = z.object({
  kind: z.literal('image'),
  mime: z.enum(['image/png', 'image/jpeg', 'image/gif', 'image/svg+xml']),
  base64: z.string(),
})

/** A DataFrame that has not been run. Its handle gives a preview or a plan on request. */
const dataFrameOutput = z.object({
  kind: z.literal('dataframe'),
  columns: z.array(tableColumn),
  handle: z.string().optional(),
})

export const planOutput = z.object({
  kind: z.literal('plan'),
  /** One per plan, titled as Spark does: `Parsed Logical Plan` to `Physical Plan`. */
  tabs: z.array(z.object({ title: z.string(), text: z.string() })),
  graph: planNode.optional(),
})

/** An approximate action. A later output with the same `id` replaces it, even after the paragraph has ended. */
const estimateOutput = z.object({
  kind: z.literal('estimate'),
  id: z.string(),
  /** The action, such as `countApprox`. */
  label: z.string(),
  status: z.enum(['running', 'exact', 'stopped', 'failed']),
  mean: z.number().nullable(),
  /** A bound is null when it is infinite. */
  low: z.number().nullable(),
  high: z.number().nullable(),
  confidence: z.number(),
  /** The share of the input seen so far, from 0 to 1. */
  fraction: z.number(),
})

/** An imported result that Gondola cannot draw, such as `ANGULAR`. It is kept, so that export loses nothing. */
const foreignOutput = z.object({ kind: z.literal('foreign'), type: z.string(), data: z.string() })

export const output = z.discriminatedUnion('kind', [
  textOutput,
  warningOutput,
  errorOutput,
  markdownOutput,
  htmlOutput,
  imageOutput,
  tableOutput,
  dataFrameOutput,
  planOutput,
  estimateOutput,
  foreignOutput,
])
export type Output = z.infer<typeof output>
export type OutputOf<Kind extends Output['kind']> = Extract<Output, { kind: Kind }>

/** The text to show, with a line in the place of what was cut. */
export function shownText({ text, cut }: OutputOf<'text'>): string {
  if (!cut || cut.omitted === 0) return text + (cut?.tail ?? '')
  return `${text}\n… ${cut.omitted.toLocaleString('en-US')} characters are left out: the text output is over its limit …\n${cut.tail}`
}
