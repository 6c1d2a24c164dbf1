// `npm run bench`. docs/performance.md has the method.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { type Bench, type Benchmark, progress } from './benchmark'
import { openNote, sharedReport, shiftEnter, typing } from './browser/pages'
import { BENCH_CACHE } from './data'
import { Peers } from './peers/peers'
import { Report } from './report'
import { cacheSize } from './works/cache-size'
import { numbers, udf, wordCount } from './works/closures'
import { coEditing } from './works/co-editing'
import { countApprox, csv } from './works/csv'
import { planning } from './works/planning'
import { reading } from './works/reading'
import { cold, warm } from './works/small-query'
import { tables } from './works/tables'
import { tpch, tpchAtTen } from './works/tpch'

const BENCHMARKS: Record<string, Benchmark> = {
  cold,
  warm,
  tpch,
  'tpch-10': tpchAtTen,
  csv,
  'word-count': wordCount,
  numbers,
  udf,
  'count-approx': countApprox,
  'shift-enter': shiftEnter,
  'open-note': openNote,
  typing,
  'shared-report': sharedReport,
  reading,
  planning,
  'cache-size': cacheSize,
  tables,
  'co-editing': coEditing,
}

const PEERS = ['spark', 'sail', 'duckdb', 'jupyterlab']

const USAGE = `Usage: npm run bench -- [NAME…] [--tiny] [--without PEER,…] [--rounds N] [--output FILE]
Names: ${Object.keys(BENCHMARKS).join(', ')}
Peers: ${PEERS.join(', ')}`

function refuse(problem: string): never {
  progress(`${problem}\n${USAGE}`)
  process.exit(2)
}

function readArguments() {
  const options = {
    tiny: { type: 'boolean', default: false },
    without: { type: 'string', default: '' },
    rounds: { type: 'string' },
    output: { type: 'string', default: path.join(BENCH_CACHE, 'results.md') },
    help: { type: 'boolean' },
  } as const
  try {
    return parseArgs({ options, allowPositionals: true })
  } catch (error) {
    return refuse((error as Error).message)
  }
}

const { values, positionals } = readArguments()
if (values.help) {
  console.log(USAGE)
  process.exit(0)
}
const { tiny, output } = values
const without = new Set(values.without.toLowerCase().split(',').filter(Boolean))
for (const name of positionals) if (!Object.hasOwn(BENCHMARKS, name)) refuse(`There is no benchmark "${name}".`)
for (const name of without) if (!PEERS.includes(name)) refuse(`There is no peer "${name}".`)
if (!/^[1-9]\d*$/.test(values.rounds ?? '1')) refuse('--rounds takes a whole number above 0.')

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-bench-'))
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true })).on('SIGINT', () => process.exit(130))
const [report, peers] = [new Report(tiny), new Peers(folder, tiny)]
const bench: Bench = { tiny, without, rounds: Number(values.rounds) || undefined, folder, peers, report }

fs.mkdirSync(path.dirname(output), { recursive: true })
for (const name of positionals.length > 0 ? new Set(positionals) : Object.keys(BENCHMARKS)) {
  const start = performance.now()
  await BENCHMARKS[name](bench).catch((error: Error) => report.fault(`${name} failed: ${error.message}`))
  fs.writeFileSync(output, String(report))
  progress(`${name} took ${Math.round((performance.now() - start) / 1000)} s`)
}
await peers.close()
console.log(`\n${report}`)
process.exitCode = report.faults.length > 0 ? 1 : 0
