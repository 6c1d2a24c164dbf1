import { expect, test } from 'vitest'
import { createParagraph } from './note'
import { diffNotes } from './note-diff'

const noteOf = (texts) => ({ paragraphs: Object.entries(texts).map(([id, text]) => createParagraph({ id, text })) })

test('changed lines stand side by side, and a removed paragraph keeps its place', () => {
  const diffs = diffNotes(
    noteOf({ a: 'same', b: 'gone', c: 'one\ntwo' }),
    noteOf({ a: 'same', c: 'one\n2\n3', d: 'new' }),
  )
  expect(diffs.map(({ id, change }) => `${id} ${change}`)).toEqual(['a same', 'b removed', 'c changed', 'd added'])
  expect(diffs[2].lines).toEqual([
    { before: 'one', after: 'one', changed: false },
    { before: 'two', after: '2', changed: true },
    { after: '3', changed: true },
  ])
})
