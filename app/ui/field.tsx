import clsx from 'clsx'
import type { ComponentProps, ReactNode } from 'react'

export function Field({ label, className, ...input }: ComponentProps<'input'> & { label: string }): ReactNode {
  return (
    <label className={clsx('grid min-w-0 gap-1', className)}>
      <span className="text-muted text-xs font-medium">{label}</span>
      <input className="field" {...input} />
    </label>
  )
}

export function Checkbox({ label, ...input }: ComponentProps<'input'> & { label: string }): ReactNode {
  return (
    <label className="inline-flex min-h-6 items-center gap-1.5">
      <input type="checkbox" className="size-3.5 flex-none" {...input} />
      {label}
    </label>
  )
}

interface SelectProps<Value extends string> extends Omit<ComponentProps<'select'>, 'onChange' | 'value'> {
  label: string
  value: Value
  /** Each option's value and its label. */
  options: readonly (readonly [Value, string])[]
  onChange: (value: Value) => void
}

export function Select<Value extends string>({
  label,
  options,
  onChange,
  className,
  ...rest
}: SelectProps<Value>): ReactNode {
  return (
    <select
      aria-label={label}
      className={clsx('field px-1', className)}
      onChange={(event) => onChange(event.target.value as Value)}
      {...rest}
    >
      {options.map(([value, text], index) => (
        <option key={index} value={value}>
          {text}
        </option>
      ))}
    </select>
  )
}
