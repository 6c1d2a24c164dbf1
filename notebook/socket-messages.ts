import { z } from 'zod'
import { clusterAddress, clusterName, type ClusterSummary } from './cluster'
import { formValues } from './form'
import type { ClusterState, Completion, Inventory } from './kernel-messages'
import type { Limits } from './limits'
import { paragraphConfig, type Note } from './note'
import type { NoteEvent } from './note-state'
import type { OutputOf } from './output'
import { linkOptions, role, type ApiToken, type Comment, type Link, type Member, type Role, type User } from './sharing'
import { chartRequest, pageRequest, profileRequest, type ColumnProfile, type TablePage } from './table'

const id = z.string().min(1).max(200)
const index = z.number().int().nonnegative()
const path = z.string().max(1000)
const title = z.string().max(1000)
const nothing = z.object({})
const note = z.object({ noteId: id })
const paragraph = note.extend({ paragraphId: id })
/** `output` is a place in the paragraph's `outputs`. */
const output = paragraph.extend({ output: index })
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes')

/** What a page may ask: `socket.emit(name, request, (reply: Reply<Replies[name]>) => …)`. */
export const requests = {
  'session:get': nothing,

  'notes:list': nothing,
  'notes:search': z.object({ query: z.string().max(1000) }),
  /** With no path, the note gets a free name. It starts with one empty paragraph. */
  'note:create': z.object({ path: path.optional() }),
  /** Also subscribes to the note's events. Ask again after each reconnection. */
  'note:open': note,
  'note:close': note,
  'note:rename': note.extend({ path }),
  'note:clone': note.extend({ path: path.optional(), revisionId: id.optional() }),
  'note:trash': note,
  'note:restore': note,
  /** For good. */
  'note:delete': note,
  /** Runs these paragraphs, or all, in order, and stops at the first failure. */
  'note:run': note.extend({ paragraphIds: z.array(id).optional() }),
  'note:cancel': note,
  'note:clear': note,
  'note:params': note.extend({ params: formValues }),
  'folder:rename': z.object({ from: path, to: path }),

  'paragraph:add': note.extend({ index, text: z.string().optional(), title: title.optional() }),
  'paragraph:clone': paragraph,
  /** `index` is its place after the move. */
  'paragraph:move': paragraph.extend({ index }),
  'paragraph:remove': paragraph,
  'paragraph:undo-remove': paragraph,
  'paragraph:edit': paragraph.extend({ title: title.optional(), config: paragraphConfig.partial().optional() }),
  /** Merges form values. The server runs the paragraph again when a select or a checkbox has changed. */
  'paragraph:params': paragraph.extend({ params: formValues }),
  'paragraph:run': paragraph,
  /** Also stops an estimate that goes on after the paragraph has ended. */
  'paragraph:cancel': paragraph,
  'paragraph:clear': paragraph,

  /** A Yjs update of the note's document, which has a text per paragraph id. The reply comes after the commit. */
  'text:update': note.extend({ update: bytes }),
  /** An update of y-protocols' awareness. */
  'awareness:update': note.extend({ update: bytes }),

  /** `folder` is a path in the working folder of the note's kernel, with slashes, or empty for its top. */
  'files:list': note.extend({ folder: path }),
  /** Starts the note's kernel if it has none. */
  'files:preview': note.extend({ path }),

  'kernel:restart': note,
  'kernel:inventory': note,
  /** `code` is a Python paragraph up to the cursor. The reply is null while the note's Python cannot be asked. */
  'kernel:complete': note.extend({ code: z.string() }),

  /** A cluster's name, `LOCAL_ENGINE`, or null for the server's default. A move to another engine ends the kernel. */
  'engine:set': note.extend({ engine: id.nullable() }),
  'clusters:list': nothing,
  /** Adds a cluster, or replaces the one named `previous`. */
  'cluster:save': clusterAddress.extend({ name: clusterName, previous: id.optional() }),
  'cluster:remove': z.object({ name: id }),
  /** Connects to a saved cluster, or to an address that is new or would replace the saved one's. */
  'cluster:test': z.object({ name: id.optional(), address: clusterAddress.optional() }),

  'table:page': output.extend(pageRequest.shape),
  'table:profile': output.extend(profileRequest.shape),
  /** Saves the settings, then computes the chart. Both come back as events. */
  'table:chart': output.extend(chartRequest.shape),
  'dataframe:preview': output,
  /** For a DataFrame's card, or a table that has a handle. */
  'dataframe:plan': output,

  'revisions:list': note,
  'revision:create': note.extend({ message: title }),
  'revision:get': note.extend({ revisionId: id }),
  'revision:restore': note.extend({ revisionId: id }),

  'schedule:set': note.extend({
    schedule: z.object({ cron: z.string().max(200), enabled: z.boolean(), releaseKernel: z.boolean() }).nullable(),
  }),
  'schedule:runs': note,

  'sharing:get': note,
  'member:set': note.extend({ userId: id, role: role.nullable() }),
  'link:create': note.extend(linkOptions.shape),
  'link:revoke': note.extend({ linkId: id }),
  /** For a socket that connected with `auth: { link }`. It subscribes to `note:events`. */
  'link:open': nothing,

  'comment:add': paragraph.extend({ text: z.string().trim().min(1).max(10_000) }),
  'comment:resolve': note.extend({ commentId: id, resolved: z.boolean() }),

  'users:list': nothing,
  'user:invite': nothing,
  'user:remove': z.object({ userId: id }),
  'tokens:list': nothing,
  'token:create': z.object({ name: z.string().trim().min(1).max(100) }),
  'token:revoke': z.object({ tokenId: id }),
}

export type RequestName = keyof typeof requests
export type Request<Name extends RequestName> = z.infer<(typeof requests)[Name]>

export interface Session {
  user: User
  version: string
  limits: Limits
  /** The server listens on loopback and has no public URL, so its links open on this machine only. */
  localOnly: boolean
}

export interface NoteSummary {
  id: string
  path: string
  updatedAt: number
  trashed: boolean
  running: boolean
  scheduled: boolean
  role: Role
}

export type KernelStatus = 'none' | 'starting' | 'idle' | 'busy'

export interface OpenedNote {
  note: Note
  /** The whole Yjs document, as an update. A browser receives bytes as an ArrayBuffer. */
  text: Uint8Array
  role: Role
  kernel: KernelStatus
  /** While the note has a kernel on a cluster. */
  cluster?: ClusterState
  comments: Comment[]
}

export interface SearchHit {
  noteId: string
  path: string
  /** Missing when the note's name matched. */
  paragraphId?: string
  title: string
  snippet: { text: string; match: boolean }[]
}

export interface FileEntry {
  name: string
  folder: boolean
  bytes: number
  modifiedAt: number
}

export interface Revision {
  id: string
  message: string
  automatic: boolean
  author: string
  createdAt: number
}

export interface ScheduledRun {
  startedAt: number
  finishedAt?: number
  outcome: 'running' | 'finished' | 'failed' | 'aborted' | 'skipped'
  message: string
}

interface Answers {
  'session:get': Session
  'notes:list': NoteSummary[]
  'notes:search': SearchHit[]
  'note:create': { noteId: string }
  'note:open': OpenedNote
  'note:clone': { noteId: string }
  'paragraph:add': { paragraphId: string }
  'paragraph:clone': { paragraphId: string }
  'files:list': { entries: FileEntry[]; truncated: boolean }
  'files:preview': { table: OutputOf<'table'>; warnings: string[] }
  'kernel:inventory': Inventory
  'kernel:complete': Completion[] | null
  'clusters:list': ClusterSummary[]
  'cluster:test': ClusterState
  'table:page': TablePage
  'table:profile': ColumnProfile
  'dataframe:preview': OutputOf<'table'>
  'dataframe:plan': OutputOf<'plan'>
  'revisions:list': Revision[]
  'revision:create': { revisionId: string }
  'revision:get': Note
  'schedule:runs': { next?: number; runs: ScheduledRun[] }
  'sharing:get': { members: Member[]; links: Link[] }
  'link:create': { link: Link; url: string }
  'link:open': { note: Note; hideCode: boolean; embedded: boolean }
  'users:list': User[]
  'user:invite': { url: string; expiresAt: number }
  'tokens:list': ApiToken[]
  'token:create': { token: ApiToken; secret: string }
}

export type Replies = { [Name in RequestName]: Name extends keyof Answers ? Answers[Name] : void }

/** `stale` means that the kernel that made a result is gone, and the paragraph must run again. */
export type RefusalCode =
  'invalid' | 'unauthorized' | 'forbidden' | 'not-found' | 'conflict' | 'limit' | 'stale' | 'not-saved' | 'failed'

export type Reply<Value> = { ok: true; value: Value } | { ok: false; code: RefusalCode; message: string }

export interface ServerEvents {
  /** Apply them in order with `reduceNote`. A request's events come before its reply. */
  'note:events': (message: { noteId: string; events: NoteEvent[] }) => void
  'text:update': (message: { noteId: string; update: Uint8Array }) => void
  'awareness:update': (message: { noteId: string; update: Uint8Array }) => void
  'kernel:status': (message: { noteId: string; status: KernelStatus; cluster?: ClusterState }) => void
  /** The list of clusters is out of date. */
  'clusters:changed': (message: { noteId: string }) => void
  /** Storing the note has failed, or with no `fault`, works again. */
  'note:storage': (message: { noteId: string; fault?: string }) => void
  /** A role of null means that the note is gone, or no longer shared with this user or link. */
  'note:role': (message: { noteId: string; role: Role | null }) => void
  'comments:changed': (message: { noteId: string; comments: Comment[] }) => void
  /** The list of notes is out of date. */
  'notes:changed': () => void
}
