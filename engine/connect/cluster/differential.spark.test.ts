// For a long run: GONDOLA_SEEDS=1000-3000 npm run test:spark -- differential
import { expect, test } from 'vitest'
import { col, F, lit } from '../../api/functions'
import { Window } from '../../api/window'
import { SparkError } from '../../plan/errors'
import { Decimal } from '../../plan/public-values'
import { typeName } from '../../plan/types'
import { valueKey } from '../../plan/value'
import { useSpark } from '../../testing/spark'
import { randomPipeline } from './testing/random-pipeline'

const [first, last] = (process.env.GONDOLA_SEEDS ?? '1-80').split('-').map(Number)
const seeds = Array.from({ length: last - first + 1 }, (_, i) => first + i)
const { spark: embedded } = useSpark()
const { spark: cluster } = useSpark(process.env.GONDOLA_TEST_SPARK)

function frameOf(spark, { ansi, data, query }) {
  spark.conf.set('spark.sql.ansi.enabled', ansi)
  spark.conf.set('spark.sql.session.timeZone', 'UTC')
  const scope = { spark, F, col, lit, Window, Decimal }
  return new Function(...Object.keys(scope), `${data}\nreturn ${query}`)(...Object.values(scope))
}

function unlessRefused(work) {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof SparkError) || /^(CLUSTER|EXECUTOR|INTERNAL)_/.test(error.errorClass)) throw error
    return { error: error.message }
  }
}

function outcomeOf(spark, pipeline) {
  return unlessRefused(() => {
    const { fields, rows } = spark.backend.collect(frameOf(spark, pipeline).relation)
    const named = (row) => row.map((value, i) => `${fields[i].name}=${valueKey(value)}`).join(' ')
    return { columns: fields.map(({ name, type }) => `${name} ${typeName(type)}`), rows: rows.map(named).sort() }
  })
}

const columnsOf = (pipeline) => unlessRefused(() => ({ columns: frameOf(embedded, pipeline).dtypes })).columns

let answered = 0

test.each(seeds)('both backends give the same rows and types for the pipeline of seed %i', (seed) => {
  const pipeline = randomPipeline(seed, columnsOf)
  const [ours, sparks] = [outcomeOf(embedded, pipeline), outcomeOf(cluster, pipeline)]
  // Where several values are at fault, either backend may name any of them.
  if (ours.error && sparks.error) return
  // Spark may fail on a constant while it plans, though no row ever comes to it.
  if (ours.rows?.length === 0 && /^\[(CAST_|ARITHMETIC_|NUMERIC_|DIVIDE_|INVALID_ARRAY_)/.test(sparks.error)) return
  expect(ours, `With ANSI ${pipeline.ansi}: ${pipeline.query}`).toEqual(sparks)
  if (ours.rows.length > 0) answered++
})

test('most of the pipelines gave rows to compare', () => {
  expect(answered).toBeGreaterThanOrEqual(Math.floor(seeds.length * 0.6))
})
