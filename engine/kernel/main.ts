// The kernel process. Its other threads are started before the rest is loaded, so that all three start side by side.
import { writeSync } from 'node:fs'
import path from 'node:path'
import process from 'node:process'
import { MessageChannel, Worker } from 'node:worker_threads'
import { exitNotice } from '../../notebook/exit-notice'
import { createScratchFolder, removeScratchFolder } from '../local/scratch'
import type { LinkData } from './threads/link-thread'
import { createOutboxCounters, Outbox } from './threads/outbox'
import { startEngine } from './threads/start-engine'

const scripts = new URL('.', import.meta.url)
const scratchFolder = createScratchFolder()
const counters = createOutboxCounters()
const { line, outputs, worker } = startEngine(scripts, counters, {
  folder: process.cwd(),
  warehouse: path.resolve(process.env.GONDOLA_WAREHOUSE ?? 'spark-warehouse'),
  scratchFolder,
  memoryMb: Number(process.env.GONDOLA_KERNEL_MEMORY_MB) || undefined,
})
worker.on('error', (error) => writeSync(2, `${error.stack}\n`))

const { port1: link, port2: main } = new MessageChannel()
const workerData: LinkData = { main, engine: outputs, counters, scratchFolder }
new Worker(new URL('link-thread.js', scripts), { workerData, transferList: [main, outputs] })
process.on('exit', (code) => {
  removeScratchFolder(scratchFolder)
  writeSync(2, exitNotice(code))
  process.kill(process.pid, 'SIGKILL')
})

// An exit ends the process before Node can print why, so a failure to load is printed here.
const { serve } = await import('./serve').catch((error: Error) => {
  writeSync(2, `${error.stack}\n`)
  process.exit(1)
})
serve(link, new Outbox(link, counters), line, scratchFolder)
