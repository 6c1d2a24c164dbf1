import fc from 'fast-check'
import { expect, test } from 'vitest'
import { KeyIndex } from './keys'

test('keys are numbered in the order in which they first come, whatever their kind and length', () => {
  const key = fc.oneof(fc.string({ unit: fc.constantFrom('a', '1', '😀'), maxLength: 30 }), fc.nat(20))
  const property = fc.property(fc.array(key, { maxLength: 2000, size: 'max' }), (keys) => {
    const [index, distinct] = [new KeyIndex(), [...new Set(keys)]]
    const twice = [...keys, ...keys]
    expect(twice.map((one) => index.indexOf(one))).toEqual(twice.map((one) => distinct.indexOf(one)))
    expect(index.keys).toEqual(distinct)
  })
  fc.assert(property, { seed: 1, numRuns: 30 })
})
