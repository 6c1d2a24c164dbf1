import type { Form, FormScope, FormValues } from '../form'
import { valueOfForm } from '../form-values'
import type { Language } from '../prefix'
import { parseTemplate, type Piece, type Slot } from './parse'
import { joinShell } from './shell'
import { joinSql } from './sql'

export interface Filled {
  code: string
  /** For a shell. */
  env?: Record<string, string>
  slots: Slot[]
}

/** The code with each form's value in its place. */
export function fillTemplate(code: string, language: Language, values: Record<FormScope, FormValues>): Filled {
  if (!['sql', 'md', 'sh'].includes(language)) return { code, slots: [] }
  const parts = parseTemplate(code, language)

  // A name used twice is one form, and a bare `${name}` refers to the fuller definition.
  const slots = new Map<string, Slot>()
  const idOf = ({ scope, form }: Slot): string => `${scope} ${form.name}`
  for (const part of parts) {
    if (typeof part !== 'string' && !(isBare(part.form) && slots.has(idOf(part)))) slots.set(idOf(part), part)
  }

  const pieces = parts.flatMap((part): Piece[] => {
    if (typeof part === 'string') return [{ text: part, from: 'code' }]
    const { form, scope } = isBare(part.form) ? (slots.get(idOf(part)) ?? part) : part
    const value = valueOfForm(form, values[scope])
    if (language === 'md' && form.kind === 'password') return [{ text: '••••', from: 'code' }]
    const text = Array.isArray(value) ? value.join(form.delimiter ?? ',') : String(value ?? '')
    return [{ text, from: form.options ? 'option' : 'typed' }]
  })

  const found = { slots: [...slots.values()] }
  if (language === 'sh') return { ...found, ...joinShell(pieces) }
  return { ...found, code: language === 'sql' ? joinSql(pieces) : pieces.map(({ text }) => text).join('') }
}

function isBare(form: Form): boolean {
  return form.kind === 'text' && form.default === '' && form.label === undefined
}
