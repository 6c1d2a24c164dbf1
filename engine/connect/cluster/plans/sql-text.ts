// The little that Gondola reads in SQL that it sends to a cluster.
import path from 'node:path'
import { type Token, tokenize } from '../../../sql/lexer'
import { quoted } from './build'

const FILE_FORMATS = /^(csv|json|parquet|orc|text|avro|xml|binaryfile|libsvm|delta)$/i
/** What can stand before a table's name. */
const BEFORE_TABLE = new Set(['FROM', 'JOIN', 'TABLE', ',', '('])

const isName = ({ kind }: Token): boolean => kind === 'word' || kind === 'name'

/** Makes the path in ``parquet.`data/x` `` start from `folder`, and not from wherever Spark was started. */
export function withAbsolutePaths(text: string, folder: string): string {
  const tokens = tokenize(text)
  let result = text
  for (let i = tokens.length - 1; i >= 3; i--) {
    const [before, format, dot, name] = tokens.slice(i - 3, i + 1)
    if (name.kind !== 'name' || dot.key !== '.' || !FILE_FORMATS.test(format.value)) continue
    // After a comma, it may as well be the column of a table that is called `json`.
    const isTable = /^\w/.test(before.key) || /[/.]/.test(name.value)
    if (!BEFORE_TABLE.has(before.key) || !isTable || /^[a-z][\w+.-]+:/i.test(name.value)) continue
    result = result.slice(0, name.start) + quoted(path.resolve(folder, name.value)) + result.slice(name.end)
  }
  return result
}

/** Every name and keyword in the text, in lower case. */
export const namesIn = (text: string): Set<string> =>
  new Set(tokenize(text).flatMap((token) => (isName(token) ? [token.value.toLowerCase()] : [])))

/** The names of the functions that the text calls with no argument, in lower case. */
export function bareCallsIn(text: string): string[] {
  const tokens = tokenize(text)
  const isBare = (i: number): boolean => tokens[i + 1].key === '(' && tokens[i + 2].key === ')'
  return tokens.flatMap((token, i) => (isName(token) && isBare(i) ? [token.value.toLowerCase()] : []))
}

const keysOf = (tokens: readonly Token[]): string => tokens.map(({ key }) => `${key || '?'} `).join('')

/** The temporary view that a statement makes, replaces or drops. */
export function viewChangedBy(text: string): string | undefined {
  const tokens = tokenize(text).slice(0, 12)
  const lead = /^(CREATE (OR REPLACE )?TEMP(ORARY)? VIEW|DROP (VIEW|TABLE)|ALTER VIEW) (IF (NOT )?EXISTS )?/
  const at = (lead.exec(keysOf(tokens))?.[0].split(' ').length ?? 0) - 1
  return at > 0 && isName(tokens[at]) && tokens[at + 1].key !== '.' ? tokens[at].value : undefined
}

export const listsViews = (text: string): boolean => /^SHOW (TABLES|VIEWS) /.test(keysOf(tokenize(text).slice(0, 2)))

/** A query that ends in `LIMIT` and a number, without them. */
export function withoutLimit(query: string): { text: string; count: number } | undefined {
  const [before, keyword, count] = tokenize(query)
    .filter(({ key }) => key !== ';')
    .slice(-4)
  if (before.key === '|>' || keyword?.key !== 'LIMIT' || count.kind !== 'number' || !/^\d{1,9}$/.test(count.value))
    return undefined
  return { text: query.slice(0, keyword.start), count: Number(count.value) }
}
