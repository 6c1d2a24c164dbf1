import { spawn, type ChildProcess } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import path from 'node:path'
import process from 'node:process'
import { cacheFolder } from '../../python/environment'
import { CLIENT_PACKAGES, IPYTHON } from '../../python/pins'
import { Interleaver } from './interleaver'
import type { Done, FromPython, News, Task, ToPython } from './messages'

const WINDOWS = process.platform === 'win32'

/** Milliseconds to wait for Python's last words, when a process that it started keeps the pipe open. */
const LAST_OUTPUT = 300

/** Python ended before it answered. `how` completes "Python …". */
export class PythonEnded extends Error {
  constructor(readonly how: string) {
    super(`Python ${how}. Its variables are gone, and the next Python paragraph starts a new one.`)
  }
}

/** The build puts the Python sources in dist/python, and the kernel's own script is dist/kernel/main.js. */
function driverScript(): string {
  return path.join(path.dirname(process.argv[1]), '..', 'python', 'kernel', 'python', 'main.py')
}

function environmentFor(python: string): NodeJS.ProcessEnv {
  // `!pip` and `!python` must mean this Python too.
  const folders = [...(path.isAbsolute(python) ? [path.dirname(python)] : []), process.env.PATH]
  return {
    ...process.env,
    PATH: folders.join(path.delimiter),
    PYTHONIOENCODING: 'utf-8:backslashreplace',
    PYTHONUNBUFFERED: '1',
    PYTHONSAFEPATH: undefined,
    MPLBACKEND: 'module://matplotlib_inline.backend_inline',
    GRPC_VERBOSITY: 'NONE',
    SPARK_CONNECT_MODE_ENABLED: '1',
    SPARK_REMOTE: undefined,
  }
}

/** One Python that runs gondola_driver. It does its tasks in order. */
export class PythonProcess {
  readonly ready: Promise<unknown>
  ended: PythonEnded | undefined
  readonly #child: ChildProcess
  readonly #incoming = new Interleaver(`\x1e${randomUUID()}`)
  readonly #waiting = new Map<number, { resolve(done: Done): void; reject(error: Error): void }>()
  /** Task 0 is the start. */
  #lastId = 0
  #how: string | undefined

  constructor(
    private readonly python: string,
    private readonly onNews: (news: News) => void,
  ) {
    this.ready = this.#answerTo(0)
    const args = [driverScript(), this.#incoming.marker, path.join(cacheFolder(), 'python'), IPYTHON]
    this.#child = spawn(python, args, {
      env: environmentFor(python),
      stdio: ['pipe', 'pipe', 'pipe', WINDOWS ? 'ignore' : 'pipe'],
      // In a group of its own, a cancel reaches the processes that Python has started, and not the kernel.
      detached: !WINDOWS,
      windowsHide: true,
    })
    const { stdout, stderr, stdio } = this.#child
    for (const stream of stdio) stream?.on('error', () => {})
    // A cancel may stop the main thread anywhere, so the slow work is kept out of the streams' own calls.
    stdout?.setEncoding('utf8').on('data', (text: string) => (this.#incoming.addMessages(text), this.#deliverSoon()))
    stderr?.setEncoding('utf8').on('data', (text: string) => (this.#incoming.addText(text), this.#deliverSoon()))

    this.#child.once('error', (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'ENOENT' ? 'there is no such program' : error.message
      this.#refuse(`Python cannot be started from ${python}: ${reason}. Check GONDOLA_PYTHON.`)
      this.#end('could not start')
    })
    this.#child.once('exit', (code, signal) => {
      const memory = signal === 'SIGKILL' ? ', as happens when memory runs out' : ''
      const end = (): void =>
        this.#end(signal ? `was ended by the signal ${signal}${memory}` : `exited with code ${code}`)
      this.#signal('SIGKILL')
      this.#child.once('close', end)
      setTimeout(end, LAST_OUTPUT)
    })
  }

  get busy(): boolean {
    return this.#waiting.size > 0
  }

  perform(task: Task): Promise<Done> {
    const id = ++this.#lastId
    this.send({ ...task, id })
    return this.#answerTo(id)
  }

  send(message: ToPython): void {
    this.#child.stdin?.write(`${JSON.stringify(message)}\n`)
  }

  interrupt(): void {
    if (WINDOWS) this.send({ type: 'interrupt' })
    else this.#signal('SIGINT')
    this.#deliverSoon()
  }

  kill(how: string): void {
    this.#how ??= how
    this.#signal('SIGKILL')
  }

  #signal(signal: NodeJS.Signals): void {
    const { pid } = this.#child
    try {
      if (WINDOWS) this.#child.kill(signal)
      else if (pid !== undefined && !this.ended) process.kill(-pid, signal)
    } catch {
      // Nothing is left in the group.
    }
  }

  #answerTo(id: number): Promise<Done> {
    if (this.ended) return Promise.reject(this.ended)
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }))
  }

  #deliverSoon(): void {
    setImmediate(() => this.#deliver())
  }

  #deliver(): void {
    for (let message = this.#incoming.next(); message; message = this.#incoming.next()) this.#receive(message)
  }

  #receive(message: FromPython): void {
    if (message.type === 'unfit') {
      const install = `Run: ${this.python} -m pip install "${CLIENT_PACKAGES[0]}"`
      const lack = `It has no ${message.missing?.join(', ')}. ${install}`
      return this.#refuse(`${this.python} cannot run Python paragraphs. ${message.reason ?? lack}`)
    }
    if (message.type !== 'ready' && message.type !== 'done') return this.onNews(message)
    const done: Done = message.type === 'ready' ? { type: 'done', id: 0 } : message
    this.#waiting.get(done.id)?.resolve(done)
    this.#waiting.delete(done.id)
  }

  #refuse(reason: string): void {
    this.#waiting.get(0)?.reject(new Error(reason))
  }

  #end(how: string): void {
    if (this.ended) return
    this.#deliver()
    this.ended = new PythonEnded(this.#how ?? how)
    for (const { reject } of this.#waiting.values()) reject(this.ended)
    this.#waiting.clear()
    for (const stream of this.#child.stdio) stream?.destroy()
  }
}
