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
  /** The passwords that runs have been given. Plans that are built on them can outlive the run. */
  readonly usedPasswords = new Set<string>()
  readonly #state: NoteState
  /** By paragraph id. The note's own are under `undefined`. */
  readonly #passwords = new Map<string | undefined, FormValues>()
  /** By paragraph id: the note's forms that its last whole run made. */
  readonly #madeForNote = new Map<string, Set<string>>()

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

  /** After a whole run: drops the paragraph's forms that it did not make, and the note's that no paragraph uses. */
  settle(paragraphId: string, made: Record<FormScope, Set<string>>): void {
    this.#madeForNote.set(paragraphId, made.note)
    this.#keep(paragraphId, ({ name }) => made.paragraph.has(name))
    this.#keep(undefined, (form) => this.usersOf(form).length > 0)
  }

  /** The paragraphs that use one of the note's forms. Of one that has not run, only its text can tell. */
  usersOf({ name }: Form): Paragraph[] {
    const mentions = (text: string): boolean => /\$\$\{|z\.note[A-Z]/.test(text) && text.includes(name)
    return this.#state.note.paragraphs.filter(({ id, text }) => this.#madeForNote.get(id)?.has(name) ?? mentions(text))
  }

  #keep(paragraphId: string | undefined, wanted: (form: Form) => boolean): void {
    const holder = this.#holder(paragraphId)
    if (holder) this.#store(paragraphId, { forms: holder.forms.filter(wanted), params: holder.params })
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
