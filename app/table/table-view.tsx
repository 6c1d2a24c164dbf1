import { Columns3, Download, Play, X } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { DownloadFormat, TableOutput, TableView as View } from '../../notebook/table'
import { profileRows } from '../../notebook/table-rows'
import type { ResultAccess } from '../outputs/result-access'
import { Button, IconButton } from '../ui/button'
import { saveFile } from '../ui/hand-over'
import { Menu, MenuCheck, MenuItem, MenuLabel } from '../ui/menu'
import { Notice, Spinner } from '../ui/notices'
import { formatCount, formatNumber } from '../ui/quantities'
import { SearchField } from '../ui/search-field'
import { useDebounced } from '../ui/use-debounced'
import { ColumnHeader } from './column-header'
import { Grid } from './grid'
import { ResultLayout } from './result-layout'
import { isPlainView, useRows } from './use-rows'
import { fittingWidths, OPERATORS, takesValue } from './view-changes'

const FORMATS: Readonly<Record<DownloadFormat, string>> = { csv: 'CSV', tsv: 'TSV', xlsx: 'Excel', parquet: 'Parquet' }

const [ROWS, TALL_ROWS] = [12, 28]

interface TableViewProps {
  table: TableOutput
  access?: ResultAccess
  tools: ReactNode
}

export function TableView({ table, access, tools }: TableViewProps): ReactNode {
  const [order, setOrder] = useState<View>({})
  const [typed, setTyped] = useState('')
  const [wantsAll, setWantsAll] = useState(false)
  const [tall, setTall] = useState(false)
  const [hidden, setHidden] = useState<number[]>([])
  const [widths, setWidths] = useState(() => fittingWidths(table))
  const search = useDebounced(typed)
  const view = useMemo(() => (search ? { ...order, search } : order), [order, search])
  const kernel = table.truncated ? access?.kernel : undefined
  const rows = useRows(table, view, wantsAll, kernel?.page)

  const columns = table.columns
    .map((column, index) => ({ ...column, index, width: widths[index] }))
    .filter(({ index }) => !hidden.includes(index))
  const setShown = (index: number, shown: boolean): void =>
    setHidden(shown ? hidden.filter((at) => at !== index) : [...hidden, index])
  const savedOnly = table.truncated && !kernel
  const saved = formatCount(table.rows.length, 'row')
  const runAgain = access?.run && (
    <Button small icon={Play} onClick={access.run}>
      Run again
    </Button>
  )

  const toolbar = (
    <>
      <div className="mr-1 ml-2 min-w-0 flex-[0_1_11rem]">
        <SearchField small label="Search rows" placeholder="Search" value={typed} onChange={setTyped} />
      </div>
      <Menu trigger={<IconButton icon={Columns3} label="Columns" />}>
        {table.columns.map(({ name }, index) => (
          <MenuCheck key={index} checked={!hidden.includes(index)} onChange={(shown) => setShown(index, shown)}>
            {name}
          </MenuCheck>
        ))}
      </Menu>
      {access && (
        <Menu trigger={<IconButton icon={Download} label="Download" />}>
          <MenuLabel>
            {savedOnly
              ? `Only the first ${saved} are saved. Run the paragraph to download them all.`
              : isPlainView(view)
                ? 'Download all rows'
                : 'Download all rows of this view'}
          </MenuLabel>
          {Object.entries(FORMATS).map(([format, label]) => (
            <MenuItem
              key={format}
              disabled={savedOnly || (format === 'parquet' && !access.kernel)}
              onSelect={() => saveFile(access.downloadUrl(format as DownloadFormat, view))}
            >
              {label}
            </MenuItem>
          ))}
        </Menu>
      )}
      {tools}
    </>
  )

  return (
    <ResultLayout tools={toolbar}>
      <FilterChips table={table} view={order} onChange={setOrder} />
      <Grid
        columns={columns}
        rows={rows}
        view={view}
        visibleRows={tall ? TALL_ROWS : ROWS}
        header={(column, current) => (
          <ColumnHeader
            column={column}
            current={current}
            view={order}
            onView={setOrder}
            onWidth={(width) => setWidths((old) => old.with(column.index, Math.max(56, width)))}
            onHide={() => setShown(column.index, false)}
            profile={async () => kernel?.profile(column.index) ?? profileRows(table, column.index)}
            savedOnly={savedOnly}
          />
        )}
      />
      <div className="text-muted flex min-h-5 flex-wrap items-center gap-x-2 text-xs tabular-nums">
        <span role="status">
          {rows.partial && isPlainView(view) ? `First ${saved}` : formatCount(rows.count, 'row')} ·{' '}
          {hidden.length > 0 && `${formatNumber(columns.length)} of `}
          {formatCount(table.columns.length, 'column')}
        </span>
        {rows.loading && <Spinner label="Fetching rows" />}
        {rows.partial && kernel && !rows.loading && (
          <button className="text-accent font-medium hover:underline" onClick={() => setWantsAll(true)}>
            Show all rows
          </button>
        )}
        {savedOnly && access?.run && <span>· Run the paragraph to see the rest</span>}
        {rows.count > ROWS && (
          <button className="hover:text-ink ml-auto" onClick={() => setTall(!tall)}>
            {tall ? 'Shorter' : 'Taller'}
          </button>
        )}
      </div>
      {savedOnly && !isPlainView(view) && (
        <Notice tone="warning" action={runAgain}>
          This sorts and filters only the first {saved}, which are saved with the note. The result has more.
        </Notice>
      )}
      {rows.error && (
        <Notice tone="danger" action={runAgain}>
          {rows.error}
        </Notice>
      )}
    </ResultLayout>
  )
}

function FilterChips({
  table,
  view,
  onChange,
}: {
  table: TableOutput
  view: View
  onChange: (view: View) => void
}): ReactNode {
  const { filters = [] } = view
  if (filters.length === 0) return null
  return (
    <div className="flex flex-wrap gap-1">
      {filters.map(({ column, operator, value }, at) => {
        const text = `${table.columns[column].name} ${OPERATORS[operator]} ${takesValue(operator) ? value : ''}`.trim()
        return (
          <button
            key={at}
            aria-label={`Remove the filter ${text}`}
            onClick={() => onChange({ ...view, filters: filters.toSpliced(at, 1) })}
            className="bg-accent-soft text-accent flex h-6 max-w-full items-center gap-1 rounded-full pr-1.5 pl-2.5 text-xs font-medium"
          >
            <span className="truncate">{text}</span>
            <X className="size-3" />
          </button>
        )
      })}
    </div>
  )
}
