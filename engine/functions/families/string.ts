import { fail } from '../../plan/errors'
import { joinSql, raw, type Sql, sql } from '../../plan/sql-text'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import { alsoOnBytes, bytesOrStrings, isBinary } from '../core/bytes-as-strings'
import { type Entry, type Family, firstType, literalAt, macro, scalar } from '../core/entry'
import { checkedLength } from '../core/numbers'
import * as P from '../core/parameters'
import { int, oneOf, optional, rest, string, stringOrBinary, text } from '../core/parameters'
import { allToCommon } from '../core/widening'

const ONE = literal(T.INT, 1)

function substring(value: string, start: number, length = 2 ** 31 - 1): string {
  const characters = [...value]
  const from = start > 0 ? start - 1 : start < 0 ? characters.length + start : 0
  return characters.slice(Math.max(from, 0), Math.max(from + length, 0)).join('')
}

function padding(side: 'lpad' | 'rpad', doc: string): Entry {
  const pad = (value: string, length: number, filler: string): string => {
    const [characters, fill] = [[...value], [...filler]]
    const added =
      fill.length > 0
        ? Array.from({ length: checkedLength(length - characters.length) }, (_, i) => fill[i % fill.length])
        : []
    return (side === 'lpad' ? [...added, ...characters] : [...characters, ...added])
      .slice(0, Math.max(length, 0))
      .join('')
  }
  return scalar({
    doc,
    args: { text: stringOrBinary, length: int, pad: optional(P.plain(stringOrBinary)) },
    label: ([value, length, filler], { types }) =>
      `${side}(${value}, ${length}, ${filler ?? (isBinary(types[0]) ? "X'00'" : ' ')})`,
    unify: bytesOrStrings,
    expand: (args, { call, types }) =>
      args[2] ? undefined : call(side, ...args, literal(types[0], isBinary(types[0]) ? new Uint8Array(1) : ' ')),
    returns: firstType,
    sql: (args, site) =>
      literalAt<number>(site, 1)! > 0 &&
      literalAt<number>(site, 1)! < 1e6 &&
      site.type.kind === 'string' &&
      literalAt(site, 2)
        ? sql`${raw(side)}(${args})`
        : undefined,
    prepare: alsoOnBytes(pad),
  })
}

function trimming(name: 'trim' | 'ltrim' | 'rtrim', side: string, doc: string): Entry {
  return scalar({
    doc,
    args: { characters: string, text: optional(string) },
    label: (args) => (args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args[0]} FROM ${args[1]})`),
    returns: T.STRING,
    sql: (args) => sql`${raw(name)}(${args.at(-1)!}, ${args.length > 1 ? args[0] : ' '})`,
  })
}

/** DuckDB changes the case of one character at a time, which is right for ASCII but not for 'ß'. */
function casing(name: 'upper' | 'lower', alias: string, js: (value: string) => string): Entry {
  return scalar({
    doc: `The text in ${name} case.`,
    aliases: [alias],
    args: { text: string },
    returns: T.STRING,
    sql: ([value], site) =>
      sql`CASE WHEN strlen(${value}) > length(${value}) THEN ${site.js()} ELSE ${raw(name)}(${value}) END`,
    js,
  })
}

const bytesIn = (value: Sql, type: T.DataType): Sql =>
  isBinary(type) ? sql`octet_length(${value})` : sql`strlen(${value})`

function measure(doc: string, toSql: (value: Sql, type: T.DataType) => Sql, aliases?: readonly string[]): Entry {
  return scalar({
    doc,
    aliases,
    args: { text: stringOrBinary },
    returns: T.INT,
    sql: ([value], { types }) => sql`CAST(${toSql(value, types[0])} AS INTEGER)`,
  })
}

export const STRING: Family = {
  concat: scalar({
    doc: 'Strings, bytes or arrays, one after another. NULL if any is NULL.',
    args: { values: rest(P.any) },
    unify(site) {
      if (site.types.some(T.isNested)) return allToCommon(site)
      return site.types.map(() => (site.types.every(isBinary) ? T.BINARY : T.STRING))
    },
    returns(site) {
      const [type = T.STRING] = site.types
      return type.kind === 'map' || type.kind === 'struct'
        ? site.mismatch('UNEXPECTED_INPUT_TYPE', 'it takes strings, bytes or arrays.')
        : type
    },
    sql(values, { type }) {
      if (values.length === 0) return sql`''`
      return type.kind === 'array'
        ? sql`CASE WHEN list_count([${values}]) = ${values.length} THEN flatten([${values}]) END`
        : sql`(${joinSql(values, ' || ')})`
    },
    prepare: (site) =>
      site.type.kind === 'array'
        ? (...arrays: Value[][]) => arrays.flat()
        : alsoOnBytes((...parts: string[]) => parts.join(''))(site),
  }),
  concat_ws: scalar({
    doc: 'Strings and arrays of strings, joined by a separator. NULLs are skipped.',
    args: { separator: text, values: rest(oneOf(string, P.of(T.arrayOf(T.STRING)))) },
    returns: T.STRING,
    nullable: ({ args }) => args[0].nullable,
    sql: (args, { types }) => (args.length > 1 && !types.some(T.isNested) ? sql`concat_ws(${args})` : undefined),
    takesNull: true,
    js: (separator: string | null, ...values: Value[]) =>
      separator === null
        ? null
        : (values as string[][])
            .flat()
            .filter((value) => value !== null)
            .join(separator),
  }),
  substring: scalar({
    doc: 'Part of a string or of bytes, from a place counted from 1 or back from -1.',
    aliases: ['substr'],
    args: { text: stringOrBinary, start: int, length: optional(int, 2 ** 31 - 1) },
    returns: firstType,
    sql([value, start, length], site) {
      if (isBinary(site.type)) return undefined
      const from = sql`CAST(CASE WHEN ${start} < 0 THEN length(${value}) + ${start} + 1 WHEN ${start} = 0 THEN 1 ELSE ${start} END AS BIGINT)`
      if (literalAt<number>(site, 1)! > 0 && literalAt<number>(site, 2)! >= 0)
        return sql`substring(${value}, ${start}, ${length})`
      return sql`CASE WHEN ${start} + CAST(${length} AS BIGINT) IS NOT NULL THEN substring(${value}, greatest(${from}, 1), greatest(${length} + least(${from} - 1, 0), 0)) END`
    },
    prepare: alsoOnBytes(substring),
  }),
  left: macro({
    doc: 'The first characters.',
    args: { text: stringOrBinary, length: int },
    expand: ([value, length], { call }) => call('substring', value, ONE, length),
  }),
  right: scalar({
    doc: 'The last characters.',
    args: { text: string, length: int },
    returns: T.STRING,
    nullable: true,
    sql: ([value, length]) => sql`right(${value}, CASE WHEN ${length} < 0 THEN 0 ELSE ${length} END)`,
  }),
  overlay: scalar({
    doc: 'The text with another put in at a place, over as many characters as it has, or as `length` says.',
    args: { text: stringOrBinary, replacement: stringOrBinary, start: int, length: optional(int, -1) },
    returns: (site) =>
      site.types[0].kind === site.types[1].kind
        ? site.types[0]
        : site.mismatch('DATA_DIFF_TYPES', 'it takes two strings, or bytes twice.'),
    prepare: alsoOnBytes(
      (value: string, part: string, start: number, length: number) =>
        substring(value, 1, start - 1) + part + substring(value, start + (length < 0 ? [...part].length : length)),
    ),
  }),
  length: measure(
    'The number of characters, or of bytes in binary data.',
    (value, type) => (isBinary(type) ? bytesIn(value, type) : sql`length(${value})`),
    ['len', 'char_length', 'character_length'],
  ),
  octet_length: measure('The number of bytes.', bytesIn),
  bit_length: measure('The number of bits.', (value, type) => sql`8 * ${bytesIn(value, type)}`),
  upper: casing('upper', 'ucase', (value) => value.toUpperCase()),
  lower: casing('lower', 'lcase', (value) => value.toLowerCase()),
  initcap: scalar({
    doc: 'The text in lower case, with a capital at its start and after each space.',
    args: { text: string },
    returns: T.STRING,
    js: (value: string) =>
      value
        .toLowerCase()
        .replace(/(?<=^| )./gu, (first) => first.toUpperCase().replace(/(?<=.).+/u, (tail) => tail.toLowerCase())),
  }),
  trim: trimming(
    'trim',
    'BOTH',
    'The last argument without spaces at both ends, or without the characters of the first.',
  ),
  ltrim: trimming(
    'ltrim',
    'LEADING',
    'The last argument without spaces at its start, or without the characters of the first.',
  ),
  rtrim: trimming(
    'rtrim',
    'TRAILING',
    'The last argument without spaces at its end, or without the characters of the first.',
  ),
  btrim: macro({
    doc: 'The text without spaces, or these characters, at both ends.',
    args: { text: string, characters: optional(string) },
    expand: (args, { call }) => call('trim', ...args.toReversed()),
  }),
  lpad: padding('lpad', 'The text cut to a length, or padded to it at its start.'),
  rpad: padding('rpad', 'The text cut to a length, or padded to it at its end.'),
  repeat: scalar({
    doc: 'The text some number of times.',
    args: { text: string, times: int },
    returns: T.STRING,
    js: (value: string, times: number) => (checkedLength(value.length * times) > 0 ? value.repeat(times) : ''),
  }),
  space: macro({
    doc: 'Some spaces.',
    args: { count: int },
    expand: ([count], { call }) => call('repeat', literal(T.STRING, ' '), count),
  }),
  reverse: scalar({
    doc: 'A string or array backwards.',
    args: { value: oneOf(string, P.array) },
    returns: firstType,
    js: (value: string | Value[]) => (typeof value === 'string' ? [...value].reverse().join('') : value.toReversed()),
  }),
  elt: scalar({
    doc: 'The value at a place among the other arguments, from 1.',
    args: { place: int, values: rest(stringOrBinary, 1) },
    unify: bytesOrStrings,
    returns: ({ types }) => types[1],
    nullable: true,
    sql: ([place, ...values], site) =>
      sql`CASE WHEN ${place} NOT BETWEEN 1 AND ${values.length} THEN ${site.js()} ELSE list_extract([${values}], ${place}) END`,
    takesNull: true,
    prepare:
      ({ ansi }) =>
      (place: number | null, ...values: Value[]) =>
        place !== null && ansi && !(place - 1 in values)
          ? fail('INVALID_ARRAY_INDEX', `There is no value ${place} among ${values.length}.`)
          : (values[place! - 1] ?? null),
  }),
  ascii: scalar({
    doc: 'The code of the first character, or 0.',
    args: { text: string },
    returns: T.INT,
    js: (value: string) => value.codePointAt(0) ?? 0,
  }),
  chr: scalar({
    doc: 'The character with this code, modulo 256.',
    aliases: ['char'],
    args: { code: P.bigint },
    returns: T.STRING,
    js: (code: bigint) => (code < 0n ? '' : String.fromCharCode(Number(code % 256n))),
  }),
}
