import type { Form, FormScope } from '../form'
import type { Language } from '../prefix'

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

const MOST_SLOTS = 1000
const SLOT = /(_)?(\$)?\$\{([^}]*)\}/g
const HEAD = /^(?:([^:(]*)(?:\(([^)]*)\))?:)?([^(]*)(?:\((.*)\))?\s*$/s

/** In a shell and in Markdown's code, only these are forms, so that `${HOME}` and `${name:=x}` stay as they are. */
const FORM_WITH_DEFAULT = /^(password:\w+$|(checkbox(\([^)]*\))?:)?[\p{L}_][\p{L}\p{N}_ ]*(\([^)]*\))?=)/u

/** Splits code into its literal text and its `${…}` forms. Markdown's maths, as in `${\alpha}$`, is no form. */
export function parseTemplate(code: string, language: Language): (string | Slot)[] {
  const parts: (string | Slot)[] = []
  let from = 0
  const codeSpans = language === 'md' ? [...code.matchAll(/(`{1,10}|~{3,10})[^]*?\1/g)] : []
  // With no closing brace after it, each `${` would have the search read to the end again.
  const matches = [...code.slice(0, code.lastIndexOf('}') + 1).matchAll(SLOT)]
  if (matches.length > MOST_SLOTS)
    throw new TemplateError(`A paragraph may have at most ${MOST_SLOTS} \${…} templates.`)
  for (const match of matches) {
    const [whole, hidden, note, inside] = match
    const end = match.index + whole.length
    const quoted =
      language === 'sh' || codeSpans.some((span) => span.index < match.index && end <= span.index + span[0].length)
    if (quoted && !FORM_WITH_DEFAULT.test(inside)) continue
    if (language === 'md' && (/^[^=]*[\\^{]/.test(inside) || /^\$(?!\$?\{)/.test(code.slice(end, end + 3)))) continue
    const form = parseForm(inside)
    parts.push(code.slice(from, match.index), {
      form: hidden ? { ...form, hidden: true } : form,
      scope: note ? 'note' : 'paragraph',
    })
    from = end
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
