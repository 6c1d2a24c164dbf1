// Spark Connect runs a limit at the top of a plan on every partition, and then keeps whichever rows arrive first.
// `head`, `show` and tables should give the first rows, as they do in classic Spark and on this machine.
import type { Operator } from '../../plan/job'
import { compareValues } from '../../plan/value'
import type { Collected, RelationMessage } from './jobs'
import { limit, ROW_BITS, select } from './plans/build'
import { withoutLimit } from './plans/sql-text'

interface Cluster {
  operators(root: RelationMessage): Promise<Operator>
  collect(root: RelationMessage): Promise<Collected>
}

/** These give a row for each that they read. */
const PASSES_ALL = /^(Project|Range|Union|Scan|FileScan|InMemoryTableScan|ArrowEvalPython|BatchEvalPython)$/
/** The most partitions that are worth reading one after another, for the sake of order. */
const MOST_IN_TURN = 16n

/** The relation under the limits at the top, and the smallest of them. */
function underLimits(root: RelationMessage, count = Infinity): [RelationMessage, number] {
  if (root.limit) return underLimits(root.limit.input!, Math.min(count, root.limit.limit!))
  const bare = root.sql && withoutLimit(root.sql.query!)
  return bare ? [{ sql: { ...root.sql, query: bare.text } }, Math.min(count, bare.count)] : [root, count]
}

/** What lies under a cache has already run. */
const everyOperator = ({ name, children }: Operator, test: (name: string) => boolean): boolean =>
  test(name) && (name === 'InMemoryTableScan' || children.every((child) => everyOperator(child, test)))

export async function collectInOrder(root: RelationMessage, cluster: Cluster): Promise<Collected> {
  const [input, count] = underLimits(root)
  const top = count < Infinity ? await cluster.operators(root) : undefined
  if (top?.name !== 'CollectLimit') return cluster.collect(root)
  const [below] = top.children
  // One task reads the partitions in turn, and stops when it has enough.
  const inTurn = limit({ repartition: { input, numPartitions: 1, shuffle: false } }, count)
  if (everyOperator(below, (name) => PASSES_ALL.test(name))) return cluster.collect(inTurn)

  const numbered = await cluster.collect(limit(select(input, '*', 'monotonically_increasing_id()'), count))
  const rows = numbered.rows.sort((a, b) => compareValues(a.at(-1)!, b.at(-1)!))
  const lastPartition = ((rows.at(-1)?.at(-1) ?? 0n) as bigint) >> BigInt(ROW_BITS)
  const mayHaveSkipped = rows.length === count && lastPartition > 0n
  if (mayHaveSkipped && lastPartition < MOST_IN_TURN && !isShuffledByKey(below)) return cluster.collect(inTurn)
  return { fields: numbered.fields.slice(0, -1), rows: rows.map((row) => row.slice(0, -1)) }
}

/** Rows that an aggregate or a join has shuffled have no order of their own. An RDD's shuffle may have sorted them. */
function isShuffledByKey({ name, children }: Operator): boolean {
  return name === 'Exchange' || (name !== 'MapInArrow' && children.some(isShuffledByKey))
}
