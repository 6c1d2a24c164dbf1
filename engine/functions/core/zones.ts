import { type Sql, sql } from '../../plan/sql-text'
import { timeZone, toInstant, toLocal } from '../../plan/time-zone'
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../../plan/types'
import type { SqlTools } from './entry'

const shifted = (time: Sql, seconds: number): Sql => (seconds === 0 ? time : sql`(${time} + to_seconds(${seconds}))`)

/** SQL for the wall-clock time of a `timestamp`. Values of the other datetime types are wall-clock times already. */
export function localSql(time: Sql, type: DataType, zoneName: string): Sql {
  if (type.kind !== 'timestamp') return time
  const { id, fixed } = timeZone(zoneName)
  return fixed === undefined ? sql`timezone(${id}, CAST(${time} AS TIMESTAMPTZ))` : shifted(time, fixed)
}

/** SQL for the instant of a wall-clock time. */
export function instantSql(local: Sql, tools: SqlTools): Sql {
  const zone = timeZone(tools.zone)
  if (zone.fixed !== undefined) return shifted(local, -zone.fixed)
  // Of a time that happens twice, DuckDB takes the later and Spark the earlier.
  const evaluate = (micros: bigint): bigint => toInstant(micros, zone)
  return tools.host({ key: 'instant', args: [TIMESTAMP_NTZ], returns: TIMESTAMP, evaluate }, [local])
}

/** The clock on which values of a timestamp type are read: the session's, or for `timestamp_ntz` one with no offset. */
export interface Clock {
  local(value: bigint): bigint
  /** Where the time happens twice, the one with the same offset as `near` is taken. */
  instant(local: bigint, near?: bigint): bigint
}

export function clockOf(type: DataType, zoneName: string): Clock {
  const zone = timeZone(type.kind === 'timestamp' ? zoneName : 'UTC')
  return {
    local: (value) => toLocal(value, zone),
    instant: (local, near) => toInstant(local, zone, near === undefined ? undefined : zone.offsetAt(near)),
  }
}
