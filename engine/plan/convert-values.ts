import { daysOfMicros } from './calendar'
import { fitsPrecision, parseScaled, rescale } from './decimal-math'
import { fail } from './errors'
import { parseDate, parseTimestamp, parseTimestampNtz } from './parse-datetime'
import { Decimal, Interval, SqlDate, SqlTimestamp } from './public-values'
import { type Cell, Row, rowMaker } from './row'
import { timeZone } from './time-zone'
import { bitsOf, type DataType, type Field, type StructOf, typeSql } from './types'
import type { Entry, Value } from './value'

type Reader = (value: Value) => Cell
type Writer = (cell: Cell) => Value

/** A bigint and its two halves. V8 converts by way of memory several times as fast as with `Number` and `BigInt`. */
const WHOLE = new BigInt64Array(1)
const HALVES = new Int32Array(WHOLE.buffer)

function presentReader(type: DataType, zone: string): Reader | undefined {
  switch (type.kind) {
    case 'bigint':
      return (value) => {
        WHOLE[0] = value as bigint
        const near = HALVES[1] * 2 ** 32 + (HALVES[0] >>> 0)
        return Number.isSafeInteger(near) ? near : value
      }
    case 'decimal':
      return (value) => new Decimal(value as bigint, type.scale)
    case 'date':
      return (value) => SqlDate.ofDays(value as number)
    case 'timestamp':
      return (value) => new SqlTimestamp(value as bigint, zone)
    case 'timestamp_ntz':
      return (value) => new SqlTimestamp(value as bigint)
    case 'yearMonth':
    case 'dayTime':
    case 'interval':
      return (value) => new Interval(type, value)
    case 'array': {
      const element = toPublic(type.element, zone)
      return (value) => (value as Value[]).map(element)
    }
    case 'map': {
      const [key, mapped] = [toPublic(type.key, zone), toPublic(type.value, zone)]
      return (value) => new Map((value as Entry[]).map(([k, v]) => [key(k), mapped(v)]))
    }
    case 'struct':
      if (!type.vector) return toPublicRow(type.fields, zone) as Reader
      return (value) => {
        const [size, indices, values] = value as Value[]
        return { size, indices, values }
      }
    default:
      return undefined
  }
}

/** Turns the engine's values of one type into what a paragraph sees. */
export function toPublic(type: DataType, zone: string): Reader {
  const read = presentReader(type, zone)
  return read ? (value) => (value === null ? null : read(value)) : (value) => value
}

export function toPublicRow(fields: readonly Field[], zone: string): (values: readonly Value[]) => Row {
  const make = rowMaker(fields)
  const readers = fields.map(({ type }) => toPublic(type, zone))
  return (values) => make(readers.map((read, i) => read(values[i])))
}

export function microsOfDate(date: Date): bigint {
  return date instanceof SqlTimestamp ? date.micros : BigInt(date.getTime()) * 1000n
}

const isDate = (cell: Cell): cell is Date => cell instanceof Date && !Number.isNaN(cell.getTime())
const isNumber = (cell: Cell): boolean =>
  typeof cell === 'number' || typeof cell === 'bigint' || cell instanceof Decimal

function structWriter({ fields }: StructOf, zone: string): (cell: Cell) => Value[] | undefined {
  const writers = fields.map(({ name, type }) => fromPublic(type, zone, name))
  return (cell) => {
    if (typeof cell !== 'object') return undefined
    const values = cell instanceof Row ? Row.valuesOf(cell) : cell
    if (Array.isArray(values)) {
      return values.length === writers.length ? writers.map((write, i) => write(values[i])) : undefined
    }
    if (fields.length > 0 && !fields.some(({ name }) => name in cell) && Object.keys(cell).length > 0) return undefined
    return writers.map((write, i) => write(Object.hasOwn(cell, fields[i].name) ? cell[fields[i].name] : null))
  }
}

/** Gives undefined for a cell that does not fit the type. */
function presentWriter(type: DataType, zone: string, name: string): (cell: Cell) => Value | undefined {
  switch (type.kind) {
    case 'void':
      return () => undefined
    case 'boolean':
    case 'string':
      return (cell) => (typeof cell === type.kind ? cell : undefined)
    case 'tinyint':
    case 'smallint':
    case 'int': {
      const limit = 2 ** (bitsOf(type) - 1)
      return (cell) => {
        const n = typeof cell === 'bigint' ? Number(cell) : cell
        return Number.isInteger(n) && n >= -limit && n < limit ? n + 0 : undefined
      }
    }
    case 'bigint':
      return (cell) => {
        if (Number.isSafeInteger(cell)) {
          HALVES[0] = cell
          HALVES[1] = Math.floor(cell / 2 ** 32)
          return WHOLE[0]
        }
        if (typeof cell !== 'bigint' && !Number.isInteger(cell)) return undefined
        const n = BigInt(cell)
        return BigInt.asIntN(64, n) === n ? n : undefined
      }
    case 'float':
      return (cell) => (isNumber(cell) ? Math.fround(Number(cell)) : undefined)
    case 'double':
      return (cell) => (isNumber(cell) ? Number(cell) : undefined)
    case 'decimal':
      return (cell) => {
        const parsed = isNumber(cell) || typeof cell === 'string' ? parseScaled(String(cell)) : undefined
        if (!parsed || parsed.scale < -400) return undefined
        const unscaled = rescale(parsed.unscaled, parsed.scale, type.scale)
        return fitsPrecision(unscaled, type.precision) ? unscaled : undefined
      }
    case 'binary':
      return (cell) => (cell instanceof Uint8Array ? new Uint8Array(cell) : undefined)
    case 'date':
      return (cell) =>
        typeof cell === 'string' ? parseDate(cell) : isDate(cell) ? daysOfMicros(microsOfDate(cell)) : undefined
    case 'timestamp':
    case 'timestamp_ntz':
      return (cell) => {
        if (typeof cell !== 'string') return isDate(cell) ? microsOfDate(cell) : undefined
        return type.kind === 'timestamp' ? parseTimestamp(cell, timeZone(zone)) : parseTimestampNtz(cell)
      }
    case 'yearMonth':
    case 'dayTime':
    case 'interval':
      return (cell) => (cell instanceof Interval && cell.type.kind === type.kind ? cell.value : undefined)
    case 'array': {
      const element = fromPublic(type.element, zone, name)
      return (cell) =>
        typeof cell === 'object' && Symbol.iterator in cell ? Array.from(cell, (part) => element(part)) : undefined
    }
    case 'map': {
      const [key, value] = [fromPublic(type.key, zone, name), fromPublic(type.value, zone, name)]
      return (cell) => {
        if (typeof cell !== 'object' || Array.isArray(cell)) return undefined
        const entries: [Cell, Cell][] = cell instanceof Map ? [...cell] : Object.entries(cell)
        return entries.map(([k, v]) => [key(k) ?? fail('NULL_MAP_KEY', 'A map key cannot be null.'), value(v)])
      }
    }
    case 'struct':
      return structWriter(type, zone)
  }
}

function describe(cell: Cell): string {
  if (Array.isArray(cell)) return `An array of ${cell.length} values`
  if (typeof cell === 'string') return `The text '${cell.slice(0, 80)}'`
  if (typeof cell === 'object' && !(cell instanceof Date)) return `An object with the keys [${Object.keys(cell)}]`
  return `The value ${String(cell).slice(0, 80)}`
}

/** Turns a paragraph's values into the engine's values of one type. `name` says where they belong, in an error. */
export function fromPublic(type: DataType, zone: string, name: string): Writer {
  const write = presentWriter(type, zone, name)
  return (cell) => {
    if (cell === null || cell === undefined) return null
    const value = write(cell)
    if (value !== undefined) return value
    return fail('INVALID_EXTERNAL_TYPE', `${describe(cell)} does not fit \`${name}\`, whose type is ${typeSql(type)}.`)
  }
}

/** Whether a row is given as its only value, and not as a `Row`, an array or an object of values. */
function isBare(cell: Cell, fields: readonly Field[]): boolean {
  if (fields.length !== 1 || cell instanceof Row) return false
  const { name, type } = fields[0]
  if (Array.isArray(cell)) {
    return type.kind === 'array' && (cell.length !== 1 || !(Array.isArray(cell[0]) || cell[0] === null))
  }
  const isRecord = typeof cell === 'object' && cell !== null && Object.hasOwn(cell, name)
  return !isRecord
}

/** A row may be a `Row`, an array, an object, or the only column's value. */
export function fromPublicRow(fields: readonly Field[], zone: string): (cell: Cell) => Value[] {
  const write = fromPublic({ kind: 'struct', fields }, zone, 'row')
  return (cell) => {
    const values = write(isBare(cell, fields) ? [cell] : cell) as Value[] | null
    if (!values) fail('NOT_NULL_ASSERT_VIOLATION', `A row of ${fields.length} columns cannot be null or undefined.`)
    for (let i = 0; i < values.length; i++) {
      if (values[i] === null && !fields[i].nullable) {
        fail(
          'NOT_NULL_ASSERT_VIOLATION',
          `The column \`${fields[i].name}\` is not nullable, but a row has no value for it.`,
        )
      }
    }
    return values
  }
}
