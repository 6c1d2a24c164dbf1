import clsx from 'clsx'
import { ArrowDown, ArrowUp, ChartColumn, ChevronDown, EyeOff } from 'lucide-react'
import { useState, type PointerEvent, type ReactNode } from 'react'
import { familyOf } from '../../notebook/cells'
import type { ColumnProfile, TableFilter, TableView } from '../../notebook/table'
import { Button } from '../ui/button'
import { Select } from '../ui/field'
import { Popover } from '../ui/popover'
import { Profile } from './column-profile'
import type { ShownColumn } from './grid'
import { OPERATORS, takesValue, withNextSort } from './view-changes'

interface ColumnHeaderProps {
  column: ShownColumn
  /** Only the header of the selection's column is a Tab stop, so that a wide table is quick to pass. */
  current: boolean
  view: TableView
  savedOnly: boolean
  profile: () => Promise<ColumnProfile>
  onView: (view: TableView) => void
  onWidth: (width: number) => void
  onHide: () => void
}

export function ColumnHeader(props: ColumnHeaderProps): ReactNode {
  const { column, current, view, onView, onWidth } = props
  const [open, setOpen] = useState(false)
  const sorted = view.sort?.find((key) => key.column === column.index)
  const Arrow = sorted?.descending ? ArrowDown : ArrowUp
  const numeric = familyOf(column.type) === 'number'
  const resize = (event: PointerEvent<HTMLElement>): void => {
    const handle = event.currentTarget
    if (handle.hasPointerCapture(event.pointerId))
      onWidth(event.clientX - handle.parentElement!.getBoundingClientRect().left)
  }
  const opener = (
    <button
      aria-label={`Options of ${column.name}`}
      tabIndex={current ? 0 : -1}
      className="text-muted hover:bg-hover mx-0.5 grid size-6 flex-none place-items-center rounded opacity-0 group-hover/header:opacity-100 focus-visible:opacity-100 aria-expanded:opacity-100 pointer-coarse:opacity-100"
    >
      <ChevronDown />
    </button>
  )
  return (
    <div className={clsx('group/header flex h-full items-center', numeric && 'flex-row-reverse')}>
      <button
        tabIndex={-1}
        title={`${column.name}: ${column.type}`}
        onClick={(event) => onView(withNextSort(view, column.index, event.shiftKey))}
        className={clsx('h-full min-w-0 flex-1 leading-4', numeric ? 'pr-2.5 text-right' : 'pl-2.5 text-left')}
      >
        <span className={clsx('flex items-center gap-0.5 font-semibold', numeric && 'flex-row-reverse')}>
          <span className="truncate">{column.name}</span>
          {sorted && <Arrow className="text-accent size-3.5" />}
        </span>
        <span className="text-muted block truncate font-mono text-[10.5px]">{column.type}</span>
      </button>
      <Popover label={`Options of ${column.name}`} trigger={opener} open={open} onOpenChange={setOpen}>
        <ColumnOptions
          {...props}
          onView={(next) => {
            setOpen(false)
            onView(next)
          }}
        />
      </Popover>
      <div
        aria-hidden
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={resize}
        className="hover:border-accent absolute inset-y-2 right-0 w-1.5 cursor-col-resize touch-none border-r"
      />
    </div>
  )
}

function ColumnOptions({ column, view, savedOnly, profile, onView, onWidth, onHide }: ColumnHeaderProps): ReactNode {
  const family = familyOf(column.type)
  const [operator, setOperator] = useState<TableFilter['operator']>(
    family === 'text' || family === 'nested' ? 'contains' : '=',
  )
  const [profiled, setProfiled] = useState(false)
  const sortBy = (descending: boolean) => (): void => {
    const already =
      view.sort?.length === 1 && view.sort[0].column === column.index && view.sort[0].descending === descending
    onView({ ...view, sort: already ? [] : [{ column: column.index, descending }] })
  }
  const addFilter = (form: FormData): void => {
    const filter = { column: column.index, operator, value: String(form.get('value') ?? '') }
    onView({ ...view, filters: [...(view.filters ?? []), filter] })
  }
  return (
    <div className="grid w-72 grid-cols-2 gap-2 text-xs">
      <Button icon={ArrowUp} onClick={sortBy(false)}>
        Ascending
      </Button>
      <Button icon={ArrowDown} onClick={sortBy(true)}>
        Descending
      </Button>
      <form action={addFilter} className="col-span-2 flex gap-1">
        <Select
          label="Condition"
          value={operator}
          options={Object.entries(OPERATORS) as [typeof operator, string][]}
          onChange={setOperator}
          className="flex-none text-xs"
        />
        <input
          name="value"
          aria-label="Value"
          autoComplete="off"
          placeholder={family === 'time' ? 'YYYY-MM-DD' : 'Value'}
          disabled={!takesValue(operator)}
          className="field flex-1 text-xs"
        />
        <Button type="submit" tone="primary">
          Filter
        </Button>
      </form>
      <Button icon={ChartColumn} aria-expanded={profiled} onClick={() => setProfiled(!profiled)}>
        Profile
      </Button>
      <Button icon={EyeOff} onClick={onHide}>
        Hide
      </Button>
      <label className="text-muted col-span-2 flex items-center gap-2">
        Width
        <input
          type="range"
          min={56}
          max={800}
          step={8}
          value={column.width}
          onChange={(event) => onWidth(event.target.valueAsNumber)}
          className="flex-1"
        />
      </label>
      {profiled && (
        <div className="col-span-2 border-t pt-2">
          <Profile ask={profile} ranged={family === 'number'} savedOnly={savedOnly} />
        </div>
      )}
    </div>
  )
}
