import type { NoteSummary, SearchHit } from '../../notebook/socket-messages'
import type { Database } from '../storage/database'

const MOST_HITS = 50
const [LEAD, SNIPPET] = [40, 160]

interface Row {
  noteId: string
  id: string
  title: string
  text: string
}

/**
 * Finds the notes and paragraphs that hold every word, or "quoted phrase", in any case and inside longer words too:
 * code is full of names such as `createOrReplaceTempView`, which an index of words would hide.
 */
export async function searchNotes(db: Database, notes: NoteSummary[], query: string): Promise<SearchHit[]> {
  const terms = [...query.matchAll(/"([^"]+)"|([^\s"]+)/g)].map(([, phrase, word]) => phrase ?? word).slice(0, 20)
  if (terms.length === 0) return []
  const patterns = terms.map((term) => new RegExp(term.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'), 'iu'))
  const any = new RegExp(`(${patterns.map(({ source }) => source).join('|')})`, 'iu')
  const holdsAll = (text: string): boolean => patterns.every((pattern) => pattern.test(text))

  const visible = notes.filter(({ trashed }) => !trashed).sort((a, b) => b.updatedAt - a.updatedAt)
  const byName = visible
    .filter(({ path }) => holdsAll(path))
    .map(({ id, path }) => ({ noteId: id, path, title: '', snippet: snippetOf(path, any) }))

  const longest = terms.reduce((a, b) => (b.length > a.length ? b : a))
  const rows = await db.$queryRaw<Row[]>`
    SELECT p.noteId, p.id, p.title, p.text
    FROM json_each(${JSON.stringify(visible.map(({ id }) => id))}) AS n JOIN Paragraph AS p ON p.noteId = n.value
    WHERE (p.title || ' ' || p.text) GLOB ${globOf(longest)} ORDER BY n.key`
  const paths = new Map(visible.map(({ id, path }) => [id, path]))
  const inParagraphs = rows
    .filter(({ title, text }) => holdsAll(`${title} ${text}`))
    .sort((a, b) => Number(any.test(b.title)) - Number(any.test(a.title)))
    .slice(0, MOST_HITS)
    .map(({ noteId, id, title, text }) => ({
      noteId,
      path: paths.get(noteId) ?? '',
      paragraphId: id,
      title,
      snippet: snippetOf(text, any),
    }))
  return [...byName, ...inParagraphs].slice(0, MOST_HITS)
}

/** SQLite's LIKE ignores case in ASCII only, so each letter becomes a set of its two cases. */
function globOf(term: string): string {
  const sets = [...term].map((character) => {
    const cases = new Set(
      [character, character.toLowerCase(), character.toUpperCase()].filter((one) => [...one].length === 1),
    )
    return cases.size > 1 || '*?['.includes(character) ? `[${[...cases].join('')}]` : character
  })
  return `*${sets.join('')}*`
}

function snippetOf(text: string, any: RegExp): SearchHit['snippet'] {
  const start = Math.max(0, text.search(any) - LEAD)
  const excerpt = `${start > 0 ? '…' : ''}${text.slice(start, start + SNIPPET)}${start + SNIPPET < text.length ? '…' : ''}`
  const parts = excerpt.split(any).map((part, at) => ({ text: part.replace(/\s+/g, ' '), match: at % 2 === 1 }))
  return parts.filter((part) => part.text !== '')
}
