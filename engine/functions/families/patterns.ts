/** LIKE and regular expressions. */
import { fail } from '../../plan/errors'
import { sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type Entry, type Family, literalAt, macro, scalar } from '../core/entry'
import { constant, int, optional, string, text } from '../core/parameters'
import { type JavaRegex, javaRegex, re2Pattern } from '../formats/java-regex'
import { building } from './map'

/** The pattern's characters, where `null` is any one character and `undefined` any text. */
function likeParts(pattern: string, escape: string): (string | null | undefined)[] {
  const characters = [...pattern]
  const parts = []
  for (let i = 0; i < characters.length; i++) {
    const character = characters[i]
    if (character !== escape) parts.push(character === '_' ? null : character === '%' ? undefined : character)
    else if (['_', '%', escape].includes(characters[++i])) parts.push(characters[i])
    else {
      const subclass = i < characters.length ? 'ESC_IN_THE_MIDDLE' : 'ESC_AT_THE_END'
      fail(
        `INVALID_FORMAT.${subclass}`,
        `In the pattern '${pattern}', the escape character must stand before _, % or itself.`,
      )
    }
  }
  return parts
}

/** On a mismatch, only the last `%` is tried again, so the time is at worst the product of the lengths. */
function isLike(value: string, pattern: string, escape = '\\'): boolean {
  const [characters, parts] = [[...value], likeParts(pattern, escape)]
  let [at, place, retryAt, retryPlace] = [0, 0, 0, -1]
  while (at < characters.length) {
    if (place < parts.length && parts[place] === undefined) [retryAt, retryPlace] = [at, ++place]
    else if (parts[place] === null || parts[place] === characters[at]) [at, place] = [at + 1, place + 1]
    else if (retryPlace >= 0) [at, place] = [++retryAt, retryPlace]
    else return false
  }
  return parts.slice(place).every((part) => part === undefined)
}

const matchesOf = (value: string, pattern: string): RegExpMatchArray[] => [
  ...value.matchAll(javaRegex(pattern).expression),
]

function firstMatch(value: string, pattern: string): RegExpExecArray | null {
  const { expression } = javaRegex(pattern)
  expression.lastIndex = 0
  const match = expression.exec(value)
  expression.lastIndex = 0
  return match
}

function groupOf(match: RegExpMatchArray, index: number, { groups }: JavaRegex): string {
  if (index >= 0 && index <= groups) return (index === 0 ? match[0] : match.groups![`g${index}`]) ?? ''
  return fail(
    'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
    `There is no group ${index}: the pattern has ${groups}, and 0 is the whole match.`,
  )
}

function expandReplacement(replacement: string, match: RegExpMatchArray, regex: JavaRegex): string {
  return replacement.replace(
    /\\(.)|\$(\d+)|\$\{(\w+)\}|[\\$]/gs,
    (_, escaped?: string, digits?: string, name?: string) => {
      if (escaped !== undefined) return escaped
      let length = 1
      while (digits && length < digits.length && Number(digits.slice(0, length + 1)) <= regex.groups) length++
      const index = digits ? Number(digits.slice(0, length)) : regex.names.get(name!)
      if (index !== undefined && index <= regex.groups)
        return groupOf(match, index, regex) + (digits?.slice(length) ?? '')
      return fail(
        'INVALID_REGEXP_REPLACE',
        `The replacement '${replacement}' names no group of the pattern. Write \\$ for a dollar sign.`,
      )
    },
  )
}

function replaceAll(value: string, pattern: string, replacement: string, position: number): string {
  if (position > value.length && position > 1) return value
  const tail = value.slice(position - 1)
  let [result, end] = [value.slice(0, position - 1), 0]
  for (const match of matchesOf(tail, pattern)) {
    result += tail.slice(end, match.index) + expandReplacement(replacement, match, javaRegex(pattern))
    end = match.index! + match[0].length
  }
  return result + tail.slice(end)
}

function split(value: string, pattern: string, limit: number): string[] {
  if (pattern === '' && value !== '') return [...value].slice(0, limit > 0 ? limit : undefined)
  const parts: string[] = []
  let end = 0
  for (const { index, 0: found } of matchesOf(value, pattern)) {
    if (parts.length === limit - 1) break
    if (index === 0 && found === '') continue
    parts.push(value.slice(end, index))
    end = index! + found.length
  }
  return [...parts, value.slice(end)]
}

const like: Entry = scalar({
  doc: 'Whether the text matches a pattern, in which `%` is any text and `_` any character.',
  args: { text: string, pattern: string, escape: optional(constant(string)) },
  label: ([value, pattern, escape]) => `${value} LIKE ${pattern}${escape ? ` ESCAPE '${escape}'` : ''}`,
  returns: T.BOOLEAN,
  sql([value, pattern], site) {
    const written = literalAt<string>(site, 1)
    return typeof written === 'string' && !written.includes(literalAt<string>(site, 2) ?? '\\')
      ? sql`(${value} LIKE ${pattern})`
      : undefined
  },
  js: isLike,
})

export const PATTERN_PREDICATES: Family = {
  like,
  ilike: macro({
    doc: 'Like `like`, in any case.',
    args: like.args,
    label: ([value, pattern]) => `ilike(${value}, ${pattern})`,
    expand: ([value, pattern, ...escape], { call }) =>
      call('like', call('lower', value), call('lower', pattern), ...escape),
  }),
  rlike: scalar({
    doc: 'Whether a Java regular expression matches somewhere in the text.',
    aliases: ['regexp', 'regexp_like'],
    args: { text: string, pattern: string },
    label: (args, { name }) => `${name.toUpperCase()}(${args.join(', ')})`,
    returns: T.BOOLEAN,
    sql([value], site) {
      const pattern = re2Pattern(literalAt(site, 1))
      return pattern && sql`regexp_matches(${value}, ${pattern.source})`
    },
    js: (value: string, pattern: string) => firstMatch(value, pattern) !== null,
  }),
}

export const PATTERNS: Family = {
  regexp_extract: scalar({
    doc: "A group of a regular expression's first match, or the empty string.",
    args: { text: string, pattern: text, group: optional(int, 1) },
    returns: T.STRING,
    sql([value], site) {
      const [pattern, group] = [re2Pattern(literalAt(site, 1)), literalAt<number>(site, 2) ?? -1]
      return pattern && group >= 0 && group <= Math.min(pattern.groups, 9)
        ? sql`regexp_extract(${value}, ${pattern.source}, ${group})`
        : undefined
    },
    js(value: string, pattern: string, group: number) {
      const match = firstMatch(value, pattern)
      return match ? groupOf(match, group, javaRegex(pattern)) : ''
    },
  }),
  regexp_extract_all: scalar({
    doc: 'A group of every match of a regular expression.',
    args: { text: string, pattern: text, group: optional(int, 1) },
    returns: T.arrayOf(T.STRING),
    js: (value: string, pattern: string, group: number) =>
      matchesOf(value, pattern).map((match) => groupOf(match, group, javaRegex(pattern))),
  }),
  regexp_replace: scalar({
    doc: 'The text with every match replaced, from a place on. `$1` in the replacement is the first group.',
    args: { text: string, pattern: text, replacement: text, position: optional(constant(int), 1) },
    returns: (site) =>
      (literalAt<number>(site, 3) ?? 1) > 0
        ? T.STRING
        : site.mismatch('VALUE_OUT_OF_RANGE', 'the position must be above 0.'),
    sql([value, , replacement], site) {
      const [written, plain] = [literalAt<string>(site, 1)!, literalAt<string>(site, 2)]
      const pattern = re2Pattern(written)
      // RE2 differs over empty matches, so a pattern that could have one is left to JavaScript.
      const isSimple =
        pattern &&
        typeof plain === 'string' &&
        !/[\\$]/.test(plain) &&
        literalAt(site, 3) === 1 &&
        !firstMatch('', written)
      return isSimple ? sql`regexp_replace(${value}, ${pattern.source}, ${replacement}, 'g')` : undefined
    },
    js: replaceAll,
  }),
  regexp_count: scalar({
    doc: 'How often a regular expression matches.',
    args: { text: string, pattern: text },
    returns: T.INT,
    js: (value: string, pattern: string) => matchesOf(value, pattern).length,
  }),
  regexp_substr: scalar({
    doc: "A regular expression's first match, or NULL.",
    args: { text: string, pattern: text },
    returns: T.STRING,
    nullable: true,
    js: (value: string, pattern: string) => firstMatch(value, pattern)?.[0] || null,
  }),
  regexp_instr: scalar({
    doc: 'Where a regular expression first matches, from 1, or 0.',
    args: { text: string, pattern: text, group: optional(int, 0) },
    returns: T.INT,
    js: (value: string, pattern: string) => (firstMatch(value, pattern)?.index ?? -1) + 1,
  }),
  split: scalar({
    doc: 'The parts between the matches of a regular expression. A limit above 0 is the most parts.',
    args: { text: string, pattern: text, limit: optional(int, -1) },
    returns: T.arrayOf(T.STRING, false),
    sql([value], site) {
      const plain = /^(?:([^\\^$.|?*+()[{]+)|\\([^\w]))$/.exec(literalAt<string>(site, 1) ?? '')
      return plain && literalAt<number>(site, 2) === -1
        ? sql`string_split(${value}, ${plain[1] ?? plain[2]})`
        : undefined
    },
    js: split,
  }),
  str_to_map: scalar({
    doc: 'A map of text such as `a:1,b:2`. Both delimiters are regular expressions.',
    args: { text: string, pairDelimiter: optional(text, ','), keyDelimiter: optional(text, ':') },
    returns: T.mapOf(T.STRING, T.STRING),
    prepare: building((value: string, between: string, inside: string) =>
      split(value, between, -1).map((pair) => {
        const [key, mapped = null] = split(pair, inside, 2)
        return [key, mapped]
      }),
    ),
  }),
}
