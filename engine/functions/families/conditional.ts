import { joinSql, sql } from '../../plan/sql-text'
import { literal, type Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import { compareValues, type Value } from '../../plan/value'
import { type BindSite, type Entry, type Family, firstType, macro, scalar, type Site } from '../core/entry'
import { any, double, of, oneOf, rest } from '../core/parameters'
import { allToCommon, requireCommon, requireOrderable } from '../core/widening'

export const NULL = literal(T.VOID, null)

const isTest = (place: number, count: number): boolean => place % 2 === 0 && place < count - 1
const resultsOf = ({ args }: Site): Typed[] => args.filter((_, i) => !isTest(i, args.length))
const allNullable = ({ args }: Site): boolean => args.every(({ nullable }) => nullable)

function branchTypes(site: BindSite): T.DataType[] {
  const results = resultsOf(site).map(({ type }) => type)
  const result = requireCommon(site, results)
  return site.types.map((type, i) => {
    if (!isTest(i, site.types.length)) return result
    if (type.kind === 'boolean' || type.kind === 'void') return T.BOOLEAN
    return site.mismatch('UNEXPECTED_INPUT_TYPE', `a condition must be BOOLEAN, not ${T.typeSql(type)}.`)
  })
}

function extreme(name: 'greatest' | 'least', doc: string): Entry {
  const sign = name === 'greatest' ? 1 : -1
  return scalar({
    doc,
    args: { values: rest(any, 2) },
    unify(site) {
      const type = requireOrderable(site, requireCommon(site, site.types, 'refuse'))
      return site.types.map(() => type)
    },
    returns: firstType,
    nullable: allNullable,
    sql: (values, { type }) =>
      T.isNested(type) ? undefined : sign > 0 ? sql`greatest(${values})` : sql`least(${values})`,
    takesNull: true,
    js: (...values: Value[]) =>
      values.reduce((best, next) =>
        next !== null && (best === null || sign * compareValues(next, best) > 0) ? next : best,
      ),
  })
}

const ZERO = literal(T.INT, 0)

export const CONDITIONAL: Family = {
  when: scalar({
    doc: 'The value after the first true condition, else the last argument if it stands alone, else NULL.',
    args: { conditionsAndValues: rest(any, 2) },
    label: (args) =>
      `CASE ${args.map((arg, i) => `${isTest(i, args.length) ? 'WHEN' : i % 2 ? 'THEN' : 'ELSE'} ${arg}`).join(' ')} END`,
    unify: branchTypes,
    returns: ({ types }) => types[1],
    nullable: (site) => site.args.length % 2 === 0 || resultsOf(site).some(({ nullable }) => nullable),
    sql(args) {
      const parts = args.map((arg, i) =>
        isTest(i, args.length) ? sql`WHEN ${arg}` : i % 2 ? sql`THEN ${arg}` : sql`ELSE ${arg}`,
      )
      return sql`CASE ${joinSql(parts, ' ')} END`
    },
  }),
  if: macro({
    doc: 'The second argument if the first is true, and otherwise the third.',
    args: { condition: any, then: any, otherwise: any },
    label: (args) => `(IF(${args.join(', ')}))`,
    expand: (args, { call }) => call('when', ...args),
  }),
  coalesce: scalar({
    doc: 'The first value that is not NULL.',
    args: { values: rest(any, 1) },
    unify: allToCommon,
    returns: firstType,
    nullable: allNullable,
    sql: (values) => sql`coalesce(${values})`,
  }),
  nvl: macro({
    doc: 'The first value, or the second if the first is NULL.',
    aliases: ['ifnull'],
    args: { value: any, otherwise: any },
    expand: (args, { call }) => call('coalesce', ...args),
  }),
  nvl2: macro({
    doc: 'The second argument if the first is not NULL, and otherwise the third.',
    args: { value: any, then: any, otherwise: any },
    expand: ([value, then, otherwise], { call }) => call('when', call('isnotnull', value), then, otherwise),
  }),
  nullif: macro({
    doc: 'The first value, or NULL if it equals the second.',
    args: { value: any, other: any },
    expand: ([value, other], { call }) => call('when', call('=', value, other), NULL, value),
  }),
  nullifzero: macro({
    doc: 'The value, or NULL if it is 0.',
    args: { value: any },
    expand: ([value], { call }) => call('nullif', value, ZERO),
  }),
  zeroifnull: macro({
    doc: 'The value, or 0 if it is NULL.',
    args: { value: any },
    expand: ([value], { call }) => call('coalesce', value, ZERO),
  }),
  nanvl: macro({
    doc: 'The first value, or the second if the first is NaN.',
    args: { value: oneOf(double, of(T.FLOAT)), otherwise: oneOf(double, of(T.FLOAT), of(T.VOID)) },
    expand: ([value, otherwise], { call }) => call('when', call('isnan', value), otherwise, value),
  }),
  greatest: extreme('greatest', 'The largest of the values that are not NULL.'),
  least: extreme('least', 'The smallest of the values that are not NULL.'),
}
