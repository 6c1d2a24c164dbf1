/** String functions that are about words and how they look or sound. */
import { fail } from '../../plan/errors'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import { type Family, scalar } from '../core/entry'
import { constant, int, optional, string } from '../core/parameters'

function levenshtein(left: string, right: string, threshold = Infinity): number {
  const others = [...right]
  let row = Array.from({ length: others.length + 1 }, (_, j) => j)
  for (const character of left) {
    const next = [row[0] + 1]
    others.forEach((other, j) => next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(character !== other))))
    row = next
  }
  return row.at(-1)! > threshold ? -1 : row.at(-1)!
}

const SOUNDS = ['BFPV', 'CGJKQSXZ', 'DT', 'L', 'MN', 'R']

function soundex(value: string): string {
  if (!/^[a-z]/i.test(value)) return value
  const letters = [...value.replace(/[a-z]/g, (letter) => letter.toUpperCase())]
  // H and W do not keep two like sounds apart, as vowels do.
  const sounds = letters
    .filter((letter, i) => i === 0 || !'HW'.includes(letter))
    .map((letter) => SOUNDS.findIndex((group) => group.includes(letter)) + 1)
  return (letters[0] + sounds.filter((sound, i) => i > 0 && sound > 0 && sound !== sounds[i - 1]).join(''))
    .padEnd(4, '0')
    .slice(0, 4)
}

function luhn(digits: string): boolean {
  const doubled = [...digits].reverse().map((digit, i) => Number(digit) * (1 + (i % 2)))
  return /^\d+$/.test(digits) && doubled.reduce((sum, n) => sum + (n > 9 ? n - 9 : n), 0) % 10 === 0
}

function sentences(value: string | null): string[][] | null {
  const parts = (text: string, granularity: 'sentence' | 'word'): Intl.SegmentData[] => [
    ...new Intl.Segmenter('en', { granularity }).segment(text),
  ]
  const words = ({ segment }: Intl.SegmentData): string[] =>
    parts(segment, 'word')
      .filter(({ isWordLike }) => isWordLike)
      .map((word) => word.segment)
  return value === null ? null : parts(value, 'sentence').map(words)
}

const masking = (character: string): ReturnType<typeof optional> => optional(constant(string), character)

export const WORDING: Family = {
  levenshtein: scalar({
    doc: 'How many characters must be added, dropped or changed to turn one text into the other, or -1 past a threshold.',
    args: { left: string, right: string, threshold: optional(int) },
    returns: T.INT,
    js: levenshtein,
  }),
  soundex: scalar({ doc: "A word's Soundex code.", args: { text: string }, returns: T.STRING, js: soundex }),
  luhn_check: scalar({
    doc: "Whether digits pass Luhn's check, as card numbers do.",
    args: { digits: string },
    returns: T.BOOLEAN,
    nullable: true,
    js: luhn,
  }),
  sentences: scalar({
    doc: 'The words of each sentence.',
    args: { text: string, language: optional(string, ''), country: optional(string, '') },
    returns: T.arrayOf(T.arrayOf(T.STRING, false), false),
    takesNull: true,
    js: sentences,
  }),
  mask: scalar({
    doc: 'The text with its capitals, small letters, digits and other characters hidden. NULL leaves a kind as it is.',
    args: {
      str: string,
      upperChar: masking('X'),
      lowerChar: masking('x'),
      digitChar: masking('n'),
      otherChar: { ...optional(constant(string)), default: literal(T.STRING, null) },
    },
    returns(site) {
      const isLong = site.args
        .slice(1)
        .some((one) => one.kind === 'literal' && one.value !== null && [...(one.value as string)].length !== 1)
      return isLong
        ? fail('DATATYPE_MISMATCH.INPUT_SIZE_NOT_ONE', 'Each of the masks must be one character.')
        : T.STRING
    },
    takesNull: true,
    js: (value: string | null, ...masks: (string | null)[]) =>
      value?.replace(
        /(\p{Lu})|(\p{Ll})|(\p{Nd})|./gsu,
        (one, upper, lower, digit) => masks[upper ? 0 : lower ? 1 : digit ? 2 : 3] ?? one,
      ) ?? null,
  }),
  quote: scalar({
    doc: 'The text as a SQL string literal.',
    args: { text: string },
    returns: T.STRING,
    js: (value: string) => `'${value.replaceAll("'", "\\'")}'`,
  }),
}
