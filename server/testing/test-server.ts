// A real server on loopback, with a store of its own, and clients for it.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { startServer, type RunningServer } from '../server'
import { readSettings, type Settings } from '../settings'
import { TestClient } from './test-client'

export const PASSWORD = 'a long enough password'

export const accountOf = (name: string): object => ({ name, email: `${name}@example.org`, password: PASSWORD })

export function scratchFolder(): string {
  return realpathSync(mkdtempSync(path.join(os.tmpdir(), 'gondola-test-')))
}

export class TestServer {
  readonly #clients: TestClient[] = []
  running!: RunningServer
  origin!: string
  /** The admin: by the printed token at first, and by a session once there are accounts. */
  admin!: TestClient

  private constructor(
    readonly scratch: string,
    readonly settings: Settings,
  ) {}

  static async start(changes: Partial<Settings> | ((scratch: string) => Partial<Settings>) = {}): Promise<TestServer> {
    const scratch = scratchFolder()
    const places = { home: path.join(scratch, 'home'), folder: path.join(scratch, 'work') }
    mkdirSync(places.folder)
    const changed = typeof changes === 'function' ? changes(scratch) : changes
    const server = new TestServer(scratch, {
      ...readSettings({ GONDOLA_LOG: 'error' }),
      ...places,
      port: 0,
      ...changed,
    })
    await server.#open()
    return server
  }

  client(headers: Record<string, string> = {}, link?: string): TestClient {
    const client = new TestClient(this.origin, headers, link)
    this.#clients.push(client)
    return client
  }

  /** A client in the session that the route starts. */
  async session(route: string, body: object, as = this.client()): Promise<TestClient> {
    return this.client({ cookie: await as.sessionCookie(route, body) })
  }

  /** Makes an account by invitation. The admin gets one first. */
  async addUser(name: string): Promise<TestClient> {
    if (!this.running.services.accounts.hasPasswords)
      this.admin = await this.session('set-up', accountOf('admin'), this.admin)
    const { url } = await this.admin.ask('user:invite', {})
    return this.session('join', { invitation: url.split('/').at(-1), ...accountOf(name) })
  }

  async restart(): Promise<void> {
    await this.#close()
    await this.#open()
  }

  async stop(): Promise<void> {
    await this.#close()
    rmSync(this.scratch, { recursive: true, force: true })
  }

  async #open(): Promise<void> {
    this.running = await startServer(this.settings)
    this.origin = `http://127.0.0.1:${this.running.services.addresses.port}`
    const token = new URL(this.running.link).searchParams.get('token')
    this.admin = this.client(token ? { authorization: `Bearer ${token}` } : (this.admin?.headers ?? {}))
  }

  async #close(): Promise<void> {
    for (const client of this.#clients.splice(0)) client.close()
    await this.running.close()
  }
}
