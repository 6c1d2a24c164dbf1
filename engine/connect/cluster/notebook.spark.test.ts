import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { parseClusterUrl } from '../../../notebook/cluster-url'
import { isAlive } from '../../../server/testing/command-line'
import { textOf, until } from '../../../server/testing/test-client'
import { TestServer } from '../../../server/testing/test-server'
import { methodOf } from '../protocol/service'
import { Channel } from './client/channel'
import { breakableProxy } from './testing/breakable-proxy'

const SPARK = process.env.GONDOLA_TEST_SPARK
const channel = new Channel(parseClusterUrl(SPARK))
const tell = (rpc, sessionId, request = {}) =>
  channel.ask(methodOf(rpc), [{ sessionId, userContext: { userId: 'gondola' }, ...request }])
let server

beforeAll(async () => (server = await TestServer.start()))
afterAll(() => (channel.close(), server.stop()))

async function noteOn(url, ...texts) {
  const [note, name] = [await server.admin.createNote(...texts), randomUUID()]
  await server.admin.ask('cluster:save', { name, url })
  await server.admin.ask('engine:set', { ...note.ref, engine: name })
  return note
}

const stateOf = async (note) => (await server.admin.rest('GET', `/${note.note.id}/engine`)).cluster
const flattened = (operator) => [operator, ...operator.children.flatMap(flattened)]

test("a job shows Spark's stages, and its plan with the rows that passed", async () => {
  const note = await noteOn(
    SPARK,
    "spark.range(0, 1000, 1, 3).groupBy(expr('id % 7')).count().collect().length",
    "spark.range(5).select(expr('id % 2')).distinct()",
  )
  const [{ jobs }, card] = await note.runAll()
  expect(await stateOf(note)).toMatchObject({ state: 'connected', version: expect.stringMatching(/^4\./) })
  expect(jobs).toHaveLength(1)
  expect(jobs[0].stages[0]).toMatchObject({ status: 'succeeded', taskCount: 3, tasksDone: 3 })
  const counted = flattened(jobs[0].plan).filter(({ rows }) => rows !== undefined)
  expect(counted.map(({ name, rows }) => `${name} ${rows}`)).toEqual([
    'HashAggregate 7',
    'Exchange 21',
    'HashAggregate 21',
    'Range 1000',
  ])

  const { graph } = await server.admin.ask('dataframe:plan', { ...note.at(1), output: card.outputs.length - 1 })
  expect(flattened(graph).map(({ name }) => name)).toEqual([
    'HashAggregate',
    'Exchange',
    'HashAggregate',
    'Project',
    'Range',
  ])
})

test('a job that ends before Spark tells of its stages still has its plan, and what ran no task is no job', async () => {
  const note = await noteOn(
    SPARK,
    'spark.range(2500).take(3).length',
    "spark.sql('select 1'); spark.sql('show tables').collect()",
  )
  for (let round = 0; round < 30; round++) {
    const { jobs } = await note.run(0)
    expect(jobs.map(({ plan }) => flattened(plan).at(-1).name)).toEqual(['Range'])
    expect(jobs[0].stages.filter(({ status }) => status !== 'succeeded')).toEqual([])
  }
  expect((await note.run(1)).jobs).toEqual([])
})

test("errors keep Spark's class, and point at the paragraph's line", async () => {
  const note = await noteOn(
    SPARK,
    "\nspark.range(1).select('nope').show()",
    '%sql\nselect 1;\nselect id,\n  1 / id from range(1)',
    '%sql\nselect 1\nfrom (from',
  )
  const errors = []
  for (const index of [0, 1, 2]) errors.push((await note.run(index)).outputs.at(-1))
  expect(errors).toMatchObject([
    { line: 2, message: expect.stringMatching(/^\[UNRESOLVED_COLUMN\.WITH_SUGGESTION\] .*`nope`.*\[`id`\]\.$/) },
    { line: 4, column: 3, message: expect.stringMatching(/^\[DIVIDE_BY_ZERO\] Division by zero[^\n]*$/) },
    { line: 3, message: expect.stringMatching(/^\[PARSE_SYNTAX_ERROR\] [^\n]*$/) },
  ])
})

test('progress is live, and a cancel ends the closure on its executor and keeps the session', async () => {
  const code = `import fs from 'node:fs'
spark.range(3).createTempView('three')
sc.range(0, 2, 1, 2).foreach((n) => { if (n === 1) for (fs.writeFileSync('pid', String(process.pid)); ; ); })`
  const note = await noteOn(SPARK, code, "spark.table('three').count()")
  await server.admin.ask('paragraph:run', note.at(0))
  await until(() => note.note.paragraphs[0].jobs?.[0]?.stages[0]?.tasksDone === 1)
  const file = path.join(server.settings.folder, 'pid')
  const pid = await until(() => fs.existsSync(file) && Number(fs.readFileSync(file, 'utf8')))
  expect(isAlive(pid)).toBe(true)
  await server.admin.ask('paragraph:cancel', note.at(0))
  expect((await note.settled())[0].status).toBe('ABORT')
  await until(() => !isAlive(pid))
  expect(textOf(await note.run(1))).toBe('3\n')
})

test('a stream that breaks is taken up again, with no row lost or doubled', async () => {
  const proxy = await breakableProxy(SPARK)
  const code = `const ids = spark.range(0, 400000, 1, 4).collect().map((row) => row.id)
console.log(ids.length, ids.every((id, place) => id === place))`
  const note = await noteOn(proxy.url, code)
  proxy.cutAfterBytes = 700_000
  expect(textOf(await note.run(0))).toBe('400000 true\n')
  expect(proxy.cuts).toBeGreaterThanOrEqual(4)
  await server.admin.ask('note:delete', note.ref)
  proxy.close()
})

test('a lost session is reported, and the next run makes a new one', async () => {
  const id = randomUUID()
  const note = await noteOn(
    `${SPARK}/;session_id=${id}`,
    "const four = sc.range(0, 4, 1, 1); spark.range(3).createTempView('three'); four.count()",
    "spark.table('three').count()",
    "console.log(four.count(), spark.catalog.tableExists('three'))",
  )
  await note.run(0)
  await tell('ReleaseSession', id)
  await note.run(1)
  // A request between the runs may have been the first to find out, and then this run already has the new session.
  const second = textOf(note.note.paragraphs[1])
  expect(second).toMatch(/CLUSTER_SESSION_LOST|this run has a new one/)
  if (second.includes('CLUSTER_SESSION_LOST')) expect((await stateOf(note)).state).toBe('lost')
  expect(textOf(await note.run(2))).toMatch(/4 false\n$/)
  expect((await stateOf(note)).state).toBe('connected')
})

test('closing a kernel releases its session', async () => {
  const id = randomUUID()
  const note = await noteOn(`${SPARK}/;session_id=${id}`, "spark.conf.set('note.mark', 'here')")
  await note.run(0)
  const ask = () => tell('Config', id, { operation: { get: { keys: ['note.mark'] } } })
  expect((await ask()).pairs[0].value).toBe('here')
  await server.admin.ask('note:delete', note.ref)
  await until(() =>
    ask().then(
      () => false,
      ({ details }) => details.includes('SESSION_CLOSED'),
    ),
  )
})
