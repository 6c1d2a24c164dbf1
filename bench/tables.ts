// What the page's requests over all of a table's rows cost, beside one SQL aggregation of the same Parquet file.
// Run `npm run build`, then `npx tsx bench/tables.ts [ROWS]`.
import { rmSync } from 'node:fs'
import type { ChartSettings } from '../notebook/chart'
import type { TableView } from '../notebook/table'
import { serverProcess } from '../server/testing/command-line'
import { textOf } from '../server/testing/test-client'
import { scratchFolder } from '../server/testing/test-server'

const rows = Number(process.argv[2] ?? 1_000_000)
const WRITE = `spark.range(${rows}).selectExpr('id', "concat('city ', id * 7919 % 500) as city", 'id * 31 % 9973 / 10 as price',
  "date_add('2020-01-01', cast(id % 1500 as int)) as day").write.parquet('sales')`

const folder = scratchFolder()
const { admin, stop } = await serverProcess(folder)
try {
  const note = await admin.createNote(
    WRITE,
    '%sql select * from parquet.`sales`',
    '%sql select city, sum(price) from parquet.`sales` group by city',
  )
  for (const paragraph of await note.runAll()) if (paragraph.status !== 'FINISHED') throw new Error(textOf(paragraph))
  const place = { ...note.at(1), output: 0 }

  const chart = (kind: ChartSettings['kind'], key: string) => () =>
    admin.ask('table:chart', {
      ...place,
      settings: { kind, keys: [key], groups: [], values: [{ column: 'price', aggregate: 'sum' }] },
    })
  const page = (view: TableView, offset: number) => () =>
    admin.ask('table:page', { ...place, view, offset, limit: 200 })
  const download = (format: string) => async () =>
    (
      await admin.fetch('GET', `/api/notebook/${place.noteId}/paragraph/${place.paragraphId}/download?format=${format}`)
    ).arrayBuffer()
  const sorted = { sort: [{ column: 2, descending: true }] }
  const steps: Record<string, () => Promise<unknown>> = {
    'SQL aggregation': () => admin.rest('POST', `/run/${place.noteId}/${note.at(2).paragraphId}`),
    'bar chart': chart('bar', 'city'),
    'line chart': chart('line', 'day'),
    scatter: chart('scatter', 'id'),
    profile: () => admin.ask('table:profile', { ...place, column: 2 }),
    'first page past the saved rows': page({}, 1000),
    'a page near the end': page({}, rows - 500),
    sort: page(sorted, 0),
    'a sorted page near the end': page(sorted, rows - 500),
    search: page({ search: 'ty 49' }, 0),
    ...Object.fromEntries(['parquet', 'csv', 'xlsx'].map((format) => [`${format} download`, download(format)])),
  }

  const times: [string, number][] = []
  for (const [name, step] of Object.entries(steps)) {
    const start = performance.now()
    await step()
    times.push([name, performance.now() - start])
  }
  const row = (millis: number): object => ({
    ms: Math.round(millis),
    'times the SQL': Number((millis / times[0][1]).toFixed(1)),
  })
  console.table(Object.fromEntries(times.map(([name, millis]) => [name, row(millis)])))
} finally {
  await stop('SIGTERM')
  rmSync(folder, { recursive: true, force: true })
}
