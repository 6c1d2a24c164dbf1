// A real Spark Connect server with two executor JVMs, all of it on loopback.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import os from 'node:os'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { ensureEnvironment } from '../../python/environment'
import { SPARK_VERSION, sparkPackages } from '../../python/pins'

export interface SparkOptions {
  port: number
  version?: string
  /** Clients must then send it. */
  token?: string
  onProgress?(line: string): void
}

export interface SparkServer {
  url: string
  log: string
  /** Resolves when Spark has ended, for whatever reason. */
  ended: Promise<unknown>
  stop(): Promise<void>
}

const LOOPBACK = '127.0.0.1'
const EXECUTORS = 2
/** Three JVMs that run many small queries would spend most of a small machine on compiling and collecting. */
const BRIEF_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m'
const START_MS = 300_000
const STOP_MS = 10_000

function requireJava(): void {
  const java = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin', 'java') : 'java'
  const { stderr } = spawnSync(java, ['-version'], { encoding: 'utf8' })
  if (Number(/version "(\d+)/.exec(stderr ?? '')?.[1]) >= 17) return
  throw new Error('Spark needs Java 17 or later. Install it, and put it on the PATH or in JAVA_HOME.')
}

async function requireFree(port: number): Promise<void> {
  const server = net.createServer().listen(port, LOOPBACK)
  await once(server, 'listening').catch(() => {
    throw new Error(`The port ${port} is in use. Stop what listens there, or choose another with --port.`)
  })
  await once(server.close(), 'close')
}

function settingsOf({ port, token }: SparkOptions, folder: string): Record<string, string | number | boolean> {
  return {
    'spark.connect.grpc.binding.address': LOOPBACK,
    'spark.connect.grpc.binding.port': port,
    'spark.driver.host': LOOPBACK,
    'spark.driver.bindAddress': LOOPBACK,
    'spark.ui.enabled': false,
    'spark.master.rest.enabled': false,
    'spark.local.dir': folder,
    'spark.sql.warehouse.dir': path.join(folder, 'warehouse'),
    // The default of 200 is for clusters that have as many cores.
    'spark.sql.shuffle.partitions': 2 * EXECUTORS,
    // The server takes calls only once the executors are there.
    'spark.scheduler.minRegisteredResourcesRatio': 1,
    'spark.scheduler.maxRegisteredResourcesWaitingTime': `${START_MS}ms`,
    'spark.cores.max': EXECUTORS,
    // Both executors are on this machine, so neither is nearer to any data.
    'spark.locality.wait': 0,
    'spark.driver.extraJavaOptions': BRIEF_JVM,
    'spark.executor.extraJavaOptions': BRIEF_JVM,
    ...(token && { 'spark.connect.authenticate.token': token }),
  }
}

export async function startSpark(options: SparkOptions): Promise<SparkServer> {
  const { port, version = SPARK_VERSION, onProgress } = options
  requireJava()
  await requireFree(port)
  const python = await ensureEnvironment({ name: `spark-${version}`, packages: sparkPackages(version), onProgress })
  const findHome = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])'
  const installed = spawnSync(python, ['-c', findHome], { encoding: 'utf8' }).stdout.trim()
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-spark-'))
  // Workers keep their files in Spark's home, so this run gets one of its own.
  for (const name of ['bin', 'jars', 'python']) fs.symlinkSync(path.join(installed, name), path.join(folder, name))
  const log = path.join(folder, 'spark.log')
  const logFile = fs.openSync(log, 'w')
  const { SPARK_REMOTE: _, ...inherited } = process.env
  const env = {
    ...inherited,
    // The master and the workers always open web pages, and only this keeps them on loopback.
    SPARK_LOCAL_IP: LOOPBACK,
    SPARK_HOME: folder,
    SPARK_SCALA_VERSION: '2.13',
    PYSPARK_PYTHON: python,
    PATH: [path.dirname(process.execPath), inherited.PATH].join(path.delimiter),
  }
  const args = [
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer'],
    ...['--master', `local-cluster[${EXECUTORS},1,1024]`],
    ...Object.entries(settingsOf(options, folder)).flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
  ]
  onProgress?.(`Starting Spark ${version}…`)
  const submit = path.join(installed, 'bin', 'spark-submit')
  const child = spawn(submit, args, { cwd: folder, env, stdio: ['ignore', logFile, logFile], detached: true })
  fs.closeSync(logFile)
  let isOver = false
  const ended = once(child, 'exit').finally(() => (isOver = true))

  /** The executors and their Python workers are in the server's process group. */
  const signalAll = (signal: NodeJS.Signals): void => {
    try {
      process.kill(-child.pid!, signal)
    } catch {
      // They have all ended.
    }
  }
  const stop = async (): Promise<void> => {
    signalAll('SIGTERM')
    await Promise.race([ended, setTimeout(STOP_MS, undefined, { ref: false })])
    signalAll('SIGKILL')
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  }

  for (const deadline = Date.now() + START_MS; ; await setTimeout(250)) {
    const printed = fs.readFileSync(log, 'utf8')
    if (printed.includes('Spark Connect server started')) return { url: `sc://${LOOPBACK}:${port}`, log, ended, stop }
    if (!isOver && Date.now() < deadline) continue
    await stop()
    throw new Error(`Spark did not start. Its log ends:\n${printed.slice(-3000)}`)
  }
}
