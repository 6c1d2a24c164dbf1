import * as Y from 'yjs'
import type { Paragraph } from '../../notebook/note'
import { Refusal } from '../refusal'

/** A note's Yjs document: a text per paragraph, named by its id. */
export class SharedText {
  readonly doc = new Y.Doc()

  constructor(updates: Uint8Array[] = []) {
    this.doc.transact(() => updates.forEach((update) => Y.applyUpdate(this.doc, update)))
  }

  static of(paragraphs: Paragraph[]): SharedText {
    const text = new SharedText()
    for (const paragraph of paragraphs) text.set(paragraph.id, paragraph.text)
    return text
  }

  get state(): Uint8Array {
    return Y.encodeStateAsUpdate(this.doc)
  }

  get ids(): string[] {
    return [...this.doc.share.keys()]
  }

  get(id: string): string {
    return this.doc.getText(id).toString()
  }

  /** Replaces only the part that differs, so that others' cursors and edits elsewhere survive. Gives the update. */
  set(id: string, text: string): Uint8Array | undefined {
    const old = this.get(id)
    if (old === text) return undefined
    let [start, end] = [0, 0]
    const shorter = Math.min(old.length, text.length)
    while (start < shorter && old[start] === text[start]) start++
    while (end < shorter - start && old.at(-1 - end) === text.at(-1 - end)) end++
    // A cut must not fall between the halves of a surrogate pair.
    if (/[\ud800-\udbff]/.test(old[start - 1] ?? '')) start--
    if (/[\udc00-\udfff]/.test(old[old.length - end] ?? '')) end--

    let made: Uint8Array | undefined
    this.doc.once('update', (update) => (made = update))
    this.doc.transact(() => {
      this.doc.getText(id).delete(start, old.length - end - start)
      this.doc.getText(id).insert(start, text.slice(start, text.length - end))
    })
    return made
  }

  /** Applies a browser's update, and gives the ids of the texts that it changed. One that is refused changes nothing. */
  apply(update: Uint8Array, limit: number): string[] {
    const added = addedLength(update)
    const longest = (doc: Y.Doc): number => Math.max(0, ...[...doc.share.keys()].map((id) => doc.getText(id).length))
    const before = longest(this.doc)
    if (added > 0 && before + added > limit) {
      const trial = new SharedText([this.state, update]).doc
      if (longest(trial) > Math.max(limit, before)) throw textTooLong(limit)
    }
    const transaction = this.doc.transact((current) => (Y.applyUpdate(this.doc, update), current))
    const changed = new Set<unknown>(transaction.changed.keys())
    return [...this.doc.share].flatMap(([id, type]) => (changed.has(type) ? [id] : []))
  }
}

export function textTooLong(limit: number): Refusal {
  return new Refusal('limit', `A paragraph may have at most ${limit.toLocaleString('en-US')} characters.`)
}

function addedLength(update: Uint8Array): number {
  let items: Y.Item[]
  try {
    items = Y.decodeUpdate(update).structs.filter((struct) => struct instanceof Y.Item)
  } catch {
    throw new Refusal('invalid', 'The edit is not a Yjs update.')
  }
  const strings = items.filter(({ content }) => !(content instanceof Y.ContentDeleted))
  if (strings.some(({ content, parentSub }) => !(content instanceof Y.ContentString) || parentSub !== null)) {
    throw new Refusal('invalid', 'The edit holds something other than plain text.')
  }
  return strings.reduce((sum, { length }) => sum + length, 0)
}
