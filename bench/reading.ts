// How the time and memory of reading grow with the file, and how soon countApprox knows.
// Usage: node --import tsx bench/reading.ts [rows of the smaller file], after `npm run build`.
import { benchFolder, inKernel, ratio, requireSame, type Timed } from './in-kernel'

const small = Number(process.argv[2] ?? 300_000)
const folder = benchFolder()
const COLUMNS = "'id', 'int(id % 100) as k', 'round(id / 7, 2) as x', \"concat('name ', id % 1000) as name\""

for (const format of ['csv', 'json', 'parquet', 'orc']) {
  const [a, b] = [small, small * 10].map((rows) => {
    const name = `${rows}.${format}`
    inKernel(
      folder,
      `spark.range(${rows}).selectExpr(${COLUMNS}).write.format('${format}').option('header', true).save('${name}'); report({})`,
    )
    const result = inKernel<Timed<number[]> & { kib: number }>(
      folder,
      `const work = () => {
        const frame = spark.read.format('${format}').options({ header: true, inferSchema: true }).load('${name}')
        return [frame.count(), frame.groupBy('k').agg(F.sum('x')).collect().length]
      }
      report({ ...timed(work), kib: process.resourceUsage().maxRSS })`,
    )
    requireSame(name, result.value, [rows, 100])
    return result
  })
  const figures = `${a.ms | 0} and ${b.ms | 0} ms, ${a.kib >> 10} and ${b.kib >> 10} MiB`
  console.log(
    `${format}, 10 times the rows: ${ratio(b.ms, a.ms)} the time, ${ratio(b.kib, a.kib)} the memory (${figures})`,
  )
}

const estimate = inKernel<Timed<{ mean: number; low: number; high: number | null }> & { exact: number }>(
  folder,
  `const kept = spark.read.schema('id bigint, k int, x double, name string').option('header', true).csv('${small * 10}.csv').where('k < 30')
  // Starts the task threads and loads the reader, as any earlier paragraph would have.
  spark.read.csv('${small}.csv').rdd.count()
  const { value, ms } = timed(() => kept.countApprox(200))
  report({ value: value.initialValue, ms, exact: value.getFinalValue().mean })`,
)
requireSame('countApprox', estimate.exact, small * 3)
const off = (bound: number | null): string => `${(((bound ?? Infinity) / estimate.exact - 1) * 100).toFixed(1)}%`
const { mean, low, high } = estimate.value
console.log(
  `countApprox(200) on the larger CSV: back in ${estimate.ms | 0} ms, off by ${off(mean)}, interval ${off(low)} to ${off(high)}`,
)
