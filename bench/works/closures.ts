// Work that runs the user's own functions.
import type { Benchmark } from '../benchmark'
import { wordsText } from '../data'
import { fasterThan, within } from '../goals'
import { quoted } from '../peers/peers'
import { race } from '../race'

const COUNT_WORDS = String.raw`function countWords(path) {
  const counts = new Map()
  const [file, buffer] = [fs.openSync(path), Buffer.alloc(1 << 18)]
  for (let length, rest = ''; (length = fs.readSync(file, buffer)) > 0; ) {
    const lines = (rest + buffer.toString('utf8', 0, length)).split('\n')
    rest = lines.pop()
    for (const line of lines) for (const word of line.split(' ')) counts.set(word, (counts.get(word) ?? 0) + 1)
  }
  fs.closeSync(file)
  return [...counts]
}`

export const wordCount: Benchmark = async (bench) => {
  const { peers, report, tiny } = bench
  const file = quoted(await wordsText(tiny ? 1e6 : 200e6))
  const python = `sc.textFile(${file}).flatMap(lambda line: line.split(' ')).map(lambda word: (word, 1)).reduceByKey(lambda a, b: a + b).collect()`
  const typescript = `sc.textFile(${file}).flatMap((line) => line.split(' ')).map((word) => [word, 1]).reduceByKey((a, b) => a + b).collect()`
  const judge = peers.contender('spark', { steps: [python] }, { mostRounds: 3 })
  const contenders = [
    peers.contender('gondola', { steps: [typescript] }),
    peers.contender('node', { setUp: COUNT_WORDS, steps: [`countWords(${file})`] }),
    judge,
  ]
  const work = 'RDD word count on 200 MB'
  const [ours, loop, spark] = await race(bench, { work, rounds: 5, warmUps: 1, contenders, judge })
  report.figure(fasterThan(work, ours, spark, 3))
  report.figure(within(work, ours, loop, 1.5))
}

/** Spark gives the answer through SQL, since its Python would take minutes. */
export const numbers: Benchmark = async (bench) => {
  const { peers, report, tiny } = bench
  const count = tiny ? 200_000 : 200_000_000
  const over = (range: string) => ({
    steps: [`[[${range}.map((i) => (i % 1000) * 3).filter((n) => n % 2 === 0).sum()]]`],
  })
  const setUp = `function loop(count) {
    let sum = 0
    for (let i = 0; i < count; i++) { const n = (i % 1000) * 3; if (n % 2 === 0) sum += n }
    return sum
  }`
  const contenders = [
    peers.contender('gondola', over(`sc.range(0, ${count}, 1, 2)`)),
    peers.contender('gondola', over(`sc.range(0, ${count}, 1, 1)`), { name: 'Gondola on one thread' }),
    peers.contender('node', { setUp, steps: [`[[loop(${count})]]`] }),
  ]
  const query = `select sum(n) from (select id % 1000 * 3 as n from range(${count})) where n % 2 = 0`
  const judge = peers.contender('spark', { steps: [`spark.sql('${query}').collect()`] })
  const work = 'RDD map, filter and sum over 200 million numbers'
  const [two, one, loop] = await race(bench, { work, rounds: 9, warmUps: 1, contenders, judge })
  report.figure(within(work, two, loop, 2))
  report.figure(fasterThan(work, two, one, 1.6))
}

export const udf: Benchmark = async (bench) => {
  const { peers, report, tiny } = bench
  const rows = `spark.range(${tiny ? 20_000 : 10_000_000})`
  const kinds = [
    {
      work: 'A UDF of numbers over 10 million rows',
      typescript: "F.udf((n) => (n % 1000) * 3 + 1, 'bigint')",
      python: "F.udf(lambda n: n % 1000 * 3 + 1, 'bigint', useArrow=True)",
      query: `${rows}.select(fn('id').alias('n')).agg(F.sum('n')).collect()`,
    },
    {
      work: 'A UDF of strings over 10 million rows',
      typescript: "F.udf((text) => text.slice(2).toUpperCase(), 'string')",
      python: "F.udf(lambda text: text[2:].upper(), 'string', useArrow=True)",
      query: `${rows}.select(fn(F.expr("concat('customer number ', id % 1000)")).alias('name')).groupBy('name').count().collect()`,
    },
  ]
  for (const { work, typescript, python, query } of kinds) {
    const judge = peers.contender('spark', { setUp: `fn = ${python}`, steps: [query] }, { mostRounds: 3 })
    const contenders = [peers.contender('gondola', { setUp: `const fn = ${typescript}`, steps: [query] }), judge]
    const [ours, spark] = await race(bench, { work, rounds: 5, warmUps: 1, contenders, judge })
    report.figure(fasterThan(work, ours, spark, 3))
  }
}
