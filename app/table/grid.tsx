import clsx from 'clsx'
import {
  useEffect,
  useEffectEvent,
  useId,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react'
import { cellText, familyOf } from '../../notebook/cells'
import type { Cell, TableColumn, TableView } from '../../notebook/table'
import { attempt } from '../ui/failures'
import { copyText } from '../ui/hand-over'
import { formatCount } from '../ui/quantities'
import { ROW_HEIGHT, rowWindow } from './row-window'
import { boundsOf, clipboardText, selectionAfter, type Place, type Selection } from './selection'
import type { Rows } from './use-rows'
import { ValueDialog } from './value-dialog'

const HEADER_HEIGHT = 40

const COLUMN_OVERSCAN = 600
const MOST_COPIED_ROWS = 100_000
const LONGEST_DRAWN = 300
const ORIGIN = { row: 0, column: 0 }

export interface ShownColumn extends TableColumn {
  /** Its place in the result. */
  index: number
  width: number
}

interface GridProps {
  columns: ShownColumn[]
  rows: Rows
  view: TableView
  visibleRows: number
  /** `current` is true for the column that the selection is in. */
  header: (column: ShownColumn, current: boolean) => ReactNode
}

/** Any number of rows and columns, of which only those in view are drawn. Cells are selected and copied as in a spreadsheet. */
export function Grid({ columns, rows, view, visibleRows, header }: GridProps): ReactNode {
  const id = useId()
  const scroller = useRef<HTMLDivElement>(null)
  const [scrolled, setScrolled] = useState({ top: 0, left: 0 })
  const [selection, setSelection] = useState<Selection>({ anchor: ORIGIN, head: ORIGIN })
  const [opened, setOpened] = useState<{ column: TableColumn; value: Cell }>()

  const viewport = visibleRows * ROW_HEIGHT
  const { bodyHeight, first, last, topOf, scrollFor } = rowWindow(rows.count, viewport, scrolled.top)
  const gutter = 20 + 7 * String(rows.count).length
  const lefts = [0]
  for (const { width } of columns) lefts.push(lefts[lefts.length - 1] + width)
  const drawn = columns
    .map((column, at) => ({ ...column, at }))
    .filter(
      ({ at }) =>
        lefts[at + 1] > scrolled.left - COLUMN_OVERSCAN && lefts[at] < scrolled.left + innerWidth + COLUMN_OVERSCAN,
    )
  const gutterStyle = { width: gutter, marginRight: lefts[drawn[0]?.at ?? 0] }
  const bounds = boundsOf(selection)
  const head = { row: selection.head.row, column: Math.min(selection.head.column, columns.length - 1) }

  // A sideways scroll bar takes its height from the rows, unless the box grows by as much.
  const [barHeight, setBarHeight] = useState(0)
  useEffect(() => {
    const box = scroller.current!
    const observer = new ResizeObserver(() =>
      requestAnimationFrame(() => setBarHeight(box.offsetHeight - box.clientHeight - 2 * box.clientTop)),
    )
    observer.observe(box)
    return () => observer.disconnect()
  }, [])

  const show = useEffectEvent(rows.show)
  useEffect(() => show(first, last), [first, last])
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [view])

  const open = ({ row, column }: Place): void => {
    const cells = rows.at(row)
    if (cells && columns[column]) setOpened({ column: columns[column], value: cells[columns[column].index] })
  }

  const copy = async (): Promise<void> => {
    const bottom = Math.min(bounds.bottom, rows.count - 1)
    if (bottom - bounds.top >= MOST_COPIED_ROWS)
      throw new Error(`At most ${formatCount(MOST_COPIED_ROWS, 'row')} can be copied. Download the table instead.`)
    const chosen = columns.slice(bounds.left, bounds.right + 1)
    const cells = (await rows.slice(bounds.top, bottom)).map((row) => chosen.map(({ index }) => row[index]))
    const wholeColumns = cells.length === rows.count && rows.count > 1
    await copyText(clipboardText(chosen, cells, wholeColumns), formatCount(cells.length * chosen.length, 'cell'))
  }

  const onKeyDown = (event: KeyboardEvent<HTMLDivElement>): void => {
    const box = event.currentTarget
    if (event.target !== box || event.altKey) return
    const next = selectionAfter(selection, event, { row: rows.count - 1, column: columns.length - 1 })
    if (next) {
      setSelection(next)
      const [from, to] = [lefts[next.head.column], gutter + lefts[next.head.column + 1] - box.clientWidth]
      box.scrollTo({ top: scrollFor(next.head.row), left: Math.min(from, Math.max(to, box.scrollLeft)) })
    } else if (event.key.toLowerCase() === 'c' && (event.ctrlKey || event.metaKey)) attempt(copy())
    else if (event.key === 'Enter') open(head)
    else return
    event.preventDefault()
  }

  const pointAt = (place: Place, extend: boolean): void =>
    setSelection({ anchor: extend ? selection.anchor : place, head: place })
  const onDrag = (event: MouseEvent, place: Place): void => {
    if (event.buttons === 1 && document.activeElement === scroller.current) pointAt(place, true)
  }

  const drawRow = (row: number): ReactNode => {
    const cells = rows.at(row)
    return (
      <div
        key={row}
        role="row"
        aria-rowindex={row + 2}
        className="border-line/60 hover:bg-sunken absolute flex min-w-full border-b"
        style={{ top: topOf(row), height: ROW_HEIGHT }}
      >
        <div
          role="rowheader"
          className="bg-surface text-muted text-2xs sticky left-0 flex-none pr-2.5 text-right leading-6"
          style={gutterStyle}
        >
          {row + 1}
        </div>
        {drawn.map(({ index, type, width, at: column }) => (
          <div
            key={index}
            id={`${id}-${row}-${column}`}
            role="gridcell"
            aria-colindex={column + 2}
            aria-selected={bounds.top <= row && row <= bounds.bottom && bounds.left <= column && column <= bounds.right}
            onMouseDown={(event) => pointAt({ row, column }, event.shiftKey)}
            onMouseEnter={(event) => onDrag(event, { row, column })}
            onDoubleClick={() => open({ row, column })}
            className={clsx(
              'group-focus/grid:aria-selected:bg-accent-soft flex-none overflow-hidden px-2.5 leading-6 text-ellipsis whitespace-pre',
              familyOf(type) === 'number' && 'text-right',
              row === head.row && column === head.column && 'outline-accent -outline-offset-1 group-focus/grid:outline',
            )}
            style={{ width }}
          >
            {cells ? (
              <CellValue value={cells[index]} onOpen={() => open({ row, column })} />
            ) : (
              <span className="bg-hover inline-block h-2 w-2/3 rounded" />
            )}
          </div>
        ))}
      </div>
    )
  }

  return (
    <>
      <div
        ref={scroller}
        role="grid"
        aria-label="Result"
        aria-rowcount={rows.count + 1}
        aria-colcount={columns.length + 1}
        aria-multiselectable
        aria-busy={rows.loading}
        aria-activedescendant={
          first <= head.row && head.row <= last && drawn.some(({ at }) => at === head.column)
            ? `${id}-${head.row}-${head.column}`
            : undefined
        }
        tabIndex={0}
        onScroll={({ currentTarget: box }) => setScrolled({ top: box.scrollTop, left: box.scrollLeft })}
        onKeyDown={onKeyDown}
        className="group/grid isolate box-content cursor-default overflow-auto rounded-md border text-[12.5px] tabular-nums outline-none select-none [overflow-anchor:none] focus-visible:border-accent"
        style={{ maxHeight: rows.count > visibleRows ? HEADER_HEIGHT + viewport + barHeight : undefined }}
      >
        <div className="min-w-full" style={{ width: gutter + lefts[columns.length] }}>
          <div
            role="row"
            aria-rowindex={1}
            className="bg-sunken sticky top-0 z-10 flex border-b"
            style={{ height: HEADER_HEIGHT }}
          >
            <div role="columnheader" className="bg-sunken sticky left-0 z-10 flex-none" style={gutterStyle}>
              <span className="sr-only">Row</span>
            </div>
            {drawn.map((column) => {
              const key = view.sort?.find((sorted) => sorted.column === column.index)
              return (
                <div
                  key={column.index}
                  role="columnheader"
                  aria-colindex={column.at + 2}
                  aria-sort={key && (key.descending ? 'descending' : 'ascending')}
                  className="relative flex-none"
                  style={{ width: column.width }}
                >
                  {header(column, column.at === head.column)}
                </div>
              )
            })}
          </div>
          <div
            className={clsx('relative overflow-y-clip', rows.outdated && 'opacity-40')}
            // The last row's line would double the frame's.
            style={{ height: Math.max(0, bodyHeight - 1) }}
          >
            {Array.from({ length: last + 1 - first }, (_, at) => drawRow(first + at))}
          </div>
        </div>
      </div>
      {opened && <ValueDialog {...opened} onClose={() => setOpened(undefined)} />}
    </>
  )
}

function CellValue({ value, onOpen }: { value: Cell | undefined; onOpen: () => void }): ReactNode {
  const text = cellText(value ?? null)
  if (text === null) return <span className="text-muted bg-hover text-2xs rounded px-1 italic">NULL</span>
  const drawn = text.slice(0, LONGEST_DRAWN).replace(/\r?\n/g, '↵')
  if (typeof value === 'string') return drawn
  return (
    <span
      onClick={onOpen}
      className="decoration-line-strong cursor-pointer underline decoration-dotted underline-offset-3"
    >
      {drawn}
    </span>
  )
}
