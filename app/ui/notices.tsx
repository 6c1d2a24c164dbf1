import clsx from 'clsx'
import { CircleAlert, Info, LoaderCircle, TriangleAlert, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'

const tones = {
  info: { icon: Info, style: 'bg-hover text-muted' },
  warning: { icon: TriangleAlert, style: 'bg-warning-soft text-warning' },
  danger: { icon: CircleAlert, style: 'bg-danger-soft text-danger' },
}

interface NoticeProps {
  tone?: keyof typeof tones
  action?: ReactNode
  children: ReactNode
}

export function Notice({ tone = 'info', action, children }: NoticeProps): ReactNode {
  const { icon: Icon, style } = tones[tone]
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'note'}
      className={clsx('flex items-center gap-2 rounded-md px-2.5 py-1.5 text-xs', style)}
    >
      <Icon />
      <div className="min-w-0 flex-1 wrap-anywhere">{children}</div>
      {action}
    </div>
  )
}

interface EmptyStateProps {
  icon: LucideIcon
  title: string
  /** What to do next. */
  children: ReactNode
}

export function EmptyState({ icon: Icon, title, children }: EmptyStateProps): ReactNode {
  return (
    <div className="grid content-center justify-items-center gap-1 px-4 py-10 text-center">
      <Icon className="text-muted mb-1 size-6" />
      <p className="font-medium">{title}</p>
      <div className="text-muted max-w-sm text-xs wrap-anywhere">{children}</div>
    </div>
  )
}

export function Spinner({ label }: { label?: string }): ReactNode {
  return <LoaderCircle role={label && 'img'} aria-label={label} className="text-accent animate-spin" />
}

export function ProgressBar({
  label,
  fraction,
  className,
}: {
  label: string
  fraction: number
  className?: string
}): ReactNode {
  const percent = Math.round(Math.min(1, Math.max(0, fraction)) * 100)
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className={clsx('bg-line h-1.5 overflow-hidden rounded-full', className)}
    >
      <div className="bg-accent h-full transition-[width]" style={{ width: `${percent}%` }} />
    </div>
  )
}
