import type { Parameters } from '../plan/backend'
import { fail, MAX_NESTING, type Position, tooDeep } from '../plan/errors'
import type { Expression, WindowOf } from '../plan/expression'
import { positionOf, syntaxError, type Token, tokenize } from './lexer'

/** A window that is named before the WINDOW clause defines it. The clause fills in `window`. */
export interface WindowUse {
  readonly name: string
  readonly window: WindowOf<Expression>
  readonly position: Position
}

/** The parser's place in a statement. A keyword is matched by its upper-case spelling. */
export class Cursor {
  windowUses: WindowUse[] = []
  readonly #tokens: Token[]
  readonly #closers = new Map<number, number>()
  #at = 0
  #depth = 0
  #positionalsUsed = 0

  constructor(
    readonly source: string,
    readonly parameters: Parameters = {},
  ) {
    const tokens = tokenize(source)
    // A hint means something only after SELECT. Elsewhere it is a comment.
    this.#tokens = tokens.filter(
      ({ kind }, i) => kind !== 'hint' || tokens[i - 1]?.key === 'SELECT' || tokens[i - 1]?.kind === 'hint',
    )
    const open: number[] = []
    this.#tokens.forEach(({ key }, i) => {
      if (key === '(') open.push(i)
      else if (key === ')' && open.length > 0) this.#closers.set(open.pop()!, i)
    })
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#at + ahead, this.#tokens.length - 1)]
  }

  get position(): Position {
    return positionOf(this.peek())
  }

  next(): Token {
    const token = this.peek()
    if (token.kind === 'end') this.unexpected()
    this.#at++
    return token
  }

  /** How far ahead the bracket closes that opens `ahead` tokens from here. */
  closerOf(ahead: number): number {
    return (this.#closers.get(this.#at + ahead) ?? this.#tokens.length) - this.#at
  }

  /** Whether these keywords or symbols come next, in order. */
  sees(...keys: readonly string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key)
  }

  seesAny(...keys: readonly string[]): boolean {
    return keys.includes(this.peek().key)
  }

  seesName(ahead = 0): boolean {
    const { kind } = this.peek(ahead)
    return kind === 'word' || kind === 'name'
  }

  take(...keys: readonly string[]): boolean {
    if (!this.sees(...keys)) return false
    this.#at += keys.length
    return true
  }

  takeAny<K extends string>(...keys: readonly K[]): K | undefined {
    return this.seesAny(...keys) ? (this.next().key as K) : undefined
  }

  expect(...keys: readonly string[]): void {
    for (const key of keys) if (!this.take(key)) this.unexpected(/\w/.test(key) ? key : `'${key}'`)
  }

  expectAny<K extends string>(...keys: readonly K[]): K {
    return this.takeAny(...keys) ?? this.unexpected(keys.join(' or '))
  }

  /** Takes a `>`, also where it was read as part of `>>`. */
  expectAngle(): void {
    const token = this.peek()
    if (!/^>>+$/.test(token.key)) return this.expect('>')
    this.#tokens[this.#at] = { ...token, key: token.key.slice(1), start: token.start + 1, column: token.column + 1 }
  }

  expectEnd(): void {
    while (this.take(';'));
    if (this.peek().kind !== 'end') this.unexpected()
  }

  unexpected(expected?: string): never {
    syntaxError(this.peek(), this.source, expected)
  }

  name(): string {
    return this.seesName() ? this.next().value : this.unexpected('a name')
  }

  string(): string {
    if (this.peek().kind !== 'string') this.unexpected('a string in quotes')
    let text = ''
    while (this.peek().kind === 'string') text += this.next().value
    return text
  }

  integer(): number {
    const { kind, value } = this.peek()
    return kind === 'number' && /^\d+$/.test(value) ? Number(this.next().value) : this.unexpected('a whole number')
  }

  /** The value of the `:name` or `?` that comes next, if one does. */
  parameter(): Expression | undefined {
    const { position, parameters } = this
    if (!this.sees('?') && !(this.sees(':') && this.seesName(1))) return undefined
    const name = this.take('?') ? String(this.#positionalsUsed++) : (this.next(), this.name())
    if (Object.hasOwn(parameters, name)) return (parameters as Record<string, Expression>)[name]
    return fail('UNBOUND_SQL_PARAMETER', `The parameter ${name} has no value. Pass one to spark.sql.`, position)
  }

  list<T>(item: (cursor: Cursor) => T): T[] {
    const items = [item(this)]
    while (this.take(',')) items.push(item(this))
    return items
  }

  inBrackets<T>(inner: (cursor: Cursor) => T): T {
    this.expect('(')
    const result = inner(this)
    this.expect(')')
    return result
  }

  names(): string[] {
    return this.inBrackets(() => this.list(() => this.name()))
  }

  /** Parses one level further down, or refuses. */
  nested<T>(inner: (cursor: Cursor) => T): T {
    if (++this.#depth > MAX_NESTING) tooDeep('The statement', this.position)
    const result = inner(this)
    this.#depth--
    return result
  }

  /** The statement's text from a token that was passed up to here. */
  textSince(token: Token): string {
    return this.source.slice(token.start, this.#tokens[this.#at - 1].end)
  }

  /** Takes all that is left, as text. */
  rest(): string {
    const text = this.source.slice(this.peek().start)
    this.#at = this.#tokens.length - 1
    return text.replace(/[\s;]+$/, '')
  }
}
