import clsx from 'clsx'
import { Check, MessageSquare, Undo2 } from 'lucide-react'
import { useState, type FormEvent, type ReactNode } from 'react'
import { useNoteState, useViewState, useWorkspace } from '../note/workspace'
import { Button, IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { Checkbox } from '../ui/field'
import { EmptyState } from '../ui/notices'
import { formatAgo } from '../ui/quantities'
import { captionOf } from './paragraph-caption'

/** The comments, by paragraph. The active paragraph takes a new one. */
export function Comments(): ReactNode {
  const workspace = useWorkspace()
  const { note } = workspace
  const all = useNoteState((state) => state.comments)
  const paragraphs = useNoteState((state) => state.note?.paragraphs) ?? []
  const activeId = useViewState((view) => view.activeId)
  const [withResolved, setWithResolved] = useState(false)
  const resolvedCount = all.filter(({ resolved }) => resolved).length
  const threads = paragraphs
    .map((paragraph) => ({
      paragraph,
      comments: all.filter(({ paragraphId, resolved }) => paragraphId === paragraph.id && (withResolved || !resolved)),
    }))
    .filter(({ paragraph, comments }) => comments.length > 0 || paragraph.id === activeId)

  const add = (event: FormEvent<HTMLFormElement>, paragraphId: string): void => {
    event.preventDefault()
    const form = event.currentTarget
    attempt(
      note.ask('comment:add', { paragraphId, text: String(new FormData(form).get('text')) }).then(() => form.reset()),
    )
  }

  return (
    <div className="grid grid-cols-1 gap-2 px-1 text-xs">
      {threads.length === 0 && (
        <EmptyState icon={MessageSquare} title="No open comments">
          Click a paragraph to comment on it.
        </EmptyState>
      )}
      {threads.map(({ paragraph, comments }) => (
        <div
          key={paragraph.id}
          className={clsx(
            'grid grid-cols-1 gap-2 rounded-md border p-2',
            paragraph.id === activeId && 'border-accent/60',
          )}
        >
          <button
            className="text-muted hover:text-ink truncate text-left font-mono"
            onClick={() => workspace.focus(paragraph.id, 'frame')}
          >
            {captionOf(paragraph, note.textOf(paragraph.id).toString()).text}
          </button>
          {comments.map(({ id, author, text, createdAt, resolved }) => (
            <article key={id}>
              <div className="flex items-center gap-1.5">
                <span className="truncate font-semibold">{author.name}</span>
                <span className="text-muted flex-1 whitespace-nowrap">{formatAgo(createdAt)}</span>
                <IconButton
                  icon={resolved ? Undo2 : Check}
                  label={resolved ? 'Reopen' : 'Resolve'}
                  onClick={() => attempt(note.ask('comment:resolve', { commentId: id, resolved: !resolved }))}
                />
              </div>
              <p className={clsx('text-sm wrap-anywhere whitespace-pre-wrap', resolved && 'text-muted line-through')}>
                {text}
              </p>
            </article>
          ))}
          {paragraph.id === activeId && (
            <form className="grid gap-1.5" onSubmit={(event) => add(event, paragraph.id)}>
              <textarea
                name="text"
                required
                aria-label="New comment"
                placeholder="Write a comment"
                className="field field-sizing-content h-auto min-h-14 resize-none py-1"
              />
              <Button small type="submit" tone="primary" className="justify-self-end">
                Comment
              </Button>
            </form>
          )}
        </div>
      ))}
      {resolvedCount > 0 && (
        <Checkbox
          label={`Show ${resolvedCount} resolved`}
          checked={withResolved}
          onChange={(event) => setWithResolved(event.target.checked)}
        />
      )}
    </div>
  )
}
