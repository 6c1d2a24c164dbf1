import type { Socket } from 'socket.io'
import { publicNote } from '../../notebook/public-view'
import type { Role, User } from '../../notebook/sharing'
import type { Replies, RequestName, ServerEvents } from '../../notebook/socket-messages'
import { findLink, type NoteLink } from '../access/links'
import { roleOf, type NoteAccess } from '../access/rights'
import type { LiveNote } from '../notes/live-note'
import type { Client } from '../operations/operation'
import { perform } from '../operations/perform'
import { Refusal } from '../refusal'
import type { Services } from '../services'
import { readRevision } from '../storage/revisions'
import { LinkView } from './link-view'

/** A socket, once it is known who is behind it. */
export interface Connection {
  answer(name: RequestName, request: unknown): Promise<unknown>
  /** Checks again who it is and what they may see. */
  recheck(): Promise<void>
  listed(access: NoteAccess): void
  close(): void
}

/** Milliseconds over which changes to the list of notes are gathered. */
const LIST_PACE = 100

/** Nothing, when the socket has neither a valid link nor a valid session or token. */
export async function connect(socket: Socket, services: Services): Promise<Connection | undefined> {
  const { link: secret } = socket.handshake.auth
  if (typeof secret === 'string') {
    const link = await findLink(services.db, secret)
    return link && new LinkConnection(socket, services, link, secret)
  }
  const user = await services.accounts.identify(socket.handshake.headers)
  return user && new UserConnection(socket, services, user)
}

class UserConnection implements Connection, Client {
  readonly #watched = new Map<string, { live: LiveNote; role: Role }>()
  #listTimer: NodeJS.Timeout | undefined

  constructor(
    private readonly socket: Socket,
    private readonly services: Services,
    private user: User,
  ) {}

  async answer(name: RequestName, request: unknown): Promise<unknown> {
    if (name === 'link:open') throw new Refusal('forbidden', 'This request is for a socket that came with a link.')
    return perform({ ...this.services, user: this.user, client: this }, name, request)
  }

  send<Name extends keyof ServerEvents>(name: Name, ...message: Parameters<ServerEvents[Name]>): void {
    this.socket.emit(name as string, ...message)
  }

  watch(live: LiveNote, role: Role): void {
    if (this.socket.disconnected) return
    this.#watched.set(live.id, { live, role })
    live.watchers.add(this)
    // These follow the reply, which the page needs first.
    setImmediate(() => {
      const update = live.presence.state
      if (update) this.send('awareness:update', { noteId: live.id, update })
      if (live.saver.fault) this.send('note:storage', { noteId: live.id, fault: live.saver.fault })
    })
  }

  unwatch(noteId: string): void {
    this.#watched.get(noteId)?.live.leave(this)
    this.#watched.delete(noteId)
  }

  async recheck(): Promise<void> {
    for (const [noteId, watched] of this.#watched) {
      const role = roleOf(this.user, watched.live.access)
      if (role === watched.role) continue
      if (role) watched.role = role
      else this.unwatch(noteId)
      this.send('note:role', { noteId, role: role ?? null })
    }
    const user = await this.services.accounts.identify(this.socket.handshake.headers)
    if (user) this.user = user
    else this.socket.disconnect(true)
  }

  listed(access: NoteAccess): void {
    if (!roleOf(this.user, access)) return
    this.#listTimer ??= setTimeout(() => {
      this.#listTimer = undefined
      this.send('notes:changed')
    }, LIST_PACE)
  }

  close(): void {
    clearTimeout(this.#listTimer)
    for (const noteId of this.#watched.keys()) this.unwatch(noteId)
  }
}

class LinkConnection implements Connection {
  #view: LinkView | undefined

  constructor(
    private readonly socket: Socket,
    private readonly services: Services,
    private readonly link: NoteLink,
    private readonly secret: string,
  ) {}

  async answer(name: RequestName): Promise<Replies['link:open']> {
    if (name !== 'link:open') throw new Refusal('forbidden', 'A link only shows a note.')
    const { link } = this
    const { noteId, revisionId, hideCode, paragraphId } = link
    const about = { hideCode, embedded: paragraphId !== undefined }
    const live = await this.services.library.load(noteId)
    const revision = revisionId === undefined ? undefined : await readRevision(this.services.db, noteId, revisionId)
    if (this.#expired || this.socket.disconnected) throw new Refusal('unauthorized', 'The link has expired.')
    this.close()
    if (!revision) this.#view = new LinkView(live, link, (events) => this.#update(events))
    return { note: publicNote(revision ?? live.note, link), ...about }
  }

  async recheck(): Promise<void> {
    if (!(await findLink(this.services.db, this.secret))) this.#end()
  }

  listed(): void {}

  close(): void {
    this.#view?.close()
  }

  get #expired(): boolean {
    return (this.link.expiresAt ?? Infinity) <= Date.now()
  }

  #update(events: unknown): void {
    if (this.#expired) this.#end()
    else this.socket.emit('note:events', { noteId: this.link.noteId, events })
  }

  #end(): void {
    this.socket.emit('note:role', { noteId: this.link.noteId, role: null })
    this.socket.disconnect(true)
  }
}
