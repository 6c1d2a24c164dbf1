import type { Dataset } from '../../../local/datasets/dataset'
import type { Resources } from '../../../local/jobs/resources'
import { NO_NEEDS } from '../../../local/jobs/stage'
import { StorageLevel } from '../../../plan/storage-level'
import type { Field } from '../../../plan/types'
import type { Analysis } from '../analysis'
import type { Session } from '../client/session'
import type { Executors } from '../closures/executors'
import type { ClusterJobs, RelationMessage } from '../jobs'
import { byPlace, placeNames, select } from '../plans/build'
import type { Feeds } from './feeds'

const LEAF_PARALLELISM = 'spark.sql.leafNodeDefaultParallelism'

/**
 * DataFrames as datasets. An RDD has the same partitions at every action. A DataFrame's change with the number of
 * executors, and after a shuffle with the plan around it, so both are held still here.
 */
export class FrameFeeds {
  private lastMark = 0

  constructor(
    private readonly session: Session,
    private readonly jobs: ClusterJobs,
    private readonly analysis: Analysis,
    private readonly executors: Executors,
    private readonly feeds: Feeds,
  ) {}

  /** Its elements are batches of rows. Spark Connect cannot tell how many partitions there are, so a job counts them. */
  async batchesOf(
    given: RelationMessage,
    resources: Resources,
  ): Promise<{ dataset: Dataset; fields: readonly Field[] }> {
    const { session, analysis, executors } = this
    const fields = await analysis.schema(given)
    if ((await session.setting(LEAF_PARALLELISM)) === undefined)
      await session.set(LEAF_PARALLELISM, String(await analysis.parallelism()))

    const names = placeNames(fields.length)
    // The mark keeps this plan apart from any other that is cached.
    const relation = select(byPlace(given, fields.length), ...names, `${++this.lastMark} AS mark`)
    const plan = await analysis.explain(relation, 'simple')
    const isShuffled = /\bExchange (?!SinglePartition)/.test(plan)
    if (isShuffled) {
      await analysis.persist(relation, StorageLevel.MEMORY_AND_DISK)
      resources.add(() => void analysis.persist(relation, StorageLevel.NONE).catch(() => {}))
    }
    const census = await executors.census(relation, [...names, 'mark'])
    const { rows } = await this.jobs.during((job) => {
      // The plan's closures run again for the action, and would be counted twice, unless this job fills a cache.
      job.takesReports = isShuffled || plan.includes('InMemoryTableScan')
      return job.collect(census)
    })
    const hasRows = rows.flat()
    const open = async () => ({ relation, mayBeEmpty: hasRows.includes(false) })
    const recipe = this.feeds.add({ kind: 'partitions', count: hasRows.length, fields, open }, resources)
    return { dataset: { count: hasRows.length, needs: NO_NEEDS, recipe, weight: () => 1 }, fields }
  }
}
