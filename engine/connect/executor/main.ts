// Runs one of Spark's tasks on an executor. It is built into one file with no dependency, which `bridge.py` starts.
import fs from 'node:fs'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import { type Revived, unpack } from '../../local/closures/revive'
import { scratchFile } from '../../local/scratch'
import { decode, Decoder } from '../../local/serial/decoder'
import { encode } from '../../local/serial/encoder'
import type { TaskContext } from '../../local/tasks/context'
import { captureOutput } from '../../local/threads/capture-output'
import { packError } from '../../local/threads/packed-error'
import { fail } from '../../plan/errors'
import { Decimal } from '../../plan/public-values'
import { BridgePipe } from './bridge-pipe'
import { runPartition, runScalar } from './jobs'
import type { TaskReport, Work } from './work'

/** Characters that one task may print. All of it passes through the cluster's driver. */
const MOST_PRINTED = 64 * 1024

const [input, output, number, filesFolder, scratchFolder] = process.argv.slice(2)
const pipe = new BridgePipe(Number(input), Number(output))
const said = { printed: '', room: MOST_PRINTED, warnings: [] as string[] }

function print(text: string): void {
  if (said.room <= 0) return
  said.printed += text.slice(0, said.room)
  if ((said.room -= text.length) > 0) return
  said.printed += '\n'
  said.warnings.push(`A task on the cluster printed more than ${MOST_PRINTED / 1024} KiB. The rest is not shown.`)
}

/** Sends what has been printed and accumulated since the last time. */
function report({ accumulators }: Revived): void {
  const added = accumulators.filter(({ isZero }) => !isZero)
  if (added.length === 0 && said.printed === '' && said.warnings.length === 0) return
  const updates = added.length > 0 ? encode(added.map((one) => [one.id, one.update()])) : undefined
  pipe.send('R', encode([{ updates, printed: said.printed, warnings: said.warnings } satisfies TaskReport]))
  Object.assign(said, { printed: '', warnings: [] })
  for (const accumulator of added) accumulator.reset()
}

function readWork(): Work {
  const [names, bytes] = decode(pipe.receive()) as [string[], Uint8Array]
  const files = names.map((name) => fs.readFileSync(path.join(filesFolder, name)))
  return new Decoder(bytes, files).read() as Work
}

function missingModule(error: NodeJS.ErrnoException): never {
  if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error
  fail(
    'EXECUTOR_LACKS_MODULE',
    `A closure uses a module that an executor does not have: ${error.message.replace(/ imported from .*/s, '')}. ` +
      `Install it on every executor, where Node finds it from ${process.cwd()}.`,
  )
}

async function run(): Promise<void> {
  if (parseInt(process.versions.node) < 20)
    fail('EXECUTOR_LACKS_NODE', `An executor has Node ${process.versions.node}, and closures need 20 or later.`)
  const { shipment, settings, job } = readWork()
  if (fs.existsSync(settings.folder)) process.chdir(settings.folder)
  const revived = (await unpack(shipment).catch(missingModule))()
  // The rest of a context is for files, queries and the cache, which are Spark's here.
  const context = {
    ...settings,
    scratchFolder,
    jobId: 0,
    check() {},
    closure: ({ id }) => revived.values.get(id) as never,
    temporaryFile: () => scratchFile(scratchFolder, 'spill'),
  } satisfies Partial<TaskContext> as unknown as TaskContext
  const emit = (stream: Uint8Array): void => {
    // A scalar function is never told that its last batch has come.
    if (job.kind === 'scalar') report(revived)
    pipe.send('B', stream)
  }
  const traffic = { streams: pipe.batches(), emit }
  if (job.kind === 'scalar') runScalar(job, context, traffic)
  else runPartition(job, Number(number), context, traffic)
  report(revived)
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.max(0, milliseconds) || 0)
}

// A closure may never return, so another thread watches for the end of the bridge.
const WATCH = `new (require('node:net').Socket)({ fd: 0, writable: false })
  .on('close', () => process.kill(process.pid, 'SIGKILL')).resume()`
new Worker(WATCH, { eval: true })
process.on('exit', (code) => fs.writeSync(2, `A closure ended the process with code ${code}.`))
Error.stackTraceLimit = 50
Object.assign(globalThis, { sleep, Decimal })
captureOutput(print)
run().then(
  () => pipe.send('D'),
  (error: unknown) => pipe.send('E', Buffer.from(JSON.stringify(packError(error)))),
)
