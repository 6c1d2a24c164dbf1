import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEFAULT_LIMITS } from './limits'
import { createParagraph } from './note'
import { reduceParagraph } from './paragraph-state'

const limits = { ...DEFAULT_LIMITS, textOutput: 100, outputs: 3 }
const after = (...events) =>
  [{ type: 'queued' }, { type: 'started', at: 1 }, ...events].reduce(
    (paragraph, event) => reduceParagraph(paragraph, { runId: 'run', ...event }, limits),
    createParagraph(),
  )
const shows = (output) => ({ type: 'output', output })
const estimate = (mean) => shows({ kind: 'estimate', id: 'e', status: 'running', mean })

test('however text is cut into pieces, its head and tail are kept and the rest is counted', () => {
  const property = fc.property(fc.array(fc.string({ maxLength: 60 }), { minLength: 1 }), (pieces) => {
    const whole = pieces.join('')
    const [{ text, cut = { omitted: 0, tail: '' } }] = after(...pieces.map((text) => ({ type: 'text', text }))).outputs
    expect([text, cut.tail, cut.omitted]).toEqual([
      whole.slice(0, 90),
      whole.slice(90).slice(-10),
      Math.max(0, whole.length - 100),
    ])
  })
  fc.assert(property, { seed: 1 })
})

test('news of an older run is dropped', () => {
  expect(after({ type: 'text', runId: 'older', text: 'late' }).outputs).toEqual([])
})

test('an estimate is replaced after the paragraph has ended, and stops with its kernel', () => {
  const events = [estimate(90), { type: 'finished', status: 'FINISHED', at: 2 }, estimate(99)]
  expect(after(...events).outputs).toMatchObject([{ mean: 99, status: 'running' }])
  expect(after(...events, { type: 'detached' }).outputs).toMatchObject([{ mean: 99, status: 'stopped' }])
})

test('too many outputs give one warning, and an error still shows', () => {
  const many = Array(6).fill(shows({ kind: 'html', html: 'x' }))
  const { outputs } = after(...many, shows({ kind: 'error', message: 'Late' }))
  expect(outputs.map(({ kind }) => kind)).toEqual(['html', 'html', 'html', 'warning', 'error'])
})

test('a run that leaves the queue leaves the last result as it was', () => {
  const ran = [
    { type: 'text', text: 'kept' },
    { type: 'finished', status: 'FINISHED', at: 2 },
  ]
  const again = ['queued', 'dequeued'].map((type) => ({ type, runId: 'next' }))
  expect(after(...ran, ...again)).toMatchObject({ status: 'FINISHED', outputs: [{ text: 'kept' }] })
})
