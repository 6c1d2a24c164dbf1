import type { ReactNode } from 'react'
import type { Job } from '../../notebook/job'
import { seriesColour } from '../chart/series'
import { formatCount, formatDuration } from '../ui/quantities'
import { useClock } from '../ui/use-clock'

/** When each task ran, with a lane per thread and a colour per stage. A lone task needs no timeline. */
export function TaskTimeline({ job }: { job: Job }): ReactNode {
  const now = useClock(job.status === 'running')
  const tasks = job.stages.flatMap((stage, place) => stage.tasks.map((task) => ({ ...task, stageId: stage.id, place })))
  if (job.stages.reduce((sum, { taskCount }) => sum + taskCount, 0) < 2 || tasks.length === 0) return null
  const latest = tasks.reduce((most, task) => Math.max(most, task.finishedAt ?? task.startedAt), job.startedAt + 1)
  const end = Math.max(latest, job.finishedAt ?? (job.status === 'running' ? now : 0))
  const share = (milliseconds: number): string => `${(100 * milliseconds) / (end - job.startedAt)}%`
  const threads = [...new Set(tasks.map(({ thread }) => thread))].sort((a, b) => a - b)
  return (
    <div
      role="img"
      aria-label={`Timeline of ${formatCount(tasks.length, 'task')}`}
      className="text-muted text-2xs grid grid-cols-[auto_1fr] items-center gap-x-2 gap-y-0.5"
    >
      {threads.map((thread) => (
        <div key={thread} className="contents">
          Thread {thread}
          <div className="bg-sunken relative h-4 overflow-hidden rounded-sm">
            {tasks
              .filter((task) => task.thread === thread)
              .map(({ stageId, place, partition, status, startedAt, finishedAt = end, rows }, index) => (
                <div
                  key={index}
                  title={[
                    `Stage ${stageId}, partition ${partition}`,
                    status,
                    formatDuration(finishedAt - startedAt),
                    rows !== undefined && formatCount(rows, 'row'),
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                  className="border-surface absolute inset-y-0 min-w-0.5 border-r"
                  style={{
                    left: share(startedAt - job.startedAt),
                    width: share(finishedAt - startedAt),
                    background: status === 'failed' ? 'var(--danger)' : seriesColour(place),
                  }}
                />
              ))}
          </div>
        </div>
      ))}
      <div className="col-start-2 flex justify-between">
        <span>0</span>
        <span>{formatDuration(end - job.startedAt)}</span>
      </div>
    </div>
  )
}
