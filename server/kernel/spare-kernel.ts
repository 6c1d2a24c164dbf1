import { type KernelListener, KernelProcess } from './kernel-process'
import type { Launch } from './launch'

const LIFE = 5 * 60_000

/** A kernel that is started before any note has asked for one. It has run nothing, and ends if it is not taken soon. */
export class SpareKernel {
  /** False once it has been taken, or has ended. */
  isFree = true
  readonly #process: KernelProcess
  readonly #expiry = setTimeout(() => void this.stop(), LIFE).unref()
  #listener: KernelListener | undefined
  #isReady = false

  constructor(readonly launch: Launch) {
    this.#process = new KernelProcess(launch, {
      message: (message) => {
        this.#isReady ||= message.type === 'ready'
        this.#listener?.message(message)
      },
      noise: (text) => this.#listener?.noise(text),
      ended: (how) => {
        this.isFree = false
        this.#listener?.ended(how)
      },
    })
  }

  take(listener: KernelListener): KernelProcess {
    clearTimeout(this.#expiry)
    this.isFree = false
    this.#listener = listener
    if (this.#isReady) queueMicrotask(() => listener.message({ type: 'ready' }))
    return this.#process
  }

  /** Does nothing to one that has been taken. */
  async stop(): Promise<void> {
    if (this.#listener) return
    clearTimeout(this.#expiry)
    this.isFree = false
    await this.#process.stop('was not needed')
  }
}
