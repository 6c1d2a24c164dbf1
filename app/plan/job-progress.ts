import type { Job, Stage } from '../../notebook/job'

export function stageFraction({ status, fraction, tasksDone, taskCount }: Stage): number {
  if (status === 'succeeded' || status === 'skipped') return 1
  return fraction ?? (taskCount === 0 ? 0 : tasksDone / taskCount)
}

/** How far a job has come, with each stage that has to run counting the same. */
export function jobFraction({ stages }: Job): number {
  const needed = stages.filter(({ status }) => status !== 'skipped')
  return needed.reduce((sum, stage) => sum + stageFraction(stage), 0) / Math.max(1, needed.length)
}
