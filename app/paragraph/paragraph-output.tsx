import clsx from 'clsx'
import { useLayoutEffect, useRef, type ReactNode } from 'react'
import type { Paragraph } from '../../notebook/note'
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
  // What may be asked of the server depends on the role.
  useNoteState(({ role }) => role)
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
      <Outputs paragraph={paragraph} accessTo={(output) => accessTo(workspace, paragraph, output)} />
    </div>
  )
}

function accessTo(workspace: Workspace, paragraph: Paragraph, output: number): ResultAccess {
  const { note } = workspace
  const place = { paragraphId: paragraph.id, output }
  const result = paragraph.outputs[output]
  const live = 'handle' in result && result.handle !== undefined
  const access: ResultAccess = {
    downloadUrl: (format, view) => {
      const query = new URLSearchParams({ output: String(output), format, view: JSON.stringify(view) })
      return `/api/notebook/${encodeURIComponent(note.id)}/paragraph/${encodeURIComponent(paragraph.id)}/download?${query}`
    },
  }
  if (note.may('writer')) access.saveChart = (settings) => note.ask('table:chart', { ...place, settings })
  if (note.may('runner')) {
    access.run = () => attempt(runParagraph(workspace, paragraph))
    access.cancel = () => attempt(note.ask('paragraph:cancel', { paragraphId: paragraph.id }))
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
