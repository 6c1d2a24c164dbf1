import { Database, Play, Table2, Variable } from 'lucide-react'
import { useEffect, type ReactNode } from 'react'
import type { Inventory } from '../../notebook/kernel-messages'
import { addAndRun } from '../commands/paragraph-actions'
import { LANGUAGES } from '../editor/languages'
import { quotedName } from '../editor/sql-suggestions'
import { useNoteState, useWorkspace } from '../note/workspace'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { EmptyState, ProgressBar } from '../ui/notices'
import { formatBytes, formatCount } from '../ui/quantities'

/** What the kernel holds, asked for again after each run. */
function useInventory(): Inventory {
  const { note } = useWorkspace()
  useEffect(() => {
    void note.refreshInventory()
    return note.store.subscribe((state, before) => state.kernel !== before.kernel && void note.refreshInventory())
  }, [note])
  return useNoteState(({ inventory }) => inventory)
}

export function Variables(): ReactNode {
  const { variables } = useInventory()
  if (variables.length === 0) {
    return (
      <EmptyState icon={Variable} title="No variables">
        Run a paragraph that declares one, such as <code>const n = 1</code>.
      </EmptyState>
    )
  }
  return (
    <ul aria-label="Variables" className="font-mono text-xs">
      {variables.map(({ name, type, preview, language }, index) => (
        <li key={`${language} ${name}`} className="px-1.5 py-1">
          {language && language !== variables[index - 1]?.language && (
            <h3 className="caption mb-1 pt-1 font-sans">{LANGUAGES[language].label}</h3>
          )}
          <p className="flex justify-between gap-2">
            <span className="truncate font-semibold">{name}</span>
            <span className="truncate text-(--code-name)">{type}</span>
          </p>
          <p className="text-muted line-clamp-2 wrap-anywhere" title={preview}>
            {preview}
          </p>
        </li>
      ))}
    </ul>
  )
}

export function Tables(): ReactNode {
  const workspace = useWorkspace()
  const { tables } = useInventory()
  if (tables.length === 0) {
    return (
      <EmptyState icon={Table2} title="No tables">
        Run <code>df.createOrReplaceTempView(&apos;name&apos;)</code> to query a DataFrame in SQL.
      </EmptyState>
    )
  }
  return tables.map(({ name, temporary, columns }) => (
    <details key={name} open={tables.length <= 3} className="mb-1 text-xs">
      <summary className="hover:bg-hover truncate rounded px-1.5 py-1">
        <span className="font-mono font-semibold">{name}</span>{' '}
        <span className="text-muted">{temporary ? 'view' : 'table'}</span>
      </summary>
      <ul aria-label={`Columns of ${name}`} className="py-0.5 pr-1.5 pl-5 font-mono">
        {columns.map((column, index) => (
          <li key={index} title={`${column.name}: ${column.type}`} className="flex justify-between gap-2 py-px">
            <span className="max-w-2/3 flex-none truncate">{column.name}</span>
            <span className="text-muted truncate">{column.type}</span>
          </li>
        ))}
      </ul>
      <Button
        small
        tone="quiet"
        icon={Play}
        className="ml-3"
        onClick={() =>
          attempt(addAndRun(workspace, `%sql\nselect * from ${name.split('.').map(quotedName).join('.')}`))
        }
      >
        Query it
      </Button>
    </details>
  ))
}

export function CachedData(): ReactNode {
  const { cached } = useInventory()
  if (cached.length === 0) {
    return (
      <EmptyState icon={Database} title="Nothing is cached">
        Call <code>cache()</code> on a DataFrame or an RDD, then run an action on it.
      </EmptyState>
    )
  }
  return (
    <ul aria-label="Cached data" className="text-xs">
      {cached.map(({ name, level, partitions, cachedPartitions, memoryBytes, diskBytes }, index) => (
        <li key={index} className="grid grid-cols-1 gap-1 px-1.5 py-2">
          <p className="truncate font-mono font-semibold" title={name}>
            {name}
          </p>
          <ProgressBar label="Partitions cached" fraction={cachedPartitions / Math.max(1, partitions)} />
          <p className="text-muted">
            {formatBytes(memoryBytes)} in memory, {formatBytes(diskBytes)} on disk
            <br />
            {cachedPartitions} of {formatCount(partitions, 'partition')} · {level}
          </p>
        </li>
      ))}
    </ul>
  )
}
