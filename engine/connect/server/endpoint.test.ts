import { randomUUID } from 'node:crypto'
import { Client, credentials, Metadata, status } from '@grpc/grpc-js'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { gondola } from '../../../server/testing/command-line'
import { rowsOf } from '../../plan/batch'
import { encode } from '../protocol/codec'
import { fieldsOfArrow, fromArrow } from '../protocol/from-arrow'
import { methodOf } from '../protocol/service'
import { startConnect } from './testing/connect-command'

const server = await startConnect()
afterAll(async () => expect(await server.stop()).toMatchObject({ code: 0, stderr: '' }))

function newSession({ port, token } = server) {
  const options = { 'grpc.max_receive_message_length': -1, 'grpc.enable_http_proxy': 0 }
  const channel = new Client(`127.0.0.1:${port}`, credentials.createInsecure(), options)
  onTestFinished(() => channel.close())
  const sessionId = randomUUID()
  const metadata = new Metadata()
  if (token) metadata.set('authorization', `Bearer ${token}`)
  const parts = (rpc, request) => {
    const { path, requestSerialize, responseDeserialize } = methodOf(rpc)
    const serialize = Buffer.isBuffer(request) ? () => request : requestSerialize
    return [path, serialize, responseDeserialize, { sessionId, ...request }, metadata]
  }
  const ask = (rpc, request = {}) =>
    new Promise((resolve, reject) =>
      channel.makeUnaryRequest(...parts(rpc, request), (error, answer) => (error ? reject(error) : resolve(answer))),
    )
  const stream = (rpc, request) => channel.makeServerStreamRequest(...parts(rpc, request))
  const requestOptions = [{ reattachOptions: { reattachable: true } }]
  const start = (root, more = {}) => stream('ExecutePlan', { plan: { root }, requestOptions, ...more })
  const sql = async (query) => rowsIn(await start({ sql: { query } }).toArray())
  return { sessionId, ask, stream, start, sql }
}

const rowsIn = (responses) =>
  responses.flatMap(({ arrowBatch: batch }) =>
    batch ? fromArrow(batch.data, fieldsOfArrow(batch.data)).flatMap(rowsOf) : [],
  )

/** Reads this many responses, and then breaks the stream. */
async function firstOf(stream, count) {
  const responses = []
  for await (const response of stream.on('error', () => {})) if (responses.push(response) === count) break
  stream.cancel()
  return responses
}

const ENDLESS = { sql: { query: 'select sum(hash(id)) from range(1000000000000000)' } }

test('a call with no token, or a wrong one, is refused', async () => {
  for (const token of ['', `${server.token}0`]) {
    const { ask, sql } = newSession({ ...server, token })
    await expect(ask('AnalyzePlan', { sparkVersion: {} })).rejects.toMatchObject({ code: status.UNAUTHENTICATED })
    await expect(sql('create database intruder')).rejects.toMatchObject({ code: status.UNAUTHENTICATED })
  }
  expect(await newSession().sql('show databases')).toEqual([['default']])
})

test('a result is its schema, at least one batch, and a mark that it is complete', async () => {
  const responses = await newSession()
    .start({ range: { end: 0n, step: 1n } })
    .toArray()
  expect(responses).toMatchObject([
    { schema: { struct: { fields: [{ name: 'id', dataType: { long: {} } }] } } },
    { arrowBatch: { rowCount: 0n } },
    { resultComplete: {} },
  ])
})

test('sessions have their own views and settings, which end with them', async () => {
  const [one, other] = [newSession(), newSession()]
  await one.sql('create temp view mine as select 1')
  const { serverSideSessionId } = await one.ask('Config', { operation: { set: { pairs: [{ key: 'a', value: 'b' }] } } })
  expect(await one.sql('select * from mine')).toEqual([[1]])
  await expect(other.sql('select * from mine')).rejects.toThrow('TABLE_OR_VIEW_NOT_FOUND')
  await expect(other.ask('Config', { operation: { get: { keys: ['a'] } } })).rejects.toThrow('SQL_CONF_NOT_FOUND')

  await one.ask('ReleaseSession')
  const again = { sparkVersion: {}, clientObservedServerSideSessionId: serverSideSessionId }
  await expect(one.ask('AnalyzePlan', again)).rejects.toThrow('INVALID_HANDLE.SESSION_CHANGED')
})

test('a broken stream goes on with no row lost or doubled', async () => {
  const { start, stream } = newSession()
  const operationId = randomUUID()
  const responses = await firstOf(start({ range: { end: 200_000n, step: 1n } }, { operationId }), 3)
  while (!responses.at(-1).resultComplete) {
    const lastResponseId = responses.at(-1).responseId
    responses.push(...(await firstOf(stream('ReattachExecute', { operationId, lastResponseId }), 4)))
  }
  const ids = rowsIn(responses).map(([id]) => Number(id))
  expect([ids.length, ids.findIndex((id, place) => id !== place)]).toEqual([200_000, -1])
})

test('rows that the client has released cannot be asked for again', async () => {
  const { start, stream, ask } = newSession()
  const operationId = randomUUID()
  const [, { responseId }] = await start({ range: { end: 1n, step: 1n } }, { operationId }).toArray()
  await ask('ReleaseExecute', { operationId, releaseUntil: { responseId } })
  await expect(stream('ReattachExecute', { operationId }).toArray()).rejects.toThrow('POSITION_NOT_AVAILABLE')
  await ask('ReleaseExecute', { operationId, releaseAll: {} })
  await expect(stream('ReattachExecute', { operationId }).toArray()).rejects.toThrow('OPERATION_NOT_FOUND')
})

test('the first rows of a result too large for memory arrive, and the session goes on beside it', async () => {
  const { start, sql, ask } = newSession()
  const responses = await firstOf(start({ range: { end: 10n ** 13n, step: 1n } }), 2)
  expect(rowsIn(responses).slice(0, 2)).toEqual([[0n], [1n]])
  expect(await sql('select 1')).toEqual([[1]])
  await ask('ReleaseSession')
})

test('an interrupt by tag stops only the operations with that tag', async () => {
  const { start, ask } = newSession()
  const started = ['slow', 'other'].map((tag) =>
    start(ENDLESS, { operationId: tag, tags: [tag] })[Symbol.asyncIterator](),
  )
  for (const responses of started) await responses.next()
  const byTag = { interruptType: 'INTERRUPT_TYPE_TAG', operationTag: 'slow' }
  expect((await ask('Interrupt', byTag)).interruptedIds).toEqual(['slow'])
  await expect(started[0].next()).rejects.toThrow('OPERATION_CANCELED')
  expect((await ask('Interrupt', { interruptType: 'INTERRUPT_TYPE_ALL' })).interruptedIds).toEqual(['other'])
  await expect(started[1].next()).rejects.toThrow('OPERATION_CANCELED')
})

test('a field that the server would not hear is refused, and so are bytes that are no request', async () => {
  const { stream, sessionId, start } = newSession()
  const withRoot = (root) => {
    const plan = Buffer.concat([Buffer.of(0x0a, root.length), root])
    return Buffer.concat([encode('ExecutePlanRequest', { sessionId }), Buffer.of(0x1a, plan.length), plan])
  }
  const outcomeOf = (bytes) => stream('ExecutePlan', bytes).toArray()
  await expect(outcomeOf(withRoot(Buffer.from('ba0200', 'hex')))).rejects.toThrow('does not support asOfJoin')
  await expect(outcomeOf(withRoot(Buffer.from('ea0400', 'hex')))).rejects.toThrow('the field 77 of Relation')
  await expect(outcomeOf(Buffer.from('not a request'))).rejects.toThrow('INVALID_PLAN_INPUT')
  await expect(start({ filter: { input: { range: { end: 1n, step: 1n } } } }).toArray()).rejects.toThrow(
    'lacks an expression',
  )
})

test('a Python that cannot start is named in the error', async () => {
  const other = await startConnect({ GONDOLA_PYTHON: '/no/such/python', SPARK_CONNECT_AUTHENTICATE_TOKEN: 'chosen' })
  onTestFinished(other.stop)
  expect(other.token).toBe('chosen')
  const pythonUdf = { outputType: { long: {} }, evalType: 100, pythonVer: '3.11' }
  const root = { project: { expressions: [{ commonInlineUserDefinedFunction: { functionName: 'f', pythonUdf } }] } }
  const { start } = newSession(other)
  await expect(start(root).toArray()).rejects.toThrow('could not start: spawn /no/such/python')
})

test('a port that is taken, or is no port, is explained', async () => {
  const taken = await gondola(['connect', '--port', String(server.port)])
  expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining(`The port ${server.port} is in use.`) })
  expect(await gondola(['connect', '--port', 'high'])).toMatchObject({ code: 2 })
})
