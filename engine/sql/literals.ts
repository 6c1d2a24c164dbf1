import { constant } from '../plan/build-expression'
import { digitsOf, parseScaled, rescale } from '../plan/decimal-math'
import { at, fail, unsupported } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { asAnsiInterval, isIntervalUnit, parseAnsiInterval, parseUnitAmounts } from '../plan/parse-interval'
import * as T from '../plan/types'
import type { Cursor } from './cursor'
import { intervalType } from './data-types'

const SUFFIXES: Readonly<Record<string, T.DataType>> = {
  Y: T.TINYINT,
  S: T.SMALLINT,
  L: T.BIGINT,
  F: T.FLOAT,
  D: T.DOUBLE,
}

function decimalLiteral(text: string): Expression {
  const { unscaled, scale } = parseScaled(text) ?? outOfRange(text, T.decimal(38, 0))
  const precision = Math.max(digitsOf(unscaled) - Math.min(scale, 0), scale)
  if (precision > T.MAX_PRECISION) {
    fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `The number needs ${precision} digits, and a decimal has 38.`)
  }
  return constant(T.decimal(precision, Math.max(scale, 0)), rescale(unscaled, scale, Math.max(scale, 0)))
}

function outOfRange(text: string, type: T.DataType): never {
  fail('INVALID_NUMERIC_LITERAL_RANGE', `The number ${text} is outside the range of ${T.typeSql(type)}.`)
}

function numberOf(spelling: string): Expression {
  const [, text, suffix] = /^(.*?)(BD|[A-Z])?$/.exec(spelling.toUpperCase())!
  if (suffix === 'BD') return decimalLiteral(text)
  const type = suffix ? SUFFIXES[suffix] : text.includes('E') ? T.DOUBLE : undefined
  if (type && T.isFloating(type)) {
    const value = type.kind === 'float' ? Math.fround(Number(text)) : Number(text)
    return Number.isFinite(value) ? constant(type, value) : outOfRange(text, type)
  }
  if (!/^-?\d+$/.test(text)) return type ? outOfRange(text, type) : decimalLiteral(text)
  const value = BigInt(text)
  const fitting = (type ? [type] : [T.INT, T.BIGINT]).find((one) => BigInt.asIntN(T.bitsOf(one), value) === value)
  if (fitting) return constant(fitting, fitting.kind === 'bigint' ? value : Number(value))
  return type ? outOfRange(text, type) : decimalLiteral(text)
}

/** A minus sign belongs to the number, so that `-2147483648` is an int. */
export function numberLiteral(cursor: Cursor): Expression {
  const { position } = cursor
  const sign = cursor.take('-') ? '-' : ''
  return at(position, () => numberOf(sign + cursor.next().value))
}

function invalidLiteral(text: string, type: string): never {
  fail('INVALID_TYPED_LITERAL', `'${text}' is not a valid ${type} literal.`)
}

function amountsLiteral(text: string): Expression {
  const amounts = parseUnitAmounts(text) ?? invalidLiteral(text, 'INTERVAL')
  const interval = asAnsiInterval(amounts)
  if (interval) return constant(interval.type, interval.value)
  return fail('INVALID_INTERVAL_FORMAT', `'${text}' overflows, or mixes years or months with smaller units.`)
}

function seesAmount(cursor: Cursor, ahead: number): boolean {
  const signs = ['+', '-'].includes(cursor.peek(ahead).key) ? 1 : 0
  const { kind } = cursor.peek(ahead + signs)
  return (kind === 'string' || kind === 'number') && isIntervalUnit(cursor.peek(ahead + signs + 1).key)
}

function intervalLiteral(cursor: Cursor): Expression {
  if (!seesAmount(cursor, 0)) return amountsLiteral(cursor.string())
  const amounts: string[] = []
  while (seesAmount(cursor, 0)) {
    const negated = cursor.takeAny('+', '-') === '-'
    const written = cursor.next().value
    const amount = negated ? `-${written}`.replace(/^--/, '').replace(/^-\+/, '-') : written
    const unit = cursor.name().toLowerCase()
    if (amounts.length === 0 && cursor.take('TO')) {
      const end = cursor.name().toLowerCase()
      const type = unit === end ? undefined : intervalType(unit, end)
      if (!type) fail('INVALID_INTERVAL_FORMAT', `Spark has no interval from ${unit} to ${end}.`)
      const value = parseAnsiInterval(amount, type)
      if (value !== undefined) return constant(type, value)
      fail('INVALID_INTERVAL_FORMAT', `'${amount}' does not have the form or the range of ${T.typeSql(type)}.`)
    }
    if (/[a-z]/i.test(amount)) invalidLiteral(amount, 'INTERVAL')
    amounts.push(`${amount} ${unit}`)
  }
  return amountsLiteral(amounts.join(' '))
}

function binaryLiteral(text: string): Expression {
  if (!/^[\da-f]*$/i.test(text)) invalidLiteral(text, 'X')
  return constant(T.BINARY, new Uint8Array(Buffer.from(text.length % 2 ? `0${text}` : text, 'hex')))
}

const DATETIME_TYPES: Readonly<Record<string, T.DataType>> = {
  DATE: T.DATE,
  TIMESTAMP: T.TIMESTAMP,
  TIMESTAMP_LTZ: T.TIMESTAMP,
  TIMESTAMP_NTZ: T.TIMESTAMP_NTZ,
}

/** A word and what follows it, as in `DATE '2024-02-29'`, `X'1F'` or `INTERVAL 2 DAYS`, if that comes next. */
export function typedLiteral(cursor: Cursor): Expression | undefined {
  const { position } = cursor
  const { key } = cursor.peek()
  if (cursor.peek(1).kind !== 'string' && !(key === 'INTERVAL' && seesAmount(cursor, 1))) return undefined
  cursor.next()
  return at(position, () => {
    if (key === 'INTERVAL') return intervalLiteral(cursor)
    if (key === 'X') return binaryLiteral(cursor.string())
    if (key === 'TIME') unsupported('the TIME type')
    if (Object.hasOwn(DATETIME_TYPES, key)) {
      return { kind: 'typedText', type: DATETIME_TYPES[key], text: cursor.string(), position }
    }
    return fail('UNSUPPORTED_TYPED_LITERAL', `Spark has no ${key} literal. It has DATE, TIMESTAMP, INTERVAL and X.`)
  })
}
