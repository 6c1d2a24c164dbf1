import { castSql, sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { analytic, type BindSite, type Entry, type Family, firstType, literalAt } from '../core/entry'
import { any, constant, int, optional, plain, rest, strict } from '../core/parameters'

function ranking(name: string, type: T.DataType, doc: string): Entry {
  const label = name === 'row_number' || name === 'cume_dist' ? name : name.toUpperCase()
  // Spark lets a rank repeat the keys of its ORDER BY, and ignores them.
  const args = name.endsWith('rank') ? { keys: rest(any) } : undefined
  return analytic({
    doc,
    args: args ?? {},
    label: () => `${label}()`,
    returns: type,
    sql: (_, { over }) => castSql(over(name, []), type),
  })
}

function shifted(name: 'lag' | 'lead', doc: string): Entry {
  return analytic({
    doc,
    args: { value: any, offset: optional(constant(int), 1), default: optional(plain(any), null) },
    clauses: { ignoreNulls: true },
    unify: ({ types, args }) => [
      types[0],
      T.INT,
      args[2].kind === 'literal' || types[2].kind !== 'void' ? types[0] : types[2],
    ],
    returns: firstType,
    nullable: true,
    sql: ([value, offset, otherwise], { over, ignoreNulls }) => over(name, [value, offset, otherwise], { ignoreNulls }),
  })
}

function positive(site: BindSite, place: number, type: T.DataType): T.DataType {
  return literalAt<number>(site, place)! > 0 ? type : site.mismatch('VALUE_OUT_OF_RANGE', 'the number must be above 0.')
}

export const WINDOW: Family = {
  row_number: ranking('row_number', T.INT, "The row's number in its partition, from 1."),
  rank: ranking('rank', T.INT, "The row's rank, with a gap after each tie."),
  dense_rank: ranking('dense_rank', T.INT, "The row's rank, with no gaps."),
  percent_rank: ranking('percent_rank', T.DOUBLE, "The row's rank, scaled to run from 0 to 1."),
  cume_dist: ranking('cume_dist', T.DOUBLE, 'The share of the rows that come before this one or tie with it.'),
  ntile: analytic({
    doc: 'Which of some equal buckets the row is in, from 1.',
    args: { buckets: optional(constant(strict(int)), 1) },
    returns: (site) => positive(site, 0, T.INT),
    sql: ([buckets], { over }) => sql`CAST(${over('ntile', [buckets])} AS INTEGER)`,
  }),
  lag: shifted('lag', 'The value some rows before this one, or a default.'),
  lead: shifted('lead', 'The value some rows after this one, or a default.'),
  nth_value: analytic({
    doc: "The value in the frame's row at this place, from 1.",
    args: { value: any, place: constant(int) },
    clauses: { ignoreNulls: true },
    framed: true,
    returns: (site) => positive(site, 1, site.types[0]),
    nullable: true,
    sql: (args, { over, ignoreNulls }) => over('nth_value', args, { ignoreNulls }),
  }),
}
