import clsx from 'clsx'
import { Ban, Check, ChevronRight, CircleAlert, CircleSlash, Hourglass } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Paragraph, Status } from '../../notebook/note'
import { parsePrefix } from '../../notebook/prefix'
import { perform, type Command } from '../commands/command'
import { PARAGRAPH_COMMANDS as commands } from '../commands/paragraph-commands'
import { useConnection } from '../connection/socket'
import { useSharedText } from '../editor/use-shared-text'
import { useMay, useWorkspace } from '../note/workspace'
import { jobFraction } from '../plan/job-progress'
import { ProgressBar, Spinner } from '../ui/notices'
import { formatCount, formatDuration, formatMoment } from '../ui/quantities'
import { useClock } from '../ui/use-clock'

export const STATUSES: Readonly<Record<Status, { label: string; icon: ReactNode }>> = {
  READY: { label: 'Not run', icon: null },
  PENDING: { label: 'Queued', icon: <Hourglass className="size-3" /> },
  RUNNING: { label: 'Running', icon: <Spinner /> },
  FINISHED: { label: 'Finished', icon: <Check className="text-success" /> },
  ERROR: { label: 'Failed', icon: <CircleAlert className="text-danger" /> },
  ABORT: { label: 'Cancelled', icon: <CircleSlash className="text-warning" /> },
}

interface StatusLineProps {
  paragraph: Paragraph
  showJobs: boolean
  onShowJobs: (show: boolean) => void
}

export function StatusLine({ paragraph, showJobs, onShowJobs }: StatusLineProps): ReactNode {
  const { id, status, startedAt, finishedAt, ranBy, jobs, config, outputs } = paragraph
  const workspace = useWorkspace()
  const mayWrite = useMay('writer')
  const me = useConnection(({ session }) => session?.user.name)
  const text = useSharedText(workspace.note.textOf(id))
  // Known only for runs that began while this page was open.
  const [ran, setRan] = useState<{ runId?: string; text?: string }>({ runId: paragraph.runId })
  if (ran.runId !== paragraph.runId) setRan({ runId: paragraph.runId, text })
  const edited = ran.text !== undefined && ran.text !== text && status !== 'READY' && status !== 'PENDING'
  const now = useClock(status === 'RUNNING')
  const end = status === 'RUNNING' ? now : status === 'PENDING' ? undefined : finishedAt
  const running = jobs.findLast((job) => job.status === 'running')
  const { prefix, language } = parsePrefix(text, config.scala)

  const undo = (label: string, command: Command): ReactNode => (
    <button
      disabled={!mayWrite}
      className="enabled:hover:text-ink bg-hover rounded px-1.5"
      onClick={() => perform(command, workspace)}
    >
      {label}
    </button>
  )
  return (
    <div className="text-muted text-2xs -mt-1 flex min-h-6 flex-wrap items-center gap-x-3 pb-1 pl-1 tabular-nums print:hidden [&_.lucide]:size-3">
      <span className="flex items-center gap-1" title={finishedAt === undefined ? undefined : formatMoment(finishedAt)}>
        {STATUSES[status].icon}
        <span role="status" aria-label="State">
          {STATUSES[status].label}
        </span>
        {startedAt !== undefined && end !== undefined && <span>· {formatDuration(Math.max(0, end - startedAt))}</span>}
        {ranBy && ranBy !== me && status !== 'READY' && <span>· {ranBy}</span>}
      </span>
      {jobs.length > 0 && (
        <button
          aria-expanded={showJobs}
          onClick={() => onShowJobs(!showJobs)}
          className="hover:text-ink flex items-center gap-0.5 rounded"
        >
          {formatCount(jobs.length, 'job')}
          <ChevronRight className={clsx(showJobs && 'rotate-90')} />
        </button>
      )}
      {running && <ProgressBar label={`Job ${running.id}`} fraction={jobFraction(running)} className="h-1! w-32" />}
      {paragraph.progress && <span className="text-ink max-w-full truncate">{paragraph.progress}</span>}
      {edited && <span>Edited since it ran</span>}
      {!language && <span className="text-warning">{prefix ? `%${prefix}` : 'Scala'} does not run in Gondola</span>}
      {!config.enabled && (
        <span className="flex items-center gap-1">
          <Ban /> {undo('Disabled', commands.enabled)}
        </span>
      )}
      {config.hideCode && undo('Code hidden', commands.code)}
      {config.hideOutput && outputs.length > 0 && undo('Output hidden', commands.output)}
    </div>
  )
}
