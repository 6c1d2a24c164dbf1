import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll } from 'vitest'
import type { FromKernel } from '../../notebook/kernel-messages'
import { SparkSession } from '../api/session'
import type { SparkContext } from '../api/spark-context'
import { connectToEngine } from '../kernel/engine-client'
import { createOutboxCounters, type Envelope, markSent } from '../kernel/threads/outbox'
import { startEngine } from '../kernel/threads/start-engine'
import { waitingMessages } from '../local/threads/waiting-messages'

export interface TestSpark {
  spark: SparkSession
  sc: SparkContext
  /** A temporary folder. Relative paths in SQL start there. */
  folder: string
  /** Writes a file in the folder, and gives its path. */
  file(name: string, content: string | Uint8Array): string
  /** What the engine has sent to the paragraph since the last call: jobs, warnings, estimates, and what tasks print. */
  messages(): FromKernel[]
  /** The warnings among `messages()`. */
  warnings(): string[]
}

/** A real engine for the tests of one file: `const { spark, sc } = useSpark()`. It has two task threads, or uses a cluster. */
export function useSpark(clusterUrl?: string): TestSpark {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-test-')))
  const scratchFolder = path.join(folder, '.scratch')
  fs.mkdirSync(scratchFolder)
  const counters = createOutboxCounters()
  markSent(counters, 2 ** 30)
  const options = { folder, scratchFolder, warehouse: path.join(folder, 'warehouse'), threads: 2 }
  const { line, outputs, worker } = startEngine(new URL('../../dist/kernel/', import.meta.url), counters, options)
  afterAll(async () => {
    // A thread that is ended while DuckDB works for it takes the process with it.
    outputs.on('message', () => {}).postMessage('close')
    await once(outputs, 'close')
    await worker.terminate()
    fs.rmSync(folder, { recursive: true, force: true })
  })

  let run = 0
  const engine = connectToEngine(line, () => `run-${run}`)
  if (clusterUrl) engine.useCluster(clusterUrl)
  const spark = new SparkSession(engine)
  const messages = (): FromKernel[] => {
    run++
    return Array.from(waitingMessages<Envelope>(outputs), ({ message }) => message)
  }
  return {
    spark,
    sc: spark.sparkContext,
    folder,
    file(name, content) {
      const file = path.join(folder, name)
      fs.mkdirSync(path.dirname(file), { recursive: true })
      fs.writeFileSync(file, content)
      return file
    },
    messages,
    warnings: () =>
      messages().flatMap((one) => (one.type === 'output' && one.output.kind === 'warning' ? [one.output.message] : [])),
  }
}
