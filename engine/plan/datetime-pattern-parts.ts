import { fail } from './errors'

/** A piece of one of Spark's datetime patterns, such as `yyyy-MM-dd['T'HH:mm]`. */
export type PatternPart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly letter: string; readonly count: number }
  | { readonly kind: 'optional'; readonly parts: readonly PatternPart[] }

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ')
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ')

/** How many times each letter may repeat. */
const LONGEST: Readonly<Record<string, number>> = {
  ...Object.fromEntries([...'dhKkHmsV'].map((letter) => [letter, 2])),
  ...Object.fromEntries([...'GMLQqEzO'].map((letter) => [letter, 4])),
  ...Object.fromEntries([...'XxZ'].map((letter) => [letter, 5])),
  y: 6,
  D: 3,
  F: 1,
  a: 1,
  S: 9,
}

/** The letters that Spark knew before 3.0. It has its own error for a pattern that only those versions took. */
const LEGACY_LETTERS = /^[GyYMLwWDdFEuaHkKhmsSzZX]*$/

function refuse(pattern: string, errorClass: string, detail: string): never {
  const letters = pattern.replace(/'[^']*'|[^a-zA-Z]/g, '')
  const wasValid = LEGACY_LETTERS.test(letters) && !letters.includes('XXXX') && pattern.split("'").length % 2 === 1
  const legacyClass = /[YWwu]/.test(letters) ? 'DATETIME_WEEK_BASED_PATTERN' : 'DATETIME_PATTERN_RECOGNITION'
  fail(
    wasValid ? `INCONSISTENT_BEHAVIOR_CROSS_VERSION.${legacyClass}` : `INVALID_DATETIME_PATTERN.${errorClass}`,
    `The datetime pattern '${pattern}' ${detail}.`,
  )
}

function fieldPart(pattern: string, run: string, use: 'format' | 'parse'): PatternPart {
  const [letter, count] = [run[0], run.length]
  if (!LONGEST[letter] || (use === 'parse' && 'EFqQ'.includes(letter))) {
    const advice = letter === 'Y' ? '. The year is y' : ''
    refuse(pattern, 'ILLEGAL_CHARACTER', `has the letter ${letter}, which Spark does not ${use}${advice}`)
  }
  if (count > LONGEST[letter] || (letter === 'V' && count < 2) || (letter === 'O' && count % 3 !== 1)) {
    refuse(pattern, 'LENGTH', `has '${run}', which is the wrong number of letters`)
  }
  return { kind: 'field', letter, count }
}

export function patternParts(pattern: string, use: 'format' | 'parse'): PatternPart[] {
  const open: PatternPart[][] = [[]]
  for (const [piece] of pattern.matchAll(/'(?:[^']|'')*'|([a-zA-Z])\1*|./gs)) {
    const parts = open.at(-1)!
    if (piece === '[') {
      open.push([])
      parts.push({ kind: 'optional', parts: open.at(-1)! })
    } else if (piece === ']' && open.length > 1) open.pop()
    else if (/^['\]{}#]$/.test(piece)) refuse(pattern, 'ILLEGAL_CHARACTER', `has a stray ${piece}`)
    else if (piece[0] === "'") parts.push({ kind: 'text', text: piece.slice(1, -1).replaceAll("''", "'") || "'" })
    else parts.push(/[a-zA-Z]/.test(piece) ? fieldPart(pattern, piece, use) : { kind: 'text', text: piece })
  }
  return open[0]
}
