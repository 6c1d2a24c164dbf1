import { randomUUID } from 'node:crypto'
import path from 'node:path'
import { outputText } from '../../notebook/output-text'
import { packageFolder } from '../../server/installation'
import { KernelSession } from '../../server/kernel/kernel-session'
import { plainLaunch } from '../../server/kernel/launch'
import type { Answer } from '../answers'
import type { Peer } from './peer'

export const CLI = path.join(packageFolder, 'dist', 'cli.js')

const PRINT_ANSWER = `{
  const cell = (value) =>
    value instanceof Date ? value.toISOString().slice(0, 10) : Object(value) === value ? String(value) : value
  const cells = (row) => (Array.isArray(row) ? row : Array.from({ length: row.length }, (_, i) => row.get(i)))
  console.log(JSON.stringify(answer.map((row) => cells(row).map(cell))))
}`

/** A kernel as the server starts it. A cap on its memory is the one that a server with several accounts sets. */
export class GondolaKernel implements Peer {
  pid = 0
  readonly #session: KernelSession
  #printed = ''

  private constructor(folder: string, memoryCap?: number) {
    const launch = plainLaunch({ folder, warehouse: path.join(folder, 'warehouse') })
    if (memoryCap) launch.env.GONDOLA_KERNEL_MEMORY_MB = String(memoryCap / 2 ** 20)
    this.#session = new KernelSession(
      { ...launch, memoryCap },
      {
        news: (news) => {
          if (news.type === 'text') this.#printed += news.text
          if (news.type === 'output' && news.output.kind === 'error') this.#printed += outputText(news.output)
        },
        noise: (text) => process.stderr.write(text),
        changed() {},
        ended() {},
      },
    )
  }

  static async start(folder: string, memoryCap?: number): Promise<GondolaKernel> {
    const kernel = new GondolaKernel(folder, memoryCap)
    kernel.pid = await kernel.valueOf<number>('process.pid')
    return kernel
  }

  async run(code: string): Promise<void> {
    this.#printed = ''
    const ids = { runId: randomUUID(), paragraphId: 'bench' }
    const forms = { properties: {}, params: {}, noteParams: {} }
    const status = await this.#session.run({ type: 'run', ...ids, language: 'ts', code, ...forms })
    if (status !== 'FINISHED') throw new Error(this.#printed)
  }

  /** The value of an expression, by way of JSON. */
  async valueOf<T>(expression: string): Promise<T> {
    await this.run(`console.log(JSON.stringify(${expression}))`)
    return JSON.parse(this.#printed)
  }

  async answer(): Promise<Answer> {
    await this.run(PRINT_ANSWER)
    return JSON.parse(this.#printed)
  }

  close(): Promise<void> {
    return this.#session.stop('was stopped')
  }
}

const PRELUDE = `const timed = (work) => { const start = performance.now(); const value = work(); return { value, ms: performance.now() - start } }`

/** Runs a paragraph in a new kernel, and gives what it leaves in `result`. It may use `timed`. */
export async function inNewKernel<T>(folder: string, code: string): Promise<T> {
  const kernel = await GondolaKernel.start(folder)
  try {
    await kernel.run(`${PRELUDE}\nlet result = null\n${code}\nundefined`)
    return await kernel.valueOf<T>('result')
  } finally {
    await kernel.close()
  }
}
