import type { ReactNode } from 'react'
import { keyLabels } from './key-combinations'

export function Keys({ keys }: { keys: string }): ReactNode {
  return (
    <span className="inline-flex flex-none gap-0.5">
      {keyLabels(keys).map((label) => (
        <kbd key={label} className="bg-sunken text-muted text-2xs min-w-4.5 rounded border px-1 text-center font-sans">
          {label}
        </kbd>
      ))}
    </span>
  )
}
