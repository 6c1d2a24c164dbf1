import { spawn, type ChildProcess } from 'node:child_process'
import { rm } from 'node:fs/promises'
import type { Duplex } from 'node:stream'
import { EXIT_NOTICE } from '../../notebook/exit-notice'
import { fromKernel, type FromKernel, type ToKernel } from '../../notebook/kernel-messages'
import { lineSplitter, readPolitely } from './channel'
import { ClusterSecrets } from './cluster-secrets'
import type { Launch } from './launch'
import { treeMemory } from './memory'

const STOP_GRACE = 2000
/** What a kernel on a cluster gets on top of that, to release its session. */
const RELEASE_GRACE = 2000
const OUT_OF_MEMORY = /heap out of memory|Allocation failed|ERR_WORKER_OUT_OF_MEMORY/
/** Node prints this as it ends, because the kernel cancels through the inspector. */
const INSPECTOR_FAREWELL = /Waiting for the debugger to disconnect\.\.\.\r?\n/

export interface KernelListener {
  message(message: FromKernel): void
  /** What was written straight to the process's standard output or error, as by a child process. */
  noise(text: string): void
  /** `how` completes "The kernel …". */
  ended(how: string): void
}

/** One kernel, and the channel to it: a line of JSON per message, both ways, on its file descriptor 3. */
export class KernelProcess {
  readonly ended: Promise<void>
  readonly #child: ChildProcess
  readonly #channel: Duplex
  readonly #secrets: ClusterSecrets
  readonly #grace: number
  #how: string | undefined

  constructor({ command, args, folder, env, memoryCap, scratch, cluster }: Launch, listener: KernelListener) {
    this.#secrets = new ClusterSecrets(cluster?.url)
    this.#grace = STOP_GRACE + (cluster ? RELEASE_GRACE : 0)
    // In a process group of its own, the kernel misses the terminal's Ctrl+C and can be ended with its children.
    const detached = process.platform !== 'win32'
    const stdio = ['ignore', 'pipe', 'pipe', 'overlapped'] as const
    this.#child = spawn(command, args, { cwd: folder, env, detached, windowsHide: true, stdio: [...stdio] })
    this.#channel = this.#child.stdio[3] as Duplex
    // A broken channel means that the kernel has ended, which is reported below.
    this.#channel.on('error', () => {})
    if (cluster) this.send({ type: 'cluster', ...cluster })

    const tooLong = (): void => this.kill('was ended because it sent a result of over 128 MB')
    readPolitely(
      this.#channel,
      lineSplitter((line) => this.#receive(line, listener), tooLong),
    )
    let crashed = false
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      if (!stream) continue
      readPolitely(stream, (text) => {
        // V8 follows these with a native stack trace, which says nothing to the user.
        crashed ||= text.includes('<--- Last few GCs --->') || OUT_OF_MEMORY.test(text)
        const [notice = '', code] = EXIT_NOTICE.exec(text) ?? []
        if (notice) this.#how ??= `exited with code ${code}`
        const said = text.replace(notice, '').replace(INSPECTOR_FAREWELL, '')
        if (!crashed && said) listener.noise(this.#secrets.inText(said))
      })
    }

    const watch = memoryCap === undefined ? undefined : setInterval(() => this.#checkMemory(memoryCap), 250)
    this.ended = new Promise<void>((resolve) => {
      this.#child.once('error', (error) => {
        this.#how ??= `could not start: ${error.message}`
        resolve()
      })
      this.#child.once('exit', (code, signal) => {
        this.#killGroup()
        // Its last words are still in the pipes, which a child that left the group could hold open for ever.
        const timer = setTimeout(finish, STOP_GRACE)
        this.#child.once('close', finish)
        const how = signal ? `was ended by the signal ${signal}` : `exited with code ${code}`
        const describe = (): void => void (this.#how ??= crashed ? 'ran out of memory' : how)
        function finish(): void {
          clearTimeout(timer)
          describe()
          resolve()
        }
      })
    }).then(() => {
      clearInterval(watch)
      this.#child.stdio.forEach((stream) => stream?.destroy())
      // What cannot be removed now is tried again at the next start.
      if (scratch) rm(scratch, { recursive: true, force: true }).catch(() => {})
      listener.ended(this.#how ?? 'ended')
    })
  }

  send(message: ToKernel): void {
    if (this.#channel.writable) this.#channel.write(`${JSON.stringify(message)}\n`)
  }

  /** Closing the channel lets the kernel release its Spark session and remove its temporary files before it exits. */
  async stop(how: string): Promise<void> {
    this.#how ??= how
    this.#channel.end()
    const timer = setTimeout(() => this.kill(how), this.#grace)
    await this.ended
    clearTimeout(timer)
  }

  kill(how: string): void {
    this.#how ??= how
    if (this.#child.exitCode === null && this.#child.signalCode === null) this.#killGroup()
  }

  #killGroup(): void {
    const { pid } = this.#child
    try {
      if (process.platform === 'win32' || pid === undefined) this.#child.kill('SIGKILL')
      else process.kill(-pid, 'SIGKILL')
    } catch {
      // Nothing is left in the group.
    }
  }

  #checkMemory(cap: number): void {
    if (treeMemory(this.#child.pid ?? 0) <= cap) return
    this.kill(`ran out of memory: it went over the cap of ${Math.round(cap / 2 ** 20)} MB`)
  }

  #receive(line: string, listener: KernelListener): void {
    let message: FromKernel
    try {
      message = fromKernel.parse(JSON.parse(line))
    } catch {
      this.kill(`was ended because it sent a message that is not valid: ${this.#secrets.inText(line).slice(0, 200)}`)
      return
    }
    listener.message(this.#secrets.inMessage(message))
  }
}
