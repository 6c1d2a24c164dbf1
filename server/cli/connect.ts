import { once } from 'node:events'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import { packageFolder } from '../installation'
import { messageOf, Refusal } from '../refusal'
import { adminWarehouse, readSettings } from '../settings'
import { readPort } from './port'

/** Plans may nest a thousand deep. */
const STACK_MB = 64

export async function connect({ port = '15002' }: { port?: string }): Promise<never> {
  const workerData = {
    port: readPort(port),
    token: process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN,
    warehouse: path.resolve(process.env.GONDOLA_WAREHOUSE ?? adminWarehouse(readSettings())),
  }
  const script = path.join(packageFolder, 'dist', 'kernel', 'connect-thread.js')
  const worker = new Worker(script, { workerData, resourceLimits: { stackSizeMb: STACK_MB } })
  const [url] = await once(worker, 'message').catch((error: unknown) => {
    throw new Refusal('failed', messageOf(error))
  })
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP']
  const stopped = new Promise((resolve, reject) => {
    for (const signal of signals) process.once(signal, resolve)
    worker.on('error', reject)
  })
  console.log(`Gondola serves Spark Connect and works in ${process.cwd()}. Ctrl+C stops it.`)
  console.log(`SPARK_REMOTE='${url}'`)

  await stopped
  worker.postMessage('stop')
  await once(worker, 'message')
  process.exit(0)
}
