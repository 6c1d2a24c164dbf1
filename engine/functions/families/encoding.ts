/** Between bytes and text, and between numbers and formatted text. */
import { isUtf8 } from 'node:buffer'
import { parseScaled, type Scaled } from '../../plan/decimal-math'
import { fail, orNull } from '../../plan/errors'
import { literal, type Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import { type BindSite, type Entry, type Family, literalAt, macro, scalar } from '../core/entry'
import { scaledOf } from '../core/numbers'
import * as P from '../core/parameters'
import { any, binary, constant, oneOf, optional, rest, string, text } from '../core/parameters'
import { asDecimal } from '../core/widening'
import { formatNumber, numberFormat, parseNumber } from '../formats/number-format'
import { decimalFormat, printf } from '../formats/printf'
import { fromHex } from './math'

const CHARSETS = ['us-ascii', 'iso-8859-1', 'utf-8', 'utf-16be', 'utf-16le', 'utf-16', 'utf-32']

function charsetOf(written: string): string {
  if (CHARSETS.includes(written.toLowerCase())) return written.toLowerCase()
  return fail('INVALID_PARAMETER_VALUE.CHARSET', `The charset '${written}' is none of ${CHARSETS.join(', ')}.`)
}

const malformed = (charset: string): never =>
  fail('MALFORMED_CHARACTER_CODING', `The value does not fit the charset ${charset}.`)

function encode(value: string, written: string): Uint8Array {
  const charset = charsetOf(written)
  const codes = Array.from(value, (character) => character.codePointAt(0)!)
  if (charset === 'utf-8') return new TextEncoder().encode(value)
  if (charset === 'utf-32') return new Uint8Array(Buffer.from(Uint32Array.from(codes).buffer).swap32())
  if (charset.startsWith('utf-16')) {
    const units = Buffer.from((charset === 'utf-16' && value ? '\ufeff' : '') + value, 'utf16le')
    return new Uint8Array(charset === 'utf-16le' ? units : units.swap16())
  }
  return codes.every((code) => code < (charset === 'us-ascii' ? 128 : 256))
    ? Uint8Array.from(codes)
    : malformed(charset)
}

function decode(bytes: Uint8Array, written: string): string {
  const charset = charsetOf(written)
  if (charset === 'us-ascii' && bytes.some((byte) => byte > 127)) malformed(charset)
  if (!charset.startsWith('utf')) return Buffer.from(bytes).toString('latin1')
  try {
    if (charset === 'utf-32')
      return Array.from(new Uint32Array(new Uint8Array(Buffer.from(bytes).swap32()).buffer), (code) =>
        String.fromCodePoint(code),
      ).join('')
    const label = charset === 'utf-16' ? (bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-16be') : charset
    return new TextDecoder(label, { fatal: true, ignoreBOM: charset !== 'utf-16' }).decode(bytes)
  } catch {
    return malformed(charset)
  }
}

function fromBase64(value: string): Uint8Array {
  const [digits] = value.replace(/[^A-Za-z\d+/=]/g, '').split('=')
  if (digits.length % 4 === 1)
    fail('CONVERSION_INVALID_INPUT', `'${value.slice(0, 200)}' is not Base64: it ends inside a byte.`)
  return new Uint8Array(Buffer.from(digits, 'base64'))
}

function toBinary(value: string, format = 'hex'): Value {
  const isBase64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}(?:==)?|[A-Za-z\d+/]{3}=?)?$/.test(
    value.replace(/\s(?!\s*=)|(?<!=)\s/g, ''),
  )
  const kind = format.toLowerCase()
  const bytes =
    kind === 'hex'
      ? fromHex(value)
      : kind === 'base64'
        ? isBase64 && fromBase64(value)
        : /^utf-?8$/.test(kind) && encode(value, 'utf-8')
  return (
    bytes ||
    fail(
      'CONVERSION_INVALID_INPUT',
      `'${value.slice(0, 200)}' is not ${format}. Use try_to_binary to get NULL instead.`,
    )
  )
}

/** Oracle's DECODE: the result after the first search value that equals the first argument. */
function decodeCases([subject, ...cases]: readonly Typed[], { call }: BindSite): Typed {
  return call('when', ...cases.map((one, i) => (i % 2 === 0 && i < cases.length - 1 ? call('<=>', subject, one) : one)))
}

function utf8Check(doc: string, returns: T.DataType, js: (bytes: Uint8Array) => Value): Entry {
  return scalar({
    doc,
    args: { text: P.stringOrBinary },
    returns,
    nullable: true,
    js: (value: string | Uint8Array) => js(Buffer.from(value)),
  })
}

function toNumber(strict: boolean, doc: string): Entry {
  return scalar({
    doc,
    args: { text: string, format: constant(string) },
    returns: (site) => numberFormat(literalAt<string>(site, 1) ?? '9').type,
    nullable: true,
    prepare(site) {
      const written = literalAt<string>(site, 1) ?? '9'
      const format = numberFormat(written)
      return (value: string) =>
        parseNumber(value, format) ??
        (strict
          ? fail('INVALID_FORMAT.MISMATCH_INPUT', `'${value}' does not fit the number format '${written}'.`)
          : null)
    },
  })
}

function exactly(value: number | bigint, type: T.DataType): Scaled {
  if (!T.isFloating(type)) return { unscaled: BigInt(value), scale: type.kind === 'decimal' ? type.scale : 0 }
  return Math.abs(value as number) < 1e15 ? parseScaled((value as number).toFixed(100))! : scaledOf(value as number)
}

function toText([value, format]: readonly Typed[], site: BindSite): Typed | undefined {
  const { call, cast } = site
  if (T.isDatetime(value.type)) return call('date_format', value, format)
  if (value.type.kind === 'decimal') return undefined
  if (value.type.kind !== 'binary') {
    const inexact = value.type.kind === 'string' ? T.decimal(38, 18) : T.decimal(30, 15)
    return call('to_char', cast(value, T.isIntegral(value.type) ? asDecimal(value.type) : inexact), format)
  }
  const kind = literalAt<string>(site, 1)?.toLowerCase().trim()
  if (kind === 'hex' || kind === 'base64') return call(kind, value)
  if (kind === 'utf-8') return call('decode', value, literal(T.STRING, kind))
  return fail('INVALID_PARAMETER_VALUE.BINARY_FORMAT', "Bytes are written as 'hex', 'base64' or 'utf-8'.")
}

export const ENCODING: Family = {
  encode: scalar({
    doc: 'The bytes of the text in a charset.',
    args: { text: string, charset: text },
    returns: T.BINARY,
    nullable: true,
    js: encode,
  }),
  decode: scalar({
    doc: 'The text of bytes in a charset. With more arguments, the result after the first search value that equals the first.',
    args: { value: any, charsetOrCases: rest(P.plain(any), 1) },
    unify: ({ types }) => (types.length === 2 ? [T.BINARY, T.STRING] : types),
    expand: (args, site) => (args.length > 2 ? decodeCases(args, site) : undefined),
    returns: T.STRING,
    js: decode,
  }),
  base64: scalar({
    doc: 'The bytes in Base64, in lines of 76 characters.',
    args: { bytes: binary },
    returns: T.STRING,
    js: (bytes: Uint8Array) =>
      Buffer.from(bytes)
        .toString('base64')
        .replace(/.{76}(?=.)/g, '$&\r\n'),
  }),
  unbase64: scalar({
    doc: 'The bytes that Base64 text spells.',
    args: { text: string },
    returns: T.BINARY,
    js: fromBase64,
  }),
  to_binary: scalar({
    doc: "The bytes that text spells as 'hex', 'base64' or 'utf-8'.",
    args: { text: string, format: optional(constant(string)) },
    returns: (site) =>
      /^(hex|base64|utf-?8)$/i.test(literalAt<string>(site, 1) ?? 'hex')
        ? T.BINARY
        : site.mismatch('INVALID_ARG_VALUE', "the format must be 'hex', 'base64' or 'utf-8'."),
    nullable: true,
    js: toBinary,
  }),
  try_to_binary: scalar({
    doc: 'Like `to_binary`, but NULL for text that does not fit.',
    args: { text: string, format: optional(constant(string)) },
    returns: T.BINARY,
    nullable: true,
    js: (value: string, format?: string) => orNull(() => toBinary(value, format)),
  }),
  is_valid_utf8: utf8Check('Whether the bytes are UTF-8.', T.BOOLEAN, isUtf8),
  make_valid_utf8: utf8Check('The text, with U+FFFD for what is not UTF-8.', T.STRING, String),
  try_validate_utf8: utf8Check('The text if it is UTF-8, and otherwise NULL.', T.STRING, (bytes) =>
    isUtf8(bytes) ? String(bytes) : null,
  ),
  validate_utf8: utf8Check('The text. Fails if it is not UTF-8.', T.STRING, (bytes) =>
    isUtf8(bytes) ? String(bytes) : fail('INVALID_UTF8_STRING', 'The bytes are not UTF-8.'),
  ),
  to_number: toNumber(true, "The decimal that text spells in a format such as '$999,999.99'."),
  try_to_number: toNumber(false, 'Like `to_number`, but NULL for text that does not fit.'),
  to_char: scalar({
    doc: "A number in a format such as '$999,999.99', a time by a pattern, or bytes as 'hex', 'base64' or 'utf-8'.",
    aliases: ['to_varchar'],
    args: { value: any, format: constant(string) },
    label: (args, { name, types }) => `${T.isDatetime(types[0]) ? 'date_format' : name}(${args.join(', ')})`,
    expand: toText,
    returns: (site) => (numberFormat(literalAt<string>(site, 1) ?? '9'), T.STRING),
    prepare(site) {
      const format = numberFormat(literalAt<string>(site, 1) ?? '9')
      return (value: bigint) => formatNumber(value, (site.types[0] as T.Decimals).scale, format)
    },
  }),
  format_number: scalar({
    doc: "A number with commas and some decimal places, or by a pattern such as '#,##0.0'.",
    args: { value: P.numeric, format: P.plain(oneOf(P.int, string)) },
    returns: T.STRING,
    nullable: true,
    prepare:
      ({ types }) =>
      (value: number | bigint, format: number | string) => {
        if (typeof format === 'number' && format < 0) return null
        if (!Number.isFinite(Number(value))) return String(value).replace('Infinity', '∞')
        const pattern =
          typeof format === 'string'
            ? format || '#,##0'
            : `#,##0${format > 0 ? '.' : ''}${'0'.repeat(Math.min(format, 340))}`
        return (Object.is(value, -0) ? '-' : '') + decimalFormat(exactly(value, types[0]), pattern)
      },
  }),
  format_string: scalar({
    doc: "The values in a format of Java's, such as '%s has %.2f'.",
    aliases: ['printf'],
    args: { format: text, values: rest(any) },
    returns: T.STRING,
    nullable: ({ args }) => args[0].nullable,
    takesNull: true,
    prepare:
      ({ types }) =>
      (format: string | null, ...values: Value[]) =>
        format === null ? null : printf(format, values, types.slice(1)),
  }),
}

/** `int(x)` and its kin. */
export const CAST_FUNCTIONS: Family = Object.fromEntries(
  [
    T.BOOLEAN,
    T.TINYINT,
    T.SMALLINT,
    T.INT,
    T.BIGINT,
    T.FLOAT,
    T.DOUBLE,
    T.decimal(10, 0),
    T.STRING,
    T.BINARY,
    T.DATE,
    T.TIMESTAMP,
  ].map((type) => [
    type.kind,
    macro({
      doc: `The value cast to ${T.typeSql(type)}.`,
      args: { value: any },
      label: ([value]) => value,
      expand: ([value], { cast }) => cast(value, type),
    }),
  ]),
)
