import { Copy } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { cellText } from '../../notebook/cells'
import type { Cell, TableColumn } from '../../notebook/table'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/failures'
import { copyText } from '../ui/hand-over'
import { formatCount } from '../ui/quantities'

const OPEN_LEVELS = 2

/** A number as it was written. A double would round a long id or a decimal. */
class Digits {
  constructor(readonly text: string) {}
}

function parseExactly(json: string): unknown {
  return JSON.parse(json, (_key, value: unknown, context?: { source?: string }) =>
    typeof value === 'number' ? new Digits(context?.source ?? String(value)) : value,
  )
}

/** One cell in full. An array, a map or a struct opens level by level. */
export function ValueDialog({
  column,
  value,
  onClose,
}: {
  column: TableColumn
  value: Cell
  onClose: () => void
}): ReactNode {
  const json = value !== null && typeof value === 'object' ? value.json : undefined
  return (
    <Dialog title={column.name} onClose={onClose}>
      <div className="mb-2 flex items-start justify-between gap-3">
        <p className="text-muted font-mono text-xs wrap-anywhere">{column.type}</p>
        <Button small icon={Copy} onClick={() => attempt(copyText(json ?? cellText(value) ?? '', 'Value'))}>
          Copy
        </Button>
      </div>
      <div className="bg-sunken rounded-md border p-3 font-mono text-xs wrap-anywhere whitespace-pre-wrap">
        {json ? (
          <Branch value={parseExactly(json)} depth={0} />
        ) : (
          (cellText(value) ?? <i className="text-muted">NULL</i>)
        )}
      </div>
    </Dialog>
  )
}

function Branch({ name, value, depth }: { name?: string; value: unknown; depth: number }): ReactNode {
  const [open, setOpen] = useState(depth < OPEN_LEVELS)
  const label = name !== undefined && <span className="text-(--code-name)">{name}: </span>
  if (value === null || typeof value !== 'object' || value instanceof Digits) {
    const leaf = value instanceof Digits ? value.text : JSON.stringify(value)
    return (
      <div className="pl-3.5">
        {label}
        {value === null ? <i className="text-muted">NULL</i> : leaf}
      </div>
    )
  }
  const entries = Object.entries(value)
  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {label}
        <span className="text-muted">{formatCount(entries.length, Array.isArray(value) ? 'item' : 'field')}</span>
      </summary>
      <div className="ml-1 border-l pl-2">
        {open && entries.map(([key, child]) => <Branch key={key} name={key} value={child} depth={depth + 1} />)}
      </div>
    </details>
  )
}
