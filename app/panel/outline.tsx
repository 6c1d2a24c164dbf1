import clsx from 'clsx'
import { memo, type ReactNode } from 'react'
import type { Paragraph } from '../../notebook/note'
import { useSharedText } from '../editor/use-shared-text'
import { useNoteState, useViewState, useWorkspace } from '../note/workspace'
import { STATUSES } from '../paragraph/status-line'
import { captionOf } from './paragraph-caption'

const LOOKS = { heading: 'font-semibold', title: 'pl-3', code: 'text-muted pl-3 font-mono text-xs' }

export function Outline(): ReactNode {
  const paragraphs = useNoteState(({ note }) => note?.paragraphs)
  return (
    <ol aria-label="Outline">
      {paragraphs?.map((paragraph) => (
        <Entry key={paragraph.id} paragraph={paragraph} />
      ))}
    </ol>
  )
}

const Entry = memo(function Entry({ paragraph }: { paragraph: Paragraph }): ReactNode {
  const workspace = useWorkspace()
  const { id, status } = paragraph
  const active = useViewState(({ activeId }) => activeId === id)
  const { text, kind } = captionOf(paragraph, useSharedText(workspace.note.textOf(id)))
  return (
    <li>
      <button
        aria-current={active}
        onClick={() => workspace.focus(id, 'frame')}
        className={clsx(
          'flex h-6.5 w-full items-center gap-1 rounded px-1.5 text-left',
          active ? 'bg-accent-soft' : 'hover:bg-hover',
        )}
      >
        <span className={clsx('flex-1 truncate', LOOKS[kind])}>{text}</span>
        {status !== 'FINISHED' && STATUSES[status].icon}
      </button>
    </li>
  )
})
