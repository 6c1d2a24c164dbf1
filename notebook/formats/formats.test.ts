import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createParagraph } from '../note'
import { FormatError } from './fields'
import { readNote } from './read-note'
import { writeNote } from './write-note'

const read = (file, name = 'note.json') =>
  readNote(Buffer.from(typeof file === 'string' ? file : JSON.stringify(file)), name)
const noteOf = (...drafts) => ({
  id: 'N',
  path: 'Folder/Name',
  forms: [],
  params: {},
  paragraphs: drafts.map((draft) => createParagraph(draft)),
})
const through = (note, format) => read(writeNote(note, format), `note.${format}`)

const bar = { kind: 'bar', keys: ['k'], groups: [], values: [{ column: 'n', aggregate: 'avg' }], stacked: true }
const table = {
  kind: 'table',
  columns: [
    { name: 'k', type: 'string' },
    { name: 'n', type: 'decimal(9,2)' },
  ],
  rows: [
    ['null', '1.50'],
    [null, null],
    ['tab\there', '2.00'],
  ],
  truncated: true,
}

describe.each(['zpln', 'ipynb', 'md'])('through .%s', (format) => {
  test('any text, title and settings come back', () => {
    const words = fc.constantFrom(
      '%md',
      '%sql',
      '%spark',
      '%x',
      '\n',
      ' ',
      '```',
      '~~~',
      '---',
      '{',
      '"',
      'å',
      '\u2028',
      'a',
    )
    const text = fc.array(words, { maxLength: 8 }).map((parts) => parts.join(''))
    const chart = fc.constantFrom(bar, { ...bar, kind: 'histogram' }, { ...bar, kind: 'area', stacked: false })
    const config = fc.record({
      width: fc.integer({ min: 1, max: 12 }),
      hideCode: fc.boolean(),
      enabled: fc.boolean(),
      scala: fc.boolean(),
      charts: fc.record({ 0: chart }),
    })
    const kept = ({ paragraphs }) => paragraphs.map(({ text, title, config }) => ({ text, title, config }))
    const property = fc.property(fc.array(fc.record({ text, title: text, config }), { maxLength: 4 }), (drafts) => {
      expect(kept(through(noteOf(...drafts), format))).toEqual(kept(noteOf(...drafts)))
    })
    fc.assert(property, { seed: 1, numRuns: 300 })
  })

  test('forms and their values come back', () => {
    const forms = [
      { kind: 'checkbox', name: 'c', default: ['a'], options: [{ value: 'a', label: 'A' }], delimiter: ' or ' },
    ]
    const back = through({ ...noteOf({ text: '1', forms, params: { c: [] } }), forms, params: { c: ['a'] } }, format)
    expect(back).toMatchObject({
      path: 'Name',
      forms,
      params: { c: ['a'] },
      paragraphs: [{ forms, params: { c: [] } }],
    })
  })
})

test.each(['zpln', 'ipynb'])('.%s keeps a table’s types and NULLs, and drops its handle', (format) => {
  const outputs = [{ kind: 'text', text: 'hi\n' }, table, { kind: 'error', message: 'No', line: 2 }]
  const note = noteOf({ text: '1', outputs: outputs.with(1, { ...table, handle: 'h1' }) })
  expect(through(note, format).paragraphs[0].outputs).toEqual(outputs)
})

describe('a note that Zeppelin wrote', () => {
  const graph = {
    mode: 'multiBarChart',
    keys: [{ name: 'k', index: 0 }],
    values: [{ name: 'n', index: 1, aggr: 'max' }],
  }

  test('in 0.5 has its result, chart and forms, and its Scala is marked', () => {
    const settings = {
      params: { m: 'b' },
      forms: { m: { name: 'm', defaultValue: 'a', options: [{ value: 'a' }, { value: 'b' }] } },
    }
    const old = {
      text: '%sql x',
      status: 'RUNNING',
      config: { colWidth: 4.0, graph },
      settings,
      result: { type: 'TABLE', msg: 'k\tn\na\t3\n' },
    }
    const { paragraphs } = read(
      `\ufeff${JSON.stringify({ angularObjects: {}, paragraphs: [old, { text: 'val x = 1' }, {}] })}`,
    )
    expect(paragraphs[0]).toMatchObject({
      status: 'ABORT',
      config: { width: 4 },
      forms: [{ kind: 'select' }],
      params: { m: 'b' },
    })
    expect(paragraphs[0].outputs[0].chart.points).toEqual([{ x: 'a', label: 'a', y: [3] }])
    expect(paragraphs.map(({ config }) => config.scala)).toEqual([false, true, false])
  })

  test('keeps a chart with its own table, and output that cannot be drawn', () => {
    const msg = [
      { type: 'ANGULAR', data: '{{x}}' },
      { type: 'TABLE', data: 'k\tn\na\t3\n\nA comment' },
    ]
    const note = read({ paragraphs: [{ text: '1', results: { msg }, config: { results: [{}, { graph }] } }] })
    const [written] = JSON.parse(writeNote(note, 'zpln')).paragraphs
    expect(written.results.msg).toMatchObject(msg)
    expect(written.config.results).toMatchObject({ 1: { graph } })
  })

  test('has a chart that says so when Zeppelin had cut the table', () => {
    const msg = [
      { type: 'TABLE', data: 'k\tn\na\t3\n' },
      { type: 'HTML', data: '<div><strong>Output is truncated</strong> to 1 rows.</div>' },
    ]
    const [table] = read({ paragraphs: [{ text: '1', results: { msg }, config: { graph } }] }).paragraphs[0].outputs
    expect(table.chart.notices).toEqual([expect.stringContaining('first 1 rows only')])
  })

  test('loses its saved password, and its schedule is off', () => {
    const settings = { params: { key: 'hunter2' }, forms: { key: { type: 'Password' } } }
    const note = read({ config: { cron: '0 0 * * * ?' }, paragraphs: [{ text: '1', settings }] })
    expect(JSON.stringify(note)).not.toContain('hunter2')
    expect(note.schedule.enabled).toBe(false)
  })

  test('gets new ids where its own repeat or are odd', () => {
    const ids = read({ paragraphs: [{ id: 'a' }, { id: 'a' }, { id: '../x' }] }).paragraphs.map(({ id }) => id)
    expect(ids).toEqual(['a', expect.stringMatching(/^paragraph_/), expect.stringMatching(/^paragraph_/)])
  })
})

test('a Jupyter notebook becomes Python and Markdown, with its outputs', () => {
  const outputs = [
    { output_type: 'stream', text: ['a\n', 'b\n'] },
    { output_type: 'display_data', data: { 'text/plain': 'Figure', 'image/png': 'AAAA\n' } },
    { output_type: 'error', ename: 'KeyError', evalue: 'x' },
  ]
  const cells = [
    { cell_type: 'markdown', source: ['# Hi'] },
    { cell_type: 'code', source: 'f()', outputs },
  ]
  expect(read({ cells }, 'Study.ipynb')).toMatchObject({
    path: 'Study',
    paragraphs: [
      { text: '%md\n# Hi', outputs: [{ kind: 'markdown', source: '# Hi' }] },
      {
        text: '%python\nf()',
        status: 'ERROR',
        outputs: [{ text: 'a\nb\n' }, { base64: 'AAAA' }, { message: 'KeyError: x' }],
      },
    ],
  })
})

test('Markdown written by hand has its prose and its blocks as paragraphs', () => {
  const { paragraphs } = read('# Title\r\n```sql\r\nselect 1\r\n```\r\n```text\r\nnot run\r\n```\r\n', 'a.md')
  expect(paragraphs.map(({ text }) => text)).toEqual(['%md\n# Title', '%sql\nselect 1', '%md\n```text\nnot run\n```'])
})

test.each([
  ['', 'a.zpln', 'is empty'],
  ['PK\0\0', 'a.zpln', 'not text'],
  ['{"paragraphs": [', 'a.zpln', 'not JSON'],
  ['{"name": "a package"}', 'a.json', 'no list of "paragraphs"'],
  ['{"paragraphs": [{"text": 1}]}', 'a.json', 'paragraph 1 is not a string'],
  ['['.repeat(1002) + ']'.repeat(1002), 'a.json', 'nested deeper'],
  ['a\n```ts\n1', 'a.md', 'line 2 is never closed'],
])('a file that is not a note says why (%#)', (file, name, reason) => expect(() => read(file, name)).toThrow(reason))

test('a field of any shape is read or refused, and never crashes the import', () => {
  const keys = fc.constantFrom(
    ...'text config results graph mode keys settings forms params msg type data options status outputs source cell_type metadata gondola'.split(
      ' ',
    ),
  )
  const value = fc.anything({
    key: keys,
    maxDepth: 4,
    values: [fc.constantFrom('TABLE', 'code', 'scatterChart', '%md ${', 3, null, true)],
  })
  const property = fc.property(fc.constantFrom('paragraphs', 'cells'), fc.dictionary(keys, value), (list, item) => {
    try {
      expect(writeNote(read({ [list]: [item] }), 'zpln')).toContain('"paragraphs"')
    } catch (error) {
      if (!(error instanceof FormatError)) throw error
    }
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

describe('the HTML report', () => {
  const hostile = '<script>alert(1)</script>'
  const outputs = [
    { ...table, columns: [{ name: 'k', type: `">${hostile}` }, table.columns[1]], rows: [[hostile, '4']] },
    { kind: 'html', html: `">${hostile}` },
    { kind: 'markdown', source: `**bold** ${hostile} [x](javascript:alert(1))` },
  ]
  const note = noteOf({ title: hostile, text: 'theCode()', config: { showTitle: true, charts: { 0: bar } }, outputs })

  test('draws its charts, and the user’s text stays text', () => {
    const report = writeNote(note, 'html')
    expect(report).toMatch(/<svg.*<rect.*<strong>bold<\/strong>/s)
    expect(report).not.toMatch(/<script|href="javascript/)
  })

  test('has the code only when asked', () => {
    expect([true, false].map((code) => writeNote(note, 'html', { code }).includes('theCode'))).toEqual([true, false])
  })
})
