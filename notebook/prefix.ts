export type Language = 'ts' | 'sql' | 'md' | 'sh' | 'python'

const LANGUAGES = new Map<string, Language>([
  ['ts', 'ts'],
  ['sql', 'sql'],
  ['spark.sql', 'sql'],
  ['md', 'md'],
  ['sh', 'sh'],
  ['pyspark', 'python'],
  ['spark.pyspark', 'python'],
  ['python', 'python'],
  ['ipyspark', 'python'],
  ['spark.ipyspark', 'python'],
  ['ipython', 'python'],
  ['python.ipython', 'python'],
  ['python.python', 'python'],
  ['pip', 'python'],
])

const PREFIX = /^\s*%([\w-]+(?:\.[\w-]+)*)/

export interface Prefixed {
  /** With no `%`. Empty when there is none. */
  prefix: string
  /** Undefined when Gondola has no interpreter for the prefix. */
  language: Language | undefined
  /** From `%sql(limit=20)`. */
  properties: Record<string, string>
  /** Where the code starts in the text. */
  start: number
  /** Why the properties cannot be read. */
  fault?: string
}

/** Reads a paragraph's `%prefix(key=value)`. `scala` is the paragraph's setting of that name. */
export function parsePrefix(text: string, scala = false): Prefixed {
  const match = PREFIX.exec(text)
  if (!match) return { prefix: '', language: scala ? undefined : 'ts', properties: {}, start: 0 }
  // It is IPython's magic, and so a part of the code.
  if (match[1] === 'pip') return { prefix: 'pip', language: 'python', properties: {}, start: 0 }
  const found = { prefix: match[1], language: LANGUAGES.get(match[1]), properties: {}, start: match[0].length }
  return text[found.start] === '(' ? { ...found, ...parseProperties(text, found.start + 1) } : found
}

/** The code with blanks in the place of its prefix, so that lines and columns are those of the paragraph. */
export function codeOf(text: string, { start }: Prefixed): string {
  return text.slice(0, start).replace(/[^\n]/g, ' ') + text.slice(start)
}

/** What to tell someone who runs a paragraph that has no interpreter. */
export function unknownPrefixMessage(prefix: string): string {
  if (['', 'spark', 'scala', 'spark.spark'].includes(prefix)) {
    return 'This paragraph is Scala, which Gondola does not run. Start it with %ts and write it in TypeScript: the Spark API has the same names. Python runs too, with %pyspark.'
  }
  if (prefix === 'spark.conf')
    return "%spark.conf is not run. Write spark.conf.set('name', 'value') in a %ts paragraph."
  if (prefix === 'dep' || prefix === 'spark.dep') {
    return '%dep is not run. Install a package with npm in the working folder, and import it in a %ts paragraph.'
  }
  return `There is no interpreter %${prefix}. The known ones are ${[...LANGUAGES.keys()].map((name) => `%${name}`).join(', ')}.`
}

function parseProperties(text: string, from: number): Partial<Prefixed> {
  const entries: [string, string][] = []
  let parts = ['']
  let quoted = false
  for (let i = from; i < text.length; i++) {
    const character = text[i]
    if (character === '"') quoted = !quoted
    else if (character === '\\') parts[parts.length - 1] += { n: '\n', t: '\t' }[text[++i]] ?? text[i] ?? ''
    else if (quoted || !',=)'.includes(character)) parts[parts.length - 1] += character
    else if (character === '=') {
      if (parts.push('') > 2) return { fault: `The property ${parts[0].trim()} has a second "=".` }
    } else {
      const [key, value = key] = parts.map((part) => part.trim())
      if (key) entries.push([key, value])
      if (character === ')') return { properties: Object.fromEntries(entries), start: i + 1 }
      parts = ['']
    }
  }
  return { fault: 'The properties after the prefix have no closing ")".' }
}
