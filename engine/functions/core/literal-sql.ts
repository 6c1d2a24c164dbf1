import { formatDecimal } from '../../plan/decimal-math'
import { castSql, duckdbType, type Sql, sql, structSql } from '../../plan/sql-text'
import type { DataType } from '../../plan/types'
import type { CalendarInterval, Entry, Value } from '../../plan/value'

function listSql(values: readonly Value[], element: DataType): Sql {
  if (values.length === 0) return sql`CAST([] AS ${duckdbType(element)}[])`
  return sql`[${values.map((value) => literalSql(value, element))}]`
}

/** A value as SQL of exactly its type. */
export function literalSql(value: Value, type: DataType): Sql {
  if (value === null) return castSql(sql`NULL`, type)
  switch (type.kind) {
    case 'boolean':
    case 'string':
      return sql`${value as boolean | string}`
    case 'int':
      return value === -(2 ** 31) ? castSql(sql`${value}`, type) : sql`${value as number}`
    case 'float':
    case 'double':
      return castSql(sql`${Object.is(value, -0) ? '-0.0' : String(value)}`, type)
    case 'decimal':
      return castSql(sql`${formatDecimal(value as bigint, type.scale)}`, type)
    case 'binary':
      return sql`unhex(${Buffer.from(value as Uint8Array).toString('hex')})`
    case 'date':
      return sql`(DATE '1970-01-01' + ${value as number})`
    case 'timestamp':
    case 'timestamp_ntz':
      return sql`make_timestamp(CAST(${value as bigint} AS BIGINT))`
    case 'interval': {
      const [months, days, micros] = value as CalendarInterval
      return sql`(to_months(${months}) + to_days(${days}) + to_microseconds(${micros}))`
    }
    case 'array':
      return listSql(value as Value[], type.element)
    case 'map': {
      const [keys, values] = [0, 1].map((side) => (value as Entry[]).map((entry) => entry[side]))
      return sql`map(${listSql(keys, type.key)}, ${listSql(values, type.value)})`
    }
    case 'struct':
      return structSql(type.fields.map((field, i) => literalSql((value as Value[])[i], field.type)))
    default:
      return castSql(sql`${value as number | bigint}`, type)
  }
}
