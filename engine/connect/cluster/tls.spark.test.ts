// Spark Connect has no TLS of its own, so a cluster has a proxy in front of it, as the real Spark has here.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { gondola } from '../../../server/testing/command-line'
import { breakableProxy } from './testing/breakable-proxy'

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-test-'))
const [own, other] = ['own', 'other'].map((name) => {
  const [key, cert] = ['key', 'crt'].map((ending) => path.join(folder, `${name}.${ending}`))
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -addext subjectAltName=DNS:localhost'.split(' ')
  execFileSync('openssl', [...request, '-subj', `/CN=${name}`, '-keyout', key, '-out', cert], { stdio: 'pipe' })
  return { key, cert }
})
let proxy

beforeAll(async () => {
  const text = 'console.log(sc.range(0, 10, 1, 2).map((n) => n * 2).sum())'
  fs.writeFileSync(path.join(folder, 'sum.json'), JSON.stringify({ name: 'Sum', paragraphs: [{ text }] }))
  proxy = await breakableProxy(process.env.GONDOLA_TEST_SPARK, {
    key: fs.readFileSync(own.key),
    cert: fs.readFileSync(own.cert),
  })
})
afterAll(() => {
  proxy.close()
  fs.rmSync(folder, { recursive: true })
})

function runWith(env, host = 'localhost') {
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
