import clsx from 'clsx'
import { useRef, useState, type ComponentProps, type ReactNode } from 'react'

interface InlineInputProps extends Omit<ComponentProps<'input'>, 'value'> {
  value: string
  onCommit: (value: string) => void
  /** Says where the focus goes after Enter or Escape. */
  onDone?: () => void
}

/** Text that is edited in place. Enter or leaving keeps the change, and Escape drops it. */
export function InlineInput({ value, onCommit, onDone, className, ...rest }: InlineInputProps): ReactNode {
  const [draft, setDraft] = useState<string>()
  const dropped = useRef(false)
  return (
    <input
      value={draft ?? value}
      autoComplete="off"
      spellCheck={false}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={() => {
        if (!dropped.current && draft !== undefined && draft !== value) onCommit(draft)
        dropped.current = false
        setDraft(undefined)
      }}
      onKeyDown={(event) => {
        dropped.current = event.key === 'Escape'
        if (event.key !== 'Enter' && event.key !== 'Escape') return
        event.preventDefault()
        event.currentTarget.blur()
        onDone?.()
      }}
      className={clsx('not-read-only:hover:bg-hover min-w-0 truncate rounded px-1.5 py-0.5', className)}
      {...rest}
    />
  )
}
