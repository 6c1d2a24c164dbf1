import { createHash, randomUUID } from 'node:crypto'
import type { Caller } from '../../local/jobs/caller'
import type { LocalBackend } from '../../local/local-backend'
import { fail } from '../../plan/errors'
import type { Relation } from '../../plan/relation'
import { encode } from '../protocol/codec'
import type { Decoded, Message } from '../protocol/messages'
import type { Operation } from './operation'

const REMEMBERED_ERRORS = 20

/** What the server keeps for one client. Several may share an engine. */
export class Session {
  readonly serverSideId = randomUUID()
  readonly operations = new Map<string, Operation>()
  readonly artifacts = new Map<string, Uint8Array>()
  /** The whole messages of the latest errors, of which a trailer has room only for the start. */
  readonly errors = new Map<string, Message<'FetchErrorDetailsResponse.Error'>>()
  private readonly resolved = new Map<string, Promise<Relation>>()

  constructor(
    readonly engine: LocalBackend,
    /** On whose behalf the jobs of a request that comes in now are run. */
    readonly caller: () => Caller,
    /** The relations that a client knows only by an id: the results of `spark.sql`, and checkpoints. */
    private readonly held = new Map<string, Relation>(),
  ) {}

  /**
   * The client sends a DataFrame's whole plan with each call. What lists files, infers a schema or runs a query is
   * done only the first time, so a DataFrame keeps what it saw, as one in a paragraph does.
   */
  once(message: Decoded<'Relation'>, work: () => Promise<Relation>): Promise<Relation> {
    if (message.common?.planId === undefined) return work()
    const key = createHash('sha256').update(encode('Relation', message)).digest('hex')
    if (!this.resolved.has(key)) {
      const result = work()
      this.resolved.set(key, result)
      result.catch(() => this.resolved.delete(key))
    }
    return this.resolved.get(key)!
  }

  hold(relation: Relation): string {
    const id = randomUUID()
    this.held.set(id, relation)
    return id
  }

  heldRelation(id: string): Relation {
    return (
      this.held.get(id) ?? fail('INVALID_HANDLE.DATAFRAME_NOT_FOUND', 'The DataFrame is of a session that has ended.')
    )
  }

  artifact(name: string): Uint8Array {
    return this.artifacts.get(name) ?? fail('INVALID_PLAN_INPUT', `The plan reads ${name}, which was not uploaded.`)
  }

  rememberError(message: string, jvmClass: string): string {
    const id = randomUUID()
    this.errors.set(id, { message, errorTypeHierarchy: [jvmClass] })
    if (this.errors.size > REMEMBERED_ERRORS) this.errors.delete(this.errors.keys().next().value!)
    return id
  }

  /** Resolves when none of its operations runs any more. */
  async stop(): Promise<void> {
    await Promise.all([...this.operations.values()].map((operation) => operation.release()))
  }
}
