import { raw, type Sql, sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { compareValues, type Value } from '../../plan/value'
import { type BindSite, type Entry, type Family, infix, macro, scalar, type SqlSite } from '../core/entry'
import { any, boolean, double, of, oneOf, rest } from '../core/parameters'
import { sortKeySql } from '../core/sort-key'
import { commonType, requireCommon, requireOrderable, sameShape, widerType } from '../core/widening'
import { decimalOperand, mismatchedOperands } from './arithmetic-types'

function legacyComparison(a: DataType, b: DataType, equality: boolean): DataType | undefined {
  if (a.kind === 'string' && !T.isNested(b) && b.kind !== 'void') return b.kind === 'decimal' ? T.DOUBLE : b
  return equality && a.kind === 'boolean' && T.isNumeric(b) ? b : undefined
}

/** The type in which two values are compared, if they can be. */
function comparisonType(a: DataType, b: DataType, ansi: boolean, equality = true): DataType | undefined {
  if (sameShape(a, b)) return a
  if (!ansi) {
    const legacy = legacyComparison(a, b, equality) ?? legacyComparison(b, a, equality)
    if (legacy) return legacy
  }
  const [text, other] = a.kind === 'string' ? [a, b] : [b, a]
  if (text.kind === 'string' && T.isAnsiInterval(other)) return other
  return widerType(a, b, ansi, T.isNested(a) ? 'refuse' : 'promote')
}

function comparedTypes(site: BindSite): DataType[] {
  const hasDecimal = site.types.some(({ kind }) => kind === 'decimal')
  const [a, b] = site.args.map((side) => (hasDecimal && T.isIntegral(side.type) ? decimalOperand(side) : side.type))
  const type = comparisonType(a, b, site.ansi, !/^[<>]=?$/.test(site.name)) ?? mismatchedOperands(site, 'one type')
  requireOrderable(site, type)
  return [type, type]
}

function comparison(operator: string, doc: string, holds: (order: number) => boolean): Entry {
  const side = (value: Sql, { types }: SqlSite): Sql => (operator === '=' ? value : sortKeySql(value, types[0]))
  return scalar({
    doc,
    args: { left: any, right: any },
    label: infix,
    unify: comparedTypes,
    returns: T.BOOLEAN,
    sql: ([a, b], site) => sql`(${side(a, site)} ${raw(operator)} ${side(b, site)})`,
    js: (a: Value, b: Value) => holds(compareValues(a, b)),
  })
}

/** The compiler writes the SQL of these itself, since it depends on whether the right side can fail. */
function connective(word: 'AND' | 'OR', doc: string): Entry {
  const decisive = word === 'OR'
  return scalar({
    doc,
    args: { left: any, right: any },
    label: ([a, b]) => `(${a} ${word} ${b})`,
    unify(site) {
      const isTruth = ({ kind }: DataType): boolean => kind === 'boolean' || kind === 'void'
      if (!site.types.every(isTruth) && commonType(site.types, site.ansi)?.kind !== 'boolean') {
        mismatchedOperands(site, 'booleans')
      }
      return [T.BOOLEAN, T.BOOLEAN]
    },
    returns: T.BOOLEAN,
    takesNull: true,
    js: (a: Value, b: Value) =>
      a === decisive || b === decisive ? decisive : a === null || b === null ? null : !decisive,
  })
}

function nullTest(isNull: boolean, doc: string): Entry {
  const words = isNull ? 'IS NULL' : 'IS NOT NULL'
  return scalar({
    doc,
    args: { value: any },
    label: ([value]) => `(${value} ${words})`,
    returns: T.BOOLEAN,
    nullable: false,
    sql: ([value]) => sql`(${value} ${raw(words)})`,
    takesNull: true,
    js: (value: Value) => (value === null) === isNull,
  })
}

export const PREDICATE: Family = {
  '=': comparison('=', 'Whether the two are equal.', (order) => order === 0),
  '<': comparison('<', 'Whether the left is less.', (order) => order < 0),
  '<=': comparison('<=', 'Whether the left is less or equal.', (order) => order <= 0),
  '>': comparison('>', 'Whether the left is greater.', (order) => order > 0),
  '>=': comparison('>=', 'Whether the left is greater or equal.', (order) => order >= 0),
  '!=': macro({
    doc: 'Whether the two differ.',
    args: { left: any, right: any },
    label: ([a, b]) => `(NOT (${a} = ${b}))`,
    expand: ([a, b], { call }) => call('not', call('=', a, b)),
  }),
  '<=>': scalar({
    doc: 'Whether the two are equal, where NULL equals NULL.',
    aliases: ['equal_null'],
    args: { left: any, right: any },
    label: (args, site) => (site.name === '<=>' ? infix(args, site) : `equal_null(${args.join(', ')})`),
    unify: comparedTypes,
    returns: T.BOOLEAN,
    nullable: false,
    sql: ([a, b]) => sql`(${a} IS NOT DISTINCT FROM ${b})`,
    takesNull: true,
    js: (a: Value, b: Value) => compareValues(a, b) === 0,
  }),
  and: connective('AND', 'Whether both are true.'),
  or: connective('OR', 'Whether either is true.'),
  not: scalar({
    doc: 'The opposite of a boolean.',
    args: { value: boolean },
    label: ([value]) => `(NOT ${value})`,
    returns: T.BOOLEAN,
    sql: ([value]) => sql`(NOT ${value})`,
    js: (value: boolean) => !value,
  }),
  isnull: nullTest(true, 'Whether the value is NULL.'),
  isnotnull: nullTest(false, 'Whether the value is not NULL.'),
  isnan: scalar({
    doc: 'Whether the value is NaN.',
    args: { value: oneOf(double, of(T.FLOAT)) },
    returns: T.BOOLEAN,
    nullable: false,
    sql: ([value]) => sql`coalesce(isnan(${value}), false)`,
  }),
  between: macro({
    doc: 'Whether the value is from the lower bound up to the upper one, both included.',
    args: { value: any, lower: any, upper: any },
    expand: ([value, lower, upper], { call }) => call('and', call('>=', value, lower), call('<=', value, upper)),
  }),
  in: scalar({
    doc: 'Whether the value equals any of the others.',
    args: { value: any, others: rest(any) },
    label: ([value, ...others]) => `(${value} IN (${others.join(', ')}))`,
    unify(site) {
      const [first] = site.types
      const type = site.types.every((other) => sameShape(first, other)) ? first : requireCommon(site)
      return site.types.map(() => type).fill(requireOrderable(site, type), 0, 1)
    },
    returns: T.BOOLEAN,
    sql([value, ...others], { args, types }) {
      if (others.length === 0) return sql`false`
      if (!T.isNested(types[0])) return sql`(${value} IN (${others}))`
      const hasNull = args.slice(1).some(({ nullable }) => nullable)
      const unknown = hasNull ? sql`list_count([${others}]) < ${others.length}` : sql`false`
      return sql`(list_contains([${others}], ${value}) OR CASE WHEN ${unknown} THEN NULL ELSE false END)`
    },
  }),
}
