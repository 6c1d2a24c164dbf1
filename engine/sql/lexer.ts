import { fail, type Position } from '../plan/errors'

export interface Token extends Position {
  /** `name` is in backticks. `invalid` is a character, or an unclosed quote or comment, that SQL has no use for. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'hint' | 'invalid' | 'end'
  /** What it means: a string's or name's content, and otherwise the text. */
  readonly value: string
  /** A word in upper case, or a symbol. Empty for the rest, so that a string never matches a keyword. */
  readonly key: string
  readonly start: number
  readonly end: number
}

const SPACE = /(?:[\s\u0085]+|--(?:\\\n|[^\r\n])*)+/y
const NUMBER = /(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[lsydf])?(?!\w)/iy
const WORD = /[\p{L}\p{N}_]+/uy
const SYMBOL = /<=>|>>>|<<|>>|<=|>=|<>|!=|==|!<|!>|\|\||\|>|->|=>|::|[-+*/%=<>!~&|^(),.;:?[\]]/y
const ESCAPES: Readonly<Record<string, string>> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' }

function unescaped(body: string): string {
  return body.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|.)/gs, (whole, code: string) => {
    if (code.length === 3) return String.fromCharCode(parseInt(code, 8))
    if (code.length > 3) {
      const point = parseInt(code.slice(1), 16)
      return point <= 0x10ffff ? String.fromCodePoint(point) : whole
    }
    // These two stay escaped, for LIKE.
    return code === '%' || code === '_' ? whole : (ESCAPES[code] ?? code)
  })
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at
  return pattern.exec(text)?.[0]
}

/** Where the comment that opens at `at` ends, or -1. Comments nest. */
function commentEnd(text: string, at: number): number {
  const marks = /\/\*|\*\//g
  marks.lastIndex = at
  for (let depth = 0, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === '/*' ? 1 : -1
    if (depth === 0) return marks.lastIndex
  }
  return -1
}

function quoteEnd(text: string, at: number, escapes: boolean): number {
  const quote = text[at]
  for (let i = at + 1; i < text.length; i++) {
    if (escapes && text[i] === '\\') i++
    else if (text[i] === '`' && quote === '`' && text[i + 1] === '`') i++
    else if (text[i] === quote) return i + 1
  }
  return -1
}

type Scanned = readonly [kind: Token['kind'] | 'skipped', end: number, value?: string]

function scanQuoted(text: string, at: number, isRaw: boolean): Scanned {
  const isName = text[at] === '`'
  const end = quoteEnd(text, at, !isRaw && !isName)
  if (end < 0) return ['invalid', text.length]
  const body = text.slice(at + 1, end - 1)
  return isName ? ['name', end, body.replaceAll('``', '`')] : ['string', end, isRaw ? body : unescaped(body)]
}

function scan(text: string, at: number, previous: Token | undefined): Scanned {
  const space = matchAt(SPACE, text, at)
  if (space) return ['skipped', at + space.length]
  if (text.startsWith('/*', at)) {
    const end = commentEnd(text, at)
    if (end < 0) return ['invalid', text.length]
    return text[at + 2] === '+' ? ['hint', end, text.slice(at + 3, end - 2)] : ['skipped', end]
  }
  if ('\'"`'.includes(text[at])) return scanQuoted(text, at, false)
  if (/^[rR]['"]/.test(text.slice(at, at + 2))) return scanQuoted(text, at + 1, true)
  const continuesName = text[at] === '.' && previous?.end === at && (previous.kind === 'name' || previous.key === ')')
  const number = continuesName ? undefined : matchAt(NUMBER, text, at)
  if (number) return ['number', at + number.length]
  const word = matchAt(WORD, text, at)
  if (word) return ['word', at + word.length]
  const symbol = matchAt(SYMBOL, text, at)
  return symbol ? ['symbol', at + symbol.length] : ['invalid', at + 1]
}

/** Never fails: what cannot be read becomes an `invalid` token. The last token is `end`. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = []
  let [line, lineStart] = [1, 0]
  for (let at = 0; at < text.length;) {
    const [kind, end, value = text.slice(at, end)] = scan(text, at, tokens.at(-1))
    if (kind !== 'skipped') {
      const key = kind === 'word' ? value.toUpperCase() : kind === 'symbol' ? value : ''
      tokens.push({ kind, value, key, start: at, end, line, column: at - lineStart + 1 })
    }
    for (; at < end; at++) if (text[at] === '\n') [line, lineStart] = [line + 1, at + 1]
  }
  const last = tokens.at(-1)
  const place = last ? { line: last.line, column: last.column + last.end - last.start } : { line: 1, column: 1 }
  tokens.push({ kind: 'end', value: '', key: '', start: text.length, end: text.length, ...place })
  return tokens
}

export const positionOf = ({ line, column }: Position): Position => ({ line, column })

export function syntaxError(token: Token, source: string, expected?: string): never {
  const text = source.slice(token.start, token.end)
  if (text.startsWith('/*') && token.kind === 'invalid') {
    fail('UNCLOSED_BRACKETED_COMMENT', 'A comment is not closed. End it with */.', positionOf(token))
  }
  const unclosed = token.kind === 'invalid' && /^[rR]?['"`]/.test(text)
  const place = token.kind === 'end' ? 'end of input' : `'${text.slice(0, 40)}'`
  const advice = unclosed ? ': the quote is not closed' : expected ? `: expected ${expected}` : ''
  return fail('PARSE_SYNTAX_ERROR', `Syntax error at or near ${place}${advice}.`, positionOf(token))
}
