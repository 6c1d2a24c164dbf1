import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ClusterUrlError, formatClusterUrl, parseClusterUrl, redactedClusterUrl } from './cluster-url'

test('a bare host gets the usual port and no TLS', () => {
  expect(parseClusterUrl('sc://spark')).toEqual({ host: 'spark', port: 15002, tls: false, metadata: {} })
  expect(parseClusterUrl(' sc://[::1]:7/ ')).toMatchObject({ host: '[::1]', port: 7 })
})

test("Spark's keys are read, and the others become metadata", () => {
  const session = '550e8400-e29b-41d4-a716-446655440000'
  const url = `sc://h:443/;token=a%3Bb==;use_ssl=TRUE;user_id=zo%C3%AB;user_agent=x;session_id=${session};X-Team=7;`
  expect(parseClusterUrl(url)).toEqual({
    ...{ host: 'h', port: 443, token: 'a;b==', tls: true, userId: 'zoë', userAgent: 'x', sessionId: session },
    metadata: { 'x-team': '7' },
  })
})

test('a token turns TLS on, except on this machine or where the URL says no', () => {
  const tls = (url) => parseClusterUrl(url).tls
  expect(tls('sc://spark/;token=t')).toBe(true)
  expect(tls('sc://127.0.0.1.example.org/;token=t')).toBe(true)
  expect(tls('sc://localhost/;token=t')).toBe(false)
  expect(tls('sc://127.0.0.1/;token=t')).toBe(false)
  expect(tls('sc://spark/;token=t;use_ssl=false')).toBe(false)
})

test.each([
  ['https://h/;token=SECRET', 'starts with sc://'],
  ['sc:///;token=SECRET', 'no valid host'],
  ['sc://me:SECRET@h', 'no user or password'],
  ['sc://h:SECRET', 'port'],
  ['sc://h:70000', 'port'],
  ['sc://h;token=SECRET', 'after "/;"'],
  ['sc://h/?token=SECRET', 'after "/;"'],
  ['sc://h/;SECRET', 'Parameter 1 is not of the form key=value'],
  ['sc://h/;SECRET=', 'Parameter 1 is empty'],
  ['sc://h/;token=SECRET%', 'starts no escape'],
  ['sc://h/;token=SECRET%0A', 'printable ASCII'],
  ['sc://h/;token=SECRET;token=SECRET', 'token is given twice'],
  ['sc://h/;use_ssl=SECRET', 'true or false'],
  ['sc://h/;session_id=SECRET', 'UUID'],
])('%s is refused with its cause and without the token', (url, cause) => {
  expect(() => parseClusterUrl(url)).toThrow(cause)
  expect(() => parseClusterUrl(url)).not.toThrow(/secret/i)
})

test('the redacted form keeps all but the secrets', () => {
  const url = parseClusterUrl('sc://spark:443/;token=SECRET;user_id=ada;x-api-key=SECRET;x-team=7')
  expect(redactedClusterUrl(url)).toBe('sc://spark:443/;use_ssl=true;user_id=ada;x-api-key=***;x-team=7')
})

test('a written URL reads back the same', () => {
  const value = fc.string({ minLength: 1 })
  const url = fc.record({
    host: fc.constantFrom('localhost', 'spark.example.org', '[::1]'),
    port: fc.integer({ min: 1, max: 65535 }),
    token: fc.option(value, { nil: undefined }),
    tls: fc.boolean(),
    userId: fc.option(fc.string({ unit: 'grapheme', minLength: 1 }), { nil: undefined }),
    metadata: fc.dictionary(fc.constantFrom('x-a', 'b.c'), value),
  })
  fc.assert(
    fc.property(url, (one) => void expect(parseClusterUrl(formatClusterUrl(one))).toEqual(one)),
    { seed: 8 },
  )
})

test('any text is either read or refused with a reason', () => {
  const piece = fc.oneof(fc.constantFrom('/', ';', '=', '%', ':', 'token', 'h', '[', ']', '\ud800'), fc.string())
  const read = (pieces) => {
    try {
      formatClusterUrl(parseClusterUrl(`sc://h${pieces.join('')}`))
    } catch (error) {
      expect(error).toBeInstanceOf(ClusterUrlError)
    }
  }
  fc.assert(fc.property(fc.array(piece), read), { seed: 8, numRuns: 500 })
})
