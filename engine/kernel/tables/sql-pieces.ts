// Spark SQL over a result whose columns have been renamed by position, so that no name of the user's is ever parsed.
import { familyOf } from '../../../notebook/cells'
import type { TableColumn, TableFilter, TableView } from '../../../notebook/table'

/** The column that numbers a kept result's rows, from 0. */
export const ROW = 'n'

export function columnAt(place: number): string {
  return `c${place}`
}

export function quoted(text: string): string {
  // A cluster would replace `${name}` with one of its settings.
  return `'${text.replace(/[\\'{]/g, '\\$&')}'`
}

export function textAt(place: number): string {
  return `cast(${columnAt(place)} as string)`
}

/** What the column is ordered by. A map has no order of its own, so nested values go by their text. */
export function orderedAt(place: number, { type }: TableColumn): string {
  return ['number', 'time'].includes(familyOf(type)) ? columnAt(place) : textAt(place)
}

/** The cell as a finite double, or NULL. A time gives milliseconds, with its clock time read as UTC. */
export function numberAt(place: number, { type }: TableColumn): string {
  const column = columnAt(place)
  if (familyOf(type) === 'time') {
    const days = `cast(datediff(cast(${column} as date), date'1970-01-01') as double) * 86400000`
    if (type === 'date') return `(${days})`
    return `(${days} + hour(${column}) * 3600000 + minute(${column}) * 60000 + floor(extract(second from ${column}) * 1000))`
  }
  const number = `try_cast(${familyOf(type) === 'number' && type !== 'float' ? column : textAt(place)} as double)`
  return /int|decimal/.test(type) && familyOf(type) === 'number'
    ? number
    : `if(abs(${number}) < double('Infinity'), ${number}, null)`
}

/** The condition that keeps the view's rows, if it leaves any out. */
export function conditionOf({ filters = [], search }: TableView, columns: TableColumn[]): string | undefined {
  const tests = filters.map((filter) => testOf(filter, columns[filter.column]))
  if (search) {
    const places = columns.flatMap((column, place) => (couldHold(column, search) ? [holds(place, search)] : []))
    tests.push(`(${places.join(' or ') || 'false'})`)
  }
  return tests.length > 0 ? tests.join(' and ') : undefined
}

/** Spelling numbers and times is most of what a search costs, and most words cannot be in one. */
function couldHold({ type }: TableColumn, part: string): boolean {
  if (!['number', 'time'].includes(familyOf(type))) return true
  return /^[-+\d.:e ]+$/i.test(part) || ['nan', '-infinity'].some((word) => word.includes(part.toLowerCase()))
}

function holds(place: number, part: string): string {
  return `contains(lower(${textAt(place)}), lower(${quoted(part)}))`
}

function testOf({ column: place, operator, value }: TableFilter, column: TableColumn): string {
  if (operator === 'null' || operator === 'not-null') return `${columnAt(place)} is ${operator.replace('-', ' ')}`
  if (operator === 'contains') return holds(place, value)
  return `${orderedAt(place, column)} ${operator} ${valueFor(column, value)}`
}

function valueFor({ type }: TableColumn, value: string): string {
  const family = familyOf(type)
  if (family === 'time') return `try_cast(${quoted(value)} as ${type})`
  if (family !== 'number') return quoted(value)
  // As a decimal literal it is exact, where a double would round a long id.
  const exact = type !== 'float' && type !== 'double' && /^-?\d{1,20}(\.\d{1,18})?$/.test(value.trim())
  return exact ? value.trim() : `try_cast(${quoted(value)} as ${type === 'float' ? type : 'double'})`
}
