// How the time to plan and run a query over one row grows with the query's size.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const PARAGRAPH = `
const upTo = (count) => Array.from({ length: count }, (_, i) => i)
const chain = (count, next) => upTo(count).reduce((frame, i) => frame.withColumn('c' + (i + 1), next(frame, i)), spark.range(1).toDF('c0'))
const shapes = [
  ['withColumn, each from the first column', 500, (count) => chain(count, (frame, i) => frame.col('c0').plus(i))],
  ['withColumn, each from the one before', 500, (count) => chain(count, (_, i) => col('c' + i).plus(1))],
  ['IN list', 10000, (count) => spark.sql('select id from range(1) where id in (' + upTo(count) + ')')],
]
const median = (work) => upTo(7).map(() => {
  const start = performance.now()
  work()
  return performance.now() - start
}).sort((a, b) => a - b)[3]
for (const [name, size, build] of shapes) {
  build(size).collect()
  const growth = (action) => (median(() => action(build(size))) / median(() => action(build(size / 4)))).toFixed(1)
  console.log(name + ', 4 times the size: plans in ' + growth((frame) => frame.schema) + ' times the time, runs in ' + growth((frame) => frame.collect()))
}`

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-bench-'))
const note = path.join(folder, 'planning.zpln')
fs.writeFileSync(note, JSON.stringify({ paragraphs: [{ text: PARAGRAPH }] }))
const env = { ...process.env, GONDOLA_HOME: folder }
process.exitCode = spawnSync(process.execPath, ['dist/cli.js', 'run', note], { stdio: 'inherit', env }).status ?? 1
fs.rmSync(folder, { recursive: true })
