import fc from 'fast-check'
import { expect, test } from 'vitest'
import { packRow, unpackRows } from './packed-rows'

const awkward = fc.string({ unit: fc.constantFrom(...'-\n:019a', '\ud83d', '\ude00') })
const rows = fc.array(fc.array(fc.option(fc.oneof(awkward, fc.string({ unit: 'binary' })))))

test('any rows come back as they were, also by way of JSON', () => {
  fc.assert(
    fc.property(rows, (given) => {
      const sent = Buffer.from(JSON.stringify(given.map(packRow).join('')))
      expect(unpackRows(JSON.parse(String(sent)))).toEqual(given)
    }),
    { seed: 1 },
  )
})

test.each(['3:ab\n', '1:a', '-', '12', 'x:\n', `${'9'.repeat(400)}:a\n`])(
  'the damaged text %j is refused',
  (packed) => {
    expect(() => unpackRows(packed)).toThrow('damaged')
  },
)
