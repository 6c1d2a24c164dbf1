import type { ReactNode } from 'react'

export interface TooltipLine {
  name: string
  colour: string
  value: string
}

export function ChartTooltip({ title, lines }: { title: string; lines: TooltipLine[] }): ReactNode {
  return (
    <div role="status" className="popup max-w-72 px-2.5 py-1.5 text-xs">
      <p className="font-semibold wrap-anywhere">{title}</p>
      {lines.map(({ name, colour, value }, index) => (
        <p key={index} className="flex items-center gap-1.5">
          <span className="size-2 flex-none rounded-xs" style={{ background: colour }} />
          <span className="text-muted flex-1 truncate pr-2">{name}</span>
          <span className="tabular-nums">{value}</span>
        </p>
      ))}
    </div>
  )
}
