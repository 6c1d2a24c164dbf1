// How the time to plan a query over one row grows with the query's size.
import type { Benchmark } from '../benchmark'
import { ratio } from '../goals'
import { inNewKernel } from '../peers/gondola'

const PARAGRAPH = `
const upTo = (count) => Array.from({ length: count }, (_, i) => i)
const chain = (count, next) =>
  upTo(count).reduce((frame, i) => frame.withColumn('c' + (i + 1), next(frame, i)), spark.range(1).toDF('c0'))
const shapes = [
  ['500 withColumn calls, each of the first column', 500, (count) => chain(count, (frame, i) => frame.col('c0').plus(i))],
  ['500 withColumn calls, each of the one before', 500, (count) => chain(count, (_, i) => col('c' + i).plus(1))],
  ['An IN list of 10,000 values', 10000, (count) => spark.sql('select id from range(1) where id in (' + upTo(count) + ')')],
]
// Four small queries stand against one large one, so that both make about as much garbage.
const totals = (size, work) => upTo(rounds + 5).map(() => [timed(() => upTo(4).forEach(() => work(size / 4))).ms, timed(() => work(size)).ms])
  .slice(5).reduce((sums, times) => sums.map((sum, i) => sum + times[i]))
result = Object.fromEntries(shapes.map(([name, size, build]) =>
  [name, [totals(size, (count) => build(count).schema), totals(size, (count) => build(count).collect())]]))`

type Totals = [small: number, large: number]

export const planning: Benchmark = async ({ folder, report, tiny }) => {
  const totals = await inNewKernel<Record<string, Totals[]>>(folder, `const rounds = ${tiny ? 1 : 20}${PARAGRAPH}`)
  for (const [name, [analysis, run]] of Object.entries(totals)) {
    const reached = `${ratio(analysis[1], analysis[0])} to analyse, ${ratio(run[1], run[0])} to plan and run`
    report.figure({ work: `${name}, against four queries of a quarter the size`, reached })
  }
}
