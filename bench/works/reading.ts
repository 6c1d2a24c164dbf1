// How the time and memory of reading grow with the file.
import type { Benchmark } from '../benchmark'
import { ratio } from '../goals'
import { inNewKernel } from '../peers/gondola'

const COLUMNS = "'id', 'int(id % 100) as k', 'round(id / 7, 2) as x', \"concat('name ', id % 1000) as name\""

interface Reading {
  readonly value: [rows: number, groups: number]
  readonly ms: number
  readonly kib: number
}

export const reading: Benchmark = async ({ folder, report, tiny }) => {
  const read = async (format: string, rows: number): Promise<Reading> => {
    const name = `${rows}.${format}`
    const write = `spark.range(${rows}).selectExpr(${COLUMNS}).write.format('${format}').option('header', true).save('${name}')`
    await inNewKernel(folder, write)
    const result = await inNewKernel<Reading>(
      folder,
      `const work = () => {
        const frame = spark.read.format('${format}').options({ header: true, inferSchema: true }).load('${name}')
        return [frame.count(), frame.groupBy('k').agg(F.sum('x')).collect().length]
      }
      result = { ...timed(work), kib: process.resourceUsage().maxRSS }`,
    )
    if (String(result.value) !== `${rows},100`)
      report.fault(`${name} was read as ${result.value.join(' rows in ')} groups.`)
    return result
  }
  const rows = tiny ? 300 : 300_000
  for (const format of ['CSV', 'JSON', 'Parquet', 'ORC']) {
    const [small, large] = [await read(format.toLowerCase(), rows), await read(format.toLowerCase(), rows * 10)]
    const reached = `${ratio(large.ms, small.ms)} the time, ${ratio(large.kib, small.kib)} the peak memory`
    report.figure({ work: `${format}: read, count and group 3 million rows, against 300,000`, reached })
  }
}
