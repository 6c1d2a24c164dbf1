import { DEFAULT_LIMITS, type Limits } from './limits'
import type { Note, Paragraph } from './note'
import { reduceParagraph, type ParagraphEvent } from './paragraph-state'

export type NoteEvent =
  | { type: 'paragraph'; paragraphId: string; event: ParagraphEvent }
  | { type: 'inserted'; index: number; paragraph: Paragraph }
  | { type: 'moved'; paragraphId: string; index: number }
  | { type: 'removed'; paragraphId: string }
  /** A `schedule` or an `engine` of null removes it. */
  | {
      type: 'changed'
      patch: Partial<Pick<Note, 'path' | 'forms' | 'params' | 'paragraphs'>> & {
        schedule?: Note['schedule'] | null
        engine?: string | null
      }
    }

/** The note after an event. Paragraphs that the event does not touch keep their identity. */
export function reduceNote(note: Note, event: NoteEvent, limits: Limits = DEFAULT_LIMITS): Note {
  const { paragraphs } = note
  if (event.type === 'changed') {
    const { schedule = note.schedule, engine = note.engine, ...patch } = event.patch
    return { ...note, ...patch, schedule: schedule ?? undefined, engine: engine ?? undefined }
  }
  if (event.type === 'inserted') return { ...note, paragraphs: paragraphs.toSpliced(event.index, 0, event.paragraph) }

  const at = paragraphs.findIndex(({ id }) => id === event.paragraphId)
  if (at < 0) return note
  switch (event.type) {
    case 'paragraph':
      return { ...note, paragraphs: paragraphs.with(at, reduceParagraph(paragraphs[at], event.event, limits)) }
    case 'moved':
      return { ...note, paragraphs: paragraphs.toSpliced(at, 1).toSpliced(event.index, 0, paragraphs[at]) }
    case 'removed':
      return { ...note, paragraphs: paragraphs.toSpliced(at, 1) }
  }
}
