import type { Cluster } from '../plan/backend'
import type { JobReport } from '../plan/job'

export interface JobInfo {
  readonly jobId: number
  readonly stageIds: number[]
  readonly status: 'RUNNING' | 'SUCCEEDED' | 'FAILED'
}

export interface StageInfo {
  readonly stageId: number
  readonly currentAttemptId: number
  /** In milliseconds since 1970, or 0 for a stage that has not run. */
  readonly submissionTime: number
  readonly name: string
  readonly numTasks: number
  readonly numActiveTasks: number
  readonly numCompletedTasks: number
  readonly numFailedTasks: number
}

/** Tells about the last 1,000 jobs. Ids come newest first. */
export class StatusTracker {
  readonly #cluster: Cluster

  constructor(cluster: Cluster) {
    this.#cluster = cluster
  }

  #ids(matches: (job: JobReport) => boolean): number[] {
    return this.#cluster
      .jobs()
      .filter(matches)
      .map(({ id }) => id)
      .reverse()
  }

  /** The jobs of a group, or with `null`, those of none. */
  getJobIdsForGroup(group: string | null = null): number[] {
    return this.#ids((job) => job.group === group)
  }

  getActiveJobIds(): number[] {
    return this.#ids(({ status }) => status === 'running')
  }

  getActiveStageIds(): number[] {
    return this.#cluster
      .jobs()
      .flatMap(({ stages }) => stages.filter(({ status }) => status === 'running').map(({ id }) => id))
      .reverse()
  }

  getJobInfo(jobId: number): JobInfo | null {
    const job = this.#cluster.jobs().find(({ id }) => id === jobId)
    if (!job) return null
    const status = job.status === 'running' ? 'RUNNING' : job.status === 'succeeded' ? 'SUCCEEDED' : 'FAILED'
    return { jobId, stageIds: job.stages.map(({ id }) => id), status }
  }

  getStageInfo(stageId: number): StageInfo | null {
    const stage = this.#cluster
      .jobs()
      .flatMap(({ stages }) => stages)
      .find(({ id }) => id === stageId)
    if (!stage) return null
    return {
      stageId,
      currentAttemptId: 0,
      submissionTime: stage.submittedAt ?? 0,
      name: stage.name,
      numTasks: stage.taskCount,
      numActiveTasks: stage.tasksActive,
      numCompletedTasks: stage.tasksDone,
      numFailedTasks: stage.tasksFailed,
    }
  }
}
