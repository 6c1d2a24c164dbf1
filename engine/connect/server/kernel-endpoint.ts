/** Serves a kernel's own engine, so that its Python sees the same views, settings and cache as its other paragraphs. */
import { randomBytes } from 'node:crypto'
import { type Caller, currentCaller } from '../../local/jobs/caller'
import type { LocalBackend } from '../../local/local-backend'
import type { Relation } from '../../plan/relation'
import { type Endpoint, type Sessions, startEndpoint } from './endpoint'
import { PythonWorkers } from './python/workers'
import { readRequest } from './requests'
import { Session } from './session'
import { Translator } from './translate/relations'

export class KernelEndpoint implements Sessions {
  private readonly sessions = new Map<string, Session>()
  private readonly held = new Map<string, Relation>()
  private latest = ''
  private owner = currentCaller()
  private endpoint?: Promise<Endpoint>

  /** `scripts` is the folder of the built threads. */
  constructor(
    private readonly engine: LocalBackend,
    scripts: URL,
  ) {
    engine.runPythonWith(new PythonWorkers(scripts).lease)
  }

  has(id: string): boolean {
    return this.sessions.has(id)
  }

  async open(id: string): Promise<Session> {
    if (!this.sessions.has(id)) this.sessions.set(id, new Session(this.engine, (): Caller => this.owner, this.held))
    this.latest = id
    return this.sessions.get(id)!
  }

  /** The views and settings stay, since they are the note's. */
  async release(id: string): Promise<Session | undefined> {
    const session = this.sessions.get(id)
    this.sessions.delete(id)
    await session?.stop()
    return session
  }

  /** The jobs that come in from now on are the caller's. */
  async connectUrl(): Promise<string> {
    this.owner = currentCaller()
    return (await (this.endpoint ??= startEndpoint(this, 0, randomBytes(24).toString('hex')))).url
  }

  /** The relation of a serialized `spark.connect.Plan`. */
  async adoptPlan(bytes: Uint8Array): Promise<Relation> {
    const { root } = readRequest('Plan', bytes)
    return this.engine.pin(await new Translator(await this.open(this.latest)).relation(root))
  }
}
