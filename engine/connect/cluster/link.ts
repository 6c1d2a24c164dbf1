import type { Engine } from '../../local/engine'
import { currentCaller, type Host } from '../../local/jobs/caller'
import { JobLog } from '../../local/jobs/job-log'
import type { EngineOptions, LocalBackend } from '../../local/local-backend'
import type { Relation } from '../../plan/relation'
import { rootOfPlan } from '../protocol/codec'
import { type Address, Channel } from './client/channel'
import { Session, type SessionWatcher } from './client/session'
import { ClusterBackend, type Lasting } from './cluster-backend'
import { Pins } from './plans/pins'
import type { Relay } from './relay'

export interface LinkState {
  readonly state: 'connecting' | 'connected' | 'lost' | 'failed'
  readonly version?: string
  readonly message?: string
}

/** Spark ends a session that has been idle for an hour, and a note may be open for longer. */
const HEARTBEAT_MS = 30_000
const SESSION_SETTINGS = {
  // Spark's default of two seconds is too slow to watch.
  'spark.connect.progress.reportInterval': '200ms',
  // Python would add the JVM's stack to every error.
  'spark.sql.connect.serverStacktrace.enabled': 'false',
}
const NEW_SESSION =
  "The cluster lost this note's Spark session, so this run has a new one. Earlier views, settings, registered " +
  'functions and cached data are gone.'

/** A kernel's way to its cluster. It opens a Spark session, and another at the first run after that one is lost. */
export class ClusterLink {
  private readonly channel: Channel
  private readonly lasting: Lasting
  private opening?: Promise<ClusterBackend>
  private session?: Session
  private state?: LinkState['state']
  private relay?: Promise<Relay>
  /** Spark does not reopen a session that it has closed, so the id in the URL serves only once. */
  private sessionId?: string

  constructor(
    address: Address,
    host: Host,
    local: LocalBackend,
    { folder, taskEntry }: EngineOptions,
    private readonly onState: (state: LinkState) => void,
  ) {
    const built = (name: string): URL => new URL(`../${name}`, taskEntry)
    const files = { folder, runner: built('executor.mjs'), bridge: built('python/connect/executor/bridge.py') }
    this.channel = new Channel(address)
    this.sessionId = address.sessionId
    this.lasting = { host, local, files, log: new JobLog(host), pins: new Pins() }
    this.backend().catch(() => {})
    setInterval(() => this.session?.settings([]).catch(() => {}), HEARTBEAT_MS).unref()
  }

  async call(method: keyof Engine | 'connectUrl' | 'adoptPlan', args: unknown[]): Promise<unknown> {
    if (method === 'cancelRun') return this.cancelRun(args[0] as string)
    if (method === 'adoptPlan') return this.adoptPlan(args[0] as Uint8Array)
    if (method === 'connectUrl') {
      this.relay ??= import('./relay').then(({ Relay }) => new Relay(() => this.backend()))
      return (await this.relay).connectUrl()
    }
    const backend = await this.backend()
    return Reflect.apply(backend[method], backend, args)
  }

  /** A run starts. Only now is a lost session replaced, so that no run goes on in an empty one unawares. */
  beginRun(): void {
    if (!this.session?.loss) return
    Object.assign(this, { opening: undefined, session: undefined, sessionId: undefined })
    this.lasting.host.warn(currentCaller().runId, NEW_SESSION)
    this.backend().catch(() => {})
  }

  cancelRun(runId: string): void {
    this.lasting.log.cancelRun(runId)
  }

  async close(): Promise<void> {
    await this.session?.release()
    this.channel.close()
  }

  private adoptPlan(bytes: Uint8Array): Relation {
    return this.lasting.pins.add({ kind: 'message', message: rootOfPlan(bytes) })
  }

  private backend(): Promise<ClusterBackend> {
    return (this.opening ??= this.open())
  }

  private async open(): Promise<ClusterBackend> {
    this.report({ state: 'connecting' })
    const reportIfCurrent = (state: LinkState): void => void (session === this.session && this.report(state))
    const watcher: SessionWatcher = {
      answered: () => reportIfCurrent({ state: 'connected', version: session.version }),
      unreachable: ({ message }) => reportIfCurrent({ state: 'failed', message }),
      lost: ({ message }) => reportIfCurrent({ state: 'lost', message }),
    }
    const session: Session = new Session(this.channel, watcher, this.sessionId)
    try {
      await session.open()
      for (const [key, value] of Object.entries(SESSION_SETTINGS)) await session.set(key, value)
    } catch (error) {
      this.opening = undefined
      if (session.loss) this.sessionId = undefined
      this.report({ state: 'failed', message: (error as Error).message })
      throw error
    }
    this.session = session
    watcher.answered()
    return new ClusterBackend(session, this.lasting)
  }

  private report(state: LinkState): void {
    if (state.state !== this.state) this.onState(state)
    this.state = state.state
  }
}
