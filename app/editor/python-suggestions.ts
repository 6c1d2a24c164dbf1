import type { Completion } from '../../notebook/kernel-messages'

const PROVIDED = ['spark', 'z', 'display', 'print']
const NOT_CODE = /#.*|"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/g
const NAME = /(\.?)([\p{L}_][\p{L}\p{N}_]*)/gu

/** `live` is what the note's Python offers, if it could be asked. It does not know the variables that have yet to run. */
export function pythonSuggestions(code: string, earlier: string[], live: Completion[] | null): Completion[] {
  if (!live) return writtenNames(code, earlier)
  if (!live.some(({ kind }) => kind === 'keyword')) return live
  const known = new Set(live.map(({ text }) => text))
  return [...writtenNames(code, []).filter(({ text }) => !known.has(text)), ...live]
}

function writtenNames(code: string, earlier: string[]): Completion[] {
  const [, dot, replaces = ''] = /(\.?)([\p{L}\p{N}_]*)$/u.exec(code.slice(-200)) ?? []
  const inText = [...code.matchAll(NOT_CODE)].some(({ 0: found, index }) => index + found.length === code.length)
  if (inText || /^\d/.test(replaces)) return []
  const written = [...earlier, code.slice(0, code.length - replaces.length)].flatMap((text) =>
    [...text.replace(NOT_CODE, ' ').matchAll(NAME)].flatMap(([, before, name]) => (before === dot ? [name] : [])),
  )
  return [...new Set([...(dot ? [] : PROVIDED), ...written])].map((text) => ({ text, replaces, kind: '', detail: '' }))
}
