import { MAX_NESTING, tooDeep } from './errors'
import { flag } from './options'
import type { Options } from './source'

/** A number as it was written, since `1.0` is not `1` to Spark and a long one must keep its digits. */
export class JsonNumber {
  constructor(
    readonly text: string,
    readonly isWhole: boolean,
  ) {}
}

export type Json = null | boolean | string | JsonNumber | Json[] | Map<string, Json>

export class JsonSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message)
  }
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57

const NON_NUMERIC = /NaN|[+-]?Infinity|[+-]INF/y
const NAME = /[\p{L}\p{N}_$@#*+-]+/uy
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\', '/': '/' }

/** Reads JSON as leniently as Spark's options say. */
export class JsonParser {
  private text = ''
  private at = 0
  private readonly allows: Record<
    'comments' | 'bareNames' | 'singleQuotes' | 'zeros' | 'nonNumeric' | 'anyEscape' | 'controls',
    boolean
  >

  constructor(options: Options = {}) {
    this.allows = {
      comments: flag(options, 'allowComments'),
      bareNames: flag(options, 'allowUnquotedFieldNames'),
      singleQuotes: flag(options, 'allowSingleQuotes', true),
      zeros: flag(options, 'allowNumericLeadingZeros'),
      nonNumeric: flag(options, 'allowNonNumericNumbers', true),
      anyEscape: flag(options, 'allowBackslashEscapingAnyCharacter'),
      controls: flag(options, 'allowUnquotedControlChars'),
    }
  }

  /** The first value in the text, or undefined if it is blank. Like Spark, it does not look at what follows. */
  parse(text: string): Json | undefined {
    this.text = text
    this.at = 0
    return Number.isNaN(this.peek()) ? undefined : this.value(0)
  }

  /** Something other than white space follows the value that was parsed last. */
  get hasMore(): boolean {
    return !Number.isNaN(this.peek())
  }

  private fail(wanted: string): never {
    const found = this.at < this.text.length ? `'${this.text[this.at]}'` : 'the end'
    throw new JsonSyntaxError(`expected ${wanted} but found ${found}`, this.at)
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at
    const found = pattern.exec(this.text)
    if (found) this.at = pattern.lastIndex
    return found
  }

  /** The code of the next character that is not white space. */
  private peek(): number {
    for (;;) {
      const code = this.text.charCodeAt(this.at)
      if (code === 32 || code === 10 || code === 13 || code === 9) this.at++
      else if (code !== 47 || !this.allows.comments || !this.match(COMMENT)) return code
    }
  }

  private skip(mark: string): boolean {
    const isNext = this.peek() === mark.charCodeAt(0)
    if (isNext) this.at++
    return isNext
  }

  private value(depth: number): Json {
    if (depth > MAX_NESTING) tooDeep('The JSON')
    const code = this.peek()
    if (code === 34 || (code === 39 && this.allows.singleQuotes)) return this.string(code)
    if (code === 123 && this.skip('{')) return this.object(depth + 1)
    if (code === 91 && this.skip('[')) {
      const elements: Json[] = []
      if (this.skip(']')) return elements
      do elements.push(this.value(depth + 1))
      while (this.skip(','))
      return this.skip(']') ? elements : this.fail("',' or ']'")
    }
    if (code === 45 ? isDigit(this.text.charCodeAt(this.at + 1)) : isDigit(code)) return this.number()
    for (const word of [true, false, null]) {
      if (!this.text.startsWith(String(word), this.at)) continue
      this.at += String(word).length
      return word
    }
    const special = this.allows.nonNumeric && this.match(NON_NUMERIC)
    return special ? new JsonNumber(special[0].replace('INF', 'Infinity'), false) : this.fail('a value')
  }

  private digits(): number {
    const start = this.at
    while (isDigit(this.text.charCodeAt(this.at))) this.at++
    return this.at > start ? this.at - start : this.fail('a digit')
  }

  private number(): JsonNumber {
    const { text, at: start } = this
    if (text[this.at] === '-') this.at++
    const isZeroFirst = text[this.at] === '0'
    if (this.digits() > 1 && isZeroFirst && !this.allows.zeros) this.fail('no leading zeros')
    const wholeEnd = this.at
    if (text[this.at] === '.') {
      this.at++
      this.digits()
    }
    if (text[this.at] === 'e' || text[this.at] === 'E') {
      this.at += text[this.at + 1] === '+' || text[this.at + 1] === '-' ? 2 : 1
      this.digits()
    }
    return new JsonNumber(text.slice(start, this.at), this.at === wholeEnd)
  }

  private object(depth: number): Json {
    const members = new Map<string, Json>()
    if (this.skip('}')) return members
    do {
      const code = this.peek()
      const isQuoted = code === 34 || (code === 39 && this.allows.singleQuotes)
      const name = isQuoted
        ? this.string(code)
        : ((this.allows.bareNames ? this.match(NAME)?.[0] : undefined) ?? this.fail('a name in quotes'))
      if (!this.skip(':')) this.fail("':'")
      members.set(name, this.value(depth))
    } while (this.skip(','))
    return this.skip('}') ? members : this.fail("',' or '}'")
  }

  private string(quote: number): string {
    const { text } = this
    let [result, start] = ['', ++this.at]
    for (let code; (code = text.charCodeAt(this.at)) !== quote; this.at++) {
      if (code >= 32 && code !== 92) continue
      if (code !== 92) {
        if (Number.isNaN(code) || !this.allows.controls) this.fail('a closing quote')
        continue
      }
      result += text.slice(start, this.at++) + this.escaped()
      start = this.at + 1
    }
    return result + text.slice(start, this.at++)
  }

  private escaped(): string {
    const mark = this.text[this.at] ?? this.fail('an escape')
    if (mark !== 'u') {
      return (
        ESCAPES[mark] ??
        (this.allows.anyEscape || (mark === "'" && this.allows.singleQuotes) ? mark : this.fail('an escape'))
      )
    }
    const digits = this.text.slice(this.at + 1, (this.at += 4) + 1)
    return /^[\da-f]{4}$/i.test(digits)
      ? String.fromCharCode(Number.parseInt(digits, 16))
      : this.fail('four hex digits')
  }
}

/** The value as compact JSON text. */
export function jsonText(json: Json): string {
  if (json instanceof JsonNumber) return json.text
  if (Array.isArray(json)) return `[${json.map(jsonText).join()}]`
  if (json instanceof Map)
    return `{${Array.from(json, ([name, value]) => `${JSON.stringify(name)}:${jsonText(value)}`).join()}}`
  return JSON.stringify(json)
}
