import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { createInterface } from 'node:readline'
import type { Benchmark } from '../benchmark'
import { salesCsv } from '../data'
import { fasterThan } from '../goals'
import { CLI } from '../peers/gondola'
import { peakMemory } from '../peers/peak-memory'
import { quoted } from '../peers/peers'
import { pythonOf, type PythonPeer, startOf, variablesFor } from '../peers/pythons'
import { type Judge, type Lap, race } from '../race'

const QUERY = quoted('select city, count(*), sum(amount) from sales where item > 5 group by city order by city')

async function programs(): Promise<Record<'spark' | 'duckdb', { setUp: string; steps: string[] }>> {
  const file = quoted(await salesCsv())
  return {
    spark: {
      setUp: `spark.read.option('header', 'true').option('inferSchema', 'true').csv(${file}).createOrReplaceTempView('sales')`,
      steps: [`spark.sql(${QUERY}).collect()`],
    },
    duckdb: { setUp: `duckdb.read_csv(${file}).create_view('sales')`, steps: [`duckdb.sql(${QUERY}).fetchall()`] },
  }
}

/** From the start of a command until it has printed its rows. */
async function commandLap(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv): Promise<Lap> {
  const start = performance.now()
  const child = spawn(command, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] })
  const closed = once(child, 'close')
  let [log, lap] = ['', undefined as Lap | undefined]
  child.stderr.on('data', (text) => (log += text))
  for await (const line of createInterface(child.stdout)) {
    if (!line.startsWith('[[')) continue
    lap = { millis: [performance.now() - start], answers: [JSON.parse(line)], peakBytes: peakMemory(child.pid!) }
  }
  await closed
  if (!lap) throw new Error(log)
  return lap
}

export const cold: Benchmark = async (bench) => {
  const { folder, report } = bench
  const { spark: program, duckdb } = await programs()
  const command = (name: string, lap: () => Promise<Lap>): Judge => ({
    name,
    program,
    open: async () => ({ lap, close: async () => {} }),
  })
  const script = (name: string, peer: PythonPeer, { setUp, steps }: typeof program): Judge =>
    command(name, async () => {
      const python = await pythonOf(peer)
      const code = `import json\n${startOf(peer)}\n${setUp}\nprint(json.dumps(${steps[0]}), flush=True)`
      return commandLap(python, ['-c', code], folder, variablesFor(python))
    })
  const rows = `${program.steps[0]}.map((row) => [0, 1, 2].map((i) => row.get(i)))`
  const text = `${program.setUp}\nconsole.log(JSON.stringify(${rows}))`
  fs.writeFileSync(path.join(folder, 'cold.zpln'), JSON.stringify({ paragraphs: [{ text }] }))
  const env = { ...process.env, GONDOLA_HOME: path.join(folder, 'home') }
  const gondola = command('Gondola', () => commandLap(process.execPath, [CLI, 'run', 'cold.zpln'], folder, env))

  const work = 'From the command to the result of a small query'
  const judge = script('Spark', 'spark', program)
  const contenders = [gondola, judge, script('Sail', 'sail', program), script('DuckDB', 'duckdb', duckdb)]
  const [ours, spark] = await race(bench, { work, rounds: 5, warmUps: 1, contenders, judge })
  report.figure(fasterThan(work, ours, spark, 10))
}

export const warm: Benchmark = async (bench) => {
  const { peers, report } = bench
  const { spark: program, duckdb } = await programs()
  const work = 'A small query, warm'
  const judge = peers.contender('spark', program)
  const contenders = [
    peers.contender('gondola', program),
    judge,
    peers.contender('sail', program),
    peers.contender('duckdb', duckdb),
  ]
  const [ours, spark] = await race(bench, { work, rounds: 50, warmUps: 20, contenders, judge })
  report.figure(fasterThan(work, ours, spark, 10))
}
