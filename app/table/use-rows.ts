import { useEffect, useEffectEvent, useMemo, useRef, useState } from 'react'
import type { Cell, TableOutput, TablePage, TableView } from '../../notebook/table'
import { viewRows } from '../../notebook/table-rows'
import { messageOf } from '../ui/failures'

const PAGE = 200
const KEPT_PAGES = 50
const LARGEST_REQUEST = 10_000

type AskPage = (view: TableView, offset: number, limit: number) => Promise<TablePage>

export interface Rows {
  count: number
  /** Undefined for a row that is still on its way. */
  at: (row: number) => Cell[] | undefined
  /** Says which rows are on the screen, so that they are fetched. */
  show: (first: number, last: number) => void
  slice: (first: number, last: number) => Promise<Cell[][]>
  /** These are only the saved rows of a longer result. */
  partial: boolean
  /** These rows are of the last view, and the new one's have not come. */
  outdated: boolean
  loading: boolean
  error?: string
}

interface Fetched {
  viewKey: string
  total: number
  pages: Map<number, Cell[][]>
}

export function isPlainView({ sort, filters, search }: TableView): boolean {
  return !sort?.length && !filters?.length && !search
}

/**
 * The rows of a view of a result. The saved rows do until something needs the others. From then on every page comes
 * from the kernel, which has numbered the rows, so that none is repeated or skipped.
 */
export function useRows(table: TableOutput, view: TableView, wantsAll: boolean, askPage?: AskPage): Rows {
  const [pages, setPages] = useState({ first: 0, last: 0, pastSaved: false })
  const [fetched, setFetched] = useState<Fetched>()
  const [failure, setFailure] = useState<{ viewKey: string; message: string }>()
  const asking = useRef(false)
  const viewKey = JSON.stringify(view)
  const remote = table.truncated && askPage !== undefined && (wantsAll || pages.pastSaved || !isPlainView(view))
  const error = failure?.viewKey === viewKey ? failure.message : undefined

  const current = fetched?.viewKey === viewKey ? fetched : undefined
  const missing = remote && !error ? [pages.first, pages.last].find((page) => !current?.pages.has(page)) : undefined
  const fetchPage = useEffectEvent(async (page: number) => {
    asking.current = true
    const answer = await askPage!(view, page * PAGE, PAGE).catch(messageOf)
    asking.current = false
    if (typeof answer === 'string') return setFailure({ viewKey, message: answer })
    const kept = [...(current?.pages ?? [])].slice(-KEPT_PAGES)
    setFailure(undefined)
    setFetched({ viewKey, total: answer.total, pages: new Map([...kept, [page, answer.rows]]) })
  })
  // One request at a time: dragging the scroll bar past a thousand pages then asks for only a few.
  useEffect(() => {
    if (missing !== undefined && !asking.current) void fetchPage(missing)
  }, [missing, viewKey, fetched, failure])

  const local = useMemo(() => (remote ? table.rows : viewRows(table, view)), [table, view, remote])
  const show = (firstRow: number, lastRow: number): void => {
    const [first, last] = [Math.floor(firstRow / PAGE), Math.floor(Math.max(firstRow, lastRow) / PAGE)]
    const pastSaved = pages.pastSaved || lastRow >= table.rows.length - 1
    if (first !== pages.first || last !== pages.last || pastSaved !== pages.pastSaved)
      setPages({ first, last, pastSaved })
  }
  const shared = {
    show,
    error,
    loading: missing !== undefined,
    outdated: remote && (fetched ? !current : !isPlainView(view)),
  }
  if (!remote || !fetched) {
    return {
      ...shared,
      count: local.length,
      at: (row) => local[row],
      slice: async (first, last) => local.slice(first, last + 1),
      partial: table.truncated,
    }
  }
  return {
    ...shared,
    count: fetched.total,
    at: (row) => fetched.pages.get(Math.floor(row / PAGE))?.[row % PAGE],
    partial: false,
    async slice(first, last) {
      const parts: Cell[][][] = []
      for (let offset = first; offset <= last; offset += LARGEST_REQUEST) {
        parts.push((await askPage(view, offset, Math.min(LARGEST_REQUEST, last + 1 - offset))).rows)
      }
      return parts.flat()
    },
  }
}
