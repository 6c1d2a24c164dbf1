import type { Role, User } from '../../notebook/sharing'
import type { Replies, Request, RequestName } from '../../notebook/socket-messages'
import type { LiveNote, Watcher } from '../notes/live-note'
import type { Services } from '../services'

/** A browser's socket, as operations see it. */
export interface Client extends Watcher {
  watch(live: LiveNote, role: Role): void
  unwatch(noteId: string): void
}

export interface Call extends Services {
  user: User
  /** Missing over REST. */
  client?: Client
}

export interface NoteCall extends Call {
  live: LiveNote
  role: Role
}

type Handler<Context, Name extends RequestName> = (
  call: Context,
  request: Request<Name>,
) => Replies[Name] | Promise<Replies[Name]>

/** What a request needs, and what it does. One that names a note cannot be declared without a role on it. */
export type Operation<Name extends RequestName> =
  Request<Name> extends { noteId: string }
    ? { needs: Role; run: Handler<NoteCall, Name> }
    : { needs: 'user' | 'admin'; run: Handler<Call, Name> }

/** A link has no user, so its one request is answered by its socket. */
export type UserRequestName = Exclude<RequestName, 'link:open'>

export type Operations<Names extends UserRequestName = UserRequestName> = { [Name in Names]: Operation<Name> }

/** The requests whose names start with one of these words. */
export type Family<Word extends string> = Operations<
  Extract<UserRequestName, `${Word}:${string}` | `${Word}s:${string}`>
>
