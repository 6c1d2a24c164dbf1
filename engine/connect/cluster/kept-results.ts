import type { KeptResult } from '../../local/cache/kept-results'
import { fail } from '../../plan/errors'
import type { Operator } from '../../plan/job'
import { BIGINT, field, type Field } from '../../plan/types'
import type { ClusterJobs, RelationMessage } from './jobs'
import { byPlace, constantOf, expr, placeNames, ROW_BITS, select } from './plans/build'

/** With a second copy, the rows outlive an executor. */
const STORAGE = { useDisk: true, useMemory: true, deserialized: false, replication: 2 }

let lastHandle = 0

/** Whether a plan runs closures, may give other rows the next time, or gives far fewer rows than it reads. */
export function isWorthKeeping({ name, detail, children }: Operator): boolean {
  return (
    /Python|Arrow|Aggregate|Limit|Tail|TakeOrdered|Sample/.test(name) ||
    /\b(randn?|randstr|uniform|uuid|shuffle|monotonically_increasing_id|spark_partition_id)\(/i.test(detail) ||
    children.some(isWorthKeeping)
  )
}

/**
 * Results that a table in the page is paging through. They are checkpoints and not cached plans: Spark would compute a
 * lost part of a cached plan again, perhaps in another order, and pages would then repeat or skip rows.
 */
export class KeptResults {
  private readonly kept = new Map<number, { relationId: string; numbered: RelationMessage }>()

  constructor(private readonly jobs: ClusterJobs) {}

  keep(input: RelationMessage, given: readonly Field[], numberColumn: string): Promise<KeptResult> {
    return this.jobs.during(async (job) => {
      const names = placeNames(given.length)
      const relation = select(byPlace(input, names.length), ...names, 'monotonically_increasing_id() AS id')
      const reply = await job.command({
        checkpointCommand: { relation, local: true, eager: true, storageLevel: STORAGE },
      })
      const { relationId } = reply!.checkpointCommandResult!.relation!
      const stored = { cachedRemoteRelation: { relationId } }

      const partition = `int(shiftright(id, ${ROW_BITS}))`
      const counting = { groupingExpressions: [expr(partition)], aggregateExpressions: [expr('count(1)')] }
      const sizes: number[] = []
      const counted = await job.collect({ aggregate: { input: stored, groupType: 'GROUP_TYPE_GROUPBY', ...counting } })
      for (const [at, size] of counted.rows) sizes[at as number] = Number(size)
      let count = 0
      const starts = Array.from(sizes, (size = 0) => (count += size) - size)
      const number = `${constantOf(starts, 'array<bigint>')}[${partition}] + (id & ${2 ** ROW_BITS - 1}L)`

      const fields = [...given, field(numberColumn, BIGINT, false)]
      const columnNames = fields.map(({ name }) => name)
      const handle = ++lastHandle
      this.kept.set(handle, {
        relationId,
        numbered: { toDf: { input: select(stored, ...names, number), columnNames } },
      })
      return { id: handle, count, relation: { kind: 'kept', handle, fields } }
    })
  }

  relation(handle: number): RelationMessage {
    const lost = 'These rows went with a Spark session that was lost. Run the paragraph again.'
    return this.kept.get(handle)?.numbered ?? fail('CLUSTER_SESSION_LOST', lost)
  }

  async drop(handle: number): Promise<void> {
    const relationId = this.kept.get(handle)?.relationId
    this.kept.delete(handle)
    if (relationId)
      await this.jobs.unseen({ command: { removeCachedRemoteRelationCommand: { relation: { relationId } } } })
  }
}
