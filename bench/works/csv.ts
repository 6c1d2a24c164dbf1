import fs from 'node:fs'
import type { Bench, Benchmark } from '../benchmark'
import { MATCH_COLUMNS, matchesCsv } from '../data'
import { fasterThan, median, within } from '../goals'
import { GondolaKernel } from '../peers/gondola'
import { quoted } from '../peers/peers'
import { answersOf, type Contender, race } from '../race'

const SCHEMA = Object.entries(MATCH_COLUMNS).map((column) => column.join(' '))
const READER = "spark.read.option('header', 'true').option('nullValue', '?')"
const WITH_SCHEMA = `${READER}.schema('${SCHEMA.join(', ')}')`

/** A file's time of change is moved before each lap, so that nothing that was learned of it in the last one counts. */
function onFreshFile<Kind extends Contender>(file: string, contender: Kind): Kind {
  const open: Contender['open'] = async () => {
    const runner = await contender.open()
    return { ...runner, lap: () => (fs.utimesSync(file, new Date(), new Date()), runner.lap()) }
  }
  return { ...contender, open }
}

export const csv: Benchmark = async (bench) => {
  const { peers, report, tiny } = bench
  const file = await matchesCsv({ rows: tiny ? 120_000 : 5_700_000 })
  const grouping = ".groupBy('is_match').agg(F.count('*'), F.avg('first_name'), F.sum('postcode')).collect()"
  const run = (work: string, reader: string, columns = '') => {
    const program = { steps: [`${reader}.csv(${quoted(file)})${grouping}`] }
    const query = `select is_match, count(*), avg(first_name), sum(postcode)
      from read_csv('${file.replaceAll("'", "''")}', header = true, nullstr = '?'${columns}) group by is_match`
    const judge = peers.contender('spark', program, { mostRounds: 3 })
    const contenders = [
      onFreshFile(file, peers.contender('gondola', program)),
      peers.contender('duckdb', { steps: [`duckdb.sql(${quoted(query)}).fetchall()`] }),
      judge,
      peers.contender('sail', program),
    ]
    return race(bench, { work, rounds: 5, warmUps: 1, contenders, judge })
  }

  const inferring = 'CSV of 5.7 million rows: infer, then group'
  const [inferred, , spark] = await run(inferring, `${READER}.option('inferSchema', 'true')`)
  report.figure(fasterThan(inferring, inferred, spark, 3))

  const given = 'The same with a given schema'
  const types = Object.entries(MATCH_COLUMNS).map(([name, type]) => `${name}: '${type}'`)
  const [ours, duckdb] = await run(given, WITH_SCHEMA, `, auto_detect = false, columns = {${types}}`)
  report.figure(within(given, ours, duckdb, 1.2))
}

const [TIMEOUT, DEADLINE, TOLERANCE] = [200, 250, 0.02]

interface Estimate {
  readonly millis: number
  readonly error: number
}

function reportEstimates({ report }: Bench, work: string, estimates: readonly Estimate[]): void {
  const [samples, errors] = [estimates.map(({ millis }) => millis), estimates.map(({ error }) => error)]
  report.timing(work, { name: 'Gondola', samples, laps: [] })
  const [slowest, worst] = [Math.max(...samples), Math.max(...errors)]
  const percent = (share: number): string => `${(share * 100).toFixed(1)}%`
  const [goal, met] = [`Back within ${DEADLINE} ms`, slowest <= DEADLINE]
  report.figure({ work, goal, reached: `${slowest.toFixed(0)} ms at worst`, met })
  const near = errors.filter((error) => error <= TOLERANCE).length
  const reached = `${near} of ${errors.length} runs; median ${percent(median(errors))}, ${percent(worst)} at worst`
  report.figure({ work, goal: `Within ${TOLERANCE * 100}%`, reached, met: worst <= TOLERANCE })
}

/** In each new kernel, one paragraph makes the DataFrame and two more estimate it. The last kernel also counts to the end. */
export const countApprox: Benchmark = async (bench) => {
  const { peers, report, tiny, folder, rounds = tiny ? 1 : 41 } = bench
  const file = await matchesCsv({ bytes: tiny ? 5e6 : 2e9 })
  const kept = `${WITH_SCHEMA}.csv(${quoted(file)}).where('year = 1 and last_name > 0.5')`
  const [[[count]]] = await answersOf(peers.contender('spark', { steps: [`[[${kept}.count()]]`] }))

  const [first, later]: Estimate[][] = [[], []]
  for (let round = 1; round <= rounds; round++) {
    const kernel = await GondolaKernel.start(folder)
    try {
      await kernel.run(`const kept = ${kept}`)
      for (const estimates of [first, later]) {
        const start = performance.now()
        await kernel.run(`var initial = kept.countApprox(${TIMEOUT}).initialValue.mean`)
        const millis = performance.now() - start
        estimates.push({ millis, error: Math.abs((await kernel.valueOf<number>('initial')) / Number(count) - 1) })
      }
      const exact = round === rounds && (await kernel.valueOf<number>('kept.countApprox(0).getFinalValue().mean'))
      if (exact !== false && exact !== count) report.fault(`countApprox ends in ${exact}, where Spark has ${count}.`)
    } finally {
      await kernel.close()
    }
  }
  const work = `\`countApprox(${TIMEOUT})\` of a filter over a CSV of 2 GB`
  reportEstimates(bench, work, later)
  reportEstimates(bench, 'The same, as the first job of a kernel', first)
}
