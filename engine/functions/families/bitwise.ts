import { fail } from '../../plan/errors'
import { type Sql, sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type Entry, type Family, firstType, infix, scalar } from '../core/entry'
import { wrapped } from '../core/numbers'
import { any, bigint, boolean, int, integral, oneOf, strict } from '../core/parameters'
import { commonType } from '../core/widening'
import { mismatchedOperands } from './arithmetic-types'

function bitwise(doc: string, toSql: (a: Sql, b: Sql) => Sql): Entry {
  return scalar({
    doc,
    args: { left: any, right: any },
    label: infix,
    unify(site) {
      const common = commonType(site.types, site.ansi)
      const type = common?.kind === 'void' ? T.INT : common
      return type && T.isIntegral(type) ? [type, type] : mismatchedOperands(site, 'whole numbers')
    },
    returns: firstType,
    sql: ([a, b]) => toSql(a, b),
  })
}

function shift(symbol: string, doc: string, move: (n: bigint, by: bigint, bits: number) => bigint): Entry {
  return scalar({
    doc,
    aliases: [symbol],
    args: { value: oneOf(int, bigint), bits: int },
    label: (args, site) => (site.name === symbol ? infix(args, site) : `${site.name}(${args.join(', ')})`),
    returns: firstType,
    prepare({ type }) {
      const bits = T.bitsOf(type)
      return (n: number, by: number) => wrapped(move(BigInt(n), BigInt(by & (bits - 1)), bits), type)
    },
  })
}

export const BITWISE: Family = {
  '&': bitwise('The bits that both have.', (a, b) => sql`(${a} & ${b})`),
  '|': bitwise('The bits that either has.', (a, b) => sql`(${a} | ${b})`),
  '^': bitwise('The bits that only one of the two has.', (a, b) => sql`xor(${a}, ${b})`),
  '~': scalar({
    doc: 'The value with every bit flipped.',
    aliases: ['bitwise_not'],
    args: { value: integral },
    label: ([value]) => `~${value}`,
    returns: firstType,
    sql: ([value]) => sql`(~ ${value})`,
  }),
  shiftleft: shift('<<', 'The bits moved to the left.', (n, by) => n << by),
  shiftright: shift('>>', 'The bits moved to the right, keeping the sign.', (n, by) => n >> by),
  shiftrightunsigned: shift(
    '>>>',
    'The bits moved to the right, with zeros coming in.',
    (n, by, bits) => BigInt.asUintN(bits, n) >> by,
  ),
  bit_count: scalar({
    doc: 'How many bits are set, with the value taken as 64 bits.',
    args: { value: strict(oneOf(integral, boolean)) },
    returns: T.INT,
    sql: ([value]) => sql`CAST(bit_count(CAST(${value} AS BIGINT)) AS INTEGER)`,
  }),
  bit_get: scalar({
    doc: 'The bit at a place, counted from 0 at the right.',
    aliases: ['getbit'],
    args: { value: integral, place: int },
    returns: T.TINYINT,
    prepare:
      ({ types: [type] }) =>
      (n: number, place: number) =>
        place >= 0 && place < T.bitsOf(type)
          ? Number((BigInt(n) >> BigInt(place)) & 1n)
          : fail('INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE', `${T.typeSql(type)} has no bit ${place}.`),
  }),
}
