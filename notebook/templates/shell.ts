import { TemplateError, type Piece } from './parse'

/** Joins the pieces into a script. Typed values reach it as variables, so the shell never reads them as code. */
export function joinShell(pieces: Piece[]): { code: string; env: Record<string, string> } {
  const typed = pieces.flatMap(({ text, from }) => (from === 'typed' ? [text] : [])).join('')
  // Bash runs the commands in an array's subscript wherever it takes a value as a number or a name.
  if (typed.includes('[') && (typed.includes('`') || (/[$<>]/.test(typed) && /[({]/.test(typed)))) {
    throw new TemplateError('The form values of a shell paragraph cannot hold both "[" and a command substitution.')
  }
  const env: Record<string, string> = {}
  let code = ''
  for (const { text, from } of pieces) {
    if (from === 'code') {
      code += text
      continue
    }
    const name = `GONDOLA_FORM_${Object.keys(env).length}`
    env[name] = text.replaceAll('\0', '')
    // This spelling is one word both inside and outside double quotes.
    const word = `\${${name}+"$${name}"}`
    code += endsInSingleQuotes(code) ? `'${word}'` : word
  }
  return { code, env }
}

const HERE_DOCUMENT = /<<-?\s*(['"]?)(\w+)\1[^]*?(?:\n\s*\2(?=\n)|$)/
const QUOTING = new RegExp(`${HERE_DOCUMENT.source}|\\\\.|(?<=^|\\s)#[^\\n]*|"(?:\\\\.|[^"\\\\])*"?|'[^']*'?`, 'gs')

function endsInSingleQuotes(code: string): boolean {
  const last = code.match(QUOTING)?.at(-1) ?? ''
  return /^'[^']*$/.test(last)
}
