import clsx from 'clsx'
import { BookmarkPlus, Copy, History, Undo2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { toast } from 'sonner'
import type { Note } from '../../notebook/note'
import type { Revision } from '../../notebook/socket-messages'
import { nameRevision } from '../commands/note-commands'
import { noteAddress } from '../home/note-actions'
import { useMay, useWorkspace } from '../note/workspace'
import { Answered } from '../ui/answered'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/failures'
import { Select } from '../ui/field'
import { EmptyState } from '../ui/notices'
import { formatMoment } from '../ui/quantities'
import { useAnswer } from '../ui/use-answer'
import { NoteDiff } from './note-diff'

const NOW = ''

export function revisionName({ message, createdAt }: Revision): string {
  return `${message || 'Automatic'} · ${formatMoment(createdAt)}`
}

export function RevisionsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const workspace = useWorkspace()
  const mayWrite = useMay('writer')
  const revisions = useAnswer('revisions', () => workspace.note.ask('revisions:list', {}))
  const [chosenId, setChosenId] = useState<string>()

  const draw = (list: Revision[]): ReactNode => {
    const chosen = list.find(({ id }) => id === chosenId) ?? list[0]
    return (
      <div className="grid grid-cols-1 gap-4 md:h-[68vh] md:grid-cols-[15rem_minmax(0,1fr)] md:grid-rows-1">
        <div className="flex min-h-0 flex-col gap-2 max-md:max-h-48">
          {mayWrite && (
            <Button icon={BookmarkPlus} onClick={() => attempt(nameRevision(workspace).then(revisions.reload))}>
              Save a revision…
            </Button>
          )}
          <ol aria-label="Revisions" className="overflow-y-auto">
            {list.map(({ id, message, automatic, author, createdAt }) => (
              <li key={id}>
                <button
                  aria-current={id === chosen.id}
                  onClick={() => setChosenId(id)}
                  className={clsx(
                    'w-full rounded-md px-2 py-1.5 text-left',
                    id === chosen.id ? 'bg-accent-soft' : 'hover:bg-hover',
                  )}
                >
                  <span className={clsx('block truncate', !automatic && 'font-semibold')}>
                    {message || 'Automatic'}
                  </span>
                  <span className="text-muted block truncate text-xs">
                    {[formatMoment(createdAt), author].filter(Boolean).join(' · ')}
                  </span>
                </button>
              </li>
            ))}
          </ol>
        </div>
        {chosen ? (
          <Comparison revision={chosen} others={list.filter((other) => other !== chosen)} onRestored={onClose} />
        ) : (
          <EmptyState icon={History} title="No revisions yet">
            Gondola keeps some as you work. Save one yourself to give it a name.
          </EmptyState>
        )}
      </div>
    )
  }
  return (
    <Dialog title="Revisions" width="wide" onClose={onClose}>
      <Answered answer={revisions}>{draw}</Answered>
    </Dialog>
  )
}

function Comparison({
  revision,
  others,
  onRestored,
}: {
  revision: Revision
  others: Revision[]
  onRestored: () => void
}): ReactNode {
  const { note, paragraphs, navigate } = useWorkspace()
  const mayWrite = useMay('writer')
  const [picked, setPicked] = useState(NOW)
  const against = others.some(({ id }) => id === picked) ? picked : NOW
  const revisionId = revision.id
  const version = async (id: string): Promise<Pick<Note, 'paragraphs'>> =>
    id === NOW
      ? { paragraphs: paragraphs.map((paragraph) => ({ ...paragraph, text: note.textOf(paragraph.id).toString() })) }
      : note.ask('revision:get', { revisionId: id })
  const versions = useAnswer(`${revisionId} ${against}`, () => Promise.all([version(revisionId), version(against)]))

  const restore = async (): Promise<void> => {
    await note.askAfterTyping('revision:restore', { revisionId })
    toast('Restored. The version that it replaced is a revision too.')
    onRestored()
  }
  return (
    <div className="flex min-h-0 flex-col gap-2">
      <div className="flex flex-wrap items-center gap-2">
        <span className="text-muted">Compare with</span>
        <Select
          label="Compare with"
          value={against}
          options={[[NOW, 'The note as it is now'], ...others.map((other) => [other.id, revisionName(other)] as const)]}
          onChange={setPicked}
          className="mr-auto max-w-64"
        />
        <Button
          icon={Copy}
          onClick={() =>
            attempt(note.ask('note:clone', { revisionId }).then(({ noteId }) => navigate(noteAddress(noteId))))
          }
        >
          Open as a copy
        </Button>
        {mayWrite && (
          <Button tone="primary" icon={Undo2} onClick={() => attempt(restore())}>
            Restore
          </Button>
        )}
      </div>
      <Answered answer={versions}>
        {([older, newer]) => (
          <NoteDiff older={older} newer={newer} newerName={against === NOW ? 'Now' : 'The other revision'} />
        )}
      </Answered>
    </div>
  )
}
