import { expect, test } from 'vitest'
import { paragraphTypes } from '../../../scripts/paragraph-types'
import { TypeScriptService } from './typescript-service'

const service = new TypeScriptService(paragraphTypes())
const atEnd = (code, ...earlier) => ({ earlier, code, offset: code.length })
const names = (code, ...earlier) => service.complete(atEnd(code, ...earlier)).map(({ name }) => name)

test("the globals have the API's members and docs", () => {
  expect(names('spark.')).toEqual(expect.arrayContaining(['sql', 'read', 'createDataFrame']))
  expect(names('F.')).toEqual(expect.arrayContaining(['sum', 'when']))
  expect(names("spark.read.csv('x').groupBy('a').")).toContain('agg')
  expect(names('sc.parallelize([1]).first().')).toContain('toFixed')
  expect(service.describe({ ...atEnd('spark.'), name: 'sql' }).doc).not.toBe('')
})

test('a name declared twice has its latest type, also through other variables', () => {
  const earlier = ["const a = 'text'", 'const { length: b } = a', 'const a = [b]']
  expect(names('a.', ...earlier)).toContain('flatMap')
  expect(names('a[0].', ...earlier)).toContain('toFixed')
  expect(service.hover(atEnd('a', ...earlier)).signature).toBe('const a: number[]')
})

test('a broken paragraph above harms nothing below it', () => {
  expect(
    names('later.', 'const text = `never closed', 'function f() {', 'const later = await Promise.resolve(1)'),
  ).toContain('toFixed')
})
