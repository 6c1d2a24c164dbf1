import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { TestClient } from '../../server/testing/test-client'

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))

/** The built `gondola` command, serving on loopback from a temporary home and working folder. */
export class Gondola {
  readonly #scratch = mkdtempSync(path.join(os.tmpdir(), 'gondola-e2e-'))
  readonly folder = path.join(this.#scratch, 'work')
  #process?: ChildProcess
  /** The printed link, with its token. */
  link = ''
  origin = ''
  /** Sets tests up without the page. */
  client!: TestClient

  constructor(readonly env: Record<string, string> = {}) {
    mkdirSync(this.folder)
  }

  /** After a stop, it takes the same port again. */
  async start(): Promise<this> {
    const port = this.origin ? new URL(this.origin).port : '0'
    // Playwright forces colours, which Node warns about in a paragraph's output if NO_COLOR is set too.
    const env = { ...process.env, FORCE_COLOR: undefined, GONDOLA_HOME: path.join(this.#scratch, 'home'), ...this.env }
    const child = spawn(process.execPath, [CLI, '--port', port, '--no-open'], {
      cwd: this.folder,
      env,
      // The channel ends the server if the tests themselves are killed.
      stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    })
    this.#process = child
    for await (const line of createInterface(child.stdout)) {
      if (!line.startsWith('Open ')) continue
      this.link = line.slice('Open '.length)
      const { origin, searchParams } = new URL(this.link)
      this.origin = origin
      this.client = new TestClient(origin, { authorization: `Bearer ${searchParams.get('token')}` })
      return this
    }
    throw new Error('Gondola ended before it printed its link.')
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    this.client?.close()
    if (this.#process?.kill(signal)) await once(this.#process, 'exit')
  }

  async remove(): Promise<void> {
    await this.stop()
    rmSync(this.#scratch, { recursive: true, force: true, maxRetries: 5 })
  }

  /** The address of a page, with the token that signs a browser in. */
  address(pathname: string): string {
    return Object.assign(new URL(this.link), { pathname }).href
  }
}
