import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Aggregate, ChartSettings } from '../../notebook/chart'
import { familyOf } from '../../notebook/cells'
import type { TableColumn } from '../../notebook/table'
import { Button } from '../ui/button'
import { Checkbox, Select } from '../ui/field'
import { Menu, MenuItem } from '../ui/menu'

const AGGREGATES = (['sum', 'count', 'avg', 'min', 'max'] as const).map((name) => [name, name] as const)

interface ChartSettingsFormProps {
  settings: ChartSettings
  columns: TableColumn[]
  onChange: (settings: ChartSettings) => void
}

export function ChartSettingsForm({ settings, columns, onChange }: ChartSettingsFormProps): ReactNode {
  const { kind, values } = settings
  const aggregates = kind !== 'scatter' && kind !== 'histogram'
  const oneValue = !aggregates || kind === 'pie'

  const names = (field: 'keys' | 'groups', label: string, single = false): ReactNode => (
    <Fields
      label={label}
      chosen={settings[field]}
      offered={columns.filter(({ name }) => !settings[field].includes(name))}
      single={single}
      onAdd={({ name }) => onChange({ ...settings, [field]: single ? [name] : [...settings[field], name] })}
      onRemove={(at) => onChange({ ...settings, [field]: settings[field].toSpliced(at, 1) })}
    />
  )
  const addValue = ({ name, type }: TableColumn): void => {
    const value = { column: name, aggregate: familyOf(type) === 'number' ? 'sum' : 'count' } as const
    onChange({ ...settings, values: oneValue ? [value] : [...values, value] })
  }
  const setAggregate = (at: number, aggregate: Aggregate): void =>
    onChange({ ...settings, values: values.with(at, { ...values[at], aggregate }) })

  return (
    <div className="bg-sunken flex flex-wrap items-end gap-x-6 gap-y-2 rounded-md border px-3 py-2 text-xs">
      {kind !== 'number' &&
        kind !== 'histogram' &&
        names('keys', kind === 'scatter' ? 'X axis' : 'Keys', kind === 'scatter')}
      {kind !== 'number' && kind !== 'pie' && names('groups', 'Groups')}
      <Fields
        label={kind === 'scatter' ? 'Y axis' : 'Values'}
        chosen={values.map(({ column }) => column)}
        offered={columns}
        single={oneValue}
        onAdd={addValue}
        onRemove={(at) => onChange({ ...settings, values: values.toSpliced(at, 1) })}
        before={(at) =>
          aggregates && (
            <Select
              label={`Aggregate of ${values[at].column}`}
              value={values[at].aggregate}
              options={AGGREGATES}
              onChange={(aggregate) => setAggregate(at, aggregate)}
              className="text-accent -ml-1.5 h-5.5 border-0 text-xs font-medium"
            />
          )
        }
      />
      {(kind === 'bar' || kind === 'area') && (
        <Checkbox
          label="Stacked"
          checked={settings.stacked ?? false}
          onChange={(event) => onChange({ ...settings, stacked: event.target.checked })}
        />
      )}
    </div>
  )
}

interface FieldsProps {
  label: string
  chosen: string[]
  offered: TableColumn[]
  /** A new choice takes the place of the last. */
  single: boolean
  before?: (at: number) => ReactNode
  onAdd: (column: TableColumn) => void
  onRemove: (at: number) => void
}

function Fields({ label, chosen, offered, single, before, onAdd, onRemove }: FieldsProps): ReactNode {
  const replaces = single && chosen.length > 0
  return (
    <fieldset className="flex min-w-0 flex-wrap gap-1">
      <legend className="caption mb-1">{label}</legend>
      {chosen.map((name, at) => (
        <span
          key={at}
          className="bg-surface border-line-strong flex h-6 max-w-full items-center gap-1 rounded-md border pl-2"
        >
          {before?.(at)}
          <span className="truncate">{name}</span>
          <button
            aria-label={`Remove ${name} from ${label}`}
            onClick={() => onRemove(at)}
            className="text-muted hover:text-ink grid size-6 place-items-center"
          >
            <X className="size-3" />
          </button>
        </span>
      ))}
      <Menu
        align="start"
        trigger={
          <Button
            small
            tone="quiet"
            icon={replaces ? undefined : Plus}
            aria-label={`${replaces ? 'Change' : 'Add to'} ${label}`}
            disabled={offered.length === 0}
          >
            {replaces ? 'Change' : 'Add'}
          </Button>
        }
      >
        {offered.map((column, at) => (
          <MenuItem key={at} onSelect={() => onAdd(column)}>
            <span>{column.name}</span> <span className="text-muted text-2xs font-mono">{column.type.slice(0, 20)}</span>
          </MenuItem>
        ))}
      </Menu>
    </fieldset>
  )
}
