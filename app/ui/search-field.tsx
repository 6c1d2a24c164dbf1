import clsx from 'clsx'
import { Search } from 'lucide-react'
import type { ReactNode } from 'react'

interface SearchFieldProps {
  label: string
  placeholder: string
  value: string
  small?: boolean
  onChange: (value: string) => void
}

export function SearchField({ label, small, onChange, ...input }: SearchFieldProps): ReactNode {
  return (
    <label className="relative flex items-center">
      <Search className={clsx('text-muted absolute', small ? 'left-1.5 size-3.5' : 'left-3')} />
      <input
        type="search"
        aria-label={label}
        onChange={(event) => onChange(event.target.value)}
        className={clsx('field border-line w-full', small ? 'h-6.5 pl-6 text-xs' : 'h-9 rounded-lg pl-9')}
        {...input}
      />
    </label>
  )
}
