/** Translates Java's regular expressions, for JavaScript and, where it can match them, for DuckDB's RE2. */
import { fail, orNull } from '../../plan/errors'

type Target = 'js' | 're2'

const LINE_ENDS = '\n\r\u0085\u2028\u2029'
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b' }

/** Sets, as pairs of first and last characters. Without Java's flag U, they are all ASCII. */
const SETS: Readonly<Record<string, string>> = {
  d: '09',
  w: '09AZ__az',
  s: '\t\r  ',
  h: '\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000',
  v: '\n\r\x85\x85\u2028\u2029',
  Lower: 'az',
  Upper: 'AZ',
  ASCII: '\0\x7f',
  Alpha: 'AZaz',
  Digit: '09',
  Alnum: '09AZaz',
  Punct: '!/:@[`{~',
  Graph: '!~',
  Print: ' ~',
  Blank: '\t\t  ',
  Cntrl: '\0\x1f\x7f\x7f',
  XDigit: '09AFaf',
  Space: '\t\r  ',
}

const PROPERTIES = /^(\p{Lu}\p{Ll}?|Alphabetic|Letter|Lowercase|Uppercase|White_Space|Punctuation|Ideographic|Emoji)$/u

class Translator {
  groups = 0
  /** Set when the pattern asks for Unicode's case folding. */
  foldsCase = false
  readonly names = new Map<string, number>()
  #at = 0
  #atoms = 0
  #flags = ''

  constructor(
    readonly pattern: string,
    readonly target: Target,
  ) {}

  #fail(problem: string): never {
    fail('INVALID_PARAMETER_VALUE.PATTERN', `The regular expression '${this.pattern}' ${problem}.`)
  }

  #take(expression: RegExp): RegExpExecArray | null {
    const match = expression.exec(this.pattern.slice(this.#at))
    this.#at += match?.[0].length ?? 0
    return match
  }

  #onlyJs(source: string): string {
    return this.target === 'js' ? source : this.#fail('needs JavaScript')
  }

  #code(character: string): string {
    if (/^[a-zA-Z\d]$/.test(character)) return character
    return `\\${this.target === 'js' ? 'u' : 'x'}{${character.codePointAt(0)!.toString(16)}}`
  }

  /** The inside of a class, with the other case of its ASCII letters where case is ignored. */
  #range(first: string, last: string): string {
    const own = `${this.#code(first)}-${this.#code(last)}`
    if (!this.#flags.includes('i')) return own
    const letters = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'].filter(
      (one) => one >= first && one <= last,
    )
    return own + letters.map((one) => (one < 'a' ? one.toLowerCase() : one.toUpperCase())).join('')
  }

  #literal(character: string): string {
    return this.#flags.includes('i') && /[a-z]/i.test(character)
      ? `[${this.#range(character, character)}]`
      : this.#code(character)
  }

  #set(name: string, negated: boolean, inClass: boolean): string {
    const ranges = SETS[name]
      .match(/../gs)!
      .map(([first, last]) => this.#range(first, last))
      .join('')
    if (!inClass) return `[${negated ? '^' : ''}${ranges}]`
    return negated ? this.#onlyJs(`[^${ranges}]`) : ranges
  }

  /** `\d`, `\p{Lu}` and their kin, if one comes next. */
  #namedSet(inClass: boolean): string | undefined {
    const letter = this.#take(/^\\([dwshv])/i)?.[1]
    if (letter) return this.#set(letter.toLowerCase(), letter < 'a', inClass)
    const property = this.#take(/^\\(p)(?:\{([^}]*)\}|(\w))/i)
    if (!property) return undefined
    const [, p, name = property[3]] = property
    if (name.length > 1 && Object.hasOwn(SETS, name)) return this.#set(name, p === 'P', inClass)
    const bare = name.replace(/^(Is|(general_category|gc|script|sc)=)/, '')
    return this.#onlyJs(`\\${p}{${PROPERTIES.test(bare) ? bare : `Script=${bare}`}}`)
  }

  /** One character, plain or escaped. */
  #character(): string {
    const coded = this.#take(/^\\(?:x([\da-fA-F]{2})|x\{([\da-fA-F]{1,5}|10[\da-fA-F]{4})\}|0([0-3]?[0-7]{1,2})|c(.))/)
    if (coded)
      return String.fromCodePoint(
        coded[4] ? coded[4].charCodeAt(0) ^ 64 : coded[3] ? parseInt(coded[3], 8) : parseInt(coded[1] ?? coded[2], 16),
      )
    const units = this.#take(/^(?:\\ud[89ab][\da-f]{2}(?=\\ud[c-f]))?\\u[\da-f]{4}/i)?.[0]
    if (units) return JSON.parse(`"${units}"`)
    const [, escape, character] = this.#take(/^(\\?)(.)/su) ?? this.#fail('ends too early')
    if (!escape && character === '\\') this.#fail('ends with a backslash')
    if (!escape || !/[a-z\d]/i.test(character)) return character
    return CONTROLS[character] ?? this.#fail(`has the unknown escape \\${character}`)
  }

  #class(): string {
    const negation = this.#take(/^\^/) ? '^' : ''
    const operands = ['']
    for (let isFirst = true; isFirst || !this.#take(/^\]/); isFirst = false) {
      if (this.#at >= this.pattern.length) this.#fail('has a [ that is not closed')
      if (this.#take(/^&&/)) operands.push(this.#onlyJs(''))
      else
        operands[operands.length - 1] += this.#take(/^\[/)
          ? this.#onlyJs(this.#class())
          : (this.#namedSet(true) ?? this.#classRange())
    }
    return `[${negation}${operands.length > 1 ? operands.map((operand) => `[${operand}]`).join('&&') : operands[0]}]`
  }

  #classRange(): string {
    const first = this.#character()
    const last = this.#take(/^-(?![[\]]|\\[dwsp])/i) ? this.#character() : first
    return last.codePointAt(0)! < first.codePointAt(0)!
      ? this.#fail('has a range that runs backwards')
      : this.#range(first, last)
  }

  #atomic(source: string): string {
    const name = `a${++this.#atoms}`
    return this.#onlyJs(`(?:(?=(?<${name}>${source}))\\k<${name}>)`)
  }

  #setFlags(on: string, off = ''): void {
    if (on.includes('U')) this.#fail('has the flag U, which Gondola lacks')
    this.#flags = [...(this.#flags + on)].filter((flag) => !off.includes(flag)).join('')
    if (this.#flags.includes('u') && this.#flags.includes('i')) this.foldsCase = this.#onlyJs('') === ''
  }

  #group(): string {
    const flags = this.#take(/^\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/)
    const outer = this.#flags
    if (flags) this.#setFlags(flags[1], flags[2])
    if (flags?.[3] === ')') return ''
    const kind = flags ? '?:' : this.#take(/^\?(<?[=!]|>)/)?.[0]
    const name = kind ? undefined : this.#take(/^\?<([a-zA-Z][a-zA-Z\d]*)>/)?.[1]
    const number = kind ? 0 : ++this.groups
    if (name) this.names.set(name, number)
    const body = this.alternatives()
    if (!this.#take(/^\)/)) this.#fail('has a ( that is not closed')
    this.#flags = outer
    if (!kind) return this.target === 'js' ? `(?<g${number}>${body})` : `(${body})`
    return kind === '?:' ? `(?:${body})` : kind === '?>' ? this.#atomic(body) : this.#onlyJs(`(?:(${kind}${body}))`)
  }

  #anchor(mark: string): string {
    const ends = `[${[...LINE_ENDS].map((one) => this.#code(one)).join('')}]`
    const byLine = this.#flags.includes('m')
    if (mark === '.') return this.#flags.includes('s') ? '[\\s\\S]' : `[^${ends.slice(1)}`
    if (mark === '^' && byLine) return this.#onlyJs(`(?:(?:^|(?<=${ends})(?!(?<=\\r)\\n))(?!$))`)
    if (mark === '^' || mark === '\\A' || mark === '\\z') return mark === '\\z' ? '(?:$)' : '(?:^)'
    if (mark === '$' && byLine) return this.#onlyJs(`(?:(?=$|${ends})(?!(?<=\\r)\\n))`)
    if (mark === '$' || mark === '\\Z') return this.#onlyJs(`(?:(?=(?:\\r\\n|${ends})?$)(?!(?<=\\r)\\n))`)
    if (mark === '\\R') return `(?:\\r\\n|[\\v\\f${ends.slice(1)})`
    const word = '[\\p{L}\\p{Nd}_]'
    return this.#onlyJs(`(?:(?${mark === '\\b' ? '=' : '!'}(?<=${word})(?!${word})|(?<!${word})(?=${word})))`)
  }

  #atom(): string {
    if (this.#take(/^\(/)) return this.#group()
    if (this.#take(/^\[/)) return this.#class()
    const anchor = this.#take(/^(?:[.^$]|\\[AzZbBR])/)?.[0]
    if (anchor) return this.#anchor(anchor)
    const reference = this.#take(this.groups > 9 ? /^\\(?:([1-9]\d?)|k<(\w+)>)/ : /^\\(?:([1-9])|k<(\w+)>)/)
    if (reference) return this.#onlyJs(`\\k<g${reference[1] ?? this.names.get(reference[2])}>`)
    if (/^[*+?{]/.test(this.pattern[this.#at])) this.#fail(`has a ${this.pattern[this.#at]} with nothing to repeat`)
    return this.#namedSet(false) ?? this.#literal(this.#character())
  }

  alternatives(): string {
    let source = ''
    const skipSpace = (): unknown => this.#flags.includes('x') && this.#take(/^(?:\s|#.*)*/)
    for (skipSpace(); this.#at < this.pattern.length && this.pattern[this.#at] !== ')'; skipSpace()) {
      if (this.#take(/^\|/)) source += '|'
      else {
        const atom = this.#atom()
        skipSpace()
        const [, times = '', manner = ''] = (atom && this.#take(/^([*+?]|\{\d+(?:,\d*)?\})([?+]?)/)) || []
        source += manner === '+' ? this.#atomic(atom + times) : atom + times + manner
      }
    }
    return source
  }

  translate(): string {
    const source = this.alternatives()
    return this.#at < this.pattern.length ? this.#fail('has a ) that was not opened') : source
  }
}

/** Java's \Q…\E, as escapes. */
function unquoted(pattern: string): string {
  return pattern.replace(
    /\\Q(.*?)(?:\\E|$)|\\./gs,
    (whole, text?: string) => text?.replace(/[^a-zA-Z\d]/gu, '\\$&') ?? whole,
  )
}

export interface JavaRegex {
  /** Global. Java's group n is the group named `gn`. */
  readonly expression: RegExp
  readonly groups: number
  readonly names: ReadonlyMap<string, number>
}

const compiled = new Map<string, JavaRegex>()

export function javaRegex(pattern: string): JavaRegex {
  const known = compiled.get(pattern)
  if (known) return known
  const translator = new Translator(unquoted(pattern), 'js')
  const source = translator.translate()
  let expression: RegExp
  try {
    // Only the flag v has classes inside classes, and Node 20 matches some simpler patterns wrongly under it.
    const nestsClasses = /\[[^\]]*\[/.test(source)
    expression = new RegExp(source, `g${nestsClasses ? 'v' : 'u'}${translator.foldsCase ? 'i' : ''}`)
  } catch {
    fail(
      'INVALID_PARAMETER_VALUE.PATTERN',
      `The regular expression '${pattern}' is not valid, or has a class that Gondola lacks.`,
    )
  }
  if (compiled.size > 1000) compiled.clear()
  compiled.set(pattern, { expression, groups: translator.groups, names: translator.names })
  return compiled.get(pattern)!
}

/** The pattern for RE2 and its number of groups, where RE2 has all that it needs. */
export function re2Pattern(pattern: unknown): { source: string; groups: number } | undefined {
  if (typeof pattern !== 'string' || /\{\d{3}|,\d{3}|\}\)*\{/.test(pattern)) return undefined
  const translator = new Translator(unquoted(pattern), 're2')
  return orNull(() => ({ source: translator.translate(), groups: translator.groups })) ?? undefined
}
