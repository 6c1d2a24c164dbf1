// Spark's physical plan as a tree to draw: from its text before a run, and from its metrics after one.
import type { Operator } from '../../plan/job'
import type { Decoded } from '../protocol/messages'

type Measured = Decoded<'ExecutePlanResponse.Metrics.MetricObject'>
type Metric = Decoded<'ExecutePlanResponse.Metrics.MetricValue'>

const LONGEST_DETAIL = 400
/** These only wrap another operator. */
const WRAPPER = /^(AdaptiveSparkPlan|InputAdapter|\w+QueryStage|ColumnarToRow)\b/
const ON_DRIVER = /^(LocalTableScan|CommandResult)\b/

function spelled({ value, metricType }: Metric): string {
  const amount = Number(value)
  if (metricType === 'size') {
    const unit = Math.min(4, Math.floor(Math.log2(amount) / 10))
    return `${Number((amount / 1024 ** unit).toFixed(1))} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][unit]}`
  }
  if (metricType === 'timing' || metricType === 'nsTiming')
    return `${Math.round(metricType === 'timing' ? amount : amount / 1e6)} ms`
  return String(value)
}

function measuredOperator({ name, executionMetrics }: Measured): Operator {
  const { numOutputRows, ...others } = executionMetrics
  const shown = Object.values(others).filter(({ value, metricType }) => value > 0n && metricType !== 'average')
  // An operator's timings overlap, so the longest stands for it.
  const timings = shown.flatMap(({ value, metricType }) =>
    metricType === 'timing' ? [Number(value)] : metricType === 'nsTiming' ? [Number(value) / 1e6] : [],
  )
  const rows = numOutputRows ?? (name === 'Exchange' ? others.shuffleRecordsWritten : undefined)
  return {
    name: name.trim(),
    detail: shown.map((metric) => `${metric.name}: ${spelled(metric)}`).join('; '),
    rows: rows && Number(rows.value),
    millis: timings.length > 0 ? Math.max(...timings) : undefined,
    children: [],
  }
}

function unwrapped(operator: Operator): Operator {
  const children = operator.children.map(unwrapped)
  return WRAPPER.test(operator.name) && children.length === 1 ? children[0] : { ...operator, children }
}

/** Spark lists the operators with each parent before its children. One that is reused is listed again. */
export function measuredOperators(metrics: readonly Measured[]): Operator | undefined {
  const byId = new Map<bigint, Operator>()
  let root: Operator | undefined
  for (const measured of metrics) {
    const operator = measuredOperator(measured)
    if (root) (byId.get(measured.parent) ?? root).children.push(operator)
    root ??= operator
    byId.set(measured.planId, operator)
  }
  return root && unwrapped(root)
}

/** Spark also gives the metrics of rows that the driver had at hand, and of a plan that has not run. */
export function ranOnExecutors({ name, rows, detail, children }: Operator): boolean {
  return !ON_DRIVER.test(name) && (Boolean(rows || detail) || children.some(ranOnExecutors))
}

/** Reads the tree that `explain()` prints. */
export function plannedOperators(explained: string): Operator {
  const top: Operator = { name: 'Plan', detail: '', children: [] }
  const open = [{ indent: -1, operator: top }]
  for (const line of explained.split('\n')) {
    const [, lead, name, detail] = /^((?:[ :]*[+:]- )?)(?:\*\(\d+\) |!)?([A-Z]\w*)\s*(.*)$/.exec(line) ?? []
    // A line that only goes on from a value with a line break in it has no lead.
    if (!name || (lead === '' && open.length > 1)) continue
    while (open.at(-1)!.indent >= lead.length) open.pop()
    const operator = { name, detail: detail.slice(0, LONGEST_DETAIL), children: [] }
    open.at(-1)!.operator.children.push(operator)
    open.push({ indent: lead.length, operator })
  }
  return unwrapped(top.children[0] ?? top)
}
