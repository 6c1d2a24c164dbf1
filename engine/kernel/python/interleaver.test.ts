import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Interleaver } from './interleaver'

const MARKER = '\x1emarker'

test('text and messages come out in the order made, however the two pipes cut and delay them', () => {
  const printed = fc.oneof(fc.string(), fc.constantFrom('\x1e', '\x1emar', '\n')).map((text) => `${text}.`)
  const deliveries = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 9 })))
  const property = fc.property(fc.array(fc.oneof(printed, fc.nat())), deliveries, (made, pieces) => {
    let text = made.map((one) => (typeof one === 'string' ? one : MARKER)).join('')
    let lines = made.map((id) => (typeof id === 'string' ? '' : `{"type":"done","id":${id}}\n`)).join('')
    const interleaver = new Interleaver(MARKER)
    let seen = ''
    for (const [isText, size] of [...pieces, [true, Infinity], [false, Infinity]]) {
      if (isText) interleaver.addText(text.slice(0, size))
      else interleaver.addMessages(lines.slice(0, size))
      ;[text, lines] = isText ? [text.slice(size), lines] : [text, lines.slice(size)]
      for (let next = interleaver.next(); next; next = interleaver.next()) seen += next.text ?? `«${next.id}»`
    }
    expect(seen).toBe(made.map((one) => (typeof one === 'string' ? one : `«${one}»`)).join(''))
  })
  fc.assert(property, { seed: 9 })
})
