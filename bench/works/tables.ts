// What the page's requests over all of a table's rows cost, beside one SQL aggregation of the same Parquet file.
import type { ChartSettings } from '../../notebook/chart'
import type { TableView } from '../../notebook/table'
import { textOf, type TestClient } from '../../server/testing/test-client'
import type { Benchmark } from '../benchmark'
import { ratio } from '../goals'
import { withServer } from '../peers/gondola-server'

const write = (
  rows: number,
): string => `spark.range(${rows}).selectExpr('id', "concat('city ', id * 7919 % 500) as city", 'id * 31 % 9973 / 10 as price',
  "date_add('2020-01-01', cast(id % 1500 as int)) as day").write.parquet('sales')`

async function timeRequests(admin: TestClient, rows: number): Promise<[string, number][]> {
  const note = await admin.createNote(
    write(rows),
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
    'a bar chart': chart('bar', 'city'),
    'a line chart': chart('line', 'day'),
    'a scatter chart': chart('scatter', 'id'),
    "a column's profile": () => admin.ask('table:profile', { ...place, column: 2 }),
    'the first page past the saved rows': page({}, 1000),
    'a page near the end': page({}, rows - 500),
    'a sort': page(sorted, 0),
    'a sorted page near the end': page(sorted, rows - 500),
    'a search': page({ search: 'ty 49' }, 0),
    ...Object.fromEntries(['parquet', 'csv', 'xlsx'].map((format) => [`a download as .${format}`, download(format)])),
  }

  const times: [string, number][] = []
  for (const [name, step] of Object.entries(steps)) {
    const start = performance.now()
    await step()
    times.push([name, performance.now() - start])
  }
  return times
}

export const tables: Benchmark = async ({ folder, report, tiny }) => {
  const [[, sql], ...times] = await withServer(folder, (admin) => timeRequests(admin, tiny ? 3000 : 1_000_000))
  const work = `A table of a million rows, against one SQL aggregation (${sql.toFixed(0)} ms)`
  for (const [name, millis] of times) report.figure({ work, reached: `${ratio(millis, sql)} for ${name}` })
}
