import { expect, test } from 'vitest'
import { readingCode } from './reading-code'

test('a file gets names that TypeScript and SQL accept', () => {
  expect(readingCode('exports/2024 Café sales.parquet')).toBe(
    "const data2024CafeSalesDf = spark.read.auto('exports/2024 Café sales.parquet')\ndata2024CafeSalesDf.createOrReplaceTempView('data_2024_cafe_sales')\nz.show(data2024CafeSalesDf)",
  )
})

test("a file's name stays a string, whatever is in it", () => {
  const read = []
  const spark = { read: { auto: (path) => (read.push(path), { createOrReplaceTempView() {} }) } }
  new Function('spark', 'z', readingCode(`it's "[1]"\n');throw 1;('.json`))(spark, { show() {} })
  expect(read).toEqual([`it's "[1]"\n');throw 1;('.json`])
})
