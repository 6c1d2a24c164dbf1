import { useState, type ReactNode } from 'react'
import type { Form, FormValue, FormValues } from '../../notebook/form'
import { attempt } from '../ui/failures'
import { Checkbox, Field, Select } from '../ui/field'

interface FormsProps {
  forms: Form[]
  values: FormValues
  disabled: boolean
  onChange: (values: FormValues) => Promise<void>
  /** Enter was pressed in a text box. */
  onEnter?: () => void
}

export function Forms({ forms, values, disabled, onChange, onEnter }: FormsProps): ReactNode {
  return (
    <fieldset
      disabled={disabled}
      onKeyDown={({ key, target }) => key === 'Enter' && target instanceof HTMLInputElement && onEnter?.()}
      className="flex min-w-0 flex-wrap items-start gap-x-4 gap-y-2"
    >
      {forms
        .filter(({ hidden }) => !hidden)
        .map((form) => (
          <Control
            key={form.name}
            form={form}
            saved={Object.hasOwn(values, form.name) ? values[form.name] : form.default}
            onChange={(value) => onChange({ [form.name]: value })}
          />
        ))}
    </fieldset>
  )
}

function Control({
  form,
  saved,
  onChange,
}: {
  form: Form
  saved: FormValue
  onChange: (value: FormValue) => Promise<void>
}): ReactNode {
  // What was entered shows until the server has it. A password is never sent back, so it stays here.
  const [entered, setEntered] = useState<{ value: FormValue }>()
  const { kind, name, options = [] } = form
  const label = form.label || name
  const value = entered ? entered.value : saved
  const change = (next: FormValue): void => {
    const entry = { value: next }
    setEntered(entry)
    attempt(
      onChange(next).finally(
        () => kind === 'password' || setEntered((latest) => (latest === entry ? undefined : latest)),
      ),
    )
  }
  const chosen = [value].flat().map(String)
  const labelOf = (option: (typeof options)[number]): string => option.label || String(option.value)

  if (kind === 'text' || kind === 'password') {
    return (
      <Field
        label={label}
        type={kind}
        autoComplete="off"
        value={String(value ?? '')}
        onChange={(event) => change(event.target.value)}
        className="w-44"
      />
    )
  }
  if (kind === 'select') {
    const at = options.findIndex((option) => String(option.value) === chosen[0])
    const listed = options.map((option, index) => [String(index), labelOf(option)] as const)
    return (
      <div className="grid max-w-full gap-1">
        <span className="text-muted text-xs font-medium">{label}</span>
        <Select
          label={label}
          value={String(at)}
          options={at < 0 ? [['-1', 'Choose…'], ...listed] : listed}
          onChange={(index) => change(options[Number(index)].value)}
          className="min-w-32"
        />
      </div>
    )
  }
  const tick = (toggled: (typeof options)[number], checked: boolean): void =>
    change(
      options
        .filter((option) => (option === toggled ? checked : chosen.includes(String(option.value))))
        .map((option) => option.value),
    )
  return (
    <fieldset className="flex min-w-0 flex-wrap gap-x-3">
      <legend className="text-muted mb-1.5 text-xs font-medium">{label}</legend>
      {options.map((option, index) => (
        <Checkbox
          key={index}
          label={labelOf(option)}
          checked={chosen.includes(String(option.value))}
          onChange={(event) => tick(option, event.target.checked)}
        />
      ))}
    </fieldset>
  )
}
