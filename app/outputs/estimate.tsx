import { Square } from 'lucide-react'
import type { ReactNode } from 'react'
import type { OutputOf } from '../../notebook/output'
import { Button } from '../ui/button'
import { ProgressBar } from '../ui/notices'
import { formatNumber } from '../ui/quantities'

const STATES = { running: 'still counting', exact: 'exact', stopped: 'stopped early', failed: 'failed' }

export function Estimate({ estimate, onStop }: { estimate: OutputOf<'estimate'>; onStop?: () => void }): ReactNode {
  const { label, status, mean, low, high, confidence, fraction } = estimate
  const exact = status === 'exact'
  const shown = (value: number): string => formatNumber(!exact && label.startsWith('count') ? Math.round(value) : value)
  const bounds =
    low !== null && high !== null
      ? `${shown(low)} to ${shown(high)}`
      : low !== null
        ? `At least ${shown(low)}`
        : undefined
  return (
    <div
      role="group"
      aria-label={`Estimate of ${label}`}
      className="grid max-w-md gap-1 rounded-md border px-3 py-2 tabular-nums"
    >
      <div className="text-muted flex h-6 items-center justify-between text-xs">
        {label} · {STATES[status]}
        {status === 'running' && onStop && (
          <Button small icon={Square} onClick={onStop}>
            Stop
          </Button>
        )}
      </div>
      <div className="text-2xl font-semibold">
        {mean === null ? 'No estimate yet' : `${exact ? '' : '≈ '}${shown(mean)}`}
      </div>
      <ProgressBar label="Share of the input seen" fraction={fraction} />
      <div className="text-muted flex justify-between gap-3 text-xs">
        <span>
          {exact && 'Every row was read'}
          {!exact &&
            (bounds && high !== null
              ? `${bounds}, with ${formatNumber(confidence * 100)}% confidence`
              : `${bounds ?? 'No bounds'}: too little seen to say more`)}
        </span>
        <span className="flex-none">{Math.floor(fraction * 100)}% seen</span>
      </div>
    </div>
  )
}
