import type { Form, FormScope } from '../form'

/** A fault in a paragraph that is found before its code runs. */
export class TemplateError extends Error {}

export interface Slot {
  form: Form
  scope: FormScope
}

/** A part of a filled template. Its author wrote the code and the options. A typed value must never become syntax. */
export interface Piece {
  text: string
  from: 'code' | 'option' | 'typed'
}

const SLOT = /(_)?(\$)?\$\{([^}]*)\}/g
const HEAD = /^(?:([^:(]*)(?:\(([^)]*)\))?:)?([^(]*)(?:\((.*)\))?\s*$/s

/** In a shell, only a name with a default is a form, so that `${HOME}` and `${name:=x}` stay the shell's. */
const SHELL_FORM = /^(password:\w+$|(checkbox(\([^)]*\))?:)?[\p{L}_][\p{L}\p{N}_ ]*(\([^)]*\))?=)/u

/** Splits code into its literal text and its `${…}` forms. */
export function parseTemplate(code: string, shell = false): (string | Slot)[] {
  const parts: (string | Slot)[] = []
  let from = 0
  for (const match of code.matchAll(SLOT)) {
    const [whole, hidden, note, inside] = match
    if (shell && !SHELL_FORM.test(inside)) continue
    const form = parseForm(inside)
    parts.push(code.slice(from, match.index), {
      form: hidden ? { ...form, hidden: true } : form,
      scope: note ? 'note' : 'paragraph',
    })
    from = match.index + whole.length
  }
  return [...parts, code.slice(from)]
}

function parseForm(inside: string): Form {
  const [head, tail = ''] = splitAt(inside, '=')
  const [, type = '', delimiter, name = '', label] = HEAD.exec(head) ?? []
  const named = { name: name.trim(), ...(label === undefined ? {} : { label }) }
  if (named.name === '') throw new TemplateError(`The form \${${inside}} has no name.`)

  const [preset, list] = splitAt(tail, ',')
  const options = list === undefined ? undefined : splitOptions(list).map(parseOption)
  switch (type.trim()) {
    case 'password':
      return { kind: 'password', ...named, default: '' }
    case 'checkbox':
      return { kind: 'checkbox', ...named, default: splitOptions(preset), options: options ?? [], delimiter }
    case '':
      return options
        ? { kind: 'select', ...named, default: preset, options }
        : { kind: 'text', ...named, default: preset }
    default:
      throw new TemplateError(`The form \${${inside}} has the type "${type}". The types are checkbox and password.`)
  }
}

function splitAt(text: string, separator: string): [string, string?] {
  const at = text.indexOf(separator)
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)]
}

/** Splits on `|` outside quotes and brackets. */
function splitOptions(list: string): string[] {
  return list.match(/(?:'[^']*'|"[^"]*"|\([^)]*\)|<[^>|]*>|[^|])+/g) ?? []
}

function parseOption(option: string): { value: string; label?: string } {
  const labelled = /^([^(]*)\((.*)\)\s*$/s.exec(option)
  return labelled && !/^['"]/.test(option) ? { value: labelled[1], label: labelled[2] } : { value: option }
}
