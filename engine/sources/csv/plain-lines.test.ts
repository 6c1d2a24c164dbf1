import fc from 'fast-check'
import { expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, file, warnings } = useSpark()
let files = 0

/** For each type, its usual cells and then its rare ones. */
const CELLS = {
  tinyint: [
    ['1', '-128', '127', '-0', '', '?'],
    ['128', '1.0', '+1'],
  ],
  int: [
    ['7', '-20', '007', '"3"', '2147483647', '+4', '', '?'],
    ['2147483648', '1.', '-', ' 1', '""'],
  ],
  bigint: [['0', '-9007199254740991', '9007199254740993', '-9223372036854775808', ''], ['9223372036854775808']],
  double: [
    ['1.5', '-0.0', '.5', '5.', '0.181818181818182', '0.30000000000000004', '1e-3', 'NaN', `0.${'0'.repeat(22)}1`, ''],
    ['.', '1.2.3', '-.', '1d'],
  ],
  float: [['0.1', '16777217', '-2', '?'], ['x']],
  boolean: [['true', 'FALSE', ''], ['1']],
  date: [['2024-02-29', ''], ['2023-02-29']],
  string: [
    ['a', 'b ', 'é😀', '"c,d"', '""', 'e"f', 'g\\', '?', ''],
    ['"h""i"', '"j\\"k"', '"l" ', '"m', ' n', 'o,p'],
  ],
}
const OPTIONS = [{}, { nullValue: '7' }, { emptyValue: '?' }, { escape: '"' }, { quote: '' }, { mode: 'DROPMALFORMED' }]

const sample = fc.array(fc.constantFrom(...Object.keys(CELLS)), { minLength: 1, maxLength: 4 }).chain((types) => {
  const cell = (type, odds) =>
    fc.oneof(
      { weight: odds, arbitrary: fc.constantFrom(...CELLS[type][0]) },
      { weight: 1, arbitrary: fc.constantFrom(...CELLS[type][1]) },
    )
  const line = fc.tuple(...types.map((type) => cell(type, 40))).map(String)
  return fc.record({
    types: fc.constant(types),
    lines: fc.array(line, { minLength: 1, maxLength: 6 }),
    end: fc.constantFrom('\n', '\n', '\n', '\r\n', '\r'),
    start: fc.constantFrom('', '', '\ufeff', '\n'),
    last: fc.constantFrom('', '', '1', '\n'),
    wanted: fc.shuffledSubarray([...types.keys()]),
    options: fc.constantFrom(...OPTIONS),
    header: fc.boolean(),
  })
})

test('a bad row after many plain ones is found on its line, and no row is lost or doubled', () => {
  const numbered = (from, count) => Array.from({ length: count }, (_, i) => `${from + i},text\n`).join('')
  const path = file('late.csv', `n,s\n${numbered(1, 50_000)}many,text\n${numbered(50_001, 10)}`)
  const read = (options) => spark.read.schema('n int, s string').csv(path, { header: true, ...options })
  expect(String(read().selectExpr('count(*)', 'sum(n)').first())).toBe(`[50011,${(50_010 * 50_011) / 2}]`)
  expect(warnings().join()).toContain("on line 50002, 'many' in `n` is not INT")
  expect(() => read({ mode: 'FAILFAST' }).collect()).toThrow('on line 50002')
})

// With a mark for comments, every line is read as text.
test('lines give the same rows as bytes and as text', () => {
  const property = fc.property(sample, ({ types, lines, end, start, last, wanted, options, header }) => {
    const block = lines.map((line) => line + end).join('')
    const path = file(`${files++}.csv`, start + block.repeat(Math.ceil(5000 / block.length)) + last)
    const rows = (more) =>
      spark.read
        .schema(types.map((type, i) => `c${i} ${type}`).join())
        .csv(path, { header, nullValue: '?', ...options, ...more })
        .select(...wanted.map((i) => `c${i}`))
        .collect()
        .map((row) => row.toSeq())
    expect(rows({})).toEqual(rows({ comment: '§' }))
  })
  fc.assert(property, { seed: 5, numRuns: 200 })
})
