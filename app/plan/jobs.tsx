import clsx from 'clsx'
import { ChevronRight } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Job, Stage } from '../../notebook/job'
import { seriesColour } from '../chart/series'
import { ProgressBar } from '../ui/notices'
import { formatCount, formatDuration } from '../ui/quantities'
import { stageFraction } from './job-progress'
import { LazyPlanGraph } from './plan-view'
import { TaskTimeline } from './task-timeline'

/** A paragraph's jobs. The latest is open until another is chosen. */
export function Jobs({ jobs }: { jobs: Job[] }): ReactNode {
  const [chosen, setChosen] = useState<number | null>()
  const openId = chosen === undefined ? jobs.at(-1)?.id : chosen
  return (
    <ul aria-label="Jobs" className="max-h-220 divide-y overflow-y-auto rounded-md border text-xs">
      {jobs.map((job) => (
        <li key={job.id}>
          <button
            aria-expanded={job.id === openId}
            onClick={() => setChosen(job.id === openId ? null : job.id)}
            className="hover:bg-hover flex w-full items-center gap-2 px-2 py-1.5 text-left"
          >
            <ChevronRight className={clsx('text-muted', job.id === openId && 'rotate-90')} />
            <span className="flex-none font-medium">Job {job.id}</span>
            <span className="text-muted flex-1 truncate font-mono">{job.name}</span>
            <span className={clsx('flex-none tabular-nums', job.status === 'failed' ? 'text-danger' : 'text-muted')}>
              {job.status}
              {job.finishedAt !== undefined && ` · ${formatDuration(job.finishedAt - job.startedAt)}`}
            </span>
          </button>
          {job.id === openId && (
            <div className="grid grid-cols-1 gap-2 px-3 pt-1 pb-3">
              {job.stages.map((stage, place) => (
                <StageRow key={stage.id} stage={stage} colour={seriesColour(place)} />
              ))}
              <TaskTimeline job={job} />
              {job.plan && <LazyPlanGraph root={job.plan} />}
            </div>
          )}
        </li>
      ))}
    </ul>
  )
}

function StageRow({ stage, colour }: { stage: Stage; colour: string }): ReactNode {
  const { id, name, status, taskCount, tasksDone } = stage
  const tasks = stage.fraction === undefined ? `${tasksDone} of ${formatCount(taskCount, 'task')}` : 'one query'
  return (
    <div className="grid grid-cols-[minmax(0,2fr)_minmax(48px,3fr)_auto] items-center gap-3">
      <span className="truncate" title={name}>
        <span className="mr-1.5 inline-block size-2 rounded-xs" style={{ background: colour }} />
        Stage {id} <span className="text-muted ml-1 font-mono">{name}</span>
      </span>
      <ProgressBar label={`Stage ${id}`} fraction={stageFraction(stage)} />
      <span className="text-muted text-right sm:min-w-24 tabular-nums">
        {status === 'running' || status === 'succeeded' ? tasks : status}
      </span>
    </div>
  )
}
