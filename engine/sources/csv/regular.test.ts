import fc from 'fast-check'
import { expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, file, messages } = useSpark()

const COLUMNS = [
  ['1', '-20', '007', '"3"', '', '?'],
  ['1.5', '-0.0', '1e-3', '2', '', '?'],
  ['true', 'FALSE', '', '?'],
  ['2024-02-29', '1000-01-01', '', '?'],
  ['2024-01-31 10:00:00.5', '2024-01-31T23:59:59', '2024-01-31', ''],
  ['a', ' b ', 'é😀', '"c,d"', '"e""f"', '""', '#g', 'h\\', "'i'", '\t', '', '?'],
]

const text = fc.array(fc.constantFrom(...COLUMNS), { minLength: 2, maxLength: 3 }).chain((columns) => {
  const line = fc.tuple(...columns.map((cells) => fc.constantFrom(...cells))).map(String)
  const end = fc.constantFrom('\n', '\n', '\n', '\r\n', '\r\n', '\r', '\n\n', '\r\n\r\n')
  const head = columns.map((_, i) => `c${i}`)
  return fc
    .tuple(fc.constantFrom('', '', '\ufeff'), fc.array(fc.tuple(end, line), { maxLength: 5 }), fc.option(end))
    .map(([mark, lines, last]) => `${mark}${head}${lines.flat().join('')}${last ?? ''}`)
})

const operatorsIn = (operator) => [operator.name, ...operator.children.flatMap(operatorsIn)]

// With a given schema, a small file is read by our own reader. After inference, it is read by DuckDB's if it is regular.
test("a small file gives the same rows through DuckDB's reader as through ours", () => {
  let [files, native] = [0, 0]
  const property = fc.property(text, fc.boolean(), fc.constantFrom({}, { nullValue: '?' }), (content, header, more) => {
    const path = file(`small [${files++}].csv`, content)
    const reader = () => spark.read.options({ header, ...more })
    const inferred = reader().option('inferSchema', true).csv(path)
    const rows = inferred.collect().map((row) => row.toSeq())
    const { plan } = messages().findLast(({ type }) => type === 'job').job
    if (plan && operatorsIn(plan).includes('READ_CSV')) native++
    const ours = reader().schema(inferred.schema).csv(path)
    expect(rows).toEqual(ours.collect().map((row) => row.toSeq()))
    expect(inferred.count()).toBe(rows.length)
  })
  fc.assert(property, { seed: 3, numRuns: 150 })
  expect(native).toBeGreaterThan(files / 4)
})
