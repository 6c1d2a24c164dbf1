import fc from 'fast-check'
import { expect, test } from 'vitest'
import { afterCarriageReturns, textBlocks } from './text-blocks'

test('blocks hold the whole text, and are cut only between lines', () => {
  const texts = fc
    .array(fc.constantFrom('\n', 'a\n', 'bc'), { maxLength: 900, size: 'max' })
    .map((parts) => parts.join(''))
  const holds = (text) => {
    const blocks = textBlocks(text).map((block) => block.text)
    expect(blocks.join('')).toBe(text)
    expect(blocks.slice(0, -1).filter((block) => !block.endsWith('\n'))).toEqual([])
  }
  fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 50 })
})

test('a progress bar keeps its last state, and Windows line ends lose nothing', () => {
  expect(afterCarriageReturns('10%\r50%\r100%\r\ndone\r\n')).toBe('100%\ndone\n')
})

test('a very long line is cut into pieces that wrap, never inside a character', () => {
  const blocks = textBlocks(`a\nx${'🚣'.repeat(12_000)}\nb`)
  expect(blocks.map(({ text, wraps }) => [[...text].length, wraps])).toEqual([
    [2, false],
    [10_000, true],
    [2002, true],
    [1, false],
  ])
})
