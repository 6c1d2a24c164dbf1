import { applyAwarenessUpdate, Awareness, encodeAwarenessUpdate } from 'y-protocols/awareness'
import type * as Y from 'yjs'
import { createStore } from 'zustand'
import type { ClusterState, Inventory } from '../../notebook/kernel-messages'
import type { Note } from '../../notebook/note'
import { reduceNote } from '../../notebook/note-state'
import { includesRole, type Comment, type Role } from '../../notebook/sharing'
import type { KernelStatus, Replies, Request, RequestName } from '../../notebook/socket-messages'
import { peersOf, type Peer } from './presence'
import { listen, Refusal, request, useConnection, whenConnected } from './socket'
import { TextSync, type SaveState } from './text-sync'

export interface OpenNoteState {
  /** Missing until the server has answered. */
  note?: Note
  /** Why the note cannot be shown. */
  refusal?: string
  role: Role
  kernel: KernelStatus
  cluster?: ClusterState
  comments: Comment[]
  peers: Omit<Peer, 'cursor'>[]
  inventory: Inventory
  text: SaveState
  storageFault?: string
}

type NoteRequestName = { [Name in RequestName]: Request<Name> extends { noteId: string } ? Name : never }[RequestName]

const EMPTY_INVENTORY: Inventory = { variables: [], tables: [], cached: [] }

/** This page's view of a note on the server. It follows the server's events, and opens again after a lost connection. */
export class OpenNote {
  readonly store = createStore<OpenNoteState>(() => ({
    role: 'reader',
    kernel: 'none',
    comments: [],
    peers: [],
    inventory: EMPTY_INVENTORY,
    text: { pending: false },
  }))
  readonly awareness: Awareness
  readonly #sync: TextSync
  readonly #endings: (() => void)[]
  #inventory: Promise<void> | undefined

  constructor(readonly id: string) {
    const { setState } = this.store
    this.#sync = new TextSync({
      noteId: id,
      send: (update) => this.ask('text:update', { update }),
      onState: (text) => setState({ text }),
      storage: localStorage,
    })
    this.awareness = new Awareness(this.#sync.doc)
    this.awareness.on('update', (_changes: unknown, origin: unknown) => origin === 'local' && this.#announce())
    this.awareness.on('change', () => this.#notePeers())

    const warnOfUnsaved = (event: Event): void => {
      this.#sync.keepDraft()
      if (this.state.text.fault || useConnection.getState().status === 'offline') {
        if (this.#sync.pending) event.preventDefault()
      }
    }
    addEventListener('beforeunload', warnOfUnsaved)
    const mine =
      <Message extends { noteId: string }>(handle: (message: Message) => void) =>
      (message: Message) =>
        message.noteId === id && handle(message)
    this.#endings = [
      () => removeEventListener('beforeunload', warnOfUnsaved),
      listen(
        'note:events',
        mine(({ events }) => {
          const limits = useConnection.getState().session?.limits
          setState(({ note }) => ({
            note: note && events.reduce((next, event) => reduceNote(next, event, limits), note),
          }))
        }),
      ),
      listen(
        'text:update',
        mine(({ update }) => this.#sync.receive(update)),
      ),
      listen(
        'awareness:update',
        mine(({ update }) => applyAwarenessUpdate(this.awareness, new Uint8Array(update), 'server')),
      ),
      listen(
        'kernel:status',
        mine(({ status, cluster }) => this.#kernelChanged(status, cluster)),
      ),
      listen(
        'note:storage',
        mine(({ fault }) => setState({ storageFault: fault })),
      ),
      listen(
        'comments:changed',
        mine(({ comments }) => setState({ comments })),
      ),
      listen(
        'note:role',
        mine(({ role }) => setState(role ? { role } : { refusal: 'It was deleted, or is no longer shared with you.' })),
      ),
      whenConnected(() => void this.#open()),
    ]
  }

  get state(): OpenNoteState {
    return this.store.getState()
  }

  may(role: Role): boolean {
    return includesRole(this.state.role, role)
  }

  textOf(paragraphId: string): Y.Text {
    return this.#sync.doc.getText(paragraphId)
  }

  ask<Name extends NoteRequestName>(name: Name, body: Omit<Request<Name>, 'noteId'>): Promise<Replies[Name]> {
    return request(name, { ...body, noteId: this.id } as Request<Name>)
  }

  /** For a request that reads the text, such as a run: the server gets the last keystrokes first. */
  async askAfterTyping<Name extends NoteRequestName>(
    name: Name,
    body: Omit<Request<Name>, 'noteId'>,
  ): Promise<Replies[Name]> {
    if (useConnection.getState().status === 'online' && this.#sync.pending) await this.#sync.settled()
    return this.ask(name, body)
  }

  /** Brings `state.inventory` up to date. The kernel is asked at most once between two runs. */
  refreshInventory(): Promise<void> {
    if (this.state.kernel !== 'idle' || !this.may('writer')) return Promise.resolve()
    return (this.#inventory ??= this.ask('kernel:inventory', {}).then(
      (inventory) => this.store.setState({ inventory }),
      // The last inventory stays, and the next call asks again.
      () => (this.#inventory = undefined),
    ))
  }

  close(): void {
    for (const end of this.#endings) end()
    this.#sync.close()
    this.awareness.destroy()
    // A lost connection has closed the note already.
    if (useConnection.getState().status === 'online') this.ask('note:close', {}).catch(() => {})
  }

  async #open(): Promise<void> {
    try {
      const { text, kernel, cluster, ...opened } = await this.ask('note:open', {})
      this.#sync.opened(text, includesRole(opened.role, 'writer'))
      this.store.setState({ ...opened, refusal: undefined, storageFault: undefined })
      this.#kernelChanged(kernel, cluster)
      // Setting the state again moves its clock on, so that others take it as news.
      this.awareness.setLocalState(this.awareness.getLocalState())
    } catch (error) {
      if (error instanceof Refusal && error.code !== 'offline') this.store.setState({ refusal: error.message })
    }
  }

  #kernelChanged(kernel: KernelStatus, cluster: ClusterState | undefined): void {
    this.#inventory = undefined
    this.store.setState(
      kernel === 'none' || kernel === 'starting'
        ? { kernel, cluster, inventory: EMPTY_INVENTORY }
        : { kernel, cluster },
    )
  }

  #announce(): void {
    if (!this.state.note || useConnection.getState().status !== 'online') return
    const update = encodeAwarenessUpdate(this.awareness, [this.awareness.clientID])
    // Presence is sent again every few seconds, so one that is lost needs no report.
    this.ask('awareness:update', { update }).catch(() => {})
  }

  #notePeers(): void {
    const peers = peersOf(this.awareness).map(({ cursor, ...peer }) => peer)
    if (JSON.stringify(peers) !== JSON.stringify(this.state.peers)) this.store.setState({ peers })
  }
}
