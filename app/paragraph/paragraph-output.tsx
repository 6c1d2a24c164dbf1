import clsx from 'clsx'
import { useCallback, useLayoutEffect, useRef, type ReactNode } from 'react'
import type { Paragraph } from '../../notebook/note'
import type { Output } from '../../notebook/output'
import { includesRole, type Role } from '../../notebook/sharing'
import { runParagraph } from '../commands/paragraph-actions'
import { useNoteState, useWorkspace, type Workspace } from '../note/workspace'
import { Outputs } from '../outputs/outputs'
import type { ResultAccess } from '../outputs/result-access'
import { attempt } from '../ui/failures'

interface ParagraphOutputProps {
  paragraph: Paragraph
  /** A line parts it from the code. */
  divided: boolean
  indented: boolean
}

export function ParagraphOutput({ paragraph, divided, indented }: ParagraphOutputProps): ReactNode {
  const workspace = useWorkspace()
  const role = useNoteState((state) => state.role)
  const access = useCallback(
    (result: Output, index: number) => accessTo(workspace, role, { paragraphId: paragraph.id, output: index }, result),
    [workspace, role, paragraph.id],
  )
  const box = useRef<HTMLDivElement>(null)
  const { status, outputs } = paragraph

  // A new run empties the output. Holding its height until the run ends keeps the page from jumping.
  useLayoutEffect(() => {
    if (!box.current || status === 'RUNNING') return
    box.current.style.minHeight = status === 'PENDING' ? `${box.current.offsetHeight}px` : ''
  }, [status])

  return (
    <div
      ref={box}
      className={clsx(
        outputs.length > 0 && 'pr-3 pb-2.5',
        divided && outputs.length > 0 && 'border-t pt-2.5',
        indented ? 'pl-3 sm:pl-10' : 'pl-4',
      )}
    >
      <Outputs paragraph={paragraph} accessTo={access} />
    </div>
  )
}

function accessTo(
  workspace: Workspace,
  role: Role,
  place: { paragraphId: string; output: number },
  result: Output,
): ResultAccess {
  const { note } = workspace
  const { paragraphId, output } = place
  const live = 'handle' in result && result.handle !== undefined
  const access: ResultAccess = {
    downloadUrl: (format, view) => {
      const query = new URLSearchParams({ output: String(output), format, view: JSON.stringify(view) })
      return `/api/notebook/${encodeURIComponent(note.id)}/paragraph/${encodeURIComponent(paragraphId)}/download?${query}`
    },
  }
  if (includesRole(role, 'writer')) access.saveChart = (settings) => note.ask('table:chart', { ...place, settings })
  if (includesRole(role, 'runner')) {
    access.run = () => attempt(runParagraph(workspace, workspace.paragraphs[workspace.indexOf(paragraphId)]))
    access.cancel = () => attempt(note.ask('paragraph:cancel', { paragraphId }))
  }
  if (live) {
    access.kernel = {
      page: (view, offset, limit) => note.ask('table:page', { ...place, view, offset, limit }),
      profile: (column) => note.ask('table:profile', { ...place, column }),
      preview: () => note.ask('dataframe:preview', place),
      plan: () => note.ask('dataframe:plan', place),
    }
  }
  return access
}
