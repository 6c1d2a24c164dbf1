import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decode } from './decoder'
import { encode } from './encoder'

test('any data reads back as it was written', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withNullPrototype: true,
    stringUnit: 'binary',
  })
  fc.assert(
    fc.property(fc.array(anything), (values) => void expect(decode(encode(values))).toEqual(values)),
    { seed: 1, numRuns: 300 },
  )
})

test('a key named __proto__ stays a key', () => {
  const [copy] = decode(encode([JSON.parse('{"__proto__": {"polluted": true}}')]))
  expect([Object.keys(copy), copy.polluted]).toEqual([['__proto__'], undefined])
})

test('a circular element is refused', () => {
  const loop = []
  loop.push(loop)
  expect(() => encode([loop])).toThrow('circular')
})
