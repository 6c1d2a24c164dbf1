// Spark Connect has no TLS of its own, so a cluster has a proxy in front of it, as the real Spark has here.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { gondola } from '../../../server/testing/command-line'
import { breakableProxy } from './testing/breakable-proxy'

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-test-'))
const proxies = []

/** A certificate that is its own authority. With days below 0 it has expired. */
function identity(name, subject = 'DNS:localhost', days = 1) {
  const [key, request, cert] = ['key', 'csr', 'crt'].map((ending) => path.join(folder, `${name}.${ending}`))
  const openssl = (words, ...more) => execFileSync('openssl', [...words.split(' '), ...more], { stdio: 'pipe' })
  const make = `req -new -newkey rsa:2048 -nodes -subj /CN=${name} -addext subjectAltName=${subject}`
  openssl(make, '-keyout', key, '-out', request)
  openssl(`x509 -req -copy_extensions copy -days ${days}`, '-in', request, '-key', key, '-out', cert)
  return { key, cert }
}

const [own, other] = ['own', 'other'].map((name) => identity(name))

beforeAll(() => {
  const text = 'console.log(sc.range(0, 10, 1, 2).map((n) => n * 2).sum())'
  fs.writeFileSync(path.join(folder, 'sum.json'), JSON.stringify({ name: 'Sum', paragraphs: [{ text }] }))
})
afterAll(() => {
  for (const proxy of proxies) proxy.close()
  fs.rmSync(folder, { recursive: true })
})

async function runWith(env, host = 'localhost', { key, cert } = own) {
  const shown = { key: fs.readFileSync(key), cert: fs.readFileSync(cert) }
  const proxy = await breakableProxy(process.env.GONDOLA_TEST_SPARK, shown)
  proxies.push(proxy)
  return gondola(['run', '--remote', `sc://${host}:${new URL(proxy.url).port}/;use_ssl=true`, 'sum.json'], {
    cwd: folder,
    env: { NODE_EXTRA_CA_CERTS: other.cert, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: '', ...env },
  })
}

test.each(['NODE_EXTRA_CA_CERTS', 'GRPC_DEFAULT_SSL_ROOTS_FILE_PATH'])(
  'a closure runs over TLS when %s has the authority',
  async (variable) => {
    expect(await runWith({ [variable]: own.cert })).toMatchObject({ code: 0, stdout: '90\n' })
  },
)

test('an unknown authority is refused, with the setting that would make it known', async () => {
  const advice = (text) => ({ code: 1, stderr: expect.stringMatching(`its certificate was refused: .*${text}`) })
  expect(await runWith({})).toMatchObject(advice('NODE_EXTRA_CA_CERTS adds'))
  expect(await runWith({ NODE_EXTRA_CA_CERTS: own.cert, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: other.cert })).toMatchObject(
    advice('GRPC_DEFAULT_SSL_ROOTS_FILE_PATH'),
  )
})

test('a trusted certificate for another name is refused, and not blamed on its authority', async () => {
  const { code, stderr } = await runWith({ NODE_EXTRA_CA_CERTS: own.cert }, '127.0.0.1')
  expect(code).toBe(1)
  expect(stderr).toContain('its certificate is not for the name 127.0.0.1')
  expect(stderr).not.toContain('authorit')
})

test('a cluster is reached by the IP address in its certificate, with no warning, and by no other', async () => {
  const [right, wrong] = ['127.0.0.1', '127.0.0.2'].map((address) => identity(address, `IP:${address}`))
  const reached = await runWith({ NODE_EXTRA_CA_CERTS: right.cert }, '127.0.0.1', right)
  expect(reached).toMatchObject({ code: 0, stdout: '90\n' })
  expect(reached.stderr).not.toContain('Warning')
  const { stderr } = await runWith({ NODE_EXTRA_CA_CERTS: wrong.cert }, '127.0.0.1', wrong)
  expect(stderr).toContain('its certificate is not for the name 127.0.0.1')
})

test('a certificate that has expired is refused for that', async () => {
  const old = identity('old', 'DNS:localhost', -1)
  const { code, stderr } = await runWith({ NODE_EXTRA_CA_CERTS: old.cert }, 'localhost', old)
  expect(code).toBe(1)
  expect(stderr).toContain('its certificate has expired')
})
