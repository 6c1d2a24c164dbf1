import type { Note, Paragraph } from '../../notebook/note'
import type { NoteEvent } from '../../notebook/note-state'
import { publicNote, publicParagraph, sharedParagraphs } from '../../notebook/public-view'
import type { NoteLink } from '../access/links'
import type { LiveNote, Watcher } from '../notes/live-note'

/** Milliseconds between a link's updates. */
const PACE = 300

/**
 * Keeps a link's reader up to date. Nothing that the note's watchers are sent is passed on:
 * it only prompts a new look at what the link may show.
 */
export class LinkView implements Watcher {
  #seen: Note
  #timer: NodeJS.Timeout | undefined

  constructor(
    private readonly live: LiveNote,
    private readonly link: NoteLink,
    private readonly emit: (events: NoteEvent[]) => void,
  ) {
    this.#seen = live.note
    live.watchers.add(this)
  }

  send(): void {
    this.#timer ??= setTimeout(() => this.#refresh(), PACE)
  }

  close(): void {
    clearTimeout(this.#timer)
    this.live.leave(this)
  }

  #refresh(): void {
    this.#timer = undefined
    const [before, after] = [this.#seen, this.live.note]
    this.#seen = after
    const [old, current] = [sharedParagraphs(before, this.link), sharedParagraphs(after, this.link)]
    if (
      before.path !== after.path ||
      old.length !== current.length ||
      old.some(({ id }, at) => id !== current[at].id)
    ) {
      const { path, paragraphs } = publicNote(after, this.link)
      this.emit([{ type: 'changed', patch: { path, paragraphs } }])
      return
    }
    const events = current.flatMap((paragraph, index) => this.#changes(old[index], paragraph, index))
    if (events.length > 0) this.emit(events)
  }

  #changes(old: Paragraph, current: Paragraph, index: number): NoteEvent[] {
    if (old === current) return []
    const paragraph = publicParagraph(current, this.link)
    const { id: paragraphId, text } = paragraph
    // Typing must not send the outputs again.
    if ((['title', 'config', 'status', 'outputs'] as const).every((key) => old[key] === current[key])) {
      const same = text === publicParagraph(old, this.link).text
      return same ? [] : [{ type: 'paragraph', paragraphId, event: { type: 'edited', patch: { text } } }]
    }
    return [
      { type: 'removed', paragraphId },
      { type: 'inserted', index, paragraph },
    ]
  }
}
