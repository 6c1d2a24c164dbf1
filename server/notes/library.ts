import { EventEmitter } from 'node:events'
import type { Logger } from 'pino'
import { LOCAL_ENGINE, newNoteId, type Note } from '../../notebook/note'
import type { Role, User } from '../../notebook/sharing'
import type { NoteSummary } from '../../notebook/socket-messages'
import { noSuchNote, requireRole, roleOf, type NoteAccess } from '../access/rights'
import type { Clusters } from '../clusters/clusters'
import type { Launch } from '../kernel/launch'
import type { Launcher } from '../kernel/launcher'
import { Refusal } from '../refusal'
import type { Settings } from '../settings'
import type { Database } from '../storage/database'
import { ACCESS_FIELDS, accessOf, atRest, creationWrites, loadNote } from '../storage/note-rows'
import { LiveNote, type NoteHost } from './live-note'
import { checkedPath, freePath, tidyPath } from './paths'
import { SharedText } from './shared-text'

/** Milliseconds that a note nobody uses stays in memory. */
const KEPT_UNUSED = 10 * 60_000

/** All the notes: finds, makes, names and deletes them, and keeps those in use in memory. */
export class Library {
  /** `listed` says whose lists of notes are out of date. */
  readonly events = new EventEmitter<{ listed: [NoteAccess] }>()
  readonly #db: Database
  readonly #settings: Settings
  readonly #launcher: Launcher
  readonly #host: NoteHost
  readonly #loading = new Map<string, Promise<LiveNote>>()
  readonly #live = new Map<string, LiveNote>()
  readonly #sweeper: NodeJS.Timeout
  #naming: Promise<unknown> = Promise.resolve()

  constructor(db: Database, settings: Settings, launcher: Launcher, clusters: Clusters, log: Logger) {
    this.#db = db
    this.#settings = settings
    this.#launcher = launcher
    this.#host = {
      db,
      limits: settings.limits,
      launch: (live) => {
        const cluster = clusters.targetOf(live.note.engine)
        const launch = this.#launch(live, cluster === undefined)
        log.info(
          { noteId: live.id, sandboxed: launch.memoryCap !== undefined, cluster: cluster?.name },
          'kernel started',
        )
        return { ...launch, cluster }
      },
      listed: (live) => this.events.emit('listed', live.access),
      storageFailed: (live, fault) => log.error({ noteId: live.id, fault }, 'saving failed'),
    }
    this.#sweeper = setInterval(() => this.#sweep(), Math.min(30_000, settings.kernelIdle / 2 || Infinity)).unref()
  }

  get inUse(): LiveNote[] {
    return [...this.#live.values()]
  }

  /** The note, for a caller whose rights have been checked or do not come from a role. */
  async load(id: string): Promise<LiveNote> {
    if (!this.#loading.has(id)) this.#loading.set(id, this.#read(id))
    const live = await this.#loading.get(id)!
    live.lastUsed = Date.now()
    return live
  }

  async open(user: User, id: string, needed: Role): Promise<{ live: LiveNote; role: Role }> {
    const live = await this.load(id)
    return { live, role: requireRole(user, live.access, needed) }
  }

  async list(user: User): Promise<NoteSummary[]> {
    const rows = await this.#db.note.findMany({
      where: { OR: [{ ownerId: user.id }, { members: { some: { userId: user.id } } }] },
      select: { id: true, path: true, updatedAt: true, schedule: true, ...ACCESS_FIELDS },
      orderBy: { path: 'asc' },
    })
    return rows.flatMap((row) => {
      const { id, path, trashed } = row
      const role = roleOf(user, accessOf(row))
      const running = this.#live.get(id)?.queue.busy ?? false
      const scheduled = !trashed && JSON.parse(row.schedule ?? '{}').enabled === true
      return role ? [{ id, path, trashed, role, running, scheduled, updatedAt: row.updatedAt.getTime() }] : []
    })
  }

  /** Stores a copy of the note, with its schedule off. A `path` must be free; the note's own is made so. */
  create(ownerId: string, source: Omit<Note, 'id'>, path?: string): Promise<string> {
    return this.#name(ownerId, async (taken) => {
      const note: Note = {
        ...source,
        id: newNoteId(),
        path: path === undefined ? freePath(tidyPath(source.path), taken) : unlessTaken(checkedPath(path), taken),
        paragraphs: source.paragraphs.map(atRest),
        schedule: source.schedule && { ...source.schedule, enabled: false },
      }
      await this.#db.$transaction(creationWrites(this.#db, note, ownerId, SharedText.of(note.paragraphs).state))
      this.events.emit('listed', { ownerId, trashed: false, members: new Map() })
      return note.id
    })
  }

  /** Renames all of the notes, which have one owner, or none. */
  rename(ownerId: string, paths: Map<LiveNote, string>): Promise<void> {
    return this.#name(ownerId, async (taken) => {
      for (const live of paths.keys()) if (!live.access.trashed) taken.delete(live.note.path)
      const checked = [...paths].map(([live, path]) => [live, unlessTaken(checkedPath(path), taken)] as const)
      for (const [live, path] of checked) live.apply({ type: 'changed', patch: { path } })
      for (const [live] of checked) await this.saveListed(live)
    })
  }

  /** Moves a note to or from the trash, or to another owner. If its name is taken there, it gets a free one. */
  move(live: LiveNote, change: Partial<Pick<NoteAccess, 'ownerId' | 'trashed'>>): Promise<void> {
    const { ownerId, trashed } = { ...live.access, ...change }
    return this.#name(ownerId, async (taken) => {
      if (ownerId === live.access.ownerId && trashed === live.access.trashed) return
      await this.#db.note.updateMany({ where: { id: live.id }, data: { ownerId, trashed } })
      this.events.emit('listed', live.access)
      live.access = { ...live.access, ownerId, trashed }
      if (!trashed) live.apply({ type: 'changed', patch: { path: freePath(live.note.path, taken) } })
      await this.saveListed(live)
    })
  }

  async setMembers(live: LiveNote, roles: Map<string, Role | null>): Promise<void> {
    const noteId = live.id
    const given = [...roles].flatMap(([userId, role]) => (role ? [{ noteId, userId, role }] : []))
    await this.#db.$transaction([
      this.#db.member.deleteMany({ where: { noteId, userId: { in: [...roles.keys()] } } }),
      this.#db.member.createMany({ data: given }),
    ])
    this.events.emit('listed', live.access)
    for (const userId of roles.keys()) live.access.members.delete(userId)
    for (const { userId, role } of given) live.access.members.set(userId, role)
    this.events.emit('listed', live.access)
  }

  async delete(live: LiveNote): Promise<void> {
    await this.#db.note.deleteMany({ where: { id: live.id } })
    this.events.emit('listed', live.access)
    live.saver.abandon()
    // Whoever still holds the note has no right to it any more.
    live.access = { ownerId: '', trashed: true, members: new Map() }
    await this.#unload(live, 'was stopped because its note was deleted')
  }

  async saveListed(live: LiveNote): Promise<void> {
    await live.saver.save()
    this.events.emit('listed', live.access)
  }

  /** Someone who may run the note is at work in it, so its first run should not have to wait for a kernel. */
  expectRun(live: LiveNote): void {
    const isEmbedded = live.note.engine === undefined ? !this.#settings.remote : live.note.engine === LOCAL_ENGINE
    if (isEmbedded && live.queue.kernel.status === 'none' && this.#hasRoomForKernel)
      this.#launcher.keepSpareFor(live.access.ownerId)
  }

  async close(): Promise<void> {
    clearInterval(this.#sweeper)
    await this.#launcher.dropSpare()
    await Promise.all(this.inUse.map((live) => live.close('was stopped with the server')))
  }

  async #read(id: string): Promise<LiveNote> {
    try {
      const stored = await loadNote(this.#db, id)
      if (!stored) throw noSuchNote()
      const live = new LiveNote(stored, this.#host)
      this.#live.set(id, live)
      return live
    } catch (error) {
      this.#loading.delete(id)
      throw error
    }
  }

  #unload(live: LiveNote, how: string): Promise<void> {
    this.#live.delete(live.id)
    this.#loading.delete(live.id)
    return live.close(how)
  }

  /** One change of names at a time, so that two notes cannot both take a free one. */
  #name<T>(ownerId: string, work: (taken: Set<string>) => Promise<T>): Promise<T> {
    const turn = this.#naming.then(async () => {
      const rows = await this.#db.note.findMany({ where: { ownerId, trashed: false }, select: { path: true } })
      return work(new Set(rows.map(({ path }) => path)))
    })
    this.#naming = turn.catch(() => {})
    return turn
  }

  get #hasRoomForKernel(): boolean {
    return this.inUse.filter(({ queue }) => queue.kernel.status !== 'none').length < this.#settings.maxKernels
  }

  #launch({ access: { ownerId } }: LiveNote, isEmbedded: boolean): Launch {
    if (this.#hasRoomForKernel)
      return isEmbedded ? this.#launcher.launchOrSpareFor(ownerId) : this.#launcher.launchFor(ownerId)
    const { maxKernels } = this.#settings
    const advice = "End another note's kernel with its restart button, or raise GONDOLA_MAX_KERNELS."
    throw new Refusal('limit', `The server already runs its limit of ${maxKernels} kernels. ${advice}`)
  }

  #sweep(): void {
    const { kernelIdle } = this.#settings
    for (const live of this.inUse) {
      const { kernel, busy } = live.queue
      if (busy) continue
      if (kernel.status === 'idle' && kernelIdle > 0 && Date.now() - kernel.lastUsed > kernelIdle) {
        void kernel.stop('was stopped because it was idle', false)
      }
      const unused = kernel.status === 'none' && live.watchers.size === 0 && !live.saver.dirty
      if (unused && Date.now() - live.lastUsed > KEPT_UNUSED) void this.#unload(live, 'was stopped')
    }
  }
}

function unlessTaken(path: string, taken: Set<string>): string {
  if (taken.has(path)) throw new Refusal('conflict', `There is already a note named ${path}.`)
  return path
}
