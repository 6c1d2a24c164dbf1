import clsx from 'clsx'
import { Tabs as Radix } from 'radix-ui'
import type { ReactNode } from 'react'

interface TabsProps {
  label: string
  /** Each tab's content, by its title. Only the chosen one is mounted. */
  tabs: Readonly<Record<string, ReactNode>>
  className?: string
}

export function Tabs({ label, tabs, className }: TabsProps): ReactNode {
  const entries = Object.entries(tabs).filter(([, content]) => content)
  return (
    <Radix.Root defaultValue="0" className={clsx('min-w-0', className)}>
      <Radix.List aria-label={label} className="flex gap-4 overflow-x-auto border-b">
        {entries.map(([title], index) => (
          <Radix.Trigger
            key={title}
            value={String(index)}
            className="text-muted hover:text-ink aria-selected:border-accent aria-selected:text-ink border-b-2 border-transparent py-1 text-xs font-medium whitespace-nowrap"
          >
            {title}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {entries.map(([title, content], index) => (
        <Radix.Content key={title} value={String(index)} className="pt-2">
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  )
}
