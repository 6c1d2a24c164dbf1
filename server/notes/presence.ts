import * as awareness from 'y-protocols/awareness'
import * as Y from 'yjs'
import type { User } from '../../notebook/sharing'
import { Refusal } from '../refusal'

const LARGEST_UPDATE = 10_000

/** Who is in a note, and where their cursors are. */
export class Presence<Source extends object> {
  readonly #states = new awareness.Awareness(new Y.Doc())
  readonly #sources = new Map<number, Source>()

  constructor(send: (update: Uint8Array, from: unknown) => void) {
    this.#states.setLocalState(null)
    this.#states.on('update', ({ added, updated, removed }: Record<string, number[]>, from: unknown) => {
      for (const client of [...added, ...updated]) this.#sources.set(client, from as Source)
      for (const client of removed) this.#sources.delete(client)
      send(awareness.encodeAwarenessUpdate(this.#states, [...added, ...updated, ...removed]), from)
    })
  }

  /** Everyone's state, for someone who has just come. */
  get state(): Uint8Array | undefined {
    const clients = [...this.#states.getStates().keys()]
    return clients.length > 0 ? awareness.encodeAwarenessUpdate(this.#states, clients) : undefined
  }

  /**
   * The server says who a state belongs to, so that nobody can appear under another's name. Tells whether someone has
   * moved to a paragraph or within one, and not just repeated where they are.
   */
  update(source: Source, { id, name }: User, update: Uint8Array): boolean {
    if (update.length > LARGEST_UPDATE)
      throw new Refusal('limit', `A presence update may have at most ${LARGEST_UPDATE} bytes.`)
    let named: Uint8Array
    try {
      named = awareness.modifyAwarenessUpdate(update, (state) => state && { ...state, user: { id, name } })
    } catch {
      throw new Refusal('invalid', 'This is not an awareness update.')
    }
    let hasMoved = false
    const look = ({ added, updated }: Record<string, number[]>): void => {
      hasMoved = [...added, ...updated].some((client) => this.#states.getStates().get(client)?.paragraphId)
    }
    this.#states.on('change', look)
    awareness.applyAwarenessUpdate(this.#states, named, source)
    this.#states.off('change', look)
    return hasMoved
  }

  leave(source: Source): void {
    const clients = [...this.#sources].flatMap(([client, from]) => (from === source ? [client] : []))
    awareness.removeAwarenessStates(this.#states, clients, source)
  }

  close(): void {
    this.#states.destroy()
  }
}
