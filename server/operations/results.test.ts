import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { chartOfRows } from '../../notebook/chart-rows'
import { profileRows, viewRows } from '../../notebook/table-rows'
import { textOf } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

const ROWS = 3000
const QUERY = `%sql select id, if(id % 50 = 0, null, id % 40 / 8) as x, date_add(date'2024-01-01', cast(id % 400 as int)) as day,
  case id % 200 when 0 then null when 1 then 'null' when 2 then "O'Bri%en" else concat('w', id % 200) end as word,
  id % 3 = 0 as id, array(id) as list
from range(${ROWS})`

let server, note, place, whole
const ask = (...args) => server.admin.ask(...args)
const download = (format, view = {}, { noteId, paragraphId } = place) =>
  server.admin.fetch(
    'GET',
    `/api/notebook/${noteId}/paragraph/${paragraphId}/download?${new URLSearchParams({ format, view: JSON.stringify(view) })}`,
  )

async function added(text) {
  const index = note.note.paragraphs.length
  await ask('paragraph:add', { ...note.ref, index, text })
  const paragraph = await note.run(index)
  expect(paragraph.status, textOf(paragraph)).toBe('FINISHED')
  return { index, paragraph, at: { ...note.at(index), output: 0 } }
}

beforeAll(async () => {
  server = await TestServer.start()
  note = await server.admin.createNote()
  // `npm run test:spark` runs this file again, on a cluster.
  const url = process.env.GONDOLA_TEST_SPARK
  if (url)
    await ask('cluster:save', { name: 'Spark', url }).then(() => ask('engine:set', { ...note.ref, engine: 'Spark' }))
  const { at, paragraph } = await added(QUERY)
  place = at
  const { rows } = await ask('table:page', { ...place, view: {}, offset: 0, limit: 10_000 })
  whole = { ...paragraph.outputs[0], rows, truncated: false }
})
afterAll(() => server.stop())

test('a table has its first thousand rows, and pages reach the rest in order', async () => {
  expect(note.note.paragraphs[0].outputs[0]).toMatchObject({ truncated: true, rows: whole.rows.slice(0, 1000) })
  expect(whole.rows.map(([id]) => Number(id))).toEqual([...Array(ROWS).keys()])
  expect(await ask('table:page', { ...place, view: {}, offset: 2999, limit: 5 })).toEqual({
    total: ROWS,
    rows: [['2999', '4.875', '2024-07-18', 'w199', 'false', { text: '[2999]', json: '[2999]' }]],
  })
})

// Plain array code answers for the saved rows, so the two check each other.
describe('the engine agrees with plain code', () => {
  const where = (column, operator, value = '') => ({ filters: [{ column, operator, value }] })

  test.each([
    { sort: [{ column: 1, descending: true }] },
    {
      sort: [
        { column: 3, descending: false },
        { column: 5, descending: true },
      ],
    },
    { search: "o'bri%" },
    { search: '4.87' },
    { search: '24-03' },
    { ...where(1, '>=', '4.5'), search: 'W1', sort: [{ column: 2, descending: false }] },
    where(0, '<', '10.5'),
    where(0, '>', 'many'),
    where(2, '=', '2024-03-01'),
    where(3, '=', 'null'),
    where(3, 'null'),
    where(3, 'contains', "\\' or 1=1"),
    where(4, '!=', 'true'),
  ])('on the view %j', async (view) => {
    const rows = viewRows(whole, view)
    expect(await ask('table:page', { ...place, view, offset: 3, limit: 1500 })).toEqual({
      rows: rows.slice(3, 1503),
      total: rows.length,
    })
  })

  test.each([0, 1, 2, 3, 4, 5])('on the profile of column %i', async (column) => {
    expect(await ask('table:profile', { ...place, column })).toEqual(profileRows(whole, column))
  })

  test.each([
    ['bar', ['word'], [], 'x', 'sum'],
    ['bar', ['id'], ['word'], 'x', 'count'],
    ['line', ['day'], [], 'x', 'avg'],
    ['bar', ['day'], [], 'x', 'max'],
    ['area', ['x'], ['word', 'day'], 'id', 'min'],
    ['pie', ['word'], [], 'id', 'sum'],
    ['histogram', [], ['word'], 'x', 'sum'],
    ['number', [], [], 'word', 'count'],
  ])('on a %s by %j and %j', async (kind, keys, groups, column, aggregate) => {
    const settings = { kind, keys, groups, values: [{ column, aggregate }] }
    await ask('table:chart', { ...place, settings })
    expect(note.note.paragraphs[0].outputs[0].chart).toEqual(chartOfRows(whole, settings))
  })
})

test('a scatter of many rows is a sample from all over them, and says so', async () => {
  await ask('table:chart', {
    ...place,
    settings: { kind: 'scatter', keys: ['id'], groups: [], values: [{ column: 'id', aggregate: 'sum' }] },
  })
  const { points, notices } = note.note.paragraphs[0].outputs[0].chart
  expect(Math.max(...points.map(({ x }) => x))).toBeGreaterThan(2900)
  expect(notices).toEqual([`A sample of 1,500 of the 3,000 rows is drawn.`])
})

test('closures run once more for all the pages and charts, and no row is repeated or skipped', async () => {
  const code = `const calls = sc.longAccumulator()
z.show(sc.range(0, 5000, 1, 4).map((n) => (calls.add(1), [n, Math.random()])).toDF('n', 'r'))`
  const { at } = await added(code)
  const page = (offset) =>
    ask('table:page', { ...at, view: { sort: [{ column: 1, descending: false }] }, offset, limit: 2500 })
  const first = await page(0)
  const calls = textOf((await added('calls.value')).paragraph)
  const second = await page(2500)
  await ask('table:chart', {
    ...at,
    settings: { kind: 'number', keys: [], groups: [], values: [{ column: 'r', aggregate: 'max' }] },
  })
  expect(new Set([...first.rows, ...second.rows].map(([n]) => n)).size).toBe(5000)
  expect(textOf((await added('calls.value')).paragraph)).toBe(calls)
})

test('CSV has every row of the view', async () => {
  const { at } = await added('%sql select id from range(120000)')
  const lines = (await (await download('csv', { sort: [{ column: 0, descending: true }] }, at)).text())
    .trimEnd()
    .split('\r\n')
  expect([lines.length, lines[1], lines[60_000], lines.at(-1)]).toEqual([120_001, '119999', '60000', '0'])
})

test('of very wide rows fewer are saved, and a download still has them all', async () => {
  const { at, paragraph } = await added("%sql select id, repeat('x', 100000) as wide from range(120)")
  expect([paragraph.outputs[0].rows.length, paragraph.outputs[0].truncated]).toEqual([49, true])
  const lines = (await (await download('tsv', {}, at)).text()).trimEnd().split('\r\n')
  expect(lines.slice(1).map((line) => Number(line.split('\t')[0]))).toEqual([...Array(120).keys()])
})

test('a download has every row when those past the saved ones are far wider', async () => {
  const { at } = await added("%sql select id, repeat('x', if(id < 1000, 1, 100000)) as wide from range(1700)")
  const lines = (await (await download('csv', {}, at)).text()).trimEnd().split('\r\n')
  expect(lines.slice(1).map((line) => line.replace(/x+/, (wide) => wide.length))).toEqual(
    Array.from({ length: 1700 }, (_, id) => `${id},${id < 1000 ? 1 : 100_000}`),
  )
})

test('CSV spells NULL, quotes and nested values alike from the kernel and from saved rows', async () => {
  const select = `select id, null as nothing, '' as empty, '-' as dash, 'a\\n"é"' as text, array(id, null) as list`
  const lineOf = (id) => `${id},,"",'-,"a\n""é""","[${id}, null]"\r\n`
  for (const rows of [2, 1002]) {
    const { at } = await added(`%sql ${select} from range(${rows})`)
    expect(await (await download('csv', {}, at)).text()).toBe(
      `id,nothing,empty,dash,text,list\r\n${Array.from({ length: rows }, (_, id) => lineOf(id)).join('')}`,
    )
  }
})

test('a workbook that was written in many pieces reads back whole', async () => {
  const { at } = await added("%sql select id, concat('w', id) as word from range(120000)")
  const bytes = Buffer.from(await (await download('xlsx', {}, at)).arrayBuffer())
  writeFileSync(path.join(server.settings.folder, 'got.xlsx'), bytes)
  const { paragraph } = await added(
    `console.log(spark.read.auto('got.xlsx').where("word = concat('w', cast(id as int))").distinct().count())`,
  )
  expect(textOf(paragraph)).toBe('120000\n')
})

test('Parquet has every row, with its types, and a repeated name is numbered', async () => {
  writeFileSync(
    path.join(server.settings.folder, 'got.parquet'),
    Buffer.from(await (await download('parquet')).arrayBuffer()),
  )
  const { paragraph } = await added(
    "const got = spark.read.parquet('got.parquet'); console.log(got.count(), String(got))",
  )
  expect(textOf(paragraph)).toMatch(/^3000 \[id: bigint, x: double/)
  expect(textOf((await added('got.columns.join()')).paragraph)).toBe('id,x,day,word,id_2,list\n')
})

test('Parquet has text in the place of a type that it lacks', async () => {
  const { at } = await added('%sql select null as nothing, make_interval(0, 1, 0, 2) as span')
  expect((await download('parquet', {}, at)).status).toBe(200)
})

test('a chart follows a new run, outlives its kernel, and says when it has only the saved rows', async () => {
  const settings = { kind: 'number', keys: [], groups: [], values: [{ column: 'id', aggregate: 'sum' }] }
  const chart = () => note.note.paragraphs[0].outputs[0].chart
  await ask('table:chart', { ...place, settings })
  await note.run(0)
  await ask('kernel:restart', note.ref)
  expect(chart()).toMatchObject({ points: [{ y: [(ROWS * (ROWS - 1)) / 2] }], notices: [] })
  await expect(ask('table:page', { ...place, view: {}, offset: 1000, limit: 1 })).rejects.toThrow('stale')
  expect((await download('csv')).status).toBe(409)
  await ask('table:chart', { ...place, settings: { ...settings, values: [{ column: 'id', aggregate: 'max' }] } })
  expect(chart()).toMatchObject({ points: [{ y: [999] }], notices: [expect.stringContaining('first 1,000 rows only')] })
})
