import type { ReactNode } from 'react'

export function Preformatted({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <pre role="group" aria-label={label} tabIndex={0} className="max-h-96 overflow-auto py-1 text-xs">
      {text}
    </pre>
  )
}
