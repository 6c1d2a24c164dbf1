import { isDeepStrictEqual } from 'node:util'
import type { Form, FormScope, FormValues } from '../../notebook/form'
import { withoutPasswords } from '../../notebook/form-values'
import type { Note, Paragraph } from '../../notebook/note'
import type { NoteEvent } from '../../notebook/note-state'
import { upsert } from '../../notebook/paragraph-state'

type Holder = Pick<Note, 'forms' | 'params'>

export interface NoteState {
  readonly note: Note
  apply(event: NoteEvent): void
}

/** A note's forms and their values. Passwords stay here, in memory, and never reach the note. */
export class FormState {
  readonly #state: NoteState
  /** By paragraph id. The note's own are under `undefined`. */
  readonly #passwords = new Map<string | undefined, FormValues>()

  constructor(state: NoteState) {
    this.#state = state
  }

  valuesFor(paragraph: Paragraph, overrides: FormValues = {}): Record<FormScope, FormValues> {
    return {
      paragraph: { ...paragraph.params, ...this.#passwords.get(paragraph.id), ...overrides },
      note: { ...this.#state.note.params, ...this.#passwords.get(undefined), ...overrides },
    }
  }

  /** Sets the values of a paragraph's forms, or with no id, of the note's. Gives the forms whose value has changed. */
  setValues(paragraphId: string | undefined, values: FormValues): Form[] {
    const { forms = [], params = {} } = this.#holder(paragraphId) ?? {}
    // A value with no form is not kept: it might be meant for a password.
    const changed = forms.filter(
      ({ name }) => Object.hasOwn(values, name) && !isDeepStrictEqual(values[name], params[name]),
    )
    const entries = changed.map(({ name }) => [name, values[name]])
    if (changed.length > 0) this.#store(paragraphId, { forms, params: { ...params, ...Object.fromEntries(entries) } })
    return changed
  }

  declare(paragraphId: string | undefined, form: Form): void {
    const holder = this.#holder(paragraphId)
    if (holder)
      this.#store(paragraphId, { forms: upsert(holder.forms, form, ({ name }) => name), params: holder.params })
  }

  /** Drops the forms that a paragraph's code no longer makes. */
  keepOnly(paragraphId: string, names: Set<string>): void {
    const holder = this.#holder(paragraphId)
    if (holder)
      this.#store(paragraphId, { forms: holder.forms.filter(({ name }) => names.has(name)), params: holder.params })
  }

  #holder(paragraphId: string | undefined): Holder | undefined {
    const { note } = this.#state
    return paragraphId === undefined ? note : note.paragraphs.find(({ id }) => id === paragraphId)
  }

  #store(paragraphId: string | undefined, { forms, params }: Holder): void {
    const patch = { forms, params: withoutPasswords(params, forms) }
    const secret = Object.entries(params).filter(([name]) => !Object.hasOwn(patch.params, name))
    this.#passwords.set(paragraphId, { ...this.#passwords.get(paragraphId), ...Object.fromEntries(secret) })
    const old = this.#holder(paragraphId)
    if (JSON.stringify([old?.forms, old?.params]) === JSON.stringify([forms, patch.params])) return
    if (paragraphId === undefined) this.#state.apply({ type: 'changed', patch })
    else this.#state.apply({ type: 'paragraph', paragraphId, event: { type: 'edited', patch } })
  }
}
