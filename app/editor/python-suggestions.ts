import type { Completion } from '../../notebook/kernel-messages'

const PROVIDED = ['spark', 'z', 'display', 'print']
const NOT_CODE = /#.*|"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/g
const NAME = /(\.?)([\p{L}_][\p{L}\p{N}_]*)/gu

/** What to offer while the note's Python is not running or is busy: the names that its paragraphs have used. */
export function writtenNames(code: string, earlier: string[]): Completion[] {
  const [, dot, replaces = ''] = /(\.?)([\p{L}\p{N}_]*)$/u.exec(code.slice(-200)) ?? []
  const inText = [...code.matchAll(NOT_CODE)].some(({ 0: found, index }) => index + found.length === code.length)
  if (inText || /^\d/.test(replaces)) return []
  const written = [...earlier, code.slice(0, code.length - replaces.length)].flatMap((text) =>
    [...text.replace(NOT_CODE, ' ').matchAll(NAME)].flatMap(([, before, name]) => (before === dot ? [name] : [])),
  )
  return [...new Set([...(dot ? [] : PROVIDED), ...written])].map((text) => ({ text, replaces, kind: '', detail: '' }))
}
