import clsx from 'clsx'
import { useMemo, type ReactNode } from 'react'
import type { Note } from '../../notebook/note'
import { diffNotes } from '../../notebook/note-diff'
import { formatCount } from '../ui/quantities'

type Version = Pick<Note, 'paragraphs'>

const line = 'min-h-4.5 px-2 whitespace-pre-wrap wrap-anywhere no-underline'

export function NoteDiff({
  older,
  newer,
  newerName,
}: {
  older: Version
  newer: Version
  newerName: string
}): ReactNode {
  const diffs = useMemo(() => diffNotes(older, newer), [older, newer])
  const changed = diffs.filter(({ change }) => change !== 'same')
  return (
    <div
      role="group"
      aria-label="Differences"
      tabIndex={0}
      className="grid min-h-0 grid-cols-1 content-start gap-2 overflow-y-auto text-xs"
    >
      <div className="caption grid grid-cols-2">
        <span>This revision</span>
        <span>{newerName}</span>
      </div>
      {changed.map(({ id, change, before, after, lines }) => (
        <div key={id} className="rounded-md border">
          <p className="bg-sunken rounded-t-md border-b px-2 py-1 font-medium">
            {[...new Set([before?.title, after?.title].filter(Boolean))].join(' → ') || 'Paragraph'}{' '}
            <span className="text-muted font-normal">{change}</span>
          </p>
          {lines.map((row, index) => {
            const Before = row.changed && row.before !== undefined ? 'del' : 'span'
            const After = row.changed && row.after !== undefined ? 'ins' : 'span'
            return (
              <div key={index} className="grid grid-cols-2 divide-x font-mono">
                <Before className={clsx(line, Before === 'del' && 'bg-danger-soft text-danger')}>{row.before}</Before>
                <After className={clsx(line, After === 'ins' && 'bg-success-soft text-success')}>{row.after}</After>
              </div>
            )
          })}
        </div>
      ))}
      <p className="text-muted py-2 text-center">
        {changed.length === 0
          ? 'The code and the titles are the same.'
          : `${formatCount(diffs.length - changed.length, 'paragraph')} unchanged`}
      </p>
    </div>
  )
}
