import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, folder } = useSpark()

function bytesOf(name, query) {
  spark.sql(query).coalesce(1).write.parquet(path.join(folder, name))
  const part = fs.readdirSync(path.join(folder, name)).find((file) => file.endsWith('.parquet'))
  return fs.readFileSync(path.join(folder, name, part))
}

test('a file that is written over is read anew, whether it was new or old, and whatever time it is given', () => {
  const file = path.join(folder, 'replaced.parquet')
  const times = [
    undefined,
    undefined,
    new Date('2020-01-01'),
    new Date('2019-01-01'),
    new Date('2019-01-01'),
    undefined,
  ]
  times.forEach((time, i) => {
    fs.writeFileSync(file, bytesOf(`part${i}`, `select id + ${1000 * i} as n from range(${10 + i})`))
    if (time) fs.utimesSync(file, time, time)
    const totals = spark.read.parquet(file).selectExpr('count(*)', 'min(n)')
    expect([totals.first(), totals.first()].map(String)).toEqual(Array(2).fill(`[${10 + i},${1000 * i}]`))
  })
})
