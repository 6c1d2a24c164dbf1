import { once } from 'node:events'
import http from 'node:http'
import http2 from 'node:http2'
import { afterAll, expect, test } from 'vitest'
import { parseClusterUrl } from '../../../../notebook/cluster-url'
import { refusingCluster } from '../../../../server/testing/refusing-cluster'
import { Channel } from './channel'
import { Session } from './session'

const servers = []
afterAll(() => servers.forEach((server) => server.close()))

async function urlOf(server) {
  servers.push(server)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return `sc://127.0.0.1:${server.address().port}`
}

async function failureOf(url) {
  const channel = new Channel(parseClusterUrl(url))
  const session = new Session(channel, { answered() {}, unreachable() {}, lost() {} })
  return session.open().then(expect.unreachable, ({ message }) => (channel.close(), message))
}

test('a port that nothing listens on is named', async () => {
  const server = http.createServer()
  const url = await urlOf(server)
  await once(server.close(), 'close')
  expect(await failureOf(url)).toMatch(/^\[CLUSTER_UNREACHABLE\] .*127\.0\.0\.1:\d+.*nothing listens on that port/)
})

test('a web server is not taken for a cluster', async () => {
  expect(await failureOf(await urlOf(http.createServer()))).toContain('Is it a Spark Connect server?')
  const notFound = http2.createServer((_, response) => response.writeHead(404).end())
  expect(await failureOf(await urlOf(notFound))).toContain('not a Spark Connect server')
})

test('TLS to a server without it says so', async () => {
  expect(await failureOf(`${await urlOf(http2.createServer())}/;use_ssl=true`)).toContain('does not speak TLS')
})

test('a missing or wrong token is named, and never repeated', async () => {
  const cluster = await refusingCluster()
  servers.push(cluster)
  expect(await failureOf(cluster.url)).toMatch(/^\[CLUSTER_UNAUTHENTICATED\] The cluster at [\d.:]+ needs a token\.$/)
  expect(await failureOf(`${cluster.url}/;token=s3cret`)).toMatch(/^\S+ The cluster at [\d.:]+ refused the token\.$/)
  expect(cluster.seen).toEqual([undefined, 'Bearer s3cret'])
})
