import * as Y from 'yjs'
import type { Note } from '../../notebook/note'
import { diskFull, messageOf, Refusal } from '../refusal'
import type { Database } from '../storage/database'
import { changeWrites, textWrite, type StoredNote } from '../storage/note-rows'
import { addRevision } from '../storage/revisions'

/** Milliseconds that output may wait to be saved, and between tries when saving fails. */
const DELAY = 1000

/** Text updates are merged into one row when there are this many. */
const MOST_UPDATE_ROWS = 500

/** Editing keeps the note as it was, as an automatic revision, at most this often. */
const REVISION_INTERVAL = 10 * 60_000

interface Source {
  note(): Note
  textState(): Uint8Array
  /** With no fault, saving works again. */
  report(fault: string | undefined): void
}

/** Writes a note's changes to the database, one transaction at a time. */
export class NoteSaver {
  fault: string | undefined
  readonly #db: Database
  readonly #source: Source
  #saved: Note
  #updates: Uint8Array[] = []
  #updateRows: number
  #lastRevision = 0
  #writing: Promise<unknown> = Promise.resolve()
  #next: Promise<void> | undefined
  #timer: NodeJS.Timeout | undefined
  #closed = false

  constructor(db: Database, { note, textUpdates }: StoredNote, source: Source) {
    this.#db = db
    this.#source = source
    this.#saved = note
    this.#updateRows = textUpdates.length
  }

  get dirty(): boolean {
    return this.#saved !== this.#source.note() || this.#updates.length > 0
  }

  addText(update: Uint8Array): void {
    this.#updates.push(update)
    this.saveSoon()
  }

  saveSoon(): void {
    // The fault has been reported, and another try is on its way.
    this.#timer ??= setTimeout(() => this.save().catch(() => {}), DELAY).unref()
  }

  /** Resolves once everything up to now is committed. Changes that come during a write share the next one. */
  save(): Promise<void> {
    if (this.#next) return this.#next
    // Waiting a turn lets the edit go out to the other browsers before the disk is waited for.
    const next = this.#writing.then(() => new Promise(setImmediate)).then(() => this.#write())
    this.#writing = next.catch(() => {})
    return (this.#next = next)
  }

  async close(): Promise<void> {
    await this.save().catch(() => {})
    this.abandon()
  }

  /** Writes nothing more. */
  abandon(): void {
    this.#closed = true
    clearTimeout(this.#timer)
  }

  async #write(): Promise<void> {
    this.#next = undefined
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (!this.dirty || this.#closed) return
    const [db, note, count] = [this.#db, this.#source.note(), this.#updates.length]
    const writes = changeWrites(db, this.#saved, note)
    const merge = count > 0 && this.#updateRows >= MOST_UPDATE_ROWS
    if (merge) writes.push(db.textUpdate.deleteMany({ where: { noteId: note.id } }))
    if (count > 0) writes.push(textWrite(db, note.id, merge ? this.#source.textState() : Y.mergeUpdates(this.#updates)))
    try {
      await this.#keepRevision(note)
      await db.$transaction(writes)
    } catch (error) {
      this.#setFault(faultOf(error))
      this.saveSoon()
      throw new Refusal('not-saved', faultOf(error))
    }
    this.#saved = note
    this.#updates.splice(0, count)
    this.#updateRows = merge ? 1 : this.#updateRows + Math.sign(count)
    this.#setFault(undefined)
  }

  /** It has the code and no results, which would make a hundred revisions large. */
  async #keepRevision(next: Note): Promise<void> {
    if (Date.now() - this.#lastRevision < REVISION_INTERVAL) return
    const codeOf = ({ paragraphs }: Note): string => JSON.stringify(paragraphs.map(({ title, text }) => [title, text]))
    if (codeOf(this.#saved) === codeOf(next)) return
    if (this.#saved.paragraphs.some(({ text }) => text.trim() !== '')) {
      const paragraphs = this.#saved.paragraphs.map((paragraph) => ({
        ...paragraph,
        status: 'READY' as const,
        outputs: paragraph.outputs.filter(({ kind }) => kind === 'markdown'),
        jobs: [],
      }))
      await addRevision(
        this.#db,
        { ...this.#saved, paragraphs },
        { message: 'Before edits', automatic: true, author: '' },
      )
    }
    this.#lastRevision = Date.now()
  }

  #setFault(fault: string | undefined): void {
    if (fault === this.fault) return
    this.fault = fault
    this.#source.report(fault)
  }
}

function faultOf(error: unknown): string {
  const message = messageOf(error).trim()
  return diskFull(error)?.message ?? `Not saved: ${message.slice(message.lastIndexOf('\n') + 1)}`
}
