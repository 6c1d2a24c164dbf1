/** The Python processes that run PySpark's functions. Each is lent to one task at a time, and kept for the next. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import type { LeasePython, PythonCall, PythonReply, PythonRequest } from '../../../local/tasks/python-steps'
import type { Batch, Column } from '../../../plan/batch'
import { fail, SparkError } from '../../../plan/errors'
import { typeToJson } from '../../../plan/schema-json'
import { structOf } from '../../../plan/types'
import { compareValues } from '../../../plan/value'
import { clientPython } from '../../../python/environment'
import { fromArrow } from '../../protocol/from-arrow'
import { toArrow } from '../../protocol/to-arrow'

type Print = (text: string) => Promise<void>

interface Frame {
  readonly kind: 'print' | 'needsInput' | 'batch' | 'done' | 'error'
  readonly text: string
  readonly body: Buffer
}

/** A process keeps the modules that it has imported, so a short life lets a changed or newly installed one be seen. */
const IDLE_MS = 60_000

async function* framesOf(pipe: AsyncIterable<Buffer>): AsyncGenerator<Frame, undefined> {
  let [chunks, size, needed] = [[] as Buffer[], 0, 8]
  for await (const chunk of pipe) {
    chunks.push(chunk)
    size += chunk.length
    while (size >= needed) {
      const bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)
      const bodyAt = 8 + bytes.readUInt32LE(0)
      needed = bodyAt + bytes.readUInt32LE(4)
      chunks = [bytes]
      if (size < needed) break
      yield { ...JSON.parse(bytes.toString('utf8', 8, bodyAt)), body: bytes.subarray(bodyAt, needed) }
      ;[chunks, size, needed] = [[bytes.subarray(needed)], size - needed, 8]
    }
  }
}

/** The rows whose keys differ from those of the row before. It is decided here, where equality is Spark's. */
function groupStarts(batch: Batch, keys: number, before?: Batch): number[] {
  const columns = batch.columns.slice(0, keys)
  const starts: number[] = []
  for (let row = before ? 0 : 1; row < batch.length; row++) {
    const differs = (column: Column, i: number): boolean =>
      compareValues(column[row], row > 0 ? column[row - 1] : before!.columns[i][before!.length - 1]) !== 0
    if (columns.some(differs)) starts.push(row)
  }
  return starts
}

class PythonWorker {
  print: Print = async () => {}
  idleTimer?: NodeJS.Timeout
  private readonly child: ChildProcessWithoutNullStreams
  private readonly frames: AsyncGenerator<Frame, undefined>
  private readonly ending: Promise<string>
  private readonly calls = new Map<number, { call: PythonCall; zone: string }>()
  private readonly lastBatches = new Map<number, Batch>()
  /** How many cursors are in the middle of a request. */
  private depth = 0

  constructor(python: string, script: string) {
    const child = (this.child = spawn(python, [script]))
    this.frames = framesOf(child.stdout)
    this.ending = new Promise((resolve) => {
      child.on('error', ({ message }) => resolve(`could not start: ${message}`))
      child.on('exit', (code, signal) => resolve(`ended with ${signal ?? `the exit code ${code}`}`))
    })
    child.stdin.on('error', () => {})
    child.stderr.setEncoding('utf8').on('data', (text: string) => void this.print(text))
  }

  get isReusable(): boolean {
    return this.depth === 0 && this.child.exitCode === null && this.child.signalCode === null && !this.child.killed
  }

  private send(header: object, body: Uint8Array = Buffer.alloc(0)): void {
    const [sizes, text] = [Buffer.alloc(8), Buffer.from(JSON.stringify(header))]
    sizes.writeUInt32LE(text.length, 0)
    sizes.writeUInt32LE(body.length, 4)
    this.child.stdin.write(Buffer.concat([sizes, text, body]))
  }

  async ask(request: PythonRequest): Promise<PythonReply> {
    const { kind, cursor } = request
    if (request.kind === 'open') this.calls.set(cursor, request)
    const { call, zone } = this.calls.get(cursor)!
    if (kind !== 'input') this.depth++
    if (request.kind === 'open') {
      const { command, keywords = [], ...rest } = call.python
      const header = { kind, cursor, ...rest, keywords, zone, partition: request.partition }
      this.send({ ...header, input: typeToJson(structOf(call.input)) }, Buffer.from(command, 'base64'))
    } else if (request.kind === 'input' && request.batch) {
      const starts =
        call.python.groups && groupStarts(request.batch, call.python.groups.keys, this.lastBatches.get(cursor))
      this.lastBatches.set(cursor, request.batch)
      this.send({ kind, starts }, toArrow(call.input, request.batch))
    } else this.send({ kind, cursor })
    let frame = (await this.frames.next()).value
    for (; frame?.kind === 'print'; frame = (await this.frames.next()).value) await this.print(frame.text)
    if (!frame) fail('PYTHON_WORKER_LOST', `The Python process that ran the function ${await this.ending}.`)
    if (frame.kind === 'needsInput') return frame.kind
    this.depth--
    if (frame.kind === 'error') throw new SparkError('PYTHON_EXCEPTION', frame.text)
    if (frame.kind === 'done') return frame.kind
    return fromArrow(frame.body, call.output)[0] ?? { length: 0, columns: call.output.map(() => []) }
  }

  reset(): void {
    this.calls.clear()
    this.lastBatches.clear()
    this.send({ kind: 'reset' })
  }

  stop(): void {
    this.child.kill('SIGKILL')
  }
}

export class PythonWorkers {
  private readonly idle = new Set<PythonWorker>()

  private readonly script: string

  /** `scripts` is the folder of the built threads. */
  constructor(scripts: URL) {
    this.script = fileURLToPath(new URL('../python/connect/server/python/worker.py', scripts))
  }

  private async take(signal: AbortSignal, print: Print): Promise<PythonWorker> {
    for (const worker of this.idle) {
      this.idle.delete(worker)
      clearTimeout(worker.idleTimer)
      if (worker.isReusable) return worker
    }
    return new PythonWorker(await clientPython({ signal, onProgress: (line) => void print(`${line}\n`) }), this.script)
  }

  private giveBack(worker: PythonWorker): void {
    if (!worker.isReusable) return worker.stop()
    worker.reset()
    this.idle.add(worker)
    worker.idleTimer = setTimeout(() => (this.idle.delete(worker), worker.stop()), IDLE_MS).unref()
  }

  readonly lease: LeasePython = (signal, print) => {
    const taken = this.take(signal, print).then((worker) => Object.assign(worker, { print }))
    const whenTaken = (work: (worker: PythonWorker) => void): void => void taken.then(work, () => {})
    const stopIfBusy = (): void => whenTaken((worker) => worker.isReusable || worker.stop())
    signal.addEventListener('abort', stopIfBusy)
    return {
      async ask(request) {
        const worker = await taken
        signal.throwIfAborted()
        return worker.ask(request)
      },
      release: () => {
        signal.removeEventListener('abort', stopIfBusy)
        whenTaken((worker) => this.giveBack(worker))
      },
    }
  }

  stop(): void {
    for (const worker of this.idle) worker.stop()
    this.idle.clear()
  }
}
