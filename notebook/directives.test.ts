import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DirectiveReader, svgSource } from './directives'

function read(...chunks) {
  const outputs = []
  const reader = new DirectiveReader({
    text: (text) =>
      outputs.at(-1)?.kind === 'text' ? (outputs.at(-1).text += text) : outputs.push({ kind: 'text', text }),
    output: (output) => outputs.push(output),
  })
  for (const chunk of chunks) reader.write(chunk)
  reader.end()
  return outputs
}

test('a directive counts only at the start of a line, and only if it is known', () => {
  expect(read('50 %html x\n%htmlx\n%other y\n%html <b>z</b>\n%text plain\n%')).toEqual([
    { kind: 'text', text: '50 %html x\n%htmlx\n%other y\n' },
    { kind: 'html', html: '<b>z</b>\n' },
    { kind: 'text', text: 'plain\n%' },
  ])
})

test('a table guesses its types, and ends only after a blank line', () => {
  const [table, html] = read('%table name\tsize\tzip\n%html <i>sun</i>\t100\t007\nmoon\tnull\t123\n\n%html done')
  expect(table.columns.map(({ type }) => type)).toEqual(['string', 'bigint', 'string'])
  expect(table.rows).toEqual([
    ['%html <i>sun</i>', '100', '007'],
    ['moon', null, '123'],
  ])
  expect(html).toEqual({ kind: 'html', html: 'done' })
})

test('images are images, and what cannot be drawn is kept', () => {
  const [png, svg, angular] = read('%img AAAA\nBBBB\n%svg <svg><text>å</text></svg>\n%angular {{x}}')
  expect(png).toEqual({ kind: 'image', mime: 'image/png', base64: 'AAAABBBB' })
  expect(svgSource(svg.base64)).toBe('<svg xmlns="http://www.w3.org/2000/svg"><text>å</text></svg>')
  expect(angular).toEqual({ kind: 'foreign', type: 'ANGULAR', data: '{{x}}' })
})

test('the outputs do not depend on how the text arrives', () => {
  const words = fc.constantFrom('%table ', '%html\n', '%text ', '%', '%ta', '\n', '\n\n', 'a\tb', 'x')
  const property = fc.property(fc.array(words, { maxLength: 15 }), (parts) => {
    expect(read(...parts.join(''))).toEqual(read(parts.join('')))
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
