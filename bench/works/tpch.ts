// Derived from TPC-H, whose queries are the Transaction Processing Performance Council's. The results are not
// comparable with published TPC-H results.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import type { Bench, Benchmark } from '../benchmark'
import { generated } from '../data'
import { fasterThan, median, ratio, within } from '../goals'
import { type Program, quoted } from '../peers/peers'
import { pythonOf } from '../peers/pythons'
import { race, type Timing } from '../race'
import { mebibytes } from '../report'

const TABLES = ['customer', 'lineitem', 'nation', 'orders', 'part', 'partsupp', 'region', 'supplier']
const CAP_GIB = 4

const PRINT_QUERIES = `import duckdb, duckdb_extension_tpch, json, pathlib
duckdb.load_extension(str(next(pathlib.Path(duckdb_extension_tpch.__path__[0]).rglob("tpch.duckdb_extension"))))
print(json.dumps([text for (text,) in duckdb.sql("select query from tpch_queries() order by query_nr").fetchall()]))`

async function queriesAt(scale: number): Promise<string[]> {
  const file = await generated('tpch-queries.json', async (draft) =>
    fs.writeFileSync(draft, execFileSync(await pythonOf('tpch'), ['-c', PRINT_QUERIES])),
  )
  // The specification divides the fraction in query 11 by the scale.
  const scaled = (query: string): string => query.replace('0.0001000000', (0.0001 / scale).toFixed(10))
  return (JSON.parse(fs.readFileSync(file, 'utf8')) as string[]).map((query) => scaled(query).replace(/;\s*$/, ''))
}

async function programsAt(scale: number): Promise<{ spark: Program; duckdb: Program }> {
  const folder = await generated(`tpch-${scale}`, async (draft) => {
    const generator = path.join(path.dirname(await pythonOf('tpch')), 'tpchgen-cli')
    execFileSync(generator, ['parquet', '--quiet', '--scale-factor', String(scale), '--output-dir', draft])
  })
  const queries = (await queriesAt(scale)).map(quoted)
  const views = (make: (file: string, table: string) => string): string =>
    TABLES.map((table) => make(quoted(path.join(folder, `${table}.parquet`)), quoted(table))).join('\n')
  return {
    spark: {
      setUp: views((file, table) => `spark.read.parquet(${file}).createOrReplaceTempView(${table})`),
      steps: queries.map((query) => `spark.sql(${query}).collect()`),
    },
    duckdb: {
      setUp: views((file, table) => `duckdb.read_parquet(${file}).create_view(${table})`),
      steps: queries.map((query) => `duckdb.sql(${query}).fetchall()`),
    },
  }
}

function reportQueries({ report }: Bench, work: string, ours: Timing, duckdb: Timing): void {
  if (ours.samples.length === 0 || duckdb.samples.length === 0) return
  const timeOf = ({ laps, samples }: Timing, query: number): number =>
    median(laps.slice(-samples.length).map(({ millis }) => millis[query]))
  const pairs = ours.laps[0].millis.map((_, i) => ({ query: i + 1, a: timeOf(ours, i), b: timeOf(duckdb, i) }))
  const furthest = pairs.sort((x, y) => y.a / y.b - x.a / x.b).slice(0, 4)
  const reached = furthest.map(({ query, a, b }) => `Q${query} ${ratio(a, b)}`).join(', ')
  report.figure({ work: `${work}: the queries that are furthest behind DuckDB`, reached })
}

export const tpch: Benchmark = async (bench) => {
  const { peers, report, tiny } = bench
  const programs = await programsAt(tiny ? 0.01 : 1)
  const work = 'TPC-H, scale 1'
  const judge = peers.contender('spark', programs.spark, { mostRounds: 3 })
  const contenders = [
    peers.contender('gondola', programs.spark),
    peers.contender('duckdb', programs.duckdb),
    judge,
    peers.contender('sail', programs.spark),
  ]
  const [ours, duckdb, spark, sail] = await race(bench, { work, rounds: 5, warmUps: 1, contenders, judge })
  report.figure(within(work, ours, duckdb, 1.15))
  report.figure(fasterThan(work, ours, spark, 5))
  report.figure(fasterThan(work, ours, sail, 1))
  if (ours.peakBytes && spark.peakBytes) {
    const [reached, met] = [ratio(ours.peakBytes, spark.peakBytes), ours.peakBytes <= spark.peakBytes / 2]
    report.figure({ work, goal: 'At most 0.5× the peak memory of Spark', reached, met })
  }
  reportQueries(bench, work, ours, duckdb)
}

/** Spark only gives the answers here. Scale 1 runs again beside scale 10, in the same way: once, in a new kernel. */
export const tpchAtTen: Benchmark = async (bench) => {
  const { peers, report, tiny } = bench
  const once = async (work: string, scale: number): Promise<Timing[]> => {
    const programs = await programsAt(scale)
    const contenders = [
      peers.contender('gondola', programs.spark, { gibibytes: CAP_GIB }),
      peers.contender('duckdb', programs.duckdb),
    ]
    const judge = peers.contender('spark', programs.spark, { gibibytes: 6 })
    return race({ ...bench, rounds: 1 }, { work, rounds: 1, warmUps: 0, contenders, judge })
  }
  const [small] = await once('TPC-H, scale 1, once', tiny ? 0.01 : 1)
  const work = 'TPC-H, scale 10, once'
  const [large, duckdb] = await once(work, tiny ? 0.01 : 10)
  report.figure(within(work, large, small, 12, 'scale 1'))
  const met = large.samples.length > 0
  const reached = met ? mebibytes(large.peakBytes ?? 0) : 'Did not finish'
  report.figure({ work, goal: `Finishes under a cap of ${CAP_GIB} GiB`, reached, met })
  reportQueries(bench, work, large, duckdb)
}
