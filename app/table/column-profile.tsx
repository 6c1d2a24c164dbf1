import type { ReactNode } from 'react'
import type { ColumnProfile } from '../../notebook/table'
import { Answered } from '../ui/answered'
import { Notice } from '../ui/notices'
import { formatNumber } from '../ui/quantities'
import { useAnswer } from '../ui/use-answer'

interface ProfileProps {
  ask: () => Promise<ColumnProfile>
  /** The histogram is of ranges, and not of the most frequent values. */
  ranged: boolean
  savedOnly: boolean
}

export function Profile({ ask, ranged, savedOnly }: ProfileProps): ReactNode {
  const draw = ({ rows, nulls, distinct, min, max, histogram }: ColumnProfile): ReactNode => {
    const facts = {
      Rows: formatNumber(rows),
      Nulls: formatNumber(nulls),
      Distinct: formatNumber(distinct),
      Min: min,
      Max: max,
    }
    const tallest = Math.max(1, ...histogram.map(({ count }) => count))
    return (
      <div className="grid grid-cols-1 gap-2 tabular-nums">
        {savedOnly && <Notice tone="warning">This covers only the saved rows. The result has more.</Notice>}
        <dl>
          {Object.entries(facts).map(([name, value]) => (
            <div key={name} className="flex justify-between gap-4">
              <dt className="text-muted">{name}</dt>
              <dd className="truncate">{value ?? 'NULL'}</dd>
            </div>
          ))}
        </dl>
        <ul
          aria-label={ranged ? 'Histogram' : 'Most frequent values'}
          className="text-2xs grid grid-cols-[fit-content(50%)_1fr_auto] items-center gap-x-2"
        >
          {histogram.map(({ label, count }, index) => (
            <li key={index} className="col-span-3 grid grid-cols-subgrid items-center">
              <span className="truncate" title={label}>
                {label}
              </span>
              <span className="bg-accent h-2.5 rounded-r-sm" style={{ width: `${(100 * count) / tallest}%` }} />
              <span className="text-muted text-right">{formatNumber(count)}</span>
            </li>
          ))}
        </ul>
      </div>
    )
  }
  return <Answered answer={useAnswer('profile', ask)}>{draw}</Answered>
}
