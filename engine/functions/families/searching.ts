/** Finding and replacing plain text. */
import { fail } from '../../plan/errors'
import { raw, sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { alsoOnBytes, bytesOrStrings, isBinary } from '../core/bytes-as-strings'
import { type Entry, type Family, literalAt, scalar } from '../core/entry'
import { int, optional, string, stringOrBinary, text } from '../core/parameters'

function search(name: string, doc: string, js: (value: string, part: string) => boolean): Entry {
  return scalar({
    doc,
    args: { text: stringOrBinary, part: stringOrBinary },
    unify: bytesOrStrings,
    returns: T.BOOLEAN,
    sql: (args, { types }) => (isBinary(types[0]) ? undefined : sql`${raw(name)}(${args})`),
    prepare: alsoOnBytes(js),
  })
}

function locate(part: string | null, value: string | null, start: number | null = 1): number | null {
  if (start === null) return 0
  if (part === null || value === null) return null
  if (start < 1 || part === '') return Number(start >= 1)
  const at = value.indexOf(part, [...value].slice(0, start - 1).join('').length)
  return at < 0 ? 0 : [...value.slice(0, at)].length + 1
}

function substringIndex(value: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return ''
  let at = count > 0 ? -1 : value.length - delimiter.length + 1
  for (let found = 0; found < Math.abs(count); found++) {
    at = count > 0 ? value.indexOf(delimiter, at + 1) : at > 0 ? value.lastIndexOf(delimiter, at - 1) : -1
    if (at < 0) return value
  }
  return count > 0 ? value.slice(0, at) : value.slice(at + delimiter.length)
}

export const SEARCHING: Family = {
  contains: search('contains', 'Whether the text has the part in it.', (value, part) => value.includes(part)),
  startswith: search('starts_with', 'Whether the text starts with the part.', (value, part) => value.startsWith(part)),
  endswith: search('ends_with', 'Whether the text ends with the part.', (value, part) => value.endsWith(part)),
  instr: scalar({
    doc: 'Where the part first stands in the text, from 1, or 0.',
    args: { text: string, part: text },
    returns: T.INT,
    sql: (args) => sql`CAST(instr(${args}) AS INTEGER)`,
  }),
  locate: scalar({
    doc: 'Where the part first stands in the text at or after a place, from 1, or 0.',
    aliases: ['position'],
    args: { part: text, text: string, start: optional(int, 1) },
    returns: T.INT,
    sql: ([part, value], site) =>
      literalAt(site, 2) === 1 ? sql`CAST(instr(${value}, ${part}) AS INTEGER)` : undefined,
    takesNull: true,
    js: locate,
  }),
  find_in_set: scalar({
    doc: 'Which item of a comma-separated list is the text, from 1, or 0.',
    args: { text: string, list: string },
    returns: T.INT,
    js: (value: string, list: string) => list.split(',').indexOf(value) + 1,
  }),
  replace: scalar({
    doc: 'The text with every occurrence of a part replaced.',
    args: { text: string, part: string, replacement: optional(string, '') },
    returns: T.STRING,
    sql: (args) => sql`replace(${args})`,
  }),
  translate: scalar({
    doc: 'The text with each of some characters replaced by the one at its place in another list, or dropped.',
    args: { text: string, from: text, to: text },
    returns: T.STRING,
    sql: (args) => sql`translate(${args})`,
  }),
  substring_index: scalar({
    doc: 'The text before some number of delimiters, or after that many from the end if the number is negative.',
    args: { text: string, delimiter: text, count: int },
    returns: T.STRING,
    js: substringIndex,
  }),
  split_part: scalar({
    doc: 'One of the parts between delimiters, counted from 1 or back from -1, or the empty string.',
    args: { text: string, delimiter: string, place: int },
    returns: T.STRING,
    nullable: true,
    sql: (args, site) =>
      literalAt(site, 1) && literalAt(site, 2)
        ? sql`CASE WHEN ${args[0]} IS NOT NULL THEN split_part(${args}) END`
        : undefined,
    js(value: string, delimiter: string, place: number) {
      if (place === 0) fail('INVALID_INDEX_OF_ZERO', 'The first part is at 1 and the last at -1. There is none at 0.')
      return (delimiter === '' ? [value] : value.split(delimiter)).at(place > 0 ? place - 1 : place) ?? ''
    },
  }),
}
