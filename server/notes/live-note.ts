import type { Limits } from '../../notebook/limits'
import { withUnixLines, type Note, type Paragraph } from '../../notebook/note'
import { reduceNote, type NoteEvent } from '../../notebook/note-state'
import type { ParagraphEvent } from '../../notebook/paragraph-state'
import type { ServerEvents } from '../../notebook/socket-messages'
import type { NoteAccess } from '../access/rights'
import type { Launch } from '../kernel/launch'
import { Refusal } from '../refusal'
import { RunQueue } from '../run/run-queue'
import type { Database } from '../storage/database'
import { atRest, type StoredNote } from '../storage/note-rows'
import { NoteSaver } from './note-saver'
import { Presence } from './presence'
import { SharedText, textTooLong } from './shared-text'

/** How many deleted paragraphs can be brought back. */
const UNDO_DEPTH = 50

/** A run that ends within this many milliseconds reaches the page in one message, and so is drawn once. */
export const QUICK_RUN = 20

type KernelNews = Parameters<ServerEvents['kernel:status']>[0]

export interface Watcher {
  send<Name extends keyof ServerEvents>(name: Name, ...message: Parameters<ServerEvents[Name]>): void
}

export interface NoteHost {
  db: Database
  limits: Limits
  launch(live: LiveNote): Launch
  /** Something that the list of notes shows has changed. */
  listed(live: LiveNote): void
  storageFailed(live: LiveNote, fault: string): void
}

/** A note that is in use: its state, text, queue and watchers. Every change goes through here. */
export class LiveNote {
  note: Note
  access: NoteAccess
  lastUsed = Date.now()
  readonly text: SharedText
  readonly queue: RunQueue
  readonly saver: NoteSaver
  readonly watchers = new Set<Watcher>()
  readonly presence = new Presence<Watcher>((update, from) =>
    this.send('awareness:update', { noteId: this.id, update }, from),
  )
  readonly #host: NoteHost
  #removed: { index: number; paragraph: Paragraph }[] = []
  #unsent: NoteEvent[] = []
  #unsentBusy: KernelNews | undefined
  #nextFlush: NodeJS.Immediate | undefined
  #laterFlush: NodeJS.Timeout | undefined
  #wasBusy = false

  constructor(stored: StoredNote, host: NoteHost) {
    this.#host = host
    this.access = stored.access
    this.text = new SharedText(stored.textUpdates)
    const paragraphs = stored.note.paragraphs.map((paragraph) => ({ ...paragraph, text: this.text.get(paragraph.id) }))
    this.note = { ...stored.note, paragraphs }
    this.saver = new NoteSaver(
      host.db,
      { ...stored, note: this.note },
      {
        note: () => this.note,
        textState: () => this.text.state,
        report: (fault) => {
          if (fault) host.storageFailed(this, fault)
          this.send('note:storage', { noteId: this.id, fault })
        },
      },
    )
    this.queue = new RunQueue(this, {
      limits: host.limits,
      launch: () => host.launch(this),
      kernelChanged: (status, cluster) => this.#kernelChanged({ noteId: this.id, status, cluster }),
    })
    const ids = new Set(paragraphs.map(({ id }) => id))
    for (const id of this.text.ids) if (!ids.has(id)) this.#setShared(id, '')
  }

  get id(): string {
    return this.note.id
  }

  apply(event: NoteEvent): void {
    this.note = reduceNote(this.note, event, this.#host.limits)
    this.lastUsed = Date.now()
    this.saver.saveSoon()
    this.#unsent.push(event)
    const beginsRun = event.type === 'paragraph' && (event.event.type === 'queued' || event.event.type === 'started')
    if (beginsRun) this.#laterFlush ??= setTimeout(() => this.flush(), QUICK_RUN)
    else this.#nextFlush ??= setImmediate(() => this.flush())
  }

  applyTo(paragraphId: string, event: ParagraphEvent): void {
    this.apply({ type: 'paragraph', paragraphId, event })
  }

  /** Sends the events that are waiting. Whoever takes a copy of the note calls this first, or would get them twice. */
  flush(): void {
    clearTimeout(this.#laterFlush)
    clearImmediate(this.#nextFlush)
    this.#laterFlush = this.#nextFlush = undefined
    if (this.#unsentBusy) this.send('kernel:status', this.#unsentBusy)
    this.#unsentBusy = undefined
    const events = this.#unsent
    if (events.length === 0) return
    this.#unsent = []
    this.send('note:events', { noteId: this.id, events })
    if (this.queue.busy === this.#wasBusy) return
    this.#wasBusy = this.queue.busy
    this.#host.listed(this)
  }

  /** Drawing "busy" for a quick run would take the frame that its result could have had. */
  #kernelChanged(news: KernelNews): void {
    this.#unsentBusy = news.status === 'busy' ? news : undefined
    if (this.#unsentBusy) this.#laterFlush ??= setTimeout(() => this.flush(), QUICK_RUN)
    else this.send('kernel:status', news)
  }

  send<Name extends keyof ServerEvents>(
    name: Name,
    message: Parameters<ServerEvents[Name]>[0],
    except?: unknown,
  ): void {
    const args = [message] as Parameters<ServerEvents[Name]>
    for (const watcher of this.watchers) if (watcher !== except) watcher.send(name, ...args)
  }

  paragraph(id: string): Paragraph {
    const found = this.note.paragraphs.find((paragraph) => paragraph.id === id)
    if (!found) throw new Refusal('not-found', `The note has no paragraph ${id}.`)
    return found
  }

  insert(index: number, draft: Paragraph): void {
    const { paragraphs: most } = this.#host.limits
    if (this.note.paragraphs.length >= most) throw new Refusal('limit', `A note may have at most ${most} paragraphs.`)
    const paragraph = { ...draft, text: this.#checked(draft.text) }
    this.#setShared(paragraph.id, paragraph.text)
    this.apply({ type: 'inserted', index: Math.min(index, this.note.paragraphs.length), paragraph })
  }

  remove(id: string): void {
    this.queue.cancel(id)
    const paragraph = this.paragraph(id)
    this.#removed.push({ index: this.note.paragraphs.indexOf(paragraph), paragraph: atRest(paragraph) })
    this.#removed = this.#removed.slice(-UNDO_DEPTH)
    this.apply({ type: 'removed', paragraphId: id })
  }

  undoRemove(id: string): void {
    const removed = this.#removed.findLast(({ paragraph }) => paragraph.id === id)
    if (!removed) throw new Refusal('not-found', 'The paragraph can no longer be brought back. Look in the revisions.')
    this.insert(removed.index, { ...removed.paragraph, text: this.text.get(id) })
    this.#removed = this.#removed.filter(({ paragraph }) => paragraph.id !== id)
  }

  /** Puts a revision's paragraphs and forms in the place of the note's. */
  replaceWith({ paragraphs, forms, params }: Note): void {
    this.queue.cancelAll()
    this.#removed = []
    for (const { id, text } of paragraphs) this.#setShared(id, text)
    this.apply({ type: 'changed', patch: { paragraphs, forms, params } })
  }

  setText(id: string, text: string): void {
    this.#setShared(this.paragraph(id).id, this.#checked(text))
    this.#readText([id])
  }

  applyTextUpdate(update: Uint8Array, from: Watcher | undefined): void {
    this.#readText(this.text.apply(update, this.#host.limits.paragraphText))
    this.#share(update, from)
  }

  leave(watcher: Watcher): void {
    this.watchers.delete(watcher)
    this.presence.leave(watcher)
    this.lastUsed = Date.now()
  }

  async close(how: string): Promise<void> {
    await this.queue.stop(how)
    this.flush()
    this.presence.close()
    await this.saver.close()
  }

  #checked(text: string): string {
    const { paragraphText } = this.#host.limits
    if (text.length > paragraphText) throw textTooLong(paragraphText)
    return withUnixLines(text)
  }

  #setShared(id: string, text: string): void {
    const update = this.text.set(id, text)
    if (update) this.#share(update)
  }

  #share(update: Uint8Array, from?: Watcher): void {
    this.lastUsed = Date.now()
    this.saver.addText(update)
    this.send('text:update', { noteId: this.id, update }, from)
  }

  /** Keeps the plain texts in step. Browsers need no event for it, because they have the shared text. */
  #readText(ids: string[]): void {
    for (const paragraphId of ids) {
      const event = { type: 'edited', patch: { text: this.text.get(paragraphId) } } as const
      this.note = reduceNote(this.note, { type: 'paragraph', paragraphId, event })
    }
  }
}
