import { type DataType, DAY_TIME_UNITS, YEAR_MONTH_UNITS } from '../plan/types'

/** The type with a name such as `interval day to second`. Files hold an interval as a number, and note its type beside it. */
export function intervalNamed(name: unknown): DataType | undefined {
  const [, start, end = start] = /^interval (\w+)(?: to (\w+))?$/.exec(String(name)) ?? []
  const isIn = (units: readonly string[]): boolean =>
    units.includes(start) && units.indexOf(end) >= units.indexOf(start)
  if (isIn(YEAR_MONTH_UNITS)) return { kind: 'yearMonth', start, end } as DataType
  return isIn(DAY_TIME_UNITS) ? ({ kind: 'dayTime', start, end } as DataType) : undefined
}
