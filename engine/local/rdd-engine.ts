import type { ApproximateRequest } from '../plan/backend'
import type { JobReport } from '../plan/job'
import type { Action, RddNode } from '../plan/rdd'
import { type Dataset, narrow, stageOver } from './datasets/dataset'
import type { RddGraph } from './datasets/rdd-graph'
import type { Approximations, PackedApproximation } from './estimates/approximations'
import type { JobLog } from './jobs/job-log'
import { ResultSize } from './jobs/result-size'
import { scaleUp } from './jobs/scale-up'
import type { StageRunner } from './jobs/stage'
import type { RunSettings } from './settings'
import type { TaskResult, Values } from './tasks/task'

/** The RDD actions and the record of jobs, which are the same wherever tasks run. Elements pass through serialized. */
export abstract class RddEngine {
  protected abstract readonly graph: RddGraph
  protected abstract readonly stages: StageRunner
  protected abstract readonly log: JobLog
  protected abstract readonly settings: RunSettings
  protected abstract readonly approximations: Approximations

  protected datasetOf(rdd: RddNode): Promise<Dataset> {
    return this.graph.datasetOf(rdd)
  }

  async partitionsOf(rdd: RddNode): Promise<number> {
    return (await this.datasetOf(rdd)).count
  }

  /** Gives the serialized values of each partition. */
  async runJob(rdd: RddNode, action: Action, partitions?: readonly number[]): Promise<Uint8Array[]> {
    const dataset = await this.datasetOf(rdd)
    const results: Uint8Array[] = []
    const size = new ResultSize(this.settings.maxResultBytes)
    const keep = ({ output }: TaskResult, place: number): void => {
      size.add((output as Values).heapBytes)
      results[place] = (output as Values).bytes
    }
    await this.stages.run(stageOver(dataset, action, keep, { partitions }))
    return results
  }

  /** Gives at least `wanted` elements, if there are as many. */
  async take(rdd: RddNode, wanted: number): Promise<Uint8Array[]> {
    const { settings, stages } = this
    const dataset = await this.datasetOf(rdd)
    const results: Uint8Array[] = []
    const size = new ResultSize(settings.maxResultBytes)
    await scaleUp('rdd', { wanted, count: dataset.count, settings }, async (partitions, missing) => {
      let found = 0
      const keep = ({ output }: TaskResult, place: number): void => {
        const { bytes, count, heapBytes } = output as Values
        size.add(heapBytes)
        results[partitions[place]] = bytes
        found += count
      }
      await stages.run(
        stageOver(narrow(dataset, { op: 'limit', count: missing }), { kind: 'collect' }, keep, { partitions }),
      )
      return found
    })
    return results
  }

  approximate(rdd: RddNode, request: ApproximateRequest): Promise<PackedApproximation> {
    return this.approximations.start(() => this.datasetOf(rdd), request)
  }

  whenExact(id: number): Promise<PackedApproximation> {
    return this.approximations.whenExact(id)
  }

  release(rddId: number): void {
    this.graph.release(rddId)
  }

  jobs(): JobReport[] {
    const brief = ({ plan: _, stages, ...job }: JobReport): JobReport => ({
      ...job,
      stages: stages.map((stage) => ({ ...stage, tasks: [] })),
    })
    return this.log.history.map(brief)
  }

  cancelJobs(which: { id?: number; group?: string }): void {
    this.log.cancelJobs(which)
  }

  cancelRun(runId: string): void {
    this.log.cancelRun(runId)
  }
}
