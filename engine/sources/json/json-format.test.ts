import fc from 'fast-check'
import { expect, test } from 'vitest'
import { JsonParser, JsonSyntaxError, jsonText } from '../../plan/json-parse'
import { useSpark } from '../../testing/spark'

const { spark, file, warnings } = useSpark()
let files = 0
const json = (text, options = {}, schema = undefined) =>
  (schema ? spark.read.schema(schema) : spark.read).json(file(`${files++}.json`, text), options)
const lines = (frame) => frame.collect().map(String)

test('the parser reads what JSON.parse reads, and refuses a cut text cleanly', () => {
  const property = fc.property(fc.json({ stringUnit: 'binary' }), fc.nat(), (text, cut) => {
    expect(JSON.parse(jsonText(new JsonParser().parse(text)))).toEqual(JSON.parse(text))
    expect(() => new JsonParser().parse(`[${text}]`.slice(0, 1 + (cut % (text.length + 1))))).toThrow(JsonSyntaxError)
  })
  fc.assert(property, { seed: 4, numRuns: 300 })
})

test('inference sorts fields, widens numbers and settles clashes on string', () => {
  const frame = json(
    `{"b": 1, "a": {"y": [1], "x": null}, "big": 12345678901234567890, "clash": 1, "none": {}}\n[{'b': 1.0, "clash": {"k": [1]}}, {"b": NaN}]`,
  )
  expect(frame.dtypes).toEqual([
    ['a', 'struct<x:string,y:array<bigint>>'],
    ['b', 'double'],
    ['big', 'decimal(20,0)'],
    ['clash', 'string'],
  ])
  expect(lines(frame)).toEqual([
    '[[null,[1]],1.0,12345678901234567890,1]',
    '[null,1.0,null,{"k":[1]}]',
    '[null,NaN,null,null]',
  ])
})

test('a bad line is kept, dropped or fatal, as the mode says', () => {
  const text = '{"n": 1}\n{"n": \n'
  warnings()
  expect(lines(json(text))).toEqual(['[null,1]', '[{"n": ,null]'])
  expect(warnings()).toEqual([expect.stringMatching(/on line 2.*`multiLine`/)])
  expect(lines(json(text, { mode: 'DROPMALFORMED' }))).toEqual(['[1]'])
  expect(() => json(text, { mode: 'FAILFAST' })).toThrow(/\.json: .* on line 2/)
})

test('a value that does not fit the schema is NULL, and the rest of its row stays', () => {
  const frame = json(
    '{"n": 1.5, "day": "02.03.2024", "m": {"k": 1}, "b": "AP8="}',
    { dateFormat: 'dd.MM.yyyy' },
    'n int, day date, m map<string, int>, b binary',
  )
  expect(lines(frame)).toEqual(['[null,2024-03-02,{k -> 1},[00 FF]]'])
})

test('absurd nesting is refused', () => {
  expect(() => json('['.repeat(1e6))).toThrow('NESTING_LIMIT_EXCEEDED')
})
