import { Eye, Table2, Workflow } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { TableColumn } from '../../notebook/table'
import { AskedPlan } from '../plan/plan-view'
import { TableResult } from '../table/table-result'
import { Answered } from '../ui/answered'
import { Button } from '../ui/button'
import { formatCount } from '../ui/quantities'
import { useAnswer } from '../ui/use-answer'
import type { ResultAccess } from './result-access'

const FIRST_COLUMNS = 24

/** A DataFrame that has not run: its schema, and its rows or plan on request. */
export function DataFrameCard({ columns, access }: { columns: TableColumn[]; access?: ResultAccess }): ReactNode {
  const [opened, setOpened] = useState<'preview' | 'plan'>()
  const [showAll, setShowAll] = useState(false)
  const kernel = access?.kernel
  const toggle = (part: typeof opened) => ({
    'aria-expanded': opened === part,
    onClick: () => setOpened(opened === part ? undefined : part),
  })
  return (
    <div role="group" aria-label="DataFrame" className="grid grid-cols-1 gap-2">
      <div className="flex min-h-6 flex-wrap items-center gap-2 text-xs">
        <Table2 className="text-accent" />
        <span className="font-medium">DataFrame</span>
        <span className="text-muted">{formatCount(columns.length, 'column')}</span>
        {kernel && (
          <>
            <Button small icon={Eye} disabled={!access.run} {...toggle('preview')}>
              Preview
            </Button>
            <Button small icon={Workflow} {...toggle('plan')}>
              Plan
            </Button>
          </>
        )}
        {!kernel && access?.run && <span className="text-muted">· Run the paragraph to preview it</span>}
      </div>
      <ul className="flex flex-wrap gap-1 font-mono text-xs">
        {columns.slice(0, showAll ? undefined : FIRST_COLUMNS).map(({ name, type }, index) => (
          <li key={index} title={type} className="bg-sunken max-w-full truncate rounded border px-1.5">
            {name} <span className="text-muted">{type}</span>
          </li>
        ))}
        {!showAll && columns.length > FIRST_COLUMNS && (
          <li>
            <button className="text-accent px-1.5 font-sans" onClick={() => setShowAll(true)}>
              and {columns.length - FIRST_COLUMNS} more
            </button>
          </li>
        )}
      </ul>
      {kernel && opened === 'preview' && <Preview ask={kernel.preview} />}
      {kernel && opened === 'plan' && <AskedPlan ask={kernel.plan} />}
    </div>
  )
}

function Preview({ ask }: { ask: NonNullable<ResultAccess['kernel']>['preview'] }): ReactNode {
  return <Answered answer={useAnswer('preview', ask)}>{(table) => <TableResult table={table} />}</Answered>
}
