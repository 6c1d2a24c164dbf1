import * as Y from 'yjs'

const RETRY_MILLISECONDS = 3000
const NOT_TYPED_HERE = Symbol('not typed here')

export interface SaveState {
  /** The server has not yet confirmed some edit. */
  pending: boolean
  /** Why the last attempt failed. */
  fault?: string
}

export interface TextSyncSetup {
  noteId: string
  /** Resolves once the server has committed the update. */
  send: (update: Uint8Array) => Promise<unknown>
  onState: (state: SaveState) => void
  /** Where edits are kept until the server has them. */
  storage: Pick<Storage, 'length' | 'key' | 'getItem' | 'setItem' | 'removeItem'>
}

/** The text of a note's paragraphs, kept in step with the server's across lost connections and closed tabs. */
export class TextSync {
  readonly doc = new Y.Doc()
  readonly #setup: TextSyncSetup
  readonly #sending = new Set<Promise<void>>()
  /** The stored drafts that the document holds. They are dropped once it is saved. */
  readonly #drafts = new Set<string>()
  /** What the server had when the note was last opened. */
  #serverState: Uint8Array | undefined
  #fault: string | undefined
  #retry: ReturnType<typeof setTimeout> | undefined
  #closed = false

  constructor(setup: TextSyncSetup) {
    this.#setup = setup
    this.doc.on('update', (update: Uint8Array, origin: unknown) => {
      if (origin === NOT_TYPED_HERE) return
      // After a failure the server lacks what this edit builds on, so it waits for the retry.
      if (this.#fault) this.keepDraft()
      else this.#send(update)
    })
  }

  get pending(): boolean {
    return this.#sending.size > 0 || this.#fault !== undefined
  }

  receive(update: Uint8Array): void {
    Y.applyUpdate(this.doc, new Uint8Array(update), NOT_TYPED_HERE)
  }

  /** Merges the server's whole text, then sends whatever it lacks. */
  opened(whole: Uint8Array, mayWrite: boolean): void {
    const wasOpen = this.#serverState !== undefined
    this.#serverState = Y.encodeStateVectorFromUpdate(new Uint8Array(whole))
    this.receive(whole)
    if (!mayWrite) return
    this.#mergeDrafts()
    if (wasOpen || this.#drafts.size > 0) this.#sendAll()
  }

  /** Resolves when the server has answered every edit made so far. */
  async settled(): Promise<void> {
    await Promise.all(this.#sending)
  }

  /** Keeps unconfirmed edits in the browser, for the next time that the note is opened. */
  keepDraft(): void {
    if (!this.pending) return
    const key = `${this.#draftPrefix}${this.doc.clientID}`
    const bytes = Y.encodeStateAsUpdate(this.doc, this.#serverState)
    try {
      this.#setup.storage.setItem(key, Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
      this.#drafts.add(key)
    } catch {
      // The browser's storage is full. The edits are still on the page, which warns before it closes.
    }
  }

  close(): void {
    this.keepDraft()
    this.#closed = true
    clearTimeout(this.#retry)
  }

  get #draftPrefix(): string {
    return `gondola.draft.${this.#setup.noteId}.`
  }

  #mergeDrafts(): void {
    const { storage } = this.#setup
    for (const key of Array.from({ length: storage.length }, (_, index) => storage.key(index))) {
      if (!key?.startsWith(this.#draftPrefix)) continue
      this.receive(Uint8Array.from(storage.getItem(key) ?? '', (letter) => letter.charCodeAt(0)))
      this.#drafts.add(key)
    }
  }

  #sendAll(): void {
    clearTimeout(this.#retry)
    this.#fault = undefined
    this.#send(Y.encodeStateAsUpdate(this.doc, this.#serverState))
  }

  #send(update: Uint8Array): void {
    const sending: Promise<void> = this.#setup
      .send(update)
      .then(
        () => {},
        (error: Error) => this.#failed(error),
      )
      .then(() => {
        this.#sending.delete(sending)
        this.#report()
      })
    this.#sending.add(sending)
    this.#setup.onState({ pending: true })
  }

  #failed({ message }: Error): void {
    this.#fault = message
    this.keepDraft()
    clearTimeout(this.#retry)
    if (!this.#closed) this.#retry = setTimeout(() => this.#sendAll(), RETRY_MILLISECONDS)
  }

  #report(): void {
    if (!this.pending) {
      for (const key of this.#drafts) this.#setup.storage.removeItem(key)
      this.#drafts.clear()
    }
    this.#setup.onState({ pending: this.pending, fault: this.#fault })
  }
}
