import { castSql, duckdbType, type Sql, sql } from '../../plan/sql-text'
import type { CastMode } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import type { SqlTools } from '../core/entry'
import { asDecimal } from '../core/widening'
import { instantSql, localSql } from '../core/zones'
import { holdsRange } from './cast-rules'
import { caster } from './cast-value'

/** Whether DuckDB's own cast gives Spark's answer for every value. */
function isPlain(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || T.sameType(from, to)) return true
  if (from.kind === 'array' && to.kind === 'array') return isPlain(from.element, to.element)
  if (from.kind === 'map' && to.kind === 'map') return T.sameType(from.key, to.key) && isPlain(from.value, to.value)
  if (from.kind === 'struct' && to.kind === 'struct') {
    return from.fields.every(({ type }, i) => isPlain(type, to.fields[i].type))
  }
  if (from.kind === 'boolean') return to.kind === 'string' || T.isIntegral(to) || T.isFloating(to)
  if (T.isIntegral(from)) return to.kind === 'string' || (T.isNumeric(to) && holdsRange(from, to))
  if (from.kind === 'float') return to.kind === 'double'
  if (from.kind !== 'decimal') return false
  if (to.kind === 'double') return from.precision <= 15
  return to.kind === 'decimal' && holdsRange(from, to)
}

/** Text that DuckDB reads as Spark does, whenever it reads it at all. */
function sharedSpelling(to: DataType): string | undefined {
  if (T.isIntegral(to)) return '-?[0-9]+'
  if (to.kind === 'double') return String.raw`-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?`
  if (to.kind === 'decimal') return `-?[0-9]{1,30}${to.scale > 0 ? String.raw`(\.[0-9]{1,${to.scale}})?` : ''}`
  if (to.kind === 'boolean') return 'true|false'
  const day = '[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}'
  if (to.kind === 'date') return day
  return T.isTimestamp(to)
    ? String.raw`${day}([ T]([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,6})?)?`
    : undefined
}

/** SQL that gives Spark's answer for ordinary values, and NULL for those that need a closer look. */
function usualCases(value: Sql, from: DataType, to: DataType, tools: SqlTools): Sql | undefined {
  const attempt = (inner: Sql): Sql => sql`TRY_CAST(${inner} AS ${duckdbType(to)})`
  if (from.kind === 'string') {
    const spelling = sharedSpelling(to)
    if (!spelling) return undefined
    const read = sql`CASE WHEN regexp_full_match(${value}, ${spelling}) THEN ${attempt(value)} END`
    return to.kind === 'timestamp' ? instantSql(read, tools) : read
  }
  if (to.kind === 'string') {
    const spelled = castSql(value, to)
    if (from.kind === 'decimal' && from.precision > from.scale) return spelled
    if (from.kind === 'double') return sql`CASE WHEN abs(${value}) >= 1e-3 AND abs(${value}) < 1e7 THEN ${spelled} END`
    if (!T.isDatetime(from)) return undefined
    const local = localSql(value, from, tools.zone)
    return sql`CASE WHEN year(${local}) BETWEEN 1 AND 9999 THEN ${castSql(local, to)} END`
  }
  if (!T.isNumeric(from) || !T.isNumeric(to)) return undefined
  if (T.isIntegral(to)) return attempt(T.isIntegral(from) ? value : sql`trunc(${value})`)
  if (from.kind === 'double') return to.kind === 'float' ? attempt(value) : undefined
  if (from.kind === 'float') return undefined
  if (to.kind === 'decimal')
    return asDecimal(from).scale <= to.scale ? attempt(value) : attempt(sql`round(${value}, ${to.scale})`)
  // Through text, a long decimal is rounded once and not twice.
  return attempt(castSql(value, T.STRING))
}

export function castToSql(value: Sql, from: DataType, to: DataType, mode: CastMode, tools: SqlTools): Sql {
  // The value is still computed, since it may be a call of `raise_error`.
  if (from.kind === 'void') return sql`CASE WHEN ${value} IS NOT NULL THEN ${castSql(sql`NULL`, to)} END`
  if (T.sameType(from, to)) return value
  if (isPlain(from, to)) return castSql(value, to)
  if (T.isNumeric(from) && to.kind === 'boolean') return sql`(${value} <> 0)`
  if (from.kind === 'string' && to.kind === 'binary') return sql`encode(${value})`
  if (T.isDatetime(from) && T.isDatetime(to)) {
    const local = castSql(localSql(value, from, tools.zone), to)
    return to.kind === 'timestamp' ? instantSql(local, tools) : local
  }
  const evaluate = caster(from, to, mode, tools.zone)
  const exact = tools.host({ key: `cast ${mode}`, args: [from], returns: to, evaluate }, [value])
  const usual = usualCases(value, from, to, tools)
  return usual ? sql`coalesce(${usual}, CASE WHEN ${value} IS NOT NULL THEN ${exact} END)` : exact
}
